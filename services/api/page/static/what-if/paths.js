// Sweep paths: made from the rows of a draft, and put into words.

import { textOf } from "../data/cells.js";
import { textAt } from "../data/draft.js";
import { rowName } from "../data/naming.js";
import { OWNER } from "../data/tables.js";
import { labelOf, unescaped } from "../words.js";

const escaped = (id) => id.replaceAll("~", "~0").replaceAll("/", "~1");

/** What a what-if can be about in a table: `{path, name, rows}` for all its rows, then for each. */
export function targetsIn(draft, table) {
  const rows = [...draft.rows(table).values()];
  if (!table.lists.length) return [{ path: "", name: "the whole plan", rows }];
  const path = table.lists.map((list) => `${list}/*/`).join("");
  const all = { path, name: `all ${table.title.toLowerCase()}`, rows };
  const siblings = Map.groupBy(rows, (values) => values[OWNER]);
  const single = rows.map((values) => {
    // A delay tier's position is in the order of `after`. Modes have none, and keep theirs.
    const inOrder = () => siblings.get(values[OWNER]).toSorted((a, b) => a.after - b.after || 0);
    const step = table.key ? escaped(textAt(values, table.key)) : inOrder().indexOf(values);
    const owner = table.owner ? `${table.lists[0]}/${escaped(textOf(values[OWNER]))}/` : "";
    const name = rowName(draft.state, table, values);
    return { path: `${owner}${table.lists.at(-1)}/${step}/`, name, rows: [values] };
  });
  return rows.length > 1 ? [all, ...single] : single;
}

/** Such as "Lead time of steel", or "Due date" if it is of all. */
export function pathInWords(tables, path) {
  const lists = new Set(tables.flatMap((table) => table.lists));
  const steps = path.trim().replace(/^\//, "").split("/");
  const ids = [];
  while (steps.length > 2 && lists.has(steps[0])) {
    const [list, id] = steps.splice(0, 2);
    const { noun, key } = tables.find((table) => table.lists.at(-1) === list);
    if (id !== "*") ids.push(key ? unescaped(id) : `${noun} no. ${Number(id) + 1}`);
  }
  return labelOf(steps.join("/")) + (ids.length ? ` of ${ids.join(" › ")}` : "");
}
