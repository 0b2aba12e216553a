"""Tables of the work: each type's schedule, and the resources."""

from api_schemas.plan.labels import label_of
from api_schemas.plan.plan import ResourcePlan, Schedule, ScheduledActivity
from services.report.content.facts import PlanFacts
from services.report.table import ShownColumns, ShownRow, ShownTable, named, words
from services.report.wording import day, number


def planned_finish(facts: PlanFacts, schedule: Schedule) -> str:
    """The finish if nothing slips, against the due date. That is not yet being on time."""
    periods = facts.units.periods
    kind = next(each for each in facts.instance.project_types if each.id == schedule.project_type)
    text = f"If nothing slips it takes {periods(schedule.finish)}"
    if schedule.finish_date:
        text += f" (to {day(schedule.finish_date)})"
    if schedule.delay:
        text += f", {periods(schedule.delay)} past the due date of {number(kind.due)}"
    elif kind.due is not None:
        spare = kind.due - schedule.finish
        text += f", with {periods(spare) if spare else 'no time'} to spare before the due date"
    text += "." if kind.deadline is None else f". The deadline is {kind.deadline:,}."
    if not facts.by_formula:
        text += " Planned starts time the orders, and may be late so that materials do not wait."
    return text


def holdup(facts: PlanFacts, timed: ScheduledActivity) -> str:
    """The name of what the activity waits for. Empty if it waits for nothing."""
    if timed.waits_for_kind == "earliest_start":
        return "its earliest start"
    return facts.names.get(timed.waits_for_kind or "", {}).get(timed.waits_for or "", "")


def schedule_table(facts: PlanFacts, schedule: Schedule) -> ShownTable:
    """The activities that a type does, in the order of their starts."""

    def row(timed: ScheduledActivity) -> ShownRow:
        crashed_by = facts.crashed_by(timed.id)
        return (
            facts.names["activity"][timed.id],
            day(timed.start_date) if timed.start_date else number(timed.start),
            day(timed.finish_date) if timed.finish_date else number(timed.finish),
            number(timed.slack),
            number(crashed_by) if crashed_by else None,
            facts.mode_name(timed.id, facts.activity_plans[timed.id].mode),
            holdup(facts, timed),
        )

    figures = map(label_of, ("start", "finish", "slack", "crashed_by"))
    return ShownTable(
        f"Schedule: {facts.names['project_type'][schedule.project_type]}",
        (words("Activity"), *figures, words(label_of("mode")), words(label_of("waits_for"))),
        sorted((each for each in schedule.activities if not each.skipped), key=_start),
        row,
        planned_finish(facts, schedule),
    )


def resource_table(facts: PlanFacts) -> ShownTable:
    """Each resource's capacity and use."""
    fields = "capacity", "peak_use", "average_use"

    def row(each: ResourcePlan) -> ShownRow:
        return named(each.id, facts.names["resource"]), *(
            number(getattr(each, field)) for field in fields
        )

    note = "Capacity and peak use are of one project; average use is of all that are running."
    columns: ShownColumns = (words("Resource"), *map(label_of, fields))
    return ShownTable("Resources", columns, facts.plan.resources, row, note)


def _start(timed: ScheduledActivity) -> tuple[int, int]:
    return timed.start, timed.finish
