// A draft's tables, checked by the service after every edit.

import { element, labelled, muted, row } from "../dom.js";
import { button } from "../pane.js";
import { tabs } from "../tabs.js";
import { count, number, plain } from "../words.js";
import { conflictsIn, submitDraft } from "./faults.js";
import { Form } from "./form.js";
import { Grid } from "./grid.js";
import { placeName } from "./naming.js";
import { Sheet } from "./sheet.js";
import { Verdict } from "./verdict.js";

const QUIET_MILLISECONDS = 250;
const KEYS =
  "Type over a cell, or press Enter to edit it. Copy and paste work as in a spreadsheet.";

/** `onSolve` is given the new job. `conflicts` are those of a plan that could not be made. */
export class Editor {
  #draft;
  #onSolve;
  #tabs;
  #table;
  #sheet;
  #view;
  #cell;
  #faults = [];
  #timer;
  #verdict = new Verdict((fault) => this.#goTo(fault));
  #find = element("input", { type: "search", oninput: () => this.#draw() });
  #all = element("input", { type: "checkbox", onchange: () => this.#draw() });
  #add = button("Add a row", () => this.#addRow());
  #remove = button("Remove rows", () => this.#removeRows());
  #holder = element("div");
  #place = element("p", { className: "place muted", ariaLive: "polite" });
  #units = muted();

  constructor(panel, draft, { solveLabel, onSolve, conflicts = [] }) {
    this.#draft = draft;
    this.#onSolve = onSolve;
    if (!draft.isEdited) this.#faults = conflictsIn(draft, conflicts);
    const titles = draft.tables.map(({ title }) => title);
    this.#tabs = tabs("Tables", titles, (at) => this.#choose(draft.tables[at]), "chips");
    const find = labelled("Find", this.#find);
    const all = element("label", {}, this.#all, " All fields");
    find.classList.add("inline");
    this.#tabs.panel.append(row(find, all, this.#add, this.#remove), this.#holder);
    const solve = button(solveLabel, () => this.#solve(), "primary");
    const actions = row(
      this.#verdict.summary,
      button("Undo", () => this.#undo()),
      solve,
    );
    const foot = element("div", { className: "foot" }, this.#place, actions);
    const onkeydown = (event) => {
      if (!(event.ctrlKey || event.metaKey) || event.key !== "z" || event.target.matches("input"))
        return;
      event.preventDefault();
      this.#undo();
    };
    const parts = [this.#units, this.#tabs.list, this.#tabs.panel, foot, this.#verdict.details];
    panel.append(element("section", { className: "card editor", onkeydown }, ...parts));
  }

  async open() {
    const { tables } = this.#draft;
    const first =
      this.#faults[0]?.table ?? tables.slice(1).find((table) => this.#draft.rows(table).size);
    await this.#tabs.select(tables.indexOf(first));
    if (this.#draft.isEdited) this.#edited();
    else this.#verdict.showConflicts(this.#draft.state, this.#faults);
  }

  #choose(table) {
    this.#table = table;
    this.#find.value = "";
    for (const control of [this.#find.parentNode, this.#add, this.#remove])
      control.hidden = !table.lists.length;
    return this.#draw();
  }

  async #draw() {
    const table = this.#table;
    const options = { find: this.#find.value, all: this.#all.checked, faults: this.#faults };
    const sheet = Object.assign(new Sheet(this.#draft, table, options), {
      onEdit: (edits) => this.#write(edits),
      onMove: (key, field) => this.#describe(key, field),
    });
    this.#view?.close();
    this.#view = this.#cell = null;
    this.#sheet = sheet;
    this.#holder.replaceChildren();
    this.#place.textContent = table.lists.length && sheet.keys.length ? KEYS : "";
    this.#refresh();
    if (!sheet.keys.length) {
      const none = this.#find.value
        ? "No row holds that text."
        : `There are no ${table.title.toLowerCase()} yet.`;
      return this.#holder.append(element("p", { className: "empty muted" }, none));
    }
    const view = await (table.lists.length ? Grid : Form).open(this.#holder, sheet);
    if (sheet === this.#sheet) this.#view = view;
    else view.close();
  }

  #refresh() {
    const unit = this.#draft.settings.time_unit ?? "day";
    this.#units.textContent = `A period is one ${unit}: times are in ${unit}s, and rates and costs are per ${unit}.`;
    this.#draft.tables.forEach((table, at) => {
      const size = table.lists.length && this.#draft.rows(table).size;
      const tab = this.#tabs.buttons[at];
      tab.replaceChildren(table.title, size ? element("small", {}, ` ${number(size)}`) : "");
      tab.classList.toggle(
        "faulty",
        this.#faults.some((fault) => fault.table === table),
      );
    });
    this.#sheet.mark(this.#faults);
    this.#view?.repaint();
    if (this.#cell) this.#describe(...this.#cell);
  }

  #describe(key, field) {
    this.#cell = [key, field];
    const { text, fault } = this.#sheet.look(key, field);
    const place = placeName(this.#draft.state, { table: this.#table, key, field });
    const note = element("span", { className: fault ? "failed" : "" }, fault ?? plain(field.help));
    const words = element("span", {}, element("b", {}, `${place}: ${text || "empty"}.`), " ", note);
    // Screen readers announce every write, even of the same text.
    if (words.textContent !== this.#place.textContent) this.#place.replaceChildren(words);
  }

  #write(edits) {
    if (edits.some(([key, field]) => key === undefined || !field)) {
      const refusal = "Nothing was pasted: it would reach past the table's edge.";
      return this.#place.replaceChildren(element("b", { className: "failed" }, refusal));
    }
    this.#sheet.write(edits);
    this.#edited();
  }

  async #addRow() {
    const key = this.#draft.add(this.#table);
    await this.#goTo({ table: this.#table, key });
    this.#edited();
  }

  async #removeRows() {
    if (!this.#view) return;
    const keys = this.#view.selectedKeys;
    this.#draft.remove(this.#table, keys);
    await this.#draw();
    this.#edited();
    this.#place.textContent = `Removed ${count(keys.length, "row")}. Undo brings back what was removed.`;
  }

  async #undo() {
    const { size } = this.#draft.rows(this.#table);
    const hadFocus = this.#holder.contains(document.activeElement);
    this.#draft.undo();
    if (this.#draft.rows(this.#table).size !== size) {
      await this.#draw();
      if (hadFocus) await (this.#view ? this.#view.goTo() : this.#add.focus());
    }
    this.#edited();
  }

  async #goTo({ table, key, field }) {
    await this.#tabs.select(this.#draft.tables.indexOf(table));
    await (this.#view ? this.#view.goTo(key, field) : this.#add.focus());
  }

  #edited() {
    this.#refresh();
    this.#verdict.showChecking();
    clearTimeout(this.#timer);
    const check = () =>
      this.#submit("validations").catch((error) => this.#verdict.showUnchecked(error));
    this.#timer = setTimeout(check, QUIET_MILLISECONDS);
  }

  async #submit(route) {
    const { state } = this.#draft;
    const { answer, faults } = await submitDraft(this.#draft, route);
    if (state === this.#draft.state) {
      this.#faults = faults;
      this.#refresh();
      this.#verdict.show(this.#draft, faults, answer?.warnings ?? []);
    }
    return answer;
  }

  async #solve() {
    clearTimeout(this.#timer);
    const job = await this.#submit("solves");
    if (job) return this.#onSolve(job);
    const first = this.#faults.find(({ table }) => table);
    if (first) await this.#goTo(first);
  }
}
