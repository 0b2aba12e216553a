// The tab "Open a point": a sweep's rows, each of which can be solved in full.

import { jobPath, json, post, request } from "../api.js";
import { textOf } from "../data/cells.js";
import { loadTables } from "../data/tables.js";
import { element, muted } from "../dom.js";
import { listing } from "../listing.js";
import { button, goTo } from "../pane.js";
import { estimate, labelOf, NOTHING, number, plain, share, yearlyError } from "../words.js";
import { pathInWords } from "./paths.js";

const FIRST_ROWS = 50;
const WITHOUT_PLAN = {
  infeasible: "No plan is possible",
  unknown: "No plan in time",
  invalid: "Not allowed",
};

export async function showPoints(panel, { job, address, signal }) {
  const page = (offset, limit) =>
    json(jobPath(job.id, `/result?offset=${offset}&limit=${limit}`), { signal });
  const [sweep, tables] = await Promise.all([page(0, FIRST_ROWS), loadTables()]);

  async function open({ index }) {
    const instance = await request(jobPath(job.id, `/points/${index}`));
    const { id } = await post("solves", await instance.blob());
    if (!signal.aborted) goTo({ job: id, previous: address.previous, import: address.import });
  }

  const settings = sweep.axes.map(({ path, op }, at) => ({
    title: pathInWords(tables, path),
    cell: ({ values }) => valueInWords(values[at], op),
    numeric: true,
  }));
  if (sweep.rows[0]?.scenario)
    settings.unshift({ title: "Scenario", cell: ({ scenario }) => scenario });
  const opener = (point) => {
    if (point.status === "invalid") return "";
    const which = settings.map(({ title, cell }) => `${title} ${cell(point)}`).join(", ");
    return Object.assign(
      button("Open", () => open(point)),
      { ariaLabel: `Open ${which}` },
    );
  };
  const columns = [
    ...settings,
    ...outcomeColumns(sweep),
    { title: "", cell: remarks },
    { title: "As a plan", cell: opener },
  ];
  // The rows of a sweep that was stopped have gaps, so a page starts where the last one ended.
  let next = sweep.next_offset;
  const fetchMore = async (limit) => {
    const more = await page(next, limit);
    next = more.next_offset;
    return more.rows;
  };
  const points = listing("", columns, sweep.rows, { total: sweep.summary.rows, fetchMore });
  const lead = muted("Open a point to see its whole plan, and to work on from there.");
  panel.append(element("section", { className: "card" }, lead, points));
}

function remarks({ error, simulation }) {
  const notes = [
    error && plain(error.replace(/(^|\s)\/\S*: /g, "$1")),
    simulation?.target_missed && "Misses its target.",
    simulation?.cut_short && "Cut short by the time limit.",
  ];
  return element("small", { className: "failed" }, notes.filter(Boolean).join(" "));
}

function valueInWords(value, op) {
  const text = textOf(value, { kind: "choice" }) || "as usual";
  return { scale: `× ${text}`, add: value < 0 ? text : `+${text}` }[op] ?? text;
}

function outcomeColumns({ currency, time_unit: unit, summary }) {
  const yearly = currency ? `${currency} a year` : "a year";
  const types = Object.keys(summary.cheapest?.finishes ?? {}).length;
  // Only the method that has no formula has no gap.
  const byFormula = summary.cheapest?.gap != null || !summary.cheapest_simulated;
  const calculated = ({ status, cost, gap }) => {
    if (!cost) return WITHOUT_PLAN[status];
    return gap == null
      ? NOTHING
      : number(cost.annual_total) + (status === "optimal" ? "" : ", not proved");
  };
  const simulated = ({ status, simulation }) =>
    simulation
      ? estimate(simulation.cost.annual_total, yearlyError(simulation.cost))
      : (WITHOUT_PLAN[status] ?? NOTHING);
  const finish = ({ cost, finishes }) =>
    cost ? number(Math.max(...Object.values(finishes))) : NOTHING;
  const onTime = ({ simulation }) => (simulation?.on_time == null ? NOTHING : share(simulation));
  return [
    byFormula && { title: `Cost by the formula, ${yearly}`, cell: calculated },
    summary.cheapest_simulated && { title: `Simulated cost, ${yearly}`, cell: simulated },
    types && {
      title: `${types > 1 ? "Latest planned" : "Planned"} finish, in ${unit}s`,
      cell: finish,
    },
    summary.most_on_time && {
      title: labelOf("on_time") + (types > 1 ? ", lowest" : ""),
      cell: onTime,
    },
  ]
    .filter(Boolean)
    .map((column) => ({ ...column, numeric: true }));
}
