"""Plans with changes chosen by the test, so that each piece of advice can be had at will."""

from api_schemas.plan.costs import COST_KINDS, SIMULATED_COST_KINDS, Cost
from api_schemas.plan.plan import ActivityPlan, Baseline, Change, MaterialPlan, Plan
from api_schemas.plan.simulation import Simulation
from api_schemas.validation.reading import read_instance
from services.report.content.facts import PlanFacts
from services.report.wording import Units

SOURCES = [{"id": "far", "lead_time": 9}, {"id": "near", "name": "Local pit", "lead_time": 1}]
MODES = [{"duration": 9, "cost": 3}, {"duration": 5, "cost": 14, "name": "Prefab"}, {"duration": 5}]
INSTANCE = read_instance(
    {
        "time_unit": "week",
        "project_types": [{"id": "shed", "rate": 2}, {"id": "hut", "rate": 3}],
        "materials": [
            {"id": "steel", "name": "Steel", "lead_time": 4, "holding_cost": 3},
            {"id": "sand", "holding_cost": 1, "sources": SOURCES},
            {
                "id": "door",
                "lead_time": 4,
                "holding_cost": 1,
                "stockable": False,
                "inputs": ["steel"],
            },
        ],
        "activities": [
            {"id": "frame", "duration": 10, "min_duration": 4, "crash_cost": 7},
            {
                "id": "roof",
                "project_types": ["shed"],
                "modes": MODES,
                "materials": [{"material": "sand", "quantity": 0.5}],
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


def plan_with(*changes, total=80, baseline_status="optimal", base_stocks=(0, 0, 0), **figures):
    """Each change is (id, field, sequential, planned, effect). The sequential plan costs 100."""
    figures = {
        **dict.fromkeys(("service_time", "net_lead_time", "base_stock", "cost", "crashed_by"), 0),
        "safety_stock": 1,
        "review_period": 1,
        "demand_mean": 5,
        "critical": False,
        "mode": None,
        "source": None,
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
            Change(
                kind=KINDS.get(of, "material"),
                id=of,
                field=field,
                sequential=old,
                planned=new,
                cost_effect=effect,
            )
            for of, field, old, new, effect in changes
        ],
        base_stocks=list(base_stocks),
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
        materials=rows(MaterialPlan, INSTANCE.materials),
        activities=rows(ActivityPlan, INSTANCE.activities),
        schedules=[],
        resources=[],
        warnings=[],
    )


def facts_of(plan):
    return PlanFacts(plan, INSTANCE, Units("EUR", "week"))


def simulation_with(on_time=0.5, total=300, late_by_steel=0.5, fill_rate=0.75, mean_stock=4):
    """Of 1,000 projects of each type. Those of `shed` are due at 10."""
    counts = [{"finish": 10, "count": round(1000 * on_time)}]
    counts.append({"finish": 14, "count": 1000 - counts[0]["count"]})
    kind = {"projects": 1000, "finish_p50": 10, "finish_p80": 12, "finish_p95": 14}
    kinds = dict.fromkeys(SIMULATED_COST_KINDS, 0) | {"holding": total}
    served = {"fill_rate": fill_rate, "mean_stock": mean_stock}
    return Simulation(
        projects=2000,
        seed=0,
        cost={"total": total, "annual_total": 52 * total, "error": 5, **kinds},
        project_types=[
            {
                **kind,
                "id": "shed",
                "due": 10,
                "on_time": on_time,
                "on_time_error": 0.01,
                "finish_counts": counts,
            },
            {**kind, "id": "hut", "on_time": 1, "finish_p95": 15, "finish_counts": counts},
        ],
        materials=[
            {"id": each.id, **served, "delay_share": late_by_steel * (each.id == "steel")}
            for each in INSTANCE.materials
        ],
        activities=[{"id": "frame", "criticality": 0.8}, {"id": "roof", "criticality": 0}],
    )


def simulated(plan, own, sequential, error=1, **fields):
    """The plan with its own and its baseline's simulation."""
    saving = sequential.cost.total - own.cost.total
    figures = {
        "simulation": sequential,
        "simulated_saving": saving,
        "simulated_saving_error": error,
        "simulated_saving_percent": 100 * saving / sequential.cost.total,
    }
    baseline = plan.baseline.model_copy(update=figures)
    return plan.model_copy(update={"simulation": own, "baseline": baseline, **fields})
