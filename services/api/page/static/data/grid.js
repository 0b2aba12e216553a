// A table that is worked like a spreadsheet, on Tabulator, which draws only the rows in view.
// The grid holds no values: it asks its `sheet` for each cell, and hands it each edit.

import { element, newId, option } from "../dom.js";
import "../vendor/tabulator/tabulator.min.js";
import { fromClipboard, toClipboard } from "./clipboard.js";

const ROW_HEIGHT = 32;
const PAGE_ROWS = 12;
// Tab must leave the grid, and the other keys are to move the selection, not just the view.
const UNBOUND = [
  "navPrev",
  "navNext",
  "scrollPageUp",
  "scrollPageDown",
  "scrollToStart",
  "scrollToEnd",
];

/**
 * `sheet` has the `title`, the `fields` and the rows' `keys`; `look(key, field)` gives a cell's
 * `{text, hint, fault, edited}` and `suggest(field)` pairs of a text and its meaning;
 * `onEdit([[key, field, text]])` and `onMove(key, field)` are told what the user does.
 */
export class Grid {
  #sheet;
  #table;
  #holder;
  #cells = new WeakMap();
  #typed = null;

  static async open(parent, sheet) {
    const grid = new Grid(parent, sheet);
    await new Promise((built) => grid.#table.on("tableBuilt", built));
    grid.#listen();
    return grid;
  }

  constructor(parent, sheet) {
    this.#sheet = sheet;
    this.#table = new Tabulator(parent.appendChild(element("div", { ariaLabel: sheet.title })), {
      data: sheet.keys.map((_, id) => ({ id })),
      columns: sheet.fields.map((field, at) => this.#column(field, at)),
      layout: "fitColumns",
      maxHeight: "55vh",
      rowHeight: ROW_HEIGHT,
      selectableRange: 1,
      selectableRangeAutoFocus: false,
      editTriggerEvent: matchMedia("(pointer: coarse)").matches ? "click" : "dblclick",
      keybindings: Object.fromEntries(UNBOUND.map((action) => [action, false])),
    });
  }

  close() {
    this.#table.destroy();
  }

  get selectedKeys() {
    const { top, bottom } = this.#selection;
    return this.#sheet.keys.slice(top, bottom + 1);
  }

  /** Shows the cells as they now are, and leaves an open editor alone. */
  repaint(within = this.#holder) {
    for (const cell of within.querySelectorAll(".tabulator-cell:not(.tabulator-editing)")) {
      const text = this.#paint(cell);
      if (cell.textContent !== text) cell.textContent = text;
    }
  }

  goTo(key, field) {
    return this.#select(this.#sheet.keys.indexOf(key), this.#sheet.fields.indexOf(field));
  }

  get #selection() {
    const [range] = this.#table.getRanges();
    const [top, bottom] = [range.getTopEdge(), range.getBottomEdge()];
    return { top, bottom, left: range.getLeftEdge(), right: range.getRightEdge() };
  }

  #cellAt(rowAt, columnAt) {
    const within = (at, { length }) => Math.max(0, Math.min(at, length - 1));
    const { keys, fields } = this.#sheet;
    return this.#table.getRow(within(rowAt, keys)).getCells()[within(columnAt, fields)];
  }

  async #select(rowAt, columnAt) {
    const cell = this.#cellAt(rowAt, columnAt);
    if (!cell.getElement().isConnected) await cell.getRow().scrollTo("center");
    const drawn = this.#cellAt(rowAt, columnAt);
    this.#table.getRanges()[0].setBounds(drawn, drawn);
    drawn.getElement().scrollIntoView({ block: "nearest", inline: "nearest" });
    this.#holder.focus({ preventScroll: true });
    this.#tellPlace();
  }

  #tellPlace() {
    const { top, left } = this.#selection;
    this.#sheet.onMove(this.#sheet.keys[top], this.#sheet.fields[left]);
  }

  #column(field, at) {
    const isWide = field.name === "name" || field.refersTo;
    return {
      title: field.label,
      field: `column${at}`,
      headerSort: false,
      headerWordWrap: true,
      minWidth: isWide ? 170 : 96,
      widthGrow: isWide ? 2 : 1,
      cssClass: field.kind === "number" ? "numeric" : "",
      formatter: (cell) => {
        this.#cells.set(cell.getElement(), [this.#sheet.keys[cell.getRow().getIndex()], field]);
        return new Text(this.#paint(cell.getElement()));
      },
      editor: (cell, onRendered, _, close) => this.#editor(cell, onRendered, close),
    };
  }

  #paint(cell) {
    const { text, hint = "", fault = "", edited } = this.#sheet.look(...this.#cells.get(cell));
    const attributes = {
      tabindex: "-1",
      title: fault,
      "aria-invalid": String(Boolean(fault)),
      "data-hint": hint,
    };
    // To write even the same value makes the browser lay the cell out again.
    for (const [name, value] of Object.entries(attributes)) {
      if (cell.getAttribute(name) !== value) cell.setAttribute(name, value);
    }
    cell.classList.toggle("edited", edited);
    return text;
  }

  #editor(cell, onRendered, close) {
    const [key, field] = this.#cells.get(cell.getElement());
    const before = this.#sheet.look(key, field).text;
    const input = element("input", {
      ariaLabel: field.label,
      value: this.#typed ?? before,
      autocomplete: "off",
    });
    const options = this.#sheet.suggest(field).map((pair) => option(...pair));
    const suggestions = element("datalist", { id: newId() }, ...options);
    if (options.length) input.setAttribute("list", suggestions.id);
    const untouched = this.#typed === null ? input.value : before;

    const end = (keep) => {
      input.onblur = null;
      close();
      if (keep && input.value !== untouched) this.#sheet.onEdit([[key, field, input.value]]);
    };
    input.onblur = ({ relatedTarget }) => {
      end(true);
      relatedTarget?.focus();
    };
    input.onkeydown = (event) => {
      event.stopPropagation();
      const step = event.shiftKey ? -1 : 1;
      const arrows = options.length ? {} : { ArrowDown: [1, 0], ArrowUp: [-1, 0] };
      const move = { Enter: [step, 0], Tab: [0, step], Escape: [0, 0], ...arrows }[event.key];
      if (!move || event.isComposing) return;
      event.preventDefault();
      const { top, left } = this.#selection;
      end(event.key !== "Escape");
      this.#select(top + move[0], left + move[1]);
    };
    onRendered(() => {
      input.focus({ preventScroll: true });
      cell.getElement().scrollIntoView({ block: "nearest" });
      if (this.#typed === null) input.select();
    });
    return element("div", {}, input, suggestions);
  }

  #listen() {
    const root = this.#table.element;
    this.#holder = root.querySelector(".tabulator-tableholder");
    this.#holder.ariaLabel = `Cells of ${this.#sheet.title}`;
    root.querySelector(".tabulator-header").tabIndex = -1;
    const outsideEditor = (handle) => (event) => event.target.matches("input") || handle(event);
    root.addEventListener(
      "keydown",
      outsideEditor((event) => this.#press(event)),
      { capture: true },
    );
    // A browser sends these to the text selection, which may lie elsewhere.
    this.#holder.addEventListener("focus", () => {
      getSelection().collapse(this.#holder);
      this.#tellPlace();
    });
    root.addEventListener(
      "copy",
      outsideEditor((event) => this.#copy(event)),
    );
    root.addEventListener(
      "paste",
      outsideEditor((event) => this.#paste(event)),
    );
    this.#table.on(
      "rangeChanged",
      () => root.contains(document.activeElement) && this.#tellPlace(),
    );
    // A row that scrolls back into view still looks as it did when it left.
    const returning = new MutationObserver((records) => {
      for (const each of records.flatMap(({ addedNodes }) => [...addedNodes])) this.repaint(each);
    });
    returning.observe(root.querySelector(".tabulator-table"), { childList: true });
  }

  #press(event) {
    const { top, left } = this.#selection;
    const isCommand = (event.ctrlKey || event.metaKey) && !event.getModifierState("AltGraph");
    const target = {
      PageUp: [top - PAGE_ROWS, left],
      PageDown: [top + PAGE_ROWS, left],
      Home: [isCommand ? 0 : top, 0],
      End: [isCommand ? Infinity : top, Infinity],
    }[event.key];
    const isCharacter = event.key.length === 1 && !isCommand;
    if (target) {
      this.#select(...target);
    } else if (["Delete", "Backspace"].includes(event.key)) {
      this.#fill([[""]]);
    } else if (isCharacter || ["Enter", "F2"].includes(event.key)) {
      this.#edit(top, left, isCharacter ? event.key : null);
    } else {
      return;
    }
    event.preventDefault();
    event.stopPropagation();
  }

  async #edit(rowAt, columnAt, typed) {
    if (!this.#cellAt(rowAt, columnAt).getElement().isConnected)
      await this.#select(rowAt, columnAt);
    this.#typed = typed;
    this.#cellAt(rowAt, columnAt).edit();
    this.#typed = null;
  }

  #copy(event) {
    const { left, right } = this.#selection;
    const fields = this.#sheet.fields.slice(left, right + 1);
    const lines = this.selectedKeys.map((key) =>
      fields.map((field) => this.#sheet.look(key, field).text),
    );
    event.clipboardData.setData("text/plain", toClipboard(lines));
    event.preventDefault();
  }

  #paste(event) {
    const text = event.clipboardData.getData("text/plain");
    if (text) this.#fill(fromClipboard(text));
    event.preventDefault();
  }

  // As in a spreadsheet, one value fills the selection, and a block starts at its corner.
  #fill(lines) {
    const { top, bottom, left, right } = this.#selection;
    const isSingle = lines.length === 1 && lines[0].length === 1;
    const fill = (length, value) => Array(length).fill(value);
    const block = isSingle ? fill(bottom - top + 1, fill(right - left + 1, lines[0][0])) : lines;
    const { keys, fields } = this.#sheet;
    this.#sheet.onEdit(
      block.flatMap((line, down) =>
        line.map((text, across) => [keys[top + down], fields[left + across], text]),
      ),
    );
  }
}
