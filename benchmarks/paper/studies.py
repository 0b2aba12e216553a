"""The numerical studies of Chen and Zhao, Project-Driven Supply Chains (2009), sections 5 and 6."""

import pdsc
from benchmarks.generators import Document
from pdsc.examples import load_examples

Curve = dict[int, float]  # the saving in percent, by due date

# The finish with no stock and no crashing. A later due date cannot matter.
LATEST_DUE = {1: 30, 2: 25}

DUE_DATES = [(12, 10, 8), (3, 2, 1), (1, 2, 3), (5, 10, 12), (8, 10, 12)]
LEAD_TIMES = [(2, 4, 5), (3, 3, 3), (5, 4, 2), (0, 4, 5), (0, 3, 3), (0, 4, 2)]
PUBLISHED_TABLE_4 = [
    [0, 0, 4, 0, 0, 2.2],
    [0, 0, 0, 0, 0, 0],
    [0, 0, 0, 0, 0, 0],
    [11.8, 2.3, 6.7, 12.3, 7, 8.4],
    [8.8, 0, 1.2, 8.8, 1.8, 3.7],
]
PUBLISHED_TABLE_5 = [
    [19, 18.3, 8.4, 19, 18.3, 10.3],
    [1.1, 1.2, 1.1, 1.1, 1.2, 1.2],
    [1.1, 1.1, 1.1, 1.1, 1.1, 1.1],
    [1.2, 9.8, 5.2, 2.4, 5.6, 4.2],
    [3.7, 13.5, 10.7, 3.7, 10.6, 8.8],
]


def savings_with_crashing(case: int, variance: float) -> Curve:
    """Section 5.1."""
    document = load_examples()[f"paper-case-{case}"]
    document["project_types"][0]["variance"] = variance
    return _savings_by_due(document, LATEST_DUE[case])


def savings_with_fixed_durations(case: int, penalty: float) -> Curve:
    """Section 5.2, which leaves the activities' costs out of the total."""
    document = load_examples()[f"paper-case-{case}"]
    document["project_types"][0]["delay_penalty"] = penalty
    for activity in document["activities"]:
        del activity["cost"], activity["min_duration"], activity["crash_cost"]
    return _savings_by_due(document, LATEST_DUE[case])


def customized(due_dates: tuple[int, ...], lead_times: tuple[int, ...]) -> Document:
    """Section 6.2: case 1 with three project types, each with its own variant of M1."""
    document = load_examples()["paper-case-1"] | {"safety_factor": 2.33}
    kinds = zip((2, 2, 1), (4, 6, 9), due_dates, (75, 80, 85), strict=True)
    document["project_types"] = [
        {"id": f"type{t}", "rate": rate, "variance": variance, "due": due, "delay_penalty": penalty}
        for t, (rate, variance, due, penalty) in enumerate(kinds, start=1)
    ]
    document["materials"] = [
        {"id": f"M1-{t}", "lead_time": lead_time, "holding_cost": cost if lead_time else 0}
        for t, (lead_time, cost) in enumerate(zip(lead_times, (10, 12, 15), strict=True), start=1)
    ] + [{"id": "M2", "lead_time": 3, "holding_cost": 20}]
    lengths = [(3, 5), (2, 5), (2, 4), (1, 3), (1, 3)]
    for activity, (shortest, normal) in zip(document["activities"], lengths, strict=True):
        # The cost stays on case 1's line a − b·u.
        activity["cost"] += activity["crash_cost"] * (activity["duration"] - normal)
        activity |= {"min_duration": shortest, "duration": normal}
    document["activities"][0]["materials"] = [
        {"material": f"M1-{t}", "project_types": [f"type{t}"]} for t in (1, 2, 3)
    ]
    return document


def excess_percent(dearer: str, cheaper: str) -> list[list[float]]:
    """How much more one method costs than another, for each cell of Tables 4 and 5."""

    def cell(document: Document) -> float:
        totals = [
            _solve(document, method=name, baseline=False).cost.total for name in (dearer, cheaper)
        ]
        return 100 * (totals[0] / totals[1] - 1)

    return [[cell(customized(dues, times)) for times in LEAD_TIMES] for dues in DUE_DATES]


def _savings_by_due(document: Document, latest: int) -> Curve:
    curve = {}
    for due in range(latest + 1):
        document["project_types"][0]["due"] = due
        curve[due] = _solve(document).baseline.saving_percent
    return curve


def _solve(document: Document, **options: object) -> pdsc.Plan:
    plan = pdsc.solve(document | {"options": {"gap": 1e-9} | options})
    if plan.status != "optimal":
        raise RuntimeError(f"{plan.name} ended {plan.status}, and a study needs the optimum")
    return plan
