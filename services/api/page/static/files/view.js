// The tab "Files": how an import read each table. Corrections go back with the files, as a mapping.

import { jobPath, json, request, unlessExpired } from "../api.js";
import { element, labelled, muted, row, save } from "../dom.js";
import { button, start } from "../pane.js";
import { importFiles, parseJsonFile } from "../submit.js";
import { filesIn } from "./archive.js";
import { importOf } from "./imports.js";
import { TableForm } from "./table.js";

const MAPPING_FILE = "mapping.json";
// Those that exports seldom carry, each with an example.
const SETTINGS = {
  "Annual holding rate": "25%",
  "Time unit": "workday",
  "Lead time unit": "calendar days",
  "Decimal mark": "comma",
};

export async function showFiles(panel, visit) {
  const card = panel.appendChild(element("section", { className: "card files" }));
  const imported = await unlessExpired(load(importOf(visit), visit.signal));
  if (!imported)
    return card.append(
      muted("The files are no longer kept. Drop them again to see how they are read."),
    );
  const { name, readings, files, earlier } = imported;
  const forms = readings.map((reading) => new TableForm(reading, earlier.mapping[reading.entry]));
  const settings = settingsForm(earlier.settings ?? {});

  function mappingFile() {
    // An earlier entry stays while a table that was not corrected goes by it, or none did.
    const users = (at) => forms.filter((_, each) => readings[each].entry === at);
    const kept = earlier.mapping.filter(
      (_, at) => !users(at).length || users(at).some((form) => !form.correction),
    );
    const mapping = [...forms.map((form) => form.correction).filter(Boolean), ...kept];
    return new File(
      [JSON.stringify({ mapping, settings: settings.read() }, null, 2)],
      MAPPING_FILE,
    );
  }

  function readAgain() {
    const { job, address } = visit;
    const previous = job.kind === "solve" && job.result_url ? job.id : address.previous;
    const all = [...files, mappingFile()];
    return start(
      name,
      () => importFiles(all),
      ({ id }) => ({ job: id, then: "solve", ...(previous && { previous }) }),
    );
  }

  const actions = row(
    element(
      "p",
      { className: "verdict muted" },
      visit.job.error ? "" : "The new plan is of the files alone, without changes made under Data.",
    ),
    button("Save the corrections", () => save(mappingFile(), MAPPING_FILE)),
    button("Read again and solve", readAgain, "primary"),
  );
  card.append(
    muted(
      "Check what each column was taken for. Saved corrections can be dropped with the next export.",
    ),
    ...forms.map((form) => form.element),
    settings.element,
    element("div", { className: "foot" }, actions),
  );
  if (visit.job.error) card.querySelector(".asked")?.focus();
}

async function load(id, signal) {
  const job = await json(jobPath(id), { signal });
  const { readings: read = [] } = job.error ?? (await json(jobPath(id, "/result"), { signal }));
  const all = filesIn(await (await request(jobPath(id, "/input"), { signal })).arrayBuffer());
  const documents = await Promise.all(all.map(parseJsonFile));
  const at = documents.findIndex(({ document }) => Array.isArray(document?.mapping));
  const earlier = documents[at]?.document ?? { mapping: [] };
  const readings = read.filter(({ file }) => file !== all[at]?.name);
  return { name: job.name, readings, files: all.filter((_, each) => each !== at), earlier };
}

function settingsForm(given) {
  const labels = [...new Set([...Object.keys(SETTINGS), ...Object.keys(given)])];
  const inputs = labels.map((label) =>
    element("input", {
      value: given[label] ?? "",
      placeholder: SETTINGS[label] ? `such as ${SETTINGS[label]}` : "",
    }),
  );
  const controls = element(
    "div",
    { className: "settings" },
    ...inputs.map((input, at) => labelled(labels[at], input)),
  );
  const legend = element("legend", {}, element("b", {}, "Settings that the files do not give"));
  return {
    element: element("fieldset", {}, legend, controls),
    read: () =>
      Object.fromEntries(
        labels.map((label, at) => [label, inputs[at].value.trim()]).filter(([, text]) => text),
      ),
  };
}
