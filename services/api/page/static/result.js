// A solve's or a sweep's report and downloads.

import { jobPath, request } from "./api.js";
import { byId, element, save } from "./dom.js";
import { KINDS } from "./kinds.js";
import { button } from "./pane.js";

async function fetchResult(job, format, table, signal) {
  const query = new URLSearchParams(table ? { format, table } : { format });
  return (await request(jobPath(job.id, `/result?${query}`), { signal })).blob();
}

export async function showResult(job, signal) {
  const stem = (job.name || job.kind).replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 80);
  const downloads = KINDS[job.kind].buttons.map(({ label, export: { format, table } }) => {
    const name = `${stem}${table ? `-${table}` : ""}.${format}`;
    return button(label, async () => save(await fetchResult(job, format, table), name));
  });
  byId("downloads").append(element("span", { className: "muted" }, "Download"), ...downloads);

  const waiting = element("p", { className: "card muted" }, "Drawing the report…");
  byId("report").append(waiting);
  try {
    const frame = reportFrame(await fetchResult(job, "html", null, signal), signal);
    byId("report").append(frame);
    byId("actions").append(button("Print", () => frame.contentWindow.print(), "primary"));
  } finally {
    waiting.remove();
  }
}

// From a blob, since a frame's own request could not carry the key. The sandbox allows no script.
function reportFrame(report, signal) {
  const src = URL.createObjectURL(report);
  const frame = element("iframe", { title: "Report", sandbox: "allow-same-origin allow-modals", src });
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
