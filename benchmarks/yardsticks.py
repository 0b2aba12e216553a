"""A plain way to plan to a promise, for the method `reliable` to be measured against."""

from itertools import product

from api_schemas.plan.simulation import Simulation
from benchmarks.generators import Document
from benchmarks.simulating import formula_plan, simulated

SAFETY_FACTORS = (1, 1.5, 2, 2.5, 3, 4, 6, 9)  # past 4, for items that few projects use
DUE_DATE_CUTS = (0, 0.03, 0.06, 0.09, 0.12, 0.16, 0.2, 0.25)
SEED = 77  # neither the search's nor the judge's
# For each round of a race: its projects, and how far a plan may miss the target or pass the best.
ROUNDS = ((3000, 0.04, 1.15), (50_000, 0, 1))


def margin(case: Document, run: Simulation) -> float:
    """The least by which a type's on-time share passes its target; 0 if none has one."""
    pairs = zip(case["project_types"], run.project_types, strict=True)
    margins = [
        got.on_time - kind["on_time_target"] for kind, got in pairs if "on_time_target" in kind
    ]
    return min(margins, default=0)


def by_dials(case: Document) -> Document | None:
    """The best of the formula's plans at one service level for all and an earlier due date."""

    def dialled(factor: float, cut: float) -> Document:
        dues = [round(kind["due"] * (1 - cut)) for kind in case["project_types"]]
        kinds = [
            kind | {"due": due, "deadline": due}
            for kind, due in zip(case["project_types"], dues, strict=True)
        ]
        return case | {"service_level": None, "safety_factor": factor, "project_types": kinds}

    plans = (formula_plan(dialled(*dials)) for dials in product(SAFETY_FACTORS, DUE_DATE_CUTS))
    return _cheapest_on_time(case, [plan for plan in plans if plan["activities"]])


def _cheapest_on_time(case: Document, plans: list[Document]) -> Document | None:
    """Races the plans on ever more projects, and keeps those that may still be the best."""
    for projects, slack, excess in ROUNDS:
        runs = [simulated(case, plan, projects, seed=SEED) for plan in plans]
        figures = [(margin(case, run), run.cost.total) for run in runs]
        sure = min((cost for ahead, cost in figures if ahead >= slack), default=float("inf"))
        plans = [
            plan
            for plan, (ahead, cost) in zip(plans, figures, strict=True)
            if ahead >= -slack and cost <= excess * sure
        ]
    return plans[0] if plans else None
