"""A plan as tables."""

from api_schemas.plan.costs import COST_KINDS
from api_schemas.plan.plan import ActivityPlan, MaterialPlan, Plan, ResourcePlan, Schedule
from pdsc.cli.terminal import amount, count, places, say, show_table, show_warnings

_CHANGES_FIRST = ["finish", "duration", "mode", "safety_stock", "review_period", "service_time"]


def show_plan(plan: Plan, *, whole: bool = False) -> None:
    """The answer comes last, where a terminal leaves it in sight."""
    say(plan.name or "Plan", "bold underline")
    if plan.cost is not None:
        _show_materials(plan, whole)
        for schedule in plan.schedules:
            _show_schedule(plan, schedule, whole)
        _show_resources(plan, whole)
        _show_changes(plan, whole)
        _show_costs(plan)
    say()
    show_warnings(plan.warnings)
    _show_verdict(plan)


def money(value: float, currency: str | None, time_unit: str) -> str:
    """An amount per period, such as "145.00 EUR a week"."""
    return f"{amount(value)}{' ' + currency if currency else ''} a {time_unit}"


def _show_verdict(plan: Plan) -> None:
    if plan.status == "infeasible":
        say("Infeasible: no plan can meet these limits.", "bold red")
        for conflict in plan.conflicts:
            say(f"  {conflict.detail}{places(conflict.pointers)}")
        return
    if plan.cost is None:
        say("No plan was found in the time given. Try a longer --time-limit.", "bold red")
        return
    if plan.status == "optimal":
        proof = "proved optimal"
    else:
        proof = "not proved optimal" + (f", gap {plan.gap:.2%}" if plan.gap is not None else "")
    total = money(plan.cost.total, plan.currency, plan.time_unit)
    say(f"The {plan.method} plan costs {total}: {proof} ({plan.solve_seconds:.2f} s).", "bold")
    if baseline := plan.baseline:
        saving = money(abs(baseline.saving), plan.currency, plan.time_unit)
        yearly = abs(baseline.cost.annual_total - plan.cost.annual_total)
        figures = f"{saving} ({abs(baseline.saving_percent):.1f}%), {amount(yearly)} a year,"
        other = "planning the schedule first and the stock after"
        if baseline.status != "optimal":
            other += " (whose plan is not proved)"
        if abs(baseline.saving_percent) < 1e-9:
            say(f"That is the same as {other}.")
        elif baseline.saving > 0:
            say(f"It saves {figures} over {other}.", "bold green")
        else:
            say(f"It costs {figures} more than {other}.", "yellow")


def _show_costs(plan: Plan) -> None:
    costs = (plan.cost, plan.baseline.cost if plan.baseline else None)
    rows = [
        [label, *(amount(getattr(cost, kind, None)) for cost in costs)]
        for kind, label in {**COST_KINDS, "total": "Total"}.items()
        if kind == "total" or any(getattr(cost, kind, 0) for cost in costs)
    ]
    show_table(f"Cost a {plan.time_unit}", ["", ">This plan", ">Sequential"], rows)


def _show_changes(plan: Plan, whole: bool) -> None:
    changes = plan.baseline.changes if plan.baseline else []
    rows = [
        [
            f"{change.kind.replace('_', ' ')} {change.id}",
            change.field.replace("_", " "),
            *(
                amount(value) if change.field == "safety_stock" else f"{value:g}"
                for value in (change.sequential, change.planned)
            ),
        ]
        for change in sorted(changes, key=lambda change: _CHANGES_FIRST.index(change.field))
    ]
    headers = ["Where", "What", ">From", ">To"]
    show_table("What to change from the sequential plan", headers, rows, whole=whole)


def _show_materials(plan: Plan, whole: bool) -> None:
    in_lots = any(material.review_period > 1 for material in plan.materials)
    rows = [
        [
            _label(material),
            material.service_time,
            material.net_lead_time,
            material.review_period if in_lots else None,
            amount(material.safety_stock),
            amount(material.base_stock),
            amount(material.cost),
            "yes" if material.critical else None,
        ]
        for material in sorted(plan.materials, key=lambda material: -material.cost)
    ]
    times = [">Service time", ">Net lead time", ">Review period"]
    headers = ["Material", *times, ">Safety stock", ">Base stock", ">Cost", "Critical"]
    show_table("Stock, dearest first", headers, rows, whole=whole)


def _show_schedule(plan: Plan, schedule: Schedule, whole: bool) -> None:
    pairs = sorted(zip(schedule.activities, plan.activities, strict=True), key=lambda p: p[0].start)
    rows = [
        [
            _label(activity),
            slot.start,
            slot.finish,
            slot.slack,
            activity.crashed_by or None,
            activity.mode,
            f"{slot.waits_for_kind} {slot.waits_for or ''}".replace("earliest_start ", "its start")
            if slot.waits_for_kind
            else None,
        ]
        for slot, activity in pairs
        if not slot.skipped
    ]
    title = f"{schedule.name or schedule.project_type}: {count(schedule.finish, plan.time_unit)}"
    if schedule.delay:
        title += f", {schedule.delay:,} past due"
    headers = ["Activity", ">Start", ">Finish", ">Slack", ">Sped up by", ">Mode", "Waits for"]
    show_table(f"Schedule of {title}", headers, rows, whole=whole)


def _show_resources(plan: Plan, whole: bool) -> None:
    rows = [
        [_label(resource), f"{resource.capacity:g}", f"{resource.peak_use:g}"]
        for resource in plan.resources
    ]
    show_table("Resources", ["Resource", ">Capacity", ">Peak use"], rows, whole=whole)


def _label(item: MaterialPlan | ActivityPlan | ResourcePlan) -> str:
    """Ids are often bare numbers; a name is added where it says more."""
    wordy = sum(map(str.isalpha, item.id)) > len(item.id) / 2
    return item.id if wordy or not item.name else f"{item.id} {item.name}"
