// Shows what went wrong, with the faults of each file and sheet in a table by row.

import { byId, element, prose } from "./dom.js";
import { count, placeInWords } from "./words.js";

const MOST_FAULTS = 500;

/** `document` is the JSON that was refused, if that is at hand. */
export function showProblem({ status, title, detail, errors = [], readings = [] }, document) {
  if (status === 401) {
    detail = "Enter a valid API key at the top of the page.";
    byId("key").focus();
  }
  if (errors.length) {
    detail = `Mend ${count(errors.length, "fault")} and drop the files again.`;
    if (readings.length) detail += " Or, if a column was misread, correct that under Files, below.";
    if (errors.length > MOST_FAULTS) detail += ` The first ${MOST_FAULTS} are below.`;
  }
  const groups = new Map();
  for (const fault of errors.slice(0, MOST_FAULTS)) {
    const source = sourceOf(fault.place);
    groups.set(source, [...(groups.get(source) ?? []), fault]);
  }
  byId("problem").className = "";
  byId("problem").replaceChildren(
    element("p", {}, element("strong", {}, `${title}.`), " ", ...prose(detail)),
    ...Array.from(groups, ([source, faults]) => faultTable(source, faults, document)),
  );
}

export function showError(error) {
  if (error.name === "AbortError") return;
  showProblem(
    error.problem ?? { title: "That did not work", detail: error.message },
    error.document,
  );
  byId("problem").className = "passing";
  byId("problem").scrollIntoView({ block: "nearest" });
}

/** Why a job failed stays; why a request did goes with the next one. */
export function clearError() {
  if (byId("problem").className) byId("problem").replaceChildren();
}

const sourceOf = (place) => (place?.sheet ? `${place.file}, sheet ${place.sheet}` : place?.file);

function faultTable(source, faults, document) {
  const columns = [
    ["Row", (fault) => fault.place?.row],
    ["Column", (fault) => fault.place?.column],
    ["Where", (fault) => !fault.place && placeInWords(fault.pointer, document)],
    ["Fault", withoutPlace],
  ].filter(([, cell]) => faults.some(cell));
  const row = (fault) =>
    columns.map(([name, cell]) => element("td", { className: name }, ...prose(cell(fault) || "")));
  return element(
    "table",
    {},
    source ? element("caption", {}, source) : "",
    element("thead", {}, element("tr", {}, ...columns.map(([name]) => element("th", {}, name)))),
    element("tbody", {}, ...faults.map((fault) => element("tr", {}, ...row(fault)))),
  );
}

// A fault's detail begins with its place in words, which the table already shows.
function withoutPlace({ place, detail }) {
  if (!place || !detail.startsWith(sourceOf(place))) return detail;
  const rest = detail.slice(sourceOf(place).length);
  const lead = rest.match(/^(, row \d+)?(, column \w+( \(.*?\))?)?: /);
  return lead ? rest.slice(lead[0].length) : detail;
}
