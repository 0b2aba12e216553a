// Follows one job to its end.

import { hasEnded, jobPath, json, post } from "./api.js";
import { byId, count, element, number, prose, save } from "./dom.js";
import { KINDS } from "./kinds.js";
import { button, openPane, setStatus, setTitle, start } from "./pane.js";
import { showError, showProblem } from "./problem.js";
import { refreshRecent } from "./recent.js";
import { showResult } from "./result.js";

/** `address` has the `job`, maybe the `import` it came from, and `then=solve` on a fresh import. */
export async function showJob(address) {
  const signal = openPane("Job");
  try {
    const job = await follow(address.get("job"), signal);
    setStatus(outcome(job));
    if (job.error) showProblem(job.error);
    if (!job.result_url) return;
    if (job.kind === "import") return await showImport(job, address.has("then"), signal);
    await Promise.all([showResult(job, signal), recallImport(address.get("import"), signal)]);
  } catch (error) {
    if (signal.aborted) return;
    byId("working").hidden = true;
    showError(error);
  }
}

async function follow(id, signal) {
  const cancel = button("Cancel", () => post(jobPath(id, "/cancel")));
  let status;
  for (let pause = 100; ; pause = Math.min(pause * 1.5, 1000)) {
    try {
      const job = await json(jobPath(id), { signal });
      setTitle(job.name || `Untitled ${job.kind}`);
      if (job.status !== status) refreshRecent();
      status = job.status;
      byId("working").hidden = hasEnded(job);
      if (hasEnded(job)) {
        if (document.activeElement === cancel) byId("title").focus();
        cancel.remove();
        return job;
      }
      if (!cancel.isConnected) byId("actions").append(cancel);
      showProgress(job);
    } catch (error) {
      if (!error.mayPass) throw error;
      setStatus("The service does not answer. Still trying…");
    }
    await new Promise((resume) => setTimeout(resume, pause));
  }
}

function showProgress({ kind, status, progress }) {
  setStatus(status === "queued" ? "Waiting for a worker…" : KINDS[kind].doing);
  const { done, total, best_total: best, gap } = progress ?? {};
  let figures = "";
  if (total) {
    Object.assign(byId("progress"), { max: total, value: done ?? 0 });
    figures = `${number(done ?? 0)} of ${count(total, "point")}. Cancelling keeps those done.`;
  } else {
    byId("progress").removeAttribute("value");
    if (best != null) {
      const distance = gap == null ? "" : `, within ${number(100 * gap)}% of the optimum`;
      figures = `Best so far: ${number(best)} a period${distance}. Cancelling keeps this plan.`;
    }
  }
  byId("figures").textContent = figures;
}

function outcome(job) {
  if (job.status === "failed") return "Failed";
  if (job.status === "cancelled") {
    return job.result_url ? "Cancelled. This is what it had found." : "Cancelled";
  }
  const seconds = (new Date(job.finished_at) - new Date(job.started_at)) / 1000;
  return `${KINDS[job.kind].done} in ${number(seconds)} s`;
}

async function showImport(job, solveAtOnce, signal) {
  const { instance, warnings } = await json(jobPath(job.id, "/result"), { signal });
  const text = JSON.stringify(instance, null, 2);
  const solve = () =>
    start(job.name, () => post("solves", text), (next) => ({ job: next.id, import: job.id }));
  if (solveAtOnce) {
    // Going back or reloading must not solve it once more.
    history.replaceState(null, "", `#${new URLSearchParams({ job: job.id })}`);
    return solve();
  }
  showWarnings(warnings, true);
  byId("actions").append(
    button("Download the instance", () => save(new Blob([text]), "instance.json")),
    button("Solve", solve, "primary"),
  );
}

async function recallImport(id, signal) {
  if (!id) return;
  try {
    const { warnings } = await json(jobPath(id, "/result"), { signal });
    showWarnings(warnings, warnings.length <= 3);
  } catch (error) {
    // An import expires before the solve that came of it.
    if (error.problem?.status !== 404) throw error;
  }
}

function showWarnings(warnings, open) {
  if (!warnings.length) return;
  const summary = element("summary", {}, `${count(warnings.length, "warning")} about your files`);
  const items = warnings.map(({ detail }) => element("li", {}, ...prose(detail)));
  const list = element("ul", {}, ...items);
  byId("notes").replaceChildren(element("details", { open }, summary, list));
}
