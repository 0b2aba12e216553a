// How one sheet or CSV file was read, as a form in which to correct that.

import { element, labelled, muted, option, row } from "../dom.js";
import { LABELS } from "../labels.js";
import { listing } from "../listing.js";
import { count } from "../words.js";

const IGNORE = "ignore";

// As under Data, where that differs from the workbook's header.
const labelFor = ({ field, label }) => LABELS[field] ?? label;

const withoutBlanks = (object) =>
  Object.fromEntries(Object.entries(object).filter(([, value]) => value));

export class TableForm {
  /** The mapping's entry for this table, once something has been corrected. */
  correction = null;
  #reading;
  #earlier;
  #columns = element("div", { className: "stack" });
  #stale = Object.assign(muted("Read the files again to see its columns."), { hidden: true });

  /** `earlier` is the entry by which it was read, if there was one. */
  constructor(reading, earlier = {}) {
    this.#reading = reading;
    this.#earlier = earlier;
    const { file, sheet, table, tables = [], header_row: headerRow, rows = 0, profile } = reading;
    const choices = [
      option(IGNORE, "nothing: leave it out"),
      ...tables.filter((each) => each !== IGNORE).map((each) => option(each, each)),
    ];
    const kind = element("select", {}, ...choices);
    kind.value = table ?? IGNORE;
    const header = element("input", {
      type: "number",
      min: 1,
      className: "figure",
      value: headerRow ?? "",
    });
    kind.onchange = header.onchange = () =>
      this.#relayout(kind.value, Number(header.value) || null);
    const facts = muted(
      [table && count(rows, "row"), profile && `recognised as ${profile}`]
        .filter(Boolean)
        .join(", "),
    );
    const leftOut = (reading.left_out ?? []).map(({ reason, count: amount, rows: numbers }) => {
      const some = `${numbers.slice(0, 8).join(", ")}${amount > 8 ? ", …" : ""}`;
      return muted(`Left out ${count(amount, "row")} (${some}): ${reason}`);
    });
    if (table && tables.length)
      this.#columns.append(this.#listColumns(), ...leftOut, this.#listDefaults());
    this.element = element(
      "fieldset",
      {},
      element("legend", {}, element("b", {}, sheet ? `${file}, sheet ${sheet}` : file)),
      tables.length
        ? row(labelled("Table", kind), labelled("Headers in row", header), facts)
        : muted(`${table}, ${count(rows, "row")}`),
      this.#columns,
      this.#stale,
    );
  }

  #correct(change) {
    const { file, sheet } = this.#reading;
    const entry = this.correction ?? { ...this.#earlier, file, sheet };
    this.correction = { ...entry, ...change(entry) };
  }

  // Corrections of columns hold only for the table and the headers for which they were made.
  #relayout(table, headerRow) {
    this.#correct(() => ({ table, header_row: headerRow, columns: {}, units: {}, defaults: {} }));
    this.#columns.remove();
    this.#stale.hidden = table === IGNORE;
  }

  #listColumns() {
    const { columns = [] } = this.#reading;
    return listing(
      "",
      [
        {
          title: "Column",
          cell: ({ letter, header }) => [element("small", {}, `${letter} `), header],
        },
        {
          title: "Example",
          cell: ({ sample, value }) =>
            value && value !== sample ? `${sample} → ${value}` : sample,
        },
        { title: "Read as", cell: (column) => this.#fieldChoice(column) },
        { title: "Unit", cell: (column) => this.#unitInput(column) },
      ],
      columns,
    );
  }

  #setForColumn(part, { letter, header }, value) {
    // By its header the correction also holds for the next export, whose columns may have moved.
    const isTelling =
      header && this.#reading.columns.filter((each) => each.header === header).length === 1;
    this.#correct((entry) => {
      const { [letter]: _, [header]: __, ...others } = entry[part] ?? {};
      return { [part]: value ? { ...others, [isTelling ? header : letter]: value } : others };
    });
  }

  #fieldChoice(column) {
    const { field, candidates = [], header, letter } = column;
    const fields = this.#reading.fields ?? [];
    const [likely, others] = [true, false].map((wanted) =>
      fields
        .filter((each) => candidates.includes(each.field) === wanted)
        .map((each) => option(each.field, labelFor(each))),
    );
    const isOpen = !field && likely.length > 0;
    const unread = column.is_kept && !field ? "kept for reorder rules" : "left out";
    const asked = isOpen ? [Object.assign(option("", "Choose…"), { disabled: true })] : [];
    const select = element("select", {}, ...asked, ...likely, option(IGNORE, unread), ...others);
    select.value = field ?? (isOpen ? "" : IGNORE);
    select.ariaLabel = `Read ${header || letter} as`;
    select.className = isOpen ? "asked" : field || column.basis ? "" : "unread";
    select.onchange = () => {
      select.className = "edited";
      this.#setForColumn("columns", column, select.value);
    };
    return select;
  }

  #unitInput(column) {
    const { units = {} } = this.#earlier;
    const value =
      [column.header, column.letter]
        .map((key) => Object.hasOwn(units, key) && units[key])
        .find(Boolean) ?? "";
    const ariaLabel = `Unit of ${column.header || column.letter}`;
    const input = element("input", {
      className: "unit",
      ariaLabel,
      value,
      placeholder: column.unit ?? "",
    });
    input.onchange = () => this.#setForColumn("units", column, input.value.trim());
    return input;
  }

  #listDefaults() {
    const { defaults = {} } = this.#earlier;
    const controls = (this.#reading.fields ?? []).map((choice) => {
      const { field } = choice;
      const input = element("input", { value: defaults[field] ?? "" });
      input.onchange = () => {
        this.#correct((entry) => ({
          defaults: withoutBlanks({ ...entry.defaults, [field]: input.value.trim() }),
        }));
      };
      return labelled(labelFor(choice), input);
    });
    const summary = element("summary", {}, "What a blank cell or a missing column means");
    const open = Object.keys(defaults).length > 0;
    return element(
      "details",
      { open },
      summary,
      element("div", { className: "settings" }, ...controls),
    );
  }
}
