// The tabs of an ended job. Each is filled when it is first chosen, and then keeps its state.

import { showData } from "./data/view.js";
import { byId, element } from "./dom.js";
import { showImportWarnings } from "./files/imports.js";
import { showFiles } from "./files/view.js";
import { button, goTo } from "./pane.js";
import { showDates } from "./plan/dates.js";
import { showPlan } from "./plan/view.js";
import { showError } from "./problem.js";
import { showResult } from "./result.js";
import { lacksPlan } from "./standing.js";
import { tabs } from "./tabs.js";
import { showPoints } from "./what-if/points.js";
import { showQuestion } from "./what-if/question.js";

const PLAN = { name: "plan", title: "Plan", show: showPlan };
const FILES = { name: "files", title: "Files", show: showFiles };
const DATA = { name: "data", title: "Data", show: showData };
const WHAT_IF = { name: "what-if", title: "What if", show: showQuestion };
const DATES = { name: "dates", title: "Dates", show: showDates };
const REPORT = { name: "report", title: "Report", show: showResult };
const POINTS = { name: "points", title: "Open a point", show: showPoints };

function viewsOf({ job, address }) {
  const hasResult = Boolean(job.result_url);
  const viewsByKind = {
    // A solve that came to nothing can still be edited and tried again.
    solve: [
      hasResult && PLAN,
      address.import && FILES,
      DATA,
      hasResult && WHAT_IF,
      hasResult && !lacksPlan(job) && DATES,
    ],
    import: [(hasResult || job.error?.readings?.length) && FILES, hasResult && DATA],
    sweep: hasResult ? [REPORT, POINTS] : [],
  };
  return (viewsByKind[job.kind] ?? [hasResult && REPORT]).filter(Boolean);
}

/** Each view is given a panel and the `visit`: the `job`, its `address` and the pane's `signal`. */
export async function showViews(visit) {
  const views = viewsOf(visit);
  const panels = new Map();

  async function choose(at) {
    const view = views[at];
    const { then, ...address } = visit.address;
    history.replaceState(null, "", `#${new URLSearchParams({ ...address, view: view.name })}`);
    const isNew = !panels.has(view);
    if (isNew) panels.set(view, panel.appendChild(element("div", { className: "view" })));
    for (const [each, shown] of panels) shown.hidden = each !== view;
    try {
      if (isNew) await view.show(panels.get(view), visit);
      else panels.get(view).dispatchEvent(new Event("return"));
    } catch (error) {
      panels.get(view).remove();
      panels.delete(view);
      if (!visit.signal.aborted) showError(error);
    }
  }

  if (!views.length) return;
  const { list, panel, select } = tabs(
    "Views",
    views.map(({ title }) => title),
    choose,
    "views",
  );
  byId("views").append(list);
  if (visit.job.kind === "sweep" && visit.address.previous) {
    const question = {
      job: visit.address.previous,
      import: visit.address.import,
      view: WHAT_IF.name,
    };
    byId("actions").append(button("Change the question", () => goTo(question)));
  }
  byId("view").append(panel);
  const wanted = views.findIndex(({ name }) => name === visit.address.view);
  await Promise.all([select(Math.max(wanted, 0)), showImportWarnings(visit)]);
}
