// The tab "Plan": what changed since the previous plan, and the report.

import { jobPath, json, unlessExpired } from "../api.js";
import { differences } from "../data/differences.js";
import { loadDraft } from "../data/drafts.js";
import { element, muted } from "../dom.js";
import { listing } from "../listing.js";
import { showResult } from "../result.js";
import { count, NOTHING, quantity, signed } from "../words.js";
import { decisionsChanged, outcomes } from "./comparison.js";

const FEW = 6;

export async function showPlan(panel, visit) {
  const card = panel.appendChild(element("section", { className: "card changes", hidden: true }));
  await Promise.all([visit.address.previous && showChanges(card, visit), showResult(panel, visit)]);
}

async function showChanges(card, { job, address, signal }) {
  const load = async (id) => {
    const [plan, draft] = await Promise.all([
      json(jobPath(id, "/result"), { signal }),
      loadDraft({ id }),
    ]);
    return { plan, draft };
  };
  const [before, now] = await Promise.all([unlessExpired(load(address.previous)), load(job.id)]);
  card.hidden = false;
  card.append(element("h2", {}, "What changed from the previous plan"));
  if (!before) return card.append(muted("That plan is no longer kept."));

  const edits = differences(now.draft.tables, before.draft.first, now.draft.first);
  const editColumns = [
    { title: "Where", cell: ({ place }) => place },
    { title: "Before", cell: ({ before }) => before || NOTHING, numeric: true },
    { title: "Now", cell: ({ after }) => after || NOTHING, numeric: true },
    {
      title: "Change",
      cell: ({ before, after }) => before && after && changeOf(before, after),
      numeric: true,
    },
  ];
  const decisions = decisionsChanged(before, now);
  card.append(
    folded(`${count(edits.length, "change")} to the data`, editColumns, edits),
    listing("", FIGURES, outcomes(before, now)),
    before.plan.cost && now.plan.cost
      ? folded(`${count(decisions.length, "change")} to the decisions`, FIGURES, decisions)
      : "",
  );
}

const FIGURES = [
  { title: "What", cell: ({ what }) => what },
  { title: "Before", cell: ({ before }) => before, numeric: true },
  { title: "Now", cell: ({ now }) => now, numeric: true },
  { title: "Change", cell: ({ change }) => change, numeric: true },
];

const changeOf = (before, after) =>
  Number.isFinite(after - before) ? signed(after - before, quantity) : "";

function folded(summary, columns, items) {
  if (!items.length) return muted(`${summary}.`);
  const open = items.length <= FEW;
  return element("details", { open }, element("summary", {}, summary), listing("", columns, items));
}
