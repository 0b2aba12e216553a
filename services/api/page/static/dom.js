// Text goes into the page only as text nodes, never as markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

let idsMade = 0;

export const newId = () => `id-${++idsMade}`;

/** A control under its label. */
export function labelled(text, control) {
  control.id = newId();
  const label = element("label", { htmlFor: control.id }, text);
  return element("div", { className: "control" }, label, control);
}

export const option = (value, text) => element("option", { value }, text);

export const muted = (...children) => element("p", { className: "muted" }, ...children);

export const row = (...children) => element("div", { className: "row" }, ...children);

/** A message from the service, whose field names stand in backticks. */
export const prose = (message) =>
  String(message)
    .split(/`([a-z_.]+)`/)
    .map((part, at) => (at % 2 ? element("code", {}, part) : part));

export function save(blob, name) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
