"""The report of one plan."""

from api_schemas.instance import Instance
from api_schemas.plan.plan import Plan
from services.report.advice import advise
from services.report.costs import cost_view
from services.report.rendering import render
from services.report.schedules import MOST_TYPES, schedule_views
from services.report.stock import stock_view
from services.report.wording import Units

# Sums of the same costs in another order differ by this much; it is no saving.
ROUNDING_PERCENT = 1e-7


def plan_report(plan: Plan, instance: Instance) -> bytes:
    """The HTML report of a plan for `instance`, or of why there is none."""
    units = Units(plan.currency, plan.time_unit)
    common = {"name": plan.name, "plan": plan, "instance": instance, "units": units}
    if plan.cost is None:
        return render("no_plan.html", **common)
    baseline = plan.baseline
    differs = baseline and abs(baseline.saving_percent) > ROUNDING_PERCENT
    return render(
        "plan.html",
        **common,
        saving=units.annual(baseline.saving) if baseline and differs else 0,
        advice=advise(plan, instance, units),
        schedules=list(schedule_views(plan, instance, units)),
        types_left_out=max(0, len(plan.schedules) - MOST_TYPES),
        stock=stock_view(plan, instance, units),
        costs=cost_view(plan.cost, baseline.cost if baseline else None, instance, units),
    )
