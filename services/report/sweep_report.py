"""The report of a sweep."""

from collections.abc import Iterable

from api_schemas.instance import Instance
from api_schemas.sweeps.sweep import SweepResult, SweepRow
from services.report.content.points import point_table
from services.report.rendering import render
from services.report.sweeps.exhibits import SweepCharts
from services.report.sweeps.grid import SweepGrid
from services.report.sweeps.shortlist import Shortlist
from services.report.wording import Units


def sweep_report(head: SweepResult, rows: Iterable[SweepRow], instance: Instance) -> bytes:
    """The HTML report of a sweep. `rows` is read once, and few of them are kept."""
    units, shortlist = Units(head.currency, head.time_unit), Shortlist()
    grid = SweepGrid(head, map(shortlist.consider, rows), instance)
    return render(
        "sweep.html",
        name=head.name,
        head=head,
        instance=instance,
        units=units,
        grid=grid,
        exhibits=list(SweepCharts(grid, head.summary, units)) if head.summary.cheapest else [],
        listings=[
            point_table(title, points, head, instance, units)
            for title, points in shortlist.by_heading().items()
        ],
    )
