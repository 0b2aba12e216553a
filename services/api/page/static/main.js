// Wires the page up. The address names the job on show, so links, reloads and Back all work.

import { currentKey, json, useKey } from "./api.js";
import { byId, element } from "./dom.js";
import { showJob } from "./job.js";
import { openPane, start } from "./pane.js";
import { refreshRecent } from "./recent.js";
import { submitExample, submitFiles } from "./submit.js";

const REFRESH_MILLISECONDS = 10_000;

function showAddress() {
  const address = new URLSearchParams(location.hash.slice(1));
  if (address.get("job")) return showJob(Object.fromEntries(address));
  openPane();
  refreshRecent();
}

function takeFiles([...files]) {
  if (!files.length) return;
  start(
    files.map((file) => file.name).join(", "),
    () => submitFiles(files),
    ({ id, kind }) => (kind === "import" ? { job: id, then: "solve" } : { job: id }),
  );
}

async function listExamples() {
  const { examples } = await json("examples");
  const items = examples.map(({ name, title }) => {
    const onclick = () => start(title, () => submitExample(name));
    return element("li", {}, element("button", { onclick }, title));
  });
  byId("examples").replaceChildren(...items);
}

byId("choose").onclick = () => byId("files").click();
byId("files").onchange = ({ target }) => {
  takeFiles(target.files);
  target.value = ""; // So that the same files, once mended, count as a change.
};

// Files may land anywhere: a near miss must not make the browser open them instead.
for (const type of ["dragover", "dragleave", "drop"]) {
  addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dragging", type === "dragover");
    if (type === "drop") takeFiles(event.dataTransfer.files);
  });
}

byId("key").value = currentKey();
byId("key-form").onsubmit = (event) => {
  event.preventDefault();
  useKey(byId("key").value);
  showAddress();
};

addEventListener("hashchange", showAddress);
setInterval(() => {
  if (!document.hidden && byId("recent").childElementCount) refreshRecent();
}, REFRESH_MILLISECONDS);
showAddress();
listExamples().catch(() => {
  byId("examples").append(element("li", { className: "muted" }, "They cannot be listed just now."));
});
