// What a planner calls the rows of a draft.

import { textOf } from "./cells.js";
import { OWNER } from "./tables.js";

const namesByRows = new WeakMap();

/** Each ID in a table, with its part's name if it has one. */
export function namesIn(state, table) {
  const rows = state.get(table);
  if (!namesByRows.has(rows)) {
    namesByRows.set(
      rows,
      new Map(Array.from(rows.values(), ({ id, name }) => [textOf(id), textOf(name)])),
    );
  }
  return namesByRows.get(rows);
}

/** Such as "Steel", or "Frame › Steel" for a need. Empty for the settings. */
export function rowName(state, table, values) {
  if (!table.lists.length) return "";
  const referred = (other, id) => namesIn(state, other).get(textOf(id)) || textOf(id);
  const own = table.key?.refersTo
    ? referred(table.key.refersTo, values[table.key.name])
    : values.name || values.id;
  const owner = table.owner && referred(table.owner, values[OWNER]);
  return [owner, textOf(own) || table.noun].filter(Boolean).join(" › ");
}

/** Such as "Materials › Steel › Lead time". */
export function placeName(state, { table, key, field }) {
  const values = state.get(table).get(key);
  return [table.title, values && rowName(state, table, values), field?.label]
    .filter(Boolean)
    .join(" › ");
}
