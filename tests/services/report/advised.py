"""Plans with changes chosen by the test, so that each piece of advice can be had at will."""

from api_schemas.plan.costs import COST_KINDS, Cost
from api_schemas.plan.plan import ActivityPlan, Baseline, Change, MaterialPlan, Plan
from api_schemas.validation.reading import read_instance

INSTANCE = read_instance(
    {
        "time_unit": "week",
        "annual_holding_rate": 0.25,
        "project_types": [{"id": "shed", "rate": 2}, {"id": "hut", "rate": 3}],
        "materials": [
            {"id": "steel", "name": "Steel", "lead_time": 4, "holding_cost": 3},
            {"id": "glass", "lead_time": 4, "unit_cost": 80},
        ],
        "activities": [
            {"id": "frame", "duration": 10, "min_duration": 4, "crash_cost": 7},
            {
                "id": "roof",
                "project_types": ["shed"],
                "modes": [{"duration": d, "cost": c} for d, c in [(9, 3), (5, 14), (5, 20)]],
            },
        ],
    }
).instance
KINDS = {
    **dict.fromkeys(("shed", "hut"), "project_type"),
    **dict.fromkeys(("frame", "roof"), "activity"),
}


def cost(total):
    kinds = dict.fromkeys(COST_KINDS, 0) | {"safety_stock": total}
    return Cost(total=total, annual_total=52 * total, **kinds)


def plan_with(*changes, instance=INSTANCE, total=80, baseline_status="optimal", **figures):
    """Each change is (id, field, sequential, planned). The sequential plan costs 100 a week."""
    figures = {
        **dict.fromkeys(("service_time", "net_lead_time", "base_stock", "cost", "crashed_by"), 0),
        "safety_stock": 1,
        "review_period": 1,
        "demand_mean": 5,
        "critical": False,
        **figures,
    }

    def rows(model, given):
        return [model.model_construct(id=each.id, name=each.name, **figures) for each in given]

    baseline = Baseline(
        status=baseline_status,
        cost=cost(100),
        saving=100 - total,
        saving_percent=100 - total,
        changes=[
            Change(kind=KINDS.get(of, "material"), id=of, field=field, sequential=old, planned=new)
            for of, field, old, new in changes
        ],
    )
    return Plan.model_construct(
        status="optimal",
        method="joint",
        solve_seconds=0,
        gap=0,
        currency="EUR",
        time_unit="week",
        cost=cost(total),
        baseline=baseline,
        materials=rows(MaterialPlan, instance.materials),
        activities=rows(ActivityPlan, instance.activities),
        schedules=[],
        resources=[],
        warnings=[],
    )
