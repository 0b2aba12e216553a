// The tab "What if": a form that makes a sweep of the draft.

import { draftOf } from "../data/drafts.js";
import { submitDraft } from "../data/faults.js";
import { element, muted, row } from "../dom.js";
import { importOf } from "../files/imports.js";
import { goTo } from "../pane.js";
import { showError } from "../problem.js";
import { count, plain } from "../words.js";
import { FormFault, Parts, RangePart, ScenarioPart } from "./parts.js";

const TODAY = "Today";

// Whoever comes back from the answer finds the question as they left it.
const questions = new WeakMap();

export async function showQuestion(panel, visit) {
  const draft = await draftOf(visit.job);
  if (!questions.has(draft)) questions.set(draft, new Question(draft));
  const question = questions.get(draft);
  question.onAsk = ({ id }) => goTo({ job: id, previous: visit.job.id, import: importOf(visit) });
  panel.addEventListener("return", () => question.refresh());
  question.refresh();
  panel.append(question.element);
}

class Question {
  #draft;
  #ranges;
  #scenarios;
  #isAsking = false;
  #edited = muted("Your changes under Data are part of the question.");
  #complaint = element("p", { className: "verdict failed", ariaLive: "assertive" });

  constructor(draft) {
    this.#draft = draft;
    const likely = () => (this.#ranges.all.length ? ["lead_time"] : ["due", "lead_time"]);
    this.#ranges = new Parts("range", (remove) => new RangePart(draft, remove, likely()));
    this.#scenarios = new Parts("scenario", (remove) => new ScenarioPart(draft, remove));
    this.#ranges.add();
    const onsubmit = (event) => {
      event.preventDefault();
      this.#ask();
    };
    const ask = element("button", { className: "primary" }, "Solve them all");
    this.element = element(
      "form",
      { className: "card", onsubmit },
      muted(
        "Try a field over a range, or name a scenario to set beside today. Every combination is solved.",
      ),
      this.#edited,
      this.#ranges.element,
      this.#scenarios.element,
      row(this.#ranges.adder, this.#scenarios.adder, this.#complaint, ask),
    );
  }

  refresh() {
    this.#edited.hidden = !this.#draft.isEdited;
    this.#complaint.textContent = "";
    this.#ranges.refresh();
    this.#scenarios.refresh();
  }

  async #ask() {
    if (this.#isAsking) return;
    this.#isAsking = true;
    this.#complaint.textContent = "";
    try {
      const sweep = this.#read();
      const { answer, faults } = await submitDraft(this.#draft, "sweeps", (instance) => ({
        instance,
        ...sweep,
      }));
      if (!answer) throw new FormFault(`First mend ${count(faults.length, "fault")} under Data.`);
      if (this.element.isConnected) this.onAsk(answer);
    } catch (error) {
      const [fault] =
        error instanceof FormFault ? [error] : (error.problem?.errors ?? []).map(this.#placed);
      if (!fault) return showError(error);
      this.#complaint.textContent = fault.message;
      fault.control?.focus();
    } finally {
      this.#isAsking = false;
    }
  }

  #read() {
    const [axes, named] = [this.#ranges.read(), this.#scenarios.read()];
    if (!axes.length && !named.length)
      throw new FormFault("Add a range or a scenario.", this.#ranges.adder);
    const lacksToday = named.length && !named.some(({ name }) => name === TODAY);
    return { axes, scenarios: lacksToday ? [{ name: TODAY }, ...named] : named };
  }

  #placed = ({ pointer, detail }) => {
    const [, list, at] = pointer.split("/");
    const { all } = list === "axes" ? this.#ranges : this.#scenarios;
    const added = list === "axes" ? 0 : this.#read().scenarios.length - all.length;
    return new FormFault(plain(detail), all[at - added]?.element.querySelector("input, select"));
  };
}
