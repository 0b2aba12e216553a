// The parts of a what-if's form: a range, and a scenario with its changes.
// Each has its `element`, `refresh()` for an edited draft, and `read()` for its part of the sweep.

import { textOf, tidy, readValue } from "../data/cells.js";
import { element, labelled, muted, newId, option, row } from "../dom.js";
import { Picker } from "./picker.js";

const NUMBER = { kind: "number" };

/** A form's own complaint about what was typed into `control`. */
export class FormFault extends Error {
  constructor(message, control) {
    super(message);
    this.control = control;
  }
}

function numberIn(input, label) {
  const value = readValue(input.value, NUMBER);
  if (typeof value !== "number")
    throw new FormFault(`Give “${label}” a number, such as 12 or 0.5.`, input);
  return value;
}

function todayInWords({ today, field }) {
  if (!today.length) return "It has no value of its own today.";
  if (today.length === 1 || field.kind !== "number") {
    return `Today: ${today.map((value) => textOf(value, field)).join(", ")}.`;
  }
  const sorted = today.toSorted((a, b) => a - b);
  return `Today: from ${textOf(sorted[0])} to ${textOf(sorted.at(-1))}.`;
}

/** Five values or so, with today's among them. */
function likelyRange({ today, field, change: { op } }) {
  if (op === "scale") return [0.5, 1.5, 0.25];
  if (op === "add") return [0, 4, 1];
  if (field.isShare) return [0.8, 0.95, 0.05];
  const middle = Number(today[0] ?? 0);
  if (!middle) return [0, 4, 1];
  const step = field.whole
    ? Math.max(Math.round(middle / 10), 1)
    : Number((middle / 5).toPrecision(1));
  return [middle - Math.min(2, Math.floor(middle / step)) * step, middle + 2 * step, step].map(
    tidy,
  );
}

export class RangePart {
  #picker;
  #labels = ["From", "To", "Step"];
  #inputs = this.#labels.map(() => element("input", { className: "figure" }));
  #today = muted();

  /** It starts on the first field that is named in `wanted`. */
  constructor(draft, remove, wanted) {
    this.#picker = new Picker(draft, ["number"], () => this.#suggest());
    this.#picker.choose(({ name }) => wanted.includes(name));
    this.#suggest();
    const figures = this.#inputs.map((input, at) => labelled(this.#labels[at], input));
    const controls = row(...this.#picker.controls, ...figures, remove);
    this.element = element("fieldset", {}, element("legend", {}, "Range"), controls, this.#today);
  }

  refresh() {
    this.#picker.refresh();
    this.#today.textContent = todayInWords(this.#picker);
  }

  read() {
    const [start, stop, step] = this.#inputs.map((input, at) => numberIn(input, this.#labels[at]));
    return {
      ...this.#picker.change,
      range: { start, stop, step: Math.abs(step) * (stop < start ? -1 : 1) },
    };
  }

  #suggest() {
    for (const [at, value] of likelyRange(this.#picker).entries()) this.#inputs[at].value = value;
    this.#today.textContent = todayInWords(this.#picker);
  }
}

class ChangePart {
  #picker;
  #value = element("input", { className: "figure", autocomplete: "off" });
  #choices = element("datalist", { id: newId() });
  #today = muted();

  constructor(draft, remove) {
    this.#picker = new Picker(draft, ["number", "flag", "choice"], () => this.#describe());
    this.#picker.choose(({ name }) => name === "lead_time");
    this.#value.setAttribute("list", this.#choices.id);
    this.#describe();
    const controls = row(...this.#picker.controls, labelled("Value", this.#value), remove);
    this.element = element("div", {}, controls, this.#today, this.#choices);
  }

  refresh() {
    this.#picker.refresh();
    this.#describe();
  }

  read() {
    const { field, change } = this.#picker;
    const value =
      field.kind === "number"
        ? numberIn(this.#value, "Value")
        : readValue(this.#value.value, field);
    return { ...change, value };
  }

  #describe() {
    const { field } = this.#picker;
    this.#choices.replaceChildren(
      ...(field.choices ?? []).map((each) => option(textOf(each, field), "")),
    );
    this.#today.textContent = todayInWords(this.#picker);
  }
}

export class ScenarioPart {
  #name = element("input", { placeholder: "such as Port strike", autocomplete: "off" });
  #changes;

  constructor(draft, remove) {
    this.#changes = new Parts("change", (button) => new ChangePart(draft, button));
    this.#changes.add();
    const head = row(labelled("Name", this.#name), remove);
    const legend = element("legend", {}, "Scenario");
    this.element = element(
      "fieldset",
      {},
      legend,
      head,
      this.#changes.element,
      this.#changes.adder,
    );
  }

  refresh() {
    this.#changes.refresh();
  }

  read() {
    const name = this.#name.value.trim();
    if (!name) throw new FormFault("Give the scenario a name.", this.#name);
    return { name, changes: this.#changes.read() };
  }
}

/** Any number of parts of one kind. `make` is given the button that removes the new one. */
export class Parts {
  element = element("div", { className: "stack" });
  all = [];
  #noun;
  #make;

  constructor(noun, make) {
    this.#noun = noun;
    this.#make = make;
    const onclick = () => this.add().element.querySelector("input, select").focus();
    this.adder = element("button", { type: "button", onclick }, `Add a ${noun}`);
  }

  add() {
    const onclick = () => {
      this.all.splice(this.all.indexOf(part), 1);
      part.element.remove();
      this.adder.focus();
    };
    const ariaLabel = `Remove the ${this.#noun}`;
    const part = this.#make(element("button", { type: "button", ariaLabel, onclick }, "Remove"));
    this.all.push(part);
    this.element.append(part.element);
    return part;
  }

  refresh() {
    for (const part of this.all) part.refresh();
  }

  read() {
    return this.all.map((part) => part.read());
  }
}
