// What the service said of a draft: in one line, and fault by fault.

import { element } from "../dom.js";
import { listing } from "../listing.js";
import { count, plain } from "../words.js";
import { differences } from "./differences.js";
import { placeName } from "./naming.js";

export class Verdict {
  summary = element("p", { className: "verdict", ariaLive: "polite" });
  details = element("div");
  #goTo;

  constructor(goTo) {
    this.#goTo = goTo;
  }

  show(draft, faults, warnings) {
    const edits = count(differences(draft.tables, draft.first, draft.state).length, "change");
    if (faults.length)
      this.#say(`${edits}. Mend ${count(faults.length, "fault")} before you solve.`, true);
    else this.#say(`${edits}, and no fault.`);
    const notes = warnings.map(({ detail }) => element("li", {}, plain(detail)));
    this.details.replaceChildren(
      this.#list("Faults", draft.state, faults),
      notes.length ? element("ul", { className: "warnings", ariaLabel: "Warnings" }, ...notes) : "",
    );
  }

  showConflicts(state, conflicts) {
    this.#say(
      conflicts.length ? "No plan keeps all the marked limits. Ease one of them." : "",
      true,
    );
    this.details.replaceChildren(this.#list("Limits that clash", state, conflicts));
  }

  showChecking() {
    this.#say("Checking…");
  }

  showUnchecked(error) {
    this.#say(`Your changes are kept, but could not be checked. ${error.message}`, true);
  }

  #say(text, isBad = false) {
    this.summary.textContent = text;
    this.summary.classList.toggle("failed", isBad);
  }

  #list(caption, state, faults) {
    const link = (fault) =>
      fault.table &&
      element(
        "button",
        { className: "link", onclick: () => this.#goTo(fault) },
        placeName(state, fault),
      );
    const columns = [
      { title: "Where", cell: link },
      { title: "What is wrong", cell: ({ detail }) => detail },
    ];
    return faults.length ? listing(caption, columns, faults, { first: 8 }) : "";
  }
}
