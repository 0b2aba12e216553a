// A table to read. A long one shows its first rows, and more on request.

import { element } from "./dom.js";
import { button } from "./pane.js";
import { number } from "./words.js";

const MORE_ROWS = 500;

/**
 * Each column is `{title, cell(item), numeric}`; one whose cells are all empty is left out.
 * Items beyond those given, up to `total`, come from `fetchMore(limit)`.
 */
export function listing(
  caption,
  columns,
  items,
  { first = 50, total = items.length, fetchMore } = {},
) {
  const shown = fetchMore
    ? columns
    : columns.filter(({ cell }) => items.some((item) => cell(item)));
  const cellOf = (tag, { numeric }, content) =>
    element(tag, { className: numeric ? "numeric" : "" }, ...[content ?? ""].flat());
  const rowOf = (item) =>
    element("tr", {}, ...shown.map((each) => cellOf("td", each, each.cell(item))));
  const head = element("tr", {}, ...shown.map((each) => cellOf("th", each, each.title)));
  const body = element("tbody");
  const more = button("", showMore, "more");

  function append(added) {
    body.append(...added.map(rowOf));
    const left = total - body.rows.length;
    more.hidden = left <= 0;
    more.textContent = `Show ${left > MORE_ROWS ? `${MORE_ROWS} of ` : ""}the other ${number(left)}`;
  }

  async function showMore() {
    const offset = body.rows.length;
    append(await (fetchMore?.(MORE_ROWS) ?? items.slice(offset, offset + MORE_ROWS)));
    Object.assign(body.rows[offset], { tabIndex: -1 }).focus();
  }

  append(items.slice(0, first));
  const title = caption ? element("caption", {}, caption) : "";
  const table = element("table", {}, title, element("thead", {}, head), body);
  return element("div", { className: "listing" }, table, more);
}
