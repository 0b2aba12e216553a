// Three choices that name a change: which field, of what, and how.

import { valueAt } from "../data/draft.js";
import { element, labelled, option } from "../dom.js";
import { targetsIn } from "./paths.js";

const OPERATIONS = { set: "set it to", add: "add to it", scale: "multiply it by" };
// A period's length would change the meaning of every time, and these change no plan.
const isAskable = ({ name }) => !/^(time_unit|calendar\/|options\/(?!method))/.test(name);

export class Picker {
  #draft;
  #kinds;
  #choices = [];
  #targets = [];
  #isOperationChosen = false;
  #field = element("select");
  #target = element("select");
  #op = element("select", {}, ...Object.entries(OPERATIONS).map((pair) => option(...pair)));

  controls = [
    labelled("Field", this.#field),
    labelled("Of", this.#target),
    labelled("How", this.#op),
  ];

  /** Offers the fields of the given `kinds`. `onChange` is called after each choice. */
  constructor(draft, kinds, onChange) {
    this.#draft = draft;
    this.#kinds = kinds;
    for (const control of this.controls.slice(0, 2)) control.classList.add("picker");
    this.#field.onchange = () => {
      this.#listTargets();
      onChange();
    };
    this.#target.onchange = () => {
      this.#suggestOperation();
      onChange();
    };
    this.#op.onchange = () => {
      this.#isOperationChosen = true;
      onChange();
    };
    this.refresh();
  }

  /** Lists the draft as it now is, and keeps what was chosen. */
  refresh() {
    const chosen = this.#choices[this.#field.value]?.field;
    const [settings, ...others] = this.#draft.tables;
    this.#choices = [];
    const groups = [...others, settings].flatMap((table) => {
      if (!this.#draft.rows(table).size) return [];
      const used = this.#draft.fieldsInUse(table);
      const options = [...new Set([...used, ...table.fields])]
        .filter((field) => this.#kinds.includes(field.kind) && isAskable(field))
        .map((field) => option(this.#choices.push({ table, field }) - 1, field.label));
      return element("optgroup", { label: table.title }, ...options);
    });
    this.#field.replaceChildren(...groups);
    this.choose((field) => field === chosen);
  }

  /** Takes the first field that passes the test, if one does. */
  choose(test) {
    this.#field.value = Math.max(
      this.#choices.findIndex(({ field }) => test(field)),
      0,
    );
    this.#listTargets();
  }

  get field() {
    return this.#choices[this.#field.value].field;
  }

  get change() {
    return { path: this.#target.value + this.field.name, op: this.#op.value };
  }

  /** The distinct values that the chosen rows have today. */
  get today() {
    const { rows } = this.#targets.find(({ path }) => path === this.#target.value);
    const values = rows.map((each) => valueAt(each, this.field.name) ?? this.field.fallback);
    return [...new Set(values.filter((value) => value != null))];
  }

  #listTargets() {
    const chosen = this.#target.value;
    this.#targets = targetsIn(this.#draft, this.#choices[this.#field.value].table);
    this.#target.replaceChildren(...this.#targets.map(({ path, name }) => option(path, name)));
    if (this.#targets.some(({ path }) => path === chosen)) this.#target.value = chosen;
    this.#suggestOperation();
  }

  // To set values that differ would make them all alike, which is seldom meant.
  #suggestOperation() {
    const { kind, whole, isShare } = this.field;
    this.#op.disabled = kind !== "number";
    if (this.#op.disabled) this.#op.value = "set";
    else if (!this.#isOperationChosen)
      this.#op.value = this.today.length < 2 || isShare ? "set" : whole ? "add" : "scale";
  }
}
