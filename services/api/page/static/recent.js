// The list of recent jobs.

import { json } from "./api.js";
import { byId, element } from "./dom.js";
import { lacksPlan, standing } from "./standing.js";

let latestRequest = 0;
let shown = "";

export async function refreshRecent() {
  const mine = ++latestRequest;
  let jobs = [];
  let message = "None yet.";
  try {
    ({ jobs } = await json("jobs?limit=12"));
  } catch (error) {
    const locked = error.problem?.status === 401;
    message = locked ? "Enter a valid API key to see them." : "They cannot be listed just now.";
  }
  if (mine !== latestRequest) return;
  Object.assign(byId("no-jobs"), { hidden: jobs.length > 0, textContent: message });

  const current = new URLSearchParams(location.hash.slice(1)).get("job");
  const state = JSON.stringify([current, jobs.map((job) => [job.id, job.status])]);
  if (state === shown) return;
  shown = state;
  const focused = byId("recent").querySelector(":focus")?.href;
  const links = jobs.map((job) => link(job, job.id === current));
  byId("recent").replaceChildren(...links.map((each) => element("li", {}, each)));
  links.find((each) => each.href === focused)?.focus();
}

function link(job, current) {
  const format = { month: "short", day: "numeric", hour: "numeric", minute: "2-digit" };
  const when = new Date(job.created_at).toLocaleString([], format);
  return element(
    "a",
    { href: `#${new URLSearchParams({ job: job.id })}`, ariaCurrent: String(current) },
    element("span", {}, job.name || "Untitled"),
    element(
      "small",
      { className: lacksPlan(job) ? "failed" : job.status },
      `${standing(job)} · ${when}`,
    ),
  );
}
