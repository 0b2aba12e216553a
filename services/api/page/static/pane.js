// The main pane, which shows one thing at a time.

import { byId, element } from "./dom.js";
import { clearError, showError } from "./problem.js";

let showing = new AbortController();

/** Clears the pane. The signal fires when it is next cleared, to stop whatever fills it. */
export function openPane(title) {
  showing.abort();
  showing = new AbortController();
  for (const id of ["status", "actions", "problem", "notes", "views", "view"]) {
    byId(id).replaceChildren();
  }
  byId("working").hidden = true;
  byId("welcome").hidden = Boolean(title);
  byId("job").hidden = !title;
  document.body.classList.toggle("at-work", Boolean(title));
  setTitle(title);
  if (title) byId("title").focus();
  return showing.signal;
}

export function setTitle(title = "") {
  byId("title").textContent = title;
  document.title = title ? `${title} – pdsc` : "pdsc";
}

export function setStatus(text) {
  // Screen readers announce every write, even of the same text.
  if (byId("status").textContent !== text) byId("status").textContent = text;
}

/** A button that ignores presses while its action runs, yet keeps the keyboard's focus. */
export function button(text, action, className = "") {
  const made = element("button", { className }, text);
  made.onclick = async () => {
    if (made.ariaDisabled === "true") return;
    made.ariaDisabled = "true";
    clearError();
    try {
      await action();
    } catch (error) {
      showError(error);
    }
    made.ariaDisabled = "false";
  };
  return made;
}

/** Goes to a job. Its address may also name the `previous` one, the `import` and the `view`. */
export function goTo(address) {
  location.hash = new URLSearchParams(Object.entries(address).filter(([, value]) => value));
}

/** Shows the job that `submit` makes, unless the reader has moved on by then. */
export async function start(title, submit, addressOf = (job) => ({ job: job.id })) {
  const signal = openPane(title);
  history.pushState(null, "", "#");
  setStatus("Sending…");
  try {
    const job = await submit();
    if (!signal.aborted) location.replace(`#${new URLSearchParams(addressOf(job))}`);
  } catch (error) {
    if (signal.aborted) return;
    setStatus("Not accepted");
    showError(error);
  }
}
