// The tab "Dates": one project's buying list and schedule, for the day on which it is confirmed.

import { json } from "../api.js";
import { element, labelled, muted, option, row } from "../dom.js";
import { KINDS } from "../kinds.js";
import { listing } from "../listing.js";
import { downloads, resultPath } from "../result.js";
import { labelOf, namesOf, plain, quantity, share } from "../words.js";

// The warnings that bear on what can be promised.
const DOUBTS = ["target_missed", "not_simulated", "simulation_cut_short", "solve_interrupted"];
const UNDATED_TABLES = ["materials", "activities"];
const DAY = new Intl.DateTimeFormat("en-GB", {
  weekday: "short",
  day: "numeric",
  month: "short",
  year: "numeric",
  timeZone: "UTC",
});

// It stays for the next plan, which is most likely of the same project.
let lastConfirmed = new Date().toLocaleDateString("sv");

export async function showDates(panel, { job, signal }) {
  const confirmed = element("input", {
    type: "date",
    required: true,
    min: "1900-01-01",
    max: "2999-12-31",
    value: lastConfirmed,
  });
  const type = element("select");
  const typeControl = Object.assign(labelled("Project type", type), { hidden: true });
  const body = element("div", { className: "dates" });
  panel.append(
    element(
      "section",
      { className: "card" },
      row(labelled("Confirmed on", confirmed), typeControl),
      body,
    ),
  );
  let plan;

  async function load() {
    const day = confirmed.value;
    // No table or download may stay that is of another day.
    plan = null;
    body.replaceChildren(
      muted(confirmed.validity.valid ? "Working out the dates…" : "Give the whole date."),
    );
    if (!confirmed.validity.valid) return;
    const dated = await json(resultPath(job, { confirmed: day }), { signal }).catch(
      (error) => error,
    );
    if (day !== confirmed.value) return;
    if (dated instanceof Error)
      return body.replaceChildren(element("p", { className: "failed" }, dated.message));
    [plan, lastConfirmed] = [dated, day];
    if (!plan.schedules.length)
      return body.replaceChildren(muted("This plan has no projects to give dates to."));
    if (!type.length) {
      type.append(
        ...Array.from(
          namesOf(plan.schedules, (each) => each.project_type),
          (pair) => option(...pair),
        ),
      );
      typeControl.hidden = type.length < 2;
    }
    draw();
  }

  const draw = () =>
    plan && body.replaceChildren(...datesOf(job, plan, plan.schedules[type.selectedIndex]));
  confirmed.onchange = load;
  type.onchange = draw;
  await load();
}

const day = (date) =>
  element(
    "time",
    { dateTime: date },
    DAY.format(new Date(date)).replace(",", "").replace(/(\d) /, "$1\u00a0"),
  );

function datesOf(job, plan, schedule) {
  const [activities, materials] = [namesOf(plan.activities), namesOf(plan.materials)];
  const { buttons, options } = KINDS[job.kind];
  const dated = buttons.filter(
    ({ export: { format, table } }) =>
      options.confirmed.includes(format) && !UNDATED_TABLES.includes(table),
  );
  const orders = [
    { title: labelOf("order_at"), cell: (each) => day(each.order_date) },
    { title: "Material", cell: (each) => materials.get(each.material) },
    { title: "Quantity", cell: (each) => quantity(each.quantity), numeric: true },
    { title: labelOf("needed_at"), cell: (each) => day(each.needed_date) },
    { title: "For", cell: (each) => activities.get(each.activity) },
  ];
  const work = [
    { title: "Activity", cell: (each) => activities.get(each.id) },
    { title: "Start", cell: (each) => day(each.start_date) },
    { title: "Finish", cell: (each) => day(each.finish_date) },
    { title: `Slack, in ${plan.time_unit}s`, cell: (each) => quantity(each.slack), numeric: true },
  ];
  const doubts = plan.warnings
    .filter(({ code }) => DOUBTS.includes(code))
    .map(({ detail }) => element("li", {}, plain(detail)));
  const done = schedule.activities
    .filter(({ skipped }) => !skipped)
    .sort((a, b) => a.start - b.start);
  return [
    muted("For a project that is confirmed on ", day(schedule.confirmed), "."),
    finishes(plan, schedule),
    doubts.length ? element("ul", { className: "warnings" }, ...doubts) : "",
    downloads(job, dated, () => ({
      confirmed: schedule.confirmed,
      project_type: schedule.project_type,
    })),
    schedule.orders.length ? listing("Buying list", orders, schedule.orders) : "",
    listing("Schedule", work, done),
  ];
}

function finishes({ simulation }, schedule) {
  const drawn = simulation?.project_types.find(({ id }) => id === schedule.project_type);
  const kept = drawn?.due != null && drawn.on_time != null && `${share(drawn)} are on time`;
  const figures = [
    ["Planned finish", schedule.finish_date, "if nothing slips"],
    [labelOf("due"), schedule.due_date, kept],
    [labelOf("finish_p80"), schedule.finish_p80_date, "8 in 10 simulated projects keep it"],
    [labelOf("finish_p95"), schedule.finish_p95_date, "19 in 20 keep it"],
  ].filter(([, date]) => date);
  const figure = ([title, date, note]) =>
    element(
      "div",
      {},
      element("dt", {}, title),
      element("dd", {}, day(date), element("small", {}, note || "")),
    );
  return element("dl", { className: "finishes" }, ...figures.map(figure));
}
