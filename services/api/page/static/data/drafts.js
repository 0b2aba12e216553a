// The draft of each job. Edits stay while the reader looks at other jobs, until they are solved.

import { exactJson, jobPath } from "../api.js";
import { Draft } from "./draft.js";
import { loadTables } from "./tables.js";

const drafts = new Map();

addEventListener("beforeunload", (event) => {
  if (Array.from(drafts.values()).some((draft) => draft.isEdited)) event.preventDefault();
});

/** A new draft of what went into a solve, or of what came of an import. */
export async function loadDraft({ id, kind }) {
  const path = jobPath(id, kind === "import" ? "/result" : "/input");
  const [tables, document] = await Promise.all([loadTables(), exactJson(path)]);
  return new Draft(tables, document.instance ?? document);
}

export async function draftOf(job) {
  for (const [id, draft] of drafts) if (id !== job.id && !draft.isEdited) drafts.delete(id);
  const draft = drafts.get(job.id) ?? (await loadDraft(job));
  if (!drafts.has(job.id)) drafts.set(job.id, draft);
  return drafts.get(job.id);
}

export const forgetDraft = (job) => drafts.delete(job.id);
