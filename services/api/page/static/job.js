// Follows one job to its end.

import { hasEnded, jobPath, json, post } from "./api.js";
import { byId } from "./dom.js";
import { solveImport } from "./files/imports.js";
import { button, openPane, setStatus, setTitle } from "./pane.js";
import { showError, showProblem } from "./problem.js";
import { refreshRecent } from "./recent.js";
import { statusLine } from "./standing.js";
import { showViews } from "./views.js";
import { count, number } from "./words.js";

/** `address` is as `goTo` takes it, and has `then=solve` on a fresh import. */
export async function showJob(address) {
  const signal = openPane("Job");
  try {
    const job = await follow(address.job, signal);
    if (job.error) showProblem(job.error);
    if (job.result_url && address.then) return await solveImport(job, address, signal);
    await showViews({ job, address, signal });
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
      setStatus(statusLine(job));
      if (job.status !== status) refreshRecent();
      status = job.status;
      byId("working").hidden = hasEnded(job);
      if (hasEnded(job)) {
        if (document.activeElement === cancel) byId("title").focus();
        cancel.remove();
        return job;
      }
      if (!cancel.isConnected) byId("actions").append(cancel);
      showProgress(job.progress ?? {});
    } catch (error) {
      if (!error.mayPass) throw error;
      setStatus("The service does not answer. Still trying…");
    }
    await new Promise((resume) => setTimeout(resume, pause));
  }
}

function showProgress({ done, total, best_total: best, gap, simulated_share: simulated }) {
  let figures = "";
  if (total) {
    Object.assign(byId("progress"), { max: total, value: done ?? 0 });
    figures = `${number(done ?? 0)} of ${count(total, "point")}. Cancelling keeps those done.`;
  } else if (simulated != null) {
    Object.assign(byId("progress"), { max: 1, value: simulated });
    figures = "Running the plan against random demand and durations.";
  } else {
    byId("progress").removeAttribute("value");
    if (best != null) {
      const distance = gap == null ? "" : `, within ${number(100 * gap)}% of the optimum`;
      figures = `Best so far: ${number(best)} a period${distance}. Cancelling keeps this plan.`;
    }
  }
  byId("figures").textContent = figures;
}
