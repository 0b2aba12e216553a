// An instance as flat tables, named as in the workbook. Their fields come from the API's schema.

import { schemas } from "../api.js";
import { labelOf } from "../words.js";

/** The column of a nested table that names the part to which a row belongs. */
export const OWNER = "owner";

// Title, a row's noun, the lists that lead to its rows, and the fields shown even while empty.
// Any other field is shown once a row has it.
const LAYOUT = [
  [
    "Settings",
    "setting",
    "",
    "name currency time_unit service_level annual_holding_rate options/method",
  ],
  ["Project types", "project type", "project_types", "name due delay_penalty on_time_target"],
  ["Materials", "material", "materials", "name lead_time unit_cost current_base_stock"],
  ["Activities", "activity", "activities", "name duration min_duration crash_cost"],
  ["Needs", "need", "activities/materials", "quantity"],
  ["Links", "link", "activities/predecessors", "type lag"],
  ["Inputs", "input", "materials/inputs", "quantity transit_time"],
  ["Sources", "source", "materials/sources", "name extra_cost"],
  ["Modes", "mode", "activities/modes", "name cost"],
  ["Resources", "resource", "resources", "name"],
  ["Assignments", "assignment", "activities/resources", "amount"],
  ["Delay tiers", "delay tier", "project_types/delay_tiers", ""],
];
const REFERS_TO = {
  material: "materials",
  activity: "activities",
  resource: "resources",
  project_types: "project_types",
};
const LABELS = {
  Inputs: { [OWNER]: "Parent", material: "Component" },
  Links: { activity: "Predecessor" },
};
const KINDS = {
  string: "text",
  number: "number",
  integer: "number",
  boolean: "flag",
  array: "list",
};

let loaded;

/** Each is `{title, noun, lists, owner, fields, key}`. The first holds the settings, in one row. */
export function loadTables() {
  loaded ??= schemas().then(describe, (error) => {
    loaded = null;
    throw error;
  });
  return loaded;
}

function describe(models) {
  const modelOf = ({ $ref }) => models[$ref.split("/").pop()];
  const tables = LAYOUT.map(([title, noun, path, main]) => {
    const lists = path ? path.split("/") : [];
    const model = lists.reduce(
      (outer, list) => modelOf(outer.properties[list].items),
      models.Instance,
    );
    const fields = fieldsOf(model, modelOf);
    for (const field of fields)
      field.main = model.required?.includes(field.name) || main.split(" ").includes(field.name);
    // A row without an ID of its own goes by what it refers to, or else by its position.
    const key = fields.find(
      ({ name, kind, refersTo }) => name === "id" || (refersTo && kind === "text"),
    );
    return { title, noun, lists, fields, key };
  });
  const named = (list) => tables.find(({ lists }) => lists.join("/") === list);
  for (const table of tables) {
    if (table.lists.length === 2) {
      table.owner = named(table.lists[0]);
      table.fields.unshift({
        name: OWNER,
        label: labelOf(table.owner.noun),
        help: `ID of the ${table.owner.noun} that has this ${table.noun}.`,
        kind: "text",
        refersTo: table.lists[0],
        main: true,
      });
    }
    for (const field of table.fields) {
      field.refersTo &&= named(field.refersTo);
      field.label = LABELS[table.title]?.[field.name] ?? field.label;
    }
  }
  return tables;
}

function fieldsOf(model, modelOf, prefix = "") {
  return Object.entries(model.properties).flatMap(([own, property]) => {
    const name = prefix + own;
    if (property.$ref) return fieldsOf(modelOf(property), modelOf, `${name}/`);
    if (!KINDS[property.type] || property.items?.$ref) return [];
    return {
      name,
      label: labelOf(name),
      help: property.description,
      kind: property.enum ? "choice" : KINDS[property.type],
      whole: property.type === "integer",
      isShare: property.exclusiveMaximum === 1,
      choices: property.type === "boolean" ? [true, false] : property.enum,
      fallback: property.default,
      refersTo: REFERS_TO[name],
    };
  });
}
