"""The points of a sweep that its report lists."""

from bisect import insort

from api_schemas.sweeps.sweep import SweepRow

MOST_POINTS_LISTED = 60
EXTREMES_LISTED = 10


class Shortlist:
    """All the rows while they are few, and else the cheapest and the dearest."""

    def __init__(self) -> None:
        self._first: list[SweepRow] = []
        self._extremes: list[SweepRow] = []

    def consider(self, row: SweepRow) -> SweepRow:
        """Keep the row if it may be listed, and hand it on."""
        if len(self._first) <= MOST_POINTS_LISTED:
            self._first.append(row)
        if row.cost:
            insort(self._extremes, row, key=_cost)
            del self._extremes[EXTREMES_LISTED:-EXTREMES_LISTED]
        return row

    def by_heading(self) -> dict[str, list[SweepRow]]:
        """The rows to list."""
        if len(self._first) <= MOST_POINTS_LISTED:
            return {"Every point": self._first}
        return {
            "The cheapest points": self._extremes[:EXTREMES_LISTED],
            "The dearest points": self._extremes[EXTREMES_LISTED:][::-1],
        }


def _cost(row: SweepRow) -> float:
    cost = row.simulation.cost if row.simulation else row.cost
    return cost.total if cost else 0
