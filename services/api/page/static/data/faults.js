// Finds the cells that the service's faults are about.

import { post } from "../api.js";
import { plain } from "../words.js";

/**
 * Posts the draft, or a document that `wrap` makes of it. Gives `{answer, faults}`, where each
 * fault is `{table, key, field, detail}` and has as much of that place as is known.
 */
export async function submitDraft(draft, route, wrap) {
  const { instance, places, strays } = draft.assemble();
  const faults = strays.map(({ table, key }) => {
    const detail = `Give the ID of the ${table.owner.noun} that has this ${table.noun}, or remove the row.`;
    return { table, key, field: table.fields[0], detail };
  });
  // Without its strays the instance may be valid, but it is not what the tables show.
  if (strays.length && route !== "validations") return { faults };
  try {
    return { answer: await post(route, JSON.stringify(wrap ? wrap(instance) : instance)), faults };
  } catch (error) {
    const all = error.problem?.errors ?? [];
    const prefix = wrap ? "/instance" : "";
    const own = all.filter(({ pointer }) => pointer.startsWith(prefix));
    if (!own.length) throw error;
    const placed = own.map(({ pointer, detail }) =>
      placeOf(places, pointer.slice(prefix.length), detail),
    );
    return { faults: [...faults, ...placed] };
  }
}

/** The cells behind a plan's conflicts, in the form of faults. */
export function conflictsIn(draft, conflicts) {
  const { places } = draft.assemble();
  return conflicts.flatMap(({ pointers, detail }) =>
    pointers.map((each) => placeOf(places, each, detail)),
  );
}

function placeOf(places, pointer, detail) {
  let owner = pointer;
  while (!places.has(owner)) owner = owner.slice(0, Math.max(owner.lastIndexOf("/"), 0));
  const place = places.get(owner);
  const rest = `${pointer.slice(owner.length + 1)}/`;
  const field = place.table.fields.find(
    ({ name }) => rest.startsWith(`${name}/`) || name.startsWith(rest),
  );
  return { ...(owner || field ? place : {}), field, detail: plain(detail) };
}
