// What came of an import: its instance, and its warnings.

import { exactJson, jobPath, json, post, unlessExpired } from "../api.js";
import { byId, element, prose } from "../dom.js";
import { start } from "../pane.js";
import { count } from "../words.js";

/** The id of the import that a visit is about, or that its job came of. */
export const importOf = ({ job, address }) => (job.kind === "import" ? job.id : address.import);

export async function solveImport(job, { then, ...address }, signal) {
  const { instance } = await exactJson(jobPath(job.id, "/result"));
  if (signal.aborted) return;
  // Going back or reloading must not solve it once more.
  history.replaceState(null, "", `#${new URLSearchParams(address)}`);
  const addressOf = ({ id }) => ({ ...address, job: id, import: job.id });
  await start(job.name, () => post("solves", JSON.stringify(instance)), addressOf);
}

export async function showImportWarnings(visit) {
  const id = visit.job.kind === "import" && visit.job.error ? null : importOf(visit);
  const result =
    id && (await unlessExpired(json(jobPath(id, "/result"), { signal: visit.signal })));
  if (!result?.warnings?.length) return;
  const { warnings } = result;
  const summary = element("summary", {}, `${count(warnings.length, "warning")} about your files`);
  const items = warnings.map(({ detail }) => element("li", {}, ...prose(detail)));
  const open = !visit.address.previous && (visit.job.kind === "import" || warnings.length <= 3);
  const list = element("ul", { className: "warnings" }, ...items);
  byId("notes").replaceChildren(element("details", { open }, summary, list));
}
