"""Chooses the charts that suit a sweep's shape."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from markupsafe import Markup
from numpy.typing import NDArray

from api_schemas.plan.costs import COST_KINDS
from api_schemas.sweeps.sweep import SweepSummary
from services.report.charts import canvas as c
from services.report.charts.bars import Bar, bar_chart
from services.report.charts.curves import Curve, curve_chart
from services.report.charts.heat_map import NO_PLAN, Scale, heat_map
from services.report.content.costs import CRASHING
from services.report.sweeps.dimensions import Dimension
from services.report.sweeps.grid import STATUSES, GridFigures, GridPlace, SweepGrid
from services.report.wording import STANDARD_ERRORS, Units

MOST_BARS = 30
MOST_MAPS = 4
MOST_AXES_DRAWN = 6
PROMISES = ("/on_time_target", "/due")
_ON_TIME = "Share on time, in percent"
BLUES = ("#f1f6fc", c.SKY, "#3f79bd", "#123563")
GREENS = ("#f2f9f5", "#9fd4bd", "#2f8f72", "#0c4a39")


class Exhibit(NamedTuple):
    """A chart with its heading, notes and legend of (label, colour) pairs."""

    heading: str
    notes: Sequence[str]
    chart: Markup
    legend: Sequence[tuple[str, str]] = ()
    """Names with their colours."""


class SweepCharts:
    """For a sweep in which some point has a plan."""

    def __init__(self, grid: SweepGrid, summary: SweepSummary, units: Units) -> None:
        self._grid, self._units = grid, units
        self._simulated = summary.has_simulations
        self._year = units.annual(1)
        self._total = self._year * (grid.simulated if self._simulated else grid.total)
        """What the charts lead with, by the year."""
        self._cost = "Simulated cost" if self._simulated else "Cost by the formula"
        self._unit = f"{self._cost}, {units.of_costs}"
        self._on_time = np.floor(1000 * grid.on_time + 1e-9) / 10 if summary.most_on_time else None
        """In percent, cut to one decimal as in the tables."""
        self._basis = " by the formula" if grid.by_formula else " in simulation"
        """Of the rows' own `cost`."""
        self._swings = {at: each.swing for at, each in enumerate(summary.axes, 1)}
        varied = [each for each in grid.dimensions if grid.varies(each)]
        self._axes = sorted(varied, key=lambda each: -(self._swings[each.position] or 0))
        self._anchor = grid.anchor()
        by_scenario = self._total.reshape(grid.shape[0], -1)
        self._least, self._most = np.fmin.reduce(by_scenario, 1), np.fmax.reduce(by_scenario, 1)
        self._scenarios = [int(at) for at in np.flatnonzero(~np.isnan(self._least))]

    def __iter__(self) -> Iterator[Exhibit]:
        if self._grid.scenarios:
            yield from self._punctual_scenarios()
            yield self._ranked_scenarios()
            yield from self._scenario_differences()
        if len(self._axes) > 1:
            yield from self._heat_maps()
            yield from self._ranked_axes()
        for axis in self._axes[:MOST_AXES_DRAWN]:
            yield from self._curves(axis, in_detail=len(self._axes) == 1)

    def _punctual_scenarios(self) -> Iterator[Exhibit]:
        if self._on_time is None:
            return
        shares = np.moveaxis(self._on_time, 0, -1)[self._anchor[1:]]
        ranked = sorted(np.flatnonzero(~np.isnan(shares)).tolist(), key=lambda at: -shares[at])
        ranked, notes = _ends(ranked, "most", "least punctual")
        if bars := [Bar(self._grid.scenarios[at], shares[at]) for at in ranked]:
            heading = "Scenarios, most often on time first"
            yield Exhibit(heading, notes + self._held(0), bar_chart(heading, bars, _ON_TIME))

    def _ranked_scenarios(self) -> Exhibit:
        grid = self._grid
        ranked, notes = _ends(sorted(self._scenarios, key=lambda at: self._least[at]))
        bars = [Bar(grid.scenarios[at], self._least[at]) for at in ranked]
        legend = []
        if self._axes:
            notes.append("A bar is the scenario’s cheapest point; its line reaches the dearest.")
            bars = [
                bar._replace(reach=self._most[at]) for bar, at in zip(bars, ranked, strict=True)
            ]
        elif not self._simulated and not np.isnan(grid.sequential).all():
            sequential = self._year * grid.sequential.ravel()[ranked]
            legend = [("Planned", c.NAVY), ("Sequential plan", c.GREY)]
            bars = [
                bar if np.isnan(total) else bar._replace(beside=total)
                for bar, total in zip(bars, sequential, strict=True)
            ]
        heading = "Scenarios, cheapest first"
        return Exhibit(heading, notes, bar_chart(heading, bars, self._unit), legend)

    def _scenario_differences(self) -> Iterator[Exhibit]:
        """Bars from zero hide differences that are small beside the total."""
        grid, reference = self._grid, self._scenarios[0]
        totals = np.moveaxis(self._total, 0, -1)[self._anchor[1:]]
        extra = totals - totals[reference]
        others = [at for at in self._scenarios[1:] if not np.isnan(extra[at])]
        if others:
            ranked, notes = _ends(sorted(others, key=lambda at: extra[at]))
            bars = [Bar(grid.scenarios[at], extra[at]) for at in ranked]
            heading = f"Compared with “{grid.scenarios[reference]}”"
            chart = bar_chart(heading, bars, f"Extra cost, {self._units.of_costs}")
            yield Exhibit(heading, notes + self._held(0), chart)

    def _ranked_axes(self) -> Iterator[Exhibit]:
        bars = [
            Bar(each.title, self._units.annual(swing))
            for each in self._axes
            if (swing := self._swings[each.position]) is not None
        ]
        heading = "What moves the cost most"
        note = "Dearest less cheapest along each axis, on average over everything else."
        if len(bars) > 1:
            chart = bar_chart(heading, bars, f"Swing in cost{self._basis}, {self._units.of_costs}")
            yield Exhibit(heading, [note], chart)

    def _heat_maps(self) -> Iterator[Exhibit]:
        """Over the two axes that matter most: for each of the first scenarios, on one scale."""
        grid = self._grid
        down, across = sorted(self._axes[:2], key=lambda each: len(each.labels))
        places = [(at, *self._anchor[1:]) for at in self._scenarios[:MOST_MAPS]]
        totals = np.array([grid.cut(self._total, place, down, across) for place in places])
        if not np.isnan(totals).all():
            scale = Scale(self._unit, "", BLUES, np.nanmin(totals), np.nanmax(totals))
            for place, plane in zip(places, totals, strict=True):
                name = f": {grid.scenarios[place[0]]}" if grid.scenarios else ""
                yield self._heat_map(f"{self._cost}{name}", place, down, across, plane, scale)
        name = f": {grid.scenarios[self._anchor[0]]}" if grid.scenarios else ""
        if self._on_time is not None:
            shares = grid.cut(self._on_time, self._anchor, down, across)
            if not np.isnan(shares).all():
                scale = Scale("Share on time", "%", GREENS, *grid.ends(shares))
                yield self._heat_map(
                    f"Share on time{name}", self._anchor, down, across, shares, scale
                )
        savings = grid.cut(grid.saving_percent, self._anchor, down, across)
        if np.any(np.abs(savings) > 1e-7):
            least, most = min(np.nanmin(savings), 0), np.nanmax(savings)
            scale = Scale(f"Saving on the sequential plan{self._basis}", "%", GREENS, least, most)
            heading = f"Where planning jointly pays{name}"
            yield self._heat_map(heading, self._anchor, down, across, savings, scale)

    def _heat_map(
        self,
        heading: str,
        through: GridPlace,
        down: Dimension,
        across: Dimension,
        plane: GridFigures,
        scale: Scale,
    ) -> Exhibit:
        statuses = self._grid.cut(self._grid.statuses, through, down, across)

        def why_empty(row: int, column: int) -> str:
            status = STATUSES[int(statuses[row, column])]
            return "no figure" if status in ("optimal", "feasible") else status

        chart = heat_map(heading, down, across, plane, scale, why_empty)
        legend = [("No plan to show", NO_PLAN)] if np.isnan(plane).any() else []
        if down.today is not None and across.today is not None:
            legend.append(("Today", c.ORANGE))
        return Exhibit(heading, self._held(0, down.position, across.position), chart, legend)

    def _curves(self, axis: Dimension, in_detail: bool) -> Iterator[Exhibit]:
        along = f"{axis.title[0].lower()}{axis.title[1:]}"
        heading, notes = f"Cost by {along}", self._held(0, axis.position)
        if self._simulated and axis.path.endswith(PROMISES):
            heading = f"What a promise costs, by {along}"
        if np.isnan(self._line(self._total, axis)).any():
            notes.append("Gaps are points with no plan to show.")
        if len(self._scenarios) > len(c.SERIES):
            notes.append(f"The first {len(c.SERIES)} of {len(self._scenarios):,} scenarios.")
        costs = self._by_scenario(
            axis, self._cost, self._total, self._year * self._grid.simulated_error
        )
        if any(each.flagged is not None and each.flagged.any() for each in costs):
            notes.append("A cross marks a plan that misses its on-time target.")
        if len(self._scenarios) == 1:
            costs += self._comparisons(axis)
        yield from _exhibit(heading, axis, costs, self._unit, notes)
        if self._on_time is not None:
            errors = 100 * self._grid.on_time_error
            shares = self._by_scenario(axis, "Share on time", self._on_time, errors)
            yield from _exhibit(f"Share on time by {along}", axis, shares, _ON_TIME, notes)
        if in_detail and len(self._scenarios) == 1:
            yield from self._details(axis)

    def _by_scenario(
        self, axis: Dimension, name: str, figures: GridFigures, errors: GridFigures
    ) -> list[Curve]:
        """A curve for each of the first scenarios; for one alone, a curve called `name`."""
        return [
            Curve(
                self._grid.scenarios[at] if len(self._scenarios) > 1 else name,
                self._line(figures, axis, at),
                colour,
                STANDARD_ERRORS * self._line(errors, axis, at) if self._simulated else None,
                self._line(self._grid.missed, axis, at),
            )
            for at, colour in zip(self._scenarios, c.SERIES, strict=False)
        ]

    def _comparisons(self, axis: Dimension) -> list[Curve]:
        """Beside a simulated cost the formula's, and beside the formula's the sequential plan's."""
        grid = self._grid
        if not self._simulated:
            return [
                Curve("Sequential plan", self._year * self._line(grid.sequential, axis), c.GREY)
            ]
        formula = Curve("Cost by the formula", self._year * self._line(grid.total, axis), c.GREY)
        return [formula] if grid.by_formula else []

    def _details(self, axis: Dimension) -> Iterator[Exhibit]:
        grid, units = self._grid, self._units
        # Against the cheapest point, or a large cost that never moves would flatten the others.
        cheapest = np.nanargmin(self._line(grid.total, axis))
        kinds = [
            Curve(name, self._year * (line - line[cheapest]), colour)
            for (kind, name), colour in zip(
                (COST_KINDS | {"direct": CRASHING}).items(), c.SERIES, strict=False
            )
            if np.any((line := self._line(grid.kinds[kind], axis)) > 0)
        ]
        if len(kinds) > 1:
            unit = f"Difference from the cheapest point{self._basis}, {units.of_costs}"
            yield from _exhibit("Which costs move", axis, kinds, unit, [])
        if np.any(grid.finish > 0):
            finish = Curve("Planned finish", self._line(grid.finish, axis), c.NAVY)
            unit = f"Of the longest project type if nothing slips, in {units.period}s"
            yield from _exhibit("Planned finish", axis, [finish], unit, [])

    def _line(self, figures: NDArray[Any], axis: Dimension, scenario: int | None = None) -> Any:
        first = self._anchor[0] if scenario is None else scenario
        return self._grid.cut(figures, (first, *self._anchor[1:]), axis)

    def _held(self, *drawn: int) -> list[str]:
        held = self._grid.describe(self._anchor, *drawn)
        return [f"Held fixed – {'; '.join(held)}."] if held else []


def _exhibit(
    heading: str, axis: Dimension, curves: list[Curve], unit: str, notes: list[str]
) -> Iterator[Exhibit]:
    """A chart of the curves that have any point, if any has."""
    if curves := [each for each in curves if not np.isnan(each.values).all()]:
        legend = [(each.label, each.colour) for each in curves] if len(curves) > 1 else []
        yield Exhibit(heading, notes, curve_chart(heading, axis, curves, unit), legend)


def _ends(
    ranked: list[int], first: str = "cheapest", last: str = "dearest"
) -> tuple[list[int], list[str]]:
    """As many as fit in a chart, and a note if that is not all."""
    if len(ranked) <= MOST_BARS:
        return ranked, []
    half = MOST_BARS // 2
    note = f"The {half} {first} and the {half} {last} of {len(ranked):,}."
    return ranked[:half] + ranked[-half:], [note]
