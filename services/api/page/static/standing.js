// How a job stands, in words.

import { KINDS } from "./kinds.js";
import { count, number } from "./words.js";

const WITHOUT_PLAN = { infeasible: "No plan is possible", unknown: "No plan was found in time" };
const WAITING_FOR = {
  compiler:
    "Waiting while the solver is compiled. That takes about a minute, once after an installation.",
  worker: "Waiting: no worker is running. The job starts as soon as one does.",
  slot: "Waiting for other jobs to end.",
};

export const lacksPlan = ({ outcome }) => outcome in WITHOUT_PLAN;

/** In a few words, for a list. */
export function standing(job) {
  if (job.status === "succeeded") return WITHOUT_PLAN[job.outcome] ?? KINDS[job.kind].done;
  if (job.error?.status === 422) return "Not accepted";
  const words = { queued: "Waiting", failed: "Failed", cancelled: "Cancelled" };
  return words[job.status] ?? KINDS[job.kind].doing;
}

/** In full, for the job on show. */
export function statusLine(job) {
  if (job.status === "queued") {
    const ahead = job.queue_position - 1;
    const place =
      ahead > 0 ? ` It has ${count(ahead, "job")} ahead of it.` : ahead === 0 ? " It is next." : "";
    return (WAITING_FOR[job.waiting_for] ?? "Waiting for a worker.") + place;
  }
  if (job.status === "running" || lacksPlan(job)) return standing(job);
  if (job.status !== "succeeded")
    return standing(job) + (job.result_url ? ". This is what it had found." : "");
  const seconds = (new Date(job.finished_at) - new Date(job.started_at)) / 1000;
  return `${standing(job)} in ${number(Math.max(Math.round(10 * seconds) / 10, 0.1))} s`;
}
