// An instance as it is being edited. Each edit makes a new state, so that undoing is going back.
//
// A state maps each table to its rows, and those map a key to the row's values. The values keep
// whatever the tables do not show, such as metadata.

import { textOf } from "./cells.js";
import { OWNER } from "./tables.js";

const MOST_UNDONE = 100;

export const valueAt = (values, name) =>
  name.split("/").reduce((part, step) => part?.[step], values);

export const textAt = (values, field) => textOf(valueAt(values, field.name), field);

function withValue(values, [step, ...rest], value) {
  const inner = rest.length ? withValue(values?.[step], rest, value) : value;
  const changed = { ...values, [step]: inner };
  if (inner === undefined || (rest.length && !Object.keys(inner).length)) delete changed[step];
  return changed;
}

export class Draft {
  #past = [];
  #rowsAdded = 0;

  constructor(tables, instance) {
    this.tables = tables;
    this.first = this.state = stateOf(tables, instance);
  }

  get isEdited() {
    return this.state !== this.first;
  }

  get settings() {
    return this.rows(this.tables[0]).get("");
  }

  rows(table) {
    return this.state.get(table);
  }

  /** The fields worth a column: the main ones, and any that a row has or had. */
  fieldsInUse(table) {
    const rows = [...this.rows(table).values(), ...this.first.get(table).values()];
    return table.fields.filter(
      ({ main, name }) => main || rows.some((values) => valueAt(values, name) != null),
    );
  }

  /** Each change is `[key, field, value]`. What refers to a changed ID follows it. */
  set(table, changes) {
    this.#edit((rowsOf) => {
      for (const [key, field, value] of changes) {
        const values = rowsOf(table).get(key);
        if (field.name === "id") this.#follow(rowsOf, table, textOf(values.id), value);
        rowsOf(table).set(key, withValue(values, field.name.split("/"), value));
      }
    });
  }

  /** Gives the key of a new, empty row. */
  add(table) {
    const key = `new ${++this.#rowsAdded}`;
    this.#edit((rowsOf) => rowsOf(table).set(key, {}));
    return key;
  }

  /** A part takes its own rows in other tables with it. */
  remove(table, keys) {
    this.#edit((rowsOf) => {
      const gone = new Set(keys.map((key) => textOf(rowsOf(table).get(key).id)));
      for (const key of keys) rowsOf(table).delete(key);
      for (const { id } of rowsOf(table).values()) gone.delete(textOf(id));
      for (const nested of this.tables.filter(({ owner }) => owner === table)) {
        for (const [key, values] of this.rows(nested)) {
          if (gone.has(values[OWNER])) rowsOf(nested).delete(key);
        }
      }
    });
  }

  undo() {
    this.state = this.#past.pop() ?? this.state;
  }

  #edit(change) {
    const next = new Map(this.state);
    change((table) => {
      if (next.get(table) === this.rows(table)) next.set(table, new Map(this.rows(table)));
      return next.get(table);
    });
    this.#past = [...this.#past.slice(1 - MOST_UNDONE), this.state];
    this.state = next;
  }

  #follow(rowsOf, table, old, id) {
    const ids = Array.from(rowsOf(table).values(), (values) => textOf(values.id));
    // Between equal IDs a reference cannot tell which is meant.
    if (!old || !id || ids.includes(id) || ids.indexOf(old) !== ids.lastIndexOf(old)) return;
    const renamed = (each) => (textOf(each) === old ? id : each);
    for (const other of this.tables) {
      for (const { name } of other.fields.filter(({ refersTo }) => refersTo === table)) {
        for (const [key, values] of rowsOf(other)) {
          const value = values[name];
          if (![value].flat().some((each) => textOf(each) === old)) continue;
          rowsOf(other).set(key, {
            ...values,
            [name]: Array.isArray(value) ? value.map(renamed) : id,
          });
        }
      }
    }
  }

  /**
   * `{instance, places, strays}`: `places` gives the `{table, key}` behind each JSON Pointer, and
   * `strays` are the rows left out because nothing has the ID that they belong to.
   */
  assemble() {
    const instance = { ...this.settings };
    const places = new Map([["", { table: this.tables[0], key: "" }]]);
    const owners = new Map();
    const strays = [];
    for (const table of this.tables.slice(1)) {
      const list = table.lists.at(-1);
      if (!table.owner) places.set(`/${list}`, { table });
      owners.set(table, new Map());
      for (const [key, { [OWNER]: ownerId, ...part }] of this.rows(table)) {
        if (!ownerId && !Object.keys(part).length) continue;
        const owner = table.owner
          ? owners.get(table.owner).get(ownerId)
          : { part: instance, pointer: "" };
        if (!owner) {
          strays.push({ table, key });
          continue;
        }
        const pointer = `${owner.pointer}/${list}/${(owner.part[list] ??= []).push(part) - 1}`;
        places.set(pointer, { table, key });
        owners.get(table).set(textOf(part.id), { part, pointer });
      }
    }
    return { instance, places, strays };
  }
}

// A row's key says which part it is, so that the rows of two instances can be paired.
function stateOf(tables, instance) {
  const state = new Map(tables.map((table) => [table, new Map()]));

  function take(table, key, part, nested) {
    const values = { ...part };
    state.get(table).set(key, values);
    for (const inner of nested) {
      const list = inner.lists.at(-1);
      const seen = new Map();
      for (const item of part[list] ?? []) {
        const isBareId = typeof item !== "object" || JSON.isRawJSON?.(item);
        const own = isBareId ? { [inner.key.name]: item } : item;
        const name = inner.key ? textAt(own, inner.key) : "";
        seen.set(name, (seen.get(name) ?? 0) + 1);
        const owned = inner.owner ? { [OWNER]: textOf(part.id), ...own } : own;
        const below = tables.filter(({ owner }) => owner === inner);
        take(inner, key + JSON.stringify([name, seen.get(name)]), owned, below);
      }
      delete values[list];
    }
  }

  take(
    tables[0],
    "",
    instance,
    tables.filter(({ lists }) => lists.length === 1),
  );
  return state;
}
