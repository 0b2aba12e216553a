// A table of one row, as a form. It takes the same `sheet` as a grid, and is used like one.

import { element, labelled, newId, option } from "../dom.js";
import { plain } from "../words.js";

export class Form {
  #sheet;
  #entries;

  static async open(parent, sheet) {
    return new Form(parent, sheet);
  }

  constructor(parent, sheet) {
    this.#sheet = sheet;
    this.#entries = new Map(sheet.fields.map((field) => [field, this.#entry(field)]));
    const blocks = Array.from(this.#entries.values(), ({ block }) => block);
    parent.append(element("div", { className: "settings" }, ...blocks));
    this.repaint();
  }

  close() {}

  repaint() {
    for (const [field, entry] of this.#entries) {
      const { text, hint = "", fault, edited } = this.#sheet.look(this.#sheet.keys[0], field);
      // What is being typed stays, until the value itself changes.
      if (entry.text !== text) entry.control.value = entry.text = text;
      Object.assign(entry.control, { placeholder: hint, ariaInvalid: String(Boolean(fault)) });
      entry.control.classList.toggle("edited", edited);
      entry.note.textContent = fault || plain(field.help);
    }
  }

  goTo(_, field) {
    (this.#entries.get(field) ?? this.#entries.values().next().value).control.focus();
  }

  #entry(field) {
    const [key] = this.#sheet.keys;
    const control = field.choices
      ? this.#choice(key, field)
      : element("input", { autocomplete: "off" });
    control.onchange = () => this.#sheet.onEdit([[key, field, control.value]]);
    const note = element("small", { id: newId() });
    control.setAttribute("aria-describedby", note.id);
    const block = labelled(field.label, control);
    block.append(note);
    return { block, control, note };
  }

  #choice(key, field) {
    const { text, hint } = this.#sheet.look(key, field);
    const choices = new Set(
      [...this.#sheet.suggest(field).map(([choice]) => choice), text].filter(Boolean),
    );
    const usual = option("", hint ? `as usual: ${hint}` : "as usual");
    return element("select", {}, usual, ...Array.from(choices, (choice) => option(choice, choice)));
  }
}
