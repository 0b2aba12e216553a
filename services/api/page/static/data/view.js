// The tab "Data".

import { jobPath, json } from "../api.js";
import { importOf } from "../files/imports.js";
import { goTo } from "../pane.js";
import { draftOf, forgetDraft } from "./drafts.js";

export async function showData(panel, visit) {
  const { job, signal } = visit;
  // The grid is the page's largest file, so it is fetched only now.
  const [{ Editor }, draft] = await Promise.all([import("./editor.js"), draftOf(job)]);
  const { conflicts } =
    job.outcome === "infeasible" ? await json(jobPath(job.id, "/result"), { signal }) : {};
  const isAgain = job.kind === "solve";

  function onSolve({ id }) {
    forgetDraft(job);
    if (!signal.aborted)
      goTo({ job: id, previous: isAgain && job.result_url && job.id, import: importOf(visit) });
  }

  await new Editor(panel, draft, {
    solveLabel: isAgain ? "Solve again" : "Solve",
    onSolve,
    conflicts,
  }).open();
}
