// A result's report and downloads.

import { jobPath, request } from "./api.js";
import { element, labelled, row, save } from "./dom.js";
import { KINDS } from "./kinds.js";
import { button } from "./pane.js";
import { lacksPlan } from "./standing.js";

/** The path of the file that `wanted` describes by the result's query parameters. */
export function resultPath(job, wanted) {
  const query = new URLSearchParams(Object.entries(wanted).filter(([, value]) => value));
  return jobPath(job.id, `/result?${query}`);
}

/** A button for each of the kind's `buttons`. What `options()` gives goes to those that take it. */
export function downloads(job, buttons, options = () => ({})) {
  const made = buttons.map(({ label, export: own }) =>
    button(label, async () => {
      const applies = ([name]) => KINDS[job.kind].options[name]?.includes(own.format);
      const wanted = { ...own, ...Object.fromEntries(Object.entries(options()).filter(applies)) };
      const response = await request(resultPath(job, wanted));
      save(await response.blob(), fileName(response, wanted));
    }),
  );
  const group = row(element("span", { className: "muted" }, "Download"), ...made);
  return Object.assign(group, { role: "group", ariaLabel: "Downloads" });
}

function fileName({ headers }, { format, confirmed }) {
  const given = headers.get("Content-Disposition")?.match(/filename\*=UTF-8''(.*)/)?.[1];
  const name = given ? decodeURIComponent(given) : `result.${format}`;
  return confirmed ? name.replace(".", `-${confirmed}.`) : name;
}

function ruleDownloads(job, buttons) {
  const warehouse = element("input", { placeholder: "its name in the ERP" });
  const control = labelled("Warehouse", warehouse);
  control.classList.add("inline");
  const group = downloads(job, buttons, () => ({ warehouse: warehouse.value.trim() }));
  group.firstChild.replaceWith(control);
  return Object.assign(group, { ariaLabel: "Reorder rules" });
}

export async function showResult(panel, { job, signal }) {
  const { buttons, options, required } = KINDS[job.kind];
  const offered = buttons.filter((each) => !required[each.export.format]);
  const rules = offered.filter((each) => options.warehouse?.includes(each.export.format));
  const files = downloads(
    job,
    offered.filter((each) => !rules.includes(each)),
  );
  const forErp = rules.length && !lacksPlan(job) ? ruleDownloads(job, rules) : "";
  // On a phone the buttons would fill the screen.
  const open = !matchMedia("(max-width: 820px)").matches;
  const summary = element("summary", { hidden: open }, "Download or print");
  panel.append(element("details", { className: "card downloads", open }, summary, files, forErp));
  if (!KINDS[job.kind].formats.includes("html")) return;
  const waiting = panel.appendChild(
    element("p", { className: "card muted" }, "Drawing the report…"),
  );
  const report = await request(resultPath(job, { format: "html" }), { signal });
  const frame = reportFrame(await report.blob(), signal);
  waiting.replaceWith(frame);
  (forErp || files).append(button("Print", () => frame.contentWindow.print(), "last"));
}

// From a blob, since a frame's own request could not carry the key. The sandbox allows no script.
function reportFrame(report, signal) {
  const src = URL.createObjectURL(report);
  const frame = element("iframe", {
    title: "Report",
    sandbox: "allow-same-origin allow-modals",
    src,
  });
  const fit = new ResizeObserver(([{ contentRect }]) => {
    // In the next frame, since a new height may bring a scroll bar and so another height.
    requestAnimationFrame(() => (frame.style.height = `${Math.ceil(contentRect.height) + 1}px`));
  });
  frame.onload = () => fit.observe(frame.contentDocument.body);
  signal.addEventListener("abort", () => {
    fit.disconnect();
    URL.revokeObjectURL(src);
  });
  return frame;
}
