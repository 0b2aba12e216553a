// Tabs, as the ARIA practices have them: one stop for Tab, and arrows to move among them.

import { element, newId } from "./dom.js";

/** `onSelect` is told the index. The caller fills `panel`, and makes the first choice. */
export function tabs(label, titles, onSelect, className) {
  const panel = element("div", { role: "tabpanel", id: newId() });
  const buttons = titles.map((title, at) => {
    const tab = element("button", { role: "tab", id: newId(), onclick: () => select(at) }, title);
    tab.setAttribute("aria-controls", panel.id);
    return tab;
  });

  function select(chosen) {
    buttons.forEach((tab, at) => {
      Object.assign(tab, { ariaSelected: String(at === chosen), tabIndex: at === chosen ? 0 : -1 });
    });
    panel.setAttribute("aria-labelledby", buttons[chosen].id);
    return onSelect(chosen);
  }

  function onkeydown(event) {
    const at = buttons.indexOf(event.target);
    const wanted = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (wanted === undefined || event.altKey) return;
    event.preventDefault();
    const next = (wanted + buttons.length) % buttons.length;
    buttons[next].focus();
    select(next);
  }

  const list = element(
    "div",
    { role: "tablist", ariaLabel: label, className, onkeydown },
    ...buttons,
  );
  return { list, panel, buttons, select };
}
