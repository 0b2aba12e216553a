"""Tables of what to hold and what to order."""

from api_schemas.plan.labels import label_of
from api_schemas.plan.plan import MaterialPlan, Order, Schedule
from services.report.content.facts import PlanFacts
from services.report.table import ShownCell, ShownColumns, ShownRow, ShownTable, named, words
from services.report.wording import amount, day, number, share

_ROUNDED = (
    "Counted items are rounded up to whole units. Costs and on-time shares are those of the "
    "unrounded levels in brackets."
)


def dearest_first(materials: list[MaterialPlan]) -> list[MaterialPlan]:
    """In the order in which stock is listed and drawn."""
    return sorted(materials, key=lambda each: (-each.cost, -each.base_stock))


def stock_table(facts: PlanFacts) -> ShownTable:
    """Each material's decisions and cost, dearest first."""
    plan, units = facts.plan, facts.units
    in_lots = any(each.review_period > 1 for each in plan.materials)
    served = {each.id: each for each in plan.simulation.materials} if plan.simulation else {}

    def row(each: MaterialPlan) -> ShownRow:
        given, held = facts.materials[each.id], facts.to_hold.get(each.id, 0)
        exact = f"({amount(each.base_stock)})" if facts.is_rounded(each) else ""
        return (
            named(each.id, facts.names["material"]),
            facts.source_name(each.id),
            number(each.service_time),
            number(each.review_period) if in_lots else None,
            ShownCell(number(held), exact)
            if given.stockable
            else ShownCell("to order", tone="muted"),
            None if given.current_base_stock is None else number(given.current_base_stock),
            number(each.safety_stock) if facts.by_formula and given.stockable else None,
            share(served[each.id].fill_rate) if served else None,
            units.figure(each.cost),
        )

    figures = "service_time", "review_period", "base_stock", "current_base_stock", "safety_stock"
    columns: ShownColumns = (
        words("Material"),
        words(label_of("source")),
        *map(label_of, (*figures, "fill_rate")),
        f"Cost, {units.of_costs}",
    )
    note = _ROUNDED if any(map(facts.is_rounded, plan.materials)) else ""
    return ShownTable("What to hold", columns, dearest_first(plan.materials), row, note)


def order_table(facts: PlanFacts, schedule: Schedule) -> ShownTable:
    """The buying list of one project."""

    def row(order: Order) -> ShownRow:
        from_stock = order.material in facts.to_hold and order.order_at == order.needed_at
        return (
            named(order.material, facts.names["material"]),
            number(order.quantity, 6),
            day(order.order_date) if order.order_date else number(order.order_at),
            day(order.needed_date) if order.needed_date else number(order.needed_at),
            "stock" if from_stock else facts.source_name(order.material),
            facts.names["activity"][order.activity],
        )

    figures = map(label_of, ("quantity", "order_at", "needed_at"))
    columns: ShownColumns = (words("Material"), *figures, words("From"), words("For"))
    title = f"Buying list: {facts.names['project_type'][schedule.project_type]}"
    note = f"For each project, in {facts.units.period}s from its confirmation."
    if schedule.confirmed:
        note = f"For a project that is confirmed on {day(schedule.confirmed)}."
    return ShownTable(title, columns, schedule.orders, row, note)
