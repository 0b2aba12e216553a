// Two plans side by side. Each side is `{plan, draft}`; each line is `{what, before, now, change}`.

import { textOf } from "../data/cells.js";
import { OWNER } from "../data/tables.js";
import {
  estimate,
  labelOf,
  namesOf,
  NOTHING,
  number,
  quantity,
  rounded,
  share,
  signed,
  yearlyError,
} from "../words.js";

// How figures of one kind are shown, and their difference. That of two plain numbers is of the
// figures as shown, so that the line adds up. That of two estimates takes them as independent.
const TEXT = { show: String };
const NUMBER = { show: number, change: (before, now) => signed(rounded(now) - rounded(before)) };
// A report rounds a base stock up, so here it keeps a decimal and cannot be taken for that figure.
const tenths = (value) => (value < 100 ? rounded(value) : Math.round(10 * value) / 10);
const STOCK = {
  show: (value) => quantity(tenths(value)),
  change: (before, now) => signed(tenths(now) - tenths(before), quantity),
};
const SHARE = { show: share };
const SIMULATED_COST = {
  show: (cost) => estimate(cost.annual_total, yearlyError(cost)),
  change: (before, now) =>
    estimate(
      rounded(now.annual_total) - rounded(before.annual_total),
      Math.hypot(...[before, now].map(yearlyError)),
      signed,
    ),
};

function line(what, sides, read, { show, change } = NUMBER) {
  const values = sides.map(read);
  if (values.every((value) => value == null)) return [];
  const [before, now] = values.map((value) => (value == null ? NOTHING : show(value)));
  const differ = before !== now && values.every((value) => value != null);
  return { what, before, now, change: (differ && change?.(...values)) || "" };
}

const byId = (parts = [], field = "id") => new Map(parts.map((part) => [part[field], part]));

/** Cost, finishes and shares on time. A calculated cost is never set against a simulated one. */
export function outcomes({ plan: earlier }, { plan: later }) {
  const plans = [earlier, later];
  const yearly = later.currency ? `${later.currency} a year` : "a year";
  const calculated = ({ method, cost }) => (method === "reliable" ? null : cost?.annual_total);
  const simulated = ({ simulation }) => simulation?.cost;
  const standing = ({ status }) =>
    ({ optimal: "proved optimal", feasible: "not proved" })[status] ?? "none";
  const schedules = [...earlier.schedules, ...later.schedules];
  const names = namesOf([...byId(schedules, "project_type").values()], (each) => each.project_type);
  const unit = earlier.time_unit === later.time_unit ? `, in ${later.time_unit}s` : ", in periods";
  return [
    plans.every(({ status }) => status === "optimal") ? [] : line("Plan", plans, standing, TEXT),
    line(`Simulated cost, ${yearly}`, plans, simulated, SIMULATED_COST),
    line(`Cost by the formula, ${yearly}`, plans, calculated),
    ...Array.from(names, ([id, name]) => {
      const finish = (plan) => byId(plan.schedules, "project_type").get(id)?.finish;
      const drawn = (plan) =>
        plan.simulation?.project_types.find((each) => each.id === id && each.projects);
      const onTime = (plan) => (drawn(plan)?.due == null ? null : drawn(plan));
      return [
        line(`${name}: planned finish${unit}`, plans, finish),
        line(`${name}: ${labelOf("on_time").toLowerCase()}`, plans, onTime, SHARE),
        line(
          `${name}: ${labelOf("finish_p95").toLowerCase()}${unit}`,
          plans,
          (plan) => drawn(plan)?.finish_p95,
        ),
      ];
    }),
  ].flat(2);
}

/** Each duration, mode, source, lead time and stock that differs as it is shown. */
export function decisionsChanged(...sides) {
  const modeNames = sides.map(({ draft }) => modeNamesIn(draft));
  const figure = (field, kind = NUMBER) => [field, (part) => part[field], kind];
  const mode = ["mode", (part, side) => modeNames[side].get(part.id)?.[part.mode], TEXT];
  const source = ["source", (part) => part.source, TEXT];
  return [
    ...changed(sides, "activities", [figure("duration"), mode]),
    ...changed(sides, "materials", [
      source,
      figure("service_time"),
      figure("base_stock", STOCK),
      figure("review_period"),
    ]),
  ];
}

function changed(sides, list, decisions) {
  const [earlier, later] = sides.map(({ plan }) => byId(plan[list]));
  return Array.from(namesOf([...later.values()])).flatMap(([id, name]) => {
    if (!earlier.has(id)) return [];
    const parts = [earlier.get(id), later.get(id)];
    return decisions
      .flatMap(([field, read, kind]) =>
        line(`${name}: ${labelOf(field).toLowerCase()}`, parts, read, kind),
      )
      .filter(({ before, now }) => before !== now);
  });
}

// A mode without a name goes by its length and cost.
function modeNamesIn({ tables, first }) {
  const names = new Map();
  for (const mode of first.get(tables.find(({ title }) => title === "Modes")).values()) {
    const name =
      textOf(mode.name) || `${mode.duration} periods for ${number(Number(mode.cost ?? 0))}`;
    names.set(mode[OWNER], [...(names.get(mode[OWNER]) ?? []), name]);
  }
  return names;
}
