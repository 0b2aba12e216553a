// How two states of a draft differ.

import { textOf } from "./cells.js";
import { textAt } from "./draft.js";
import { placeName } from "./naming.js";

/** `{place, before, after}` for each cell that differs, and for each row added or removed. */
export function differences(tables, earlier, later) {
  return tables.flatMap((table) => {
    const [old, now] = [earlier.get(table), later.get(table)];
    return Array.from(new Set([...old.keys(), ...now.keys()])).flatMap((key) => {
      if (old.get(key) === now.get(key)) return [];
      if (!now.has(key)) return { place: placeName(earlier, { table, key }), after: "removed" };
      if (!old.has(key)) return { place: placeName(later, { table, key }), after: "added" };
      return table.fields.flatMap((field) => {
        const [before, after] = [old, now].map((rows) => effectiveText(rows.get(key), field));
        return before === after
          ? []
          : { place: placeName(later, { table, key, field }), before, after };
      });
    });
  });
}

// To write a default out is no change.
const effectiveText = (values, field) => textAt(values, field) || textOf(field.fallback, field);
