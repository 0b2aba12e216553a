"""The report of a sweep."""

from collections.abc import Iterable

import numpy as np

from api_schemas.instance import Instance
from api_schemas.sweeps.sweep import SweepResult, SweepRow
from services.report.rendering import render
from services.report.sweeps.exhibits import SweepCharts
from services.report.sweeps.grid import SweepGrid
from services.report.wording import Units

MOST_POINTS_LISTED = 60
EXTREMES_LISTED = 10


def sweep_report(head: SweepResult, rows: Iterable[SweepRow], instance: Instance) -> bytes:
    """The HTML report of a sweep, finished or not. `rows` is read once."""
    units = Units(head.currency, head.time_unit)
    grid = SweepGrid(head, rows, instance, units)
    planned = bool(np.any(~np.isnan(grid.total)))
    return render(
        "sweep.html",
        name=head.name,
        head=head,
        instance=instance,
        units=units,
        grid=grid,
        exhibits=list(SweepCharts(grid, head.summary, units)) if planned else [],
        listings=_listings(grid),
    )


def _listings(grid: SweepGrid) -> dict[str, list[int]]:
    """Indexes of the points to tabulate, by heading."""
    solved = np.flatnonzero(grid.statuses).tolist()
    if len(solved) <= MOST_POINTS_LISTED:
        return {"Every point": solved} if solved else {}
    totals = grid.total.ravel()
    ranked = totals.argsort(kind="stable")[: np.count_nonzero(~np.isnan(totals))].tolist()
    listings = {
        "The cheapest points": ranked[:EXTREMES_LISTED],
        "The dearest points": ranked[EXTREMES_LISTED:][::-1][:EXTREMES_LISTED],
    }
    return {heading: indexes for heading, indexes in listings.items() if indexes}
