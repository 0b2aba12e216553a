"""Why a plan that was chosen in simulation differs from the sequential plan."""

from api_schemas.plan.plan import Baseline
from api_schemas.plan.simulation import SimulatedMaterial, Simulation
from services.report.content.facts import PlanFacts
from services.report.wording import number, share

_WORTH_TELLING = 0.002
"""A smaller change in a share is within the noise of most simulations."""


class Reasons:
    """What the two plans' simulations say of each part. Nothing, if the formula chose the plan."""

    def __init__(self, facts: PlanFacts) -> None:
        plan, baseline = facts.plan, facts.plan.baseline
        self._reasons: dict[tuple[str, str], str] = {}
        if baseline and baseline.simulation and plan.simulation and not facts.by_formula:
            levels = zip(plan.materials, baseline.base_stocks, strict=False)
            lowered = {each.id for each, level in levels if each.base_stock < level}
            self._compare(baseline.simulation, plan.simulation, lowered)
            self._credit_inputs(facts, baseline)

    def of(self, kind: str, part: str) -> str:
        """The reason to change one material, activity or project type."""
        return self._reasons.get((kind, part), "")

    def _compare(self, before: Simulation, after: Simulation, lowered: set[str]) -> None:
        late = _late_share(before), _late_share(after)
        for old, new in zip(before.materials, after.materials, strict=True):
            service, stock = _better_service(old, new, *late), _less_stock(old, new)
            reason = (stock or service) if old.id in lowered else (service or stock)
            self._reasons["material", old.id] = reason
        for activity in before.activities:
            reason = f"It set the finish of {share(activity.criticality)} of projects"
            self._reasons["activity", activity.id] = reason
        for kind, planned in zip(before.project_types, after.project_types, strict=True):
            if kind.due is not None and kind.on_time is not None:
                reason = f"{share(kind.on_time)} were on time; now {share(planned.on_time)}"
                self._reasons["project_type", kind.id] = reason

    def _credit_inputs(self, facts: PlanFacts, baseline: Baseline) -> None:
        """An input that comes sooner may gain nothing itself, and still speed up its parent."""
        sooner = {
            each.id
            for each in baseline.changes
            if each.field == "service_time" and each.planned < each.sequential
        }
        for parent in facts.instance.materials:
            for line in parent.inputs if parent.id in sooner else []:
                if line.material in sooner and not self.of("material", line.material):
                    name = facts.names["material"][parent.id]
                    self._reasons["material", line.material] = f"It lets {name} come sooner"


def _better_service(
    old: SimulatedMaterial, new: SimulatedMaterial, late_before: float, late_after: float
) -> str:
    was, now = old.delay_share * late_before, new.delay_share * late_after
    if was - now > _WORTH_TELLING:
        return f"It made {share(was)} of projects late; now {share(now)}"
    if new.fill_rate - old.fill_rate > _WORTH_TELLING:
        return f"Its fill rate rises from {share(old.fill_rate)} to {share(new.fill_rate)}"
    return ""


def _less_stock(old: SimulatedMaterial, new: SimulatedMaterial) -> str:
    was, now = number(old.mean_stock), number(new.mean_stock)
    falls = new.mean_stock < old.mean_stock and was != now
    return f"Mean stock falls from {was} to {now}" if falls else ""


def _late_share(simulation: Simulation) -> float:
    types = [each for each in simulation.project_types if each.on_time is not None]
    late = sum(each.projects * (1 - (each.on_time or 0)) for each in types)
    return late / max(1, sum(each.projects for each in types))
