// One table of a draft, as a grid or a form shows it.

import { textOf, readValue } from "./cells.js";
import { textAt } from "./draft.js";
import { namesIn } from "./naming.js";

export class Sheet {
  #draft;
  #faults = new Map();

  /** Of the rows, those that hold the text `find`; of the fields, those in use, or `all`. */
  constructor(draft, table, { find, all, faults }) {
    this.#draft = draft;
    this.table = table;
    this.title = table.title;
    const faulty = faults.map(({ field }) => field);
    const used = draft.fieldsInUse(table);
    this.fields = table.fields.filter(
      (field) => all || used.includes(field) || faulty.includes(field),
    );
    this.mark(faults);
    const wanted = find.trim().toLowerCase();
    const holdsIt = (key) =>
      this.fields.some((field) => {
        const { text, hint = "" } = this.look(key, field);
        return `${text} ${hint}`.toLowerCase().includes(wanted);
      });
    this.keys = [...draft.rows(table).keys()].filter((key) => !wanted || holdsIt(key));
  }

  /** A fault of a whole row, or of a field without a column, goes to the row's first cell. */
  mark(faults) {
    this.#faults = new Map();
    for (const { key, field, detail } of faults.filter(({ table }) => table === this.table)) {
      const { name } = this.fields.includes(field) ? field : this.fields[0];
      this.#faults.set(`${name} ${key}`, detail);
    }
  }

  look(key, field) {
    const text = textAt(this.#draft.rows(this.table).get(key), field);
    const edited = text !== textAt(this.#draft.first.get(this.table).get(key), field);
    const referred = field.refersTo && namesIn(this.#draft.state, field.refersTo).get(text);
    const fallback = field.fallback === 0 ? "" : textOf(field.fallback, field);
    return {
      text,
      edited,
      hint: text ? referred : fallback,
      fault: this.#faults.get(`${field.name} ${key}`),
    };
  }

  suggest(field) {
    if (field.refersTo && field.kind === "text")
      return [...namesIn(this.#draft.state, field.refersTo)];
    return (field.choices ?? []).map((choice) => [textOf(choice, field), ""]);
  }

  /** Each edit is `[key, field, text]`. A cell that already reads so keeps its exact value. */
  write(edits) {
    const changed = edits.filter(([key, field, text]) => text !== this.look(key, field).text);
    if (!changed.length) return;
    this.#draft.set(
      this.table,
      changed.map(([key, field, text]) => [key, field, readValue(text, field)]),
    );
  }
}
