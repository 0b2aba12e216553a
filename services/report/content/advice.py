"""Turns the differences from the sequential plan into things to do, which add up to the saving."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from api_schemas.plan.labels import phrase_of
from api_schemas.plan.plan import Baseline, Change
from services.report.content.facts import PlanFacts
from services.report.content.reasons import Reasons
from services.report.table import ShownCell, ShownRow, ShownTable, difference, words
from services.report.wording import count, label, number

Changes = dict[str, Change]
"""Those to one material, activity or project type, by field."""


class Advice(NamedTuple):
    """One thing to do differently from the sequential plan."""

    subject: str
    action: str
    details: list[str]
    effect: float | None
    """What it adds to the cost per period. None in a plan stored before changes had effects."""
    reason: str = ""


def advise(facts: PlanFacts) -> list[Advice]:
    """A piece of advice for each part that differs, with the largest effect on cost first."""
    if (baseline := facts.plan.baseline) is None:
        return []
    parts: dict[tuple[str, str], Changes] = defaultdict(dict)
    for change in baseline.changes:
        parts[change.kind, change.id][change.field] = change
    adviser, reasons = _Adviser(facts, baseline), Reasons(facts)
    advice, waiting = [], []
    for (kind, part), changes in parts.items():
        effects = [each.cost_effect for each in changes.values() if each.cost_effect is not None]
        moved = {name: each for name, each in changes.items() if each.sequential != each.planned}
        action, details = adviser.on(kind, part, moved)
        if action:
            effect = sum(effects) if effects else None
            if kind == "project_type" and not moved:
                details = [f"it slips {'less' if sum(effects) < 0 else 'more'}"]
            name, reason = facts.names[kind][part], reasons.of(kind, part)
            advice.append(Advice(name, action, details, effect, reason))
        elif any(effects):
            waiting.append(sum(effects))
    if waiting:
        subject = count(len(waiting), "other material")
        reason = f"They wait {'less' if sum(waiting) < 0 else 'longer'} before they are used"
        advice.append(Advice(subject, "Order by the buying list", [], sum(waiting), reason))
    return sorted(advice, key=lambda each: -abs(each.effect or 0))


def advice_table(facts: PlanFacts) -> ShownTable:
    """What to change, with a total that is the saving."""
    units, advice = facts.units, advise(facts)

    def effect_of(some: Sequence[Advice]) -> ShownCell | None:
        effect = sum(each.effect or 0 for each in some)
        return difference(effect, units) if effect else None

    def row(each: Advice) -> ShownRow:
        action = ShownCell(each.action, ", ".join(each.details), "strong")
        return each.subject, action, ShownCell(each.reason, tone="muted"), effect_of([each])

    def rest(some: Sequence[Advice]) -> ShownRow:
        return count(len(some), "smaller change"), None, None, effect_of(some)

    note = "From the sequential plan to this one; make them together."
    if facts.by_formula and (_simulated_saving(facts) or 0) < 0:
        note = "The formula changes the sequential plan so, but in simulation that does not pay."
    if facts.to_hold:
        note += " An amount to hold is a base stock: on hand plus on order."
    columns = words("What"), words("Do this"), words("Why"), f"Cost, {units.of_costs}"
    totals = _totals(facts, sum(each.effect or 0 for each in advice))
    costed = any(each.effect for each in advice)
    return ShownTable("What to change", columns, advice, row, note, totals if costed else (), rest)


def _totals(facts: PlanFacts, effect: float) -> list[ShownRow]:
    """They end at the saving that the plan leads with, which is the simulated one if it can be."""
    simulated = _simulated_saving(facts)
    sums = {f"All changes, {'by the formula' if facts.by_formula else 'in simulation'}": effect}
    if facts.by_formula and simulated is not None:
        sums["What the formula misses"] = -simulated - effect
        sums["All changes, in simulation"] = -simulated
    return [(name, None, None, difference(each, facts.units)) for name, each in sums.items()]


def _simulated_saving(facts: PlanFacts) -> float | None:
    return facts.plan.baseline.simulated_saving if facts.plan.baseline else None


class _Adviser:
    def __init__(self, facts: PlanFacts, baseline: Baseline) -> None:
        self._facts, self._periods = facts, facts.units.periods
        self._base_stocks = dict(zip(facts.materials, baseline.base_stocks, strict=False))

    def on(self, kind: str, part: str, changes: Changes) -> tuple[str, list[str]]:
        """What to do with a part and its figures that change; no action if there is none."""
        if kind == "material":
            return self._on_material(part, changes)
        return self._on_activity(part, changes) if kind == "activity" else self._on_finish(changes)

    def _on_finish(self, changes: Changes) -> tuple[str, list[str]]:
        if (change := changes.get("finish")) is None:
            return "Keep the planned finish", []
        shift = change.planned - change.sequential
        way = "later" if shift > 0 else "sooner"
        return f"Plan to finish {self._periods(abs(shift))} {way}", [_from_to(change)]

    def _on_activity(self, activity: str, changes: Changes) -> tuple[str, list[str]]:
        duration, mode = changes.get("duration"), changes.get("mode")
        saved = duration.sequential - duration.planned if duration else 0
        if saved > 0:
            action = f"Speed up by {self._periods(saved)}"
        elif saved < 0 and (mode or self._facts.crashed_by(activity)):
            action = f"Allow {self._periods(-saved)} more"
        else:
            action = "Stop crashing" if saved else "Switch mode"
        if mode is None:
            return action, [_from_to(duration)] if duration else []
        old, new = (
            self._facts.mode_name(activity, int(at)) for at in (mode.sequential, mode.planned)
        )
        return action, [f"{old} → {new}"]

    def _on_material(self, material: str, changes: Changes) -> tuple[str, list[str]]:
        actions = [self._holding(material, changes.get("safety_stock"))]
        details = [_from_to(changes[f]) for f in ("service_time", "review_period") if f in changes]
        today = self._facts.materials[material].current_base_stock
        if actions[0] and today is not None:
            details.insert(0, f"{number(today)} held today")
        if source := changes.get("source"):
            usual = self._facts.materials[material].sources[int(source.sequential)]
            chosen = self._facts.source_name(material)
            actions.insert(0, f"switch to {chosen}")
            details.insert(0, f"source {label(usual)} → {chosen}")
        if review := changes.get("review_period"):
            actions.append(
                f"order {'less' if review.planned > review.sequential else 'more'} often"
            )
        if (timing := changes.get("service_time")) and not any(actions):
            actions.append(f"deliver {'later' if timing.planned > timing.sequential else 'sooner'}")
        action = "; ".join(filter(None, actions))
        return action[:1].upper() + action[1:], details

    def _holding(self, material: str, safety_stock: Change | None) -> str:
        facts = self._facts
        if not facts.materials[material].stockable:
            return ""
        new = facts.to_hold.get(material, 0)
        if material not in self._base_stocks:
            if safety_stock is None:
                return ""
            return f"hold {number(new)}" if new else "stop stocking"
        old = facts.whole(material, self._base_stocks[material])
        if number(new) == number(old):
            return ""
        if not old:
            return f"start stocking: hold {number(new)}"
        # Lots leave stock on hand even at a base stock of 0.
        if not new and facts.material_plans[material].review_period == 1:
            return "stop stocking"
        return f"hold {number(new)}, {'up' if new > old else 'down'} from {number(old)}"


def _from_to(change: Change) -> str:
    return f"{phrase_of(change.field)} {number(change.sequential)} → {number(change.planned)}"
