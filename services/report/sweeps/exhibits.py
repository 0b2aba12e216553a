"""Chooses the charts that suit a sweep's shape."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from markupsafe import Markup

from api_schemas.plan.costs import COST_KINDS
from api_schemas.sweeps.sweep import SweepSummary
from services.report.charts import canvas as c
from services.report.charts.bars import Bar, bar_chart
from services.report.charts.curves import Curve, curve_chart
from services.report.sweeps.dimensions import Dimension
from services.report.charts.heat_map import NO_PLAN, Scale, heat_map
from services.report.sweeps.grid import STATUSES, Figures, GridPlace, SweepGrid
from services.report.wording import Units

MOST_BARS = 30
MOST_MAPS = 4
MOST_AXES_DRAWN = 6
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
        self._unit = f"Total cost, {units.yearly}"
        self._swings = {at: each.swing for at, each in enumerate(summary.axes, 1)}
        varied = [each for each in grid.dimensions if grid.varies(each)]
        self._axes = sorted(varied, key=lambda each: -(self._swings[each.position] or 0))
        self._middle = grid.middle()
        by_scenario = grid.total.reshape(grid.shape[0], -1)
        self._least, self._most = np.fmin.reduce(by_scenario, 1), np.fmax.reduce(by_scenario, 1)
        self._scenarios = [int(at) for at in np.flatnonzero(~np.isnan(self._least))]

    def __iter__(self) -> Iterator[Exhibit]:
        if self._grid.scenarios:
            yield self._ranked_scenarios()
            yield from self._scenario_differences()
        if len(self._axes) > 1:
            yield from self._heat_maps()
            yield from self._ranked_axes()
        for axis in self._axes[:MOST_AXES_DRAWN]:
            yield from self._curves(axis, in_detail=len(self._axes) == 1)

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
        elif not np.isnan(sequential := grid.sequential.ravel()[ranked]).all():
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
        totals = np.moveaxis(grid.total, 0, -1)[self._middle[1:]]
        extra = totals - totals[reference]
        others = [at for at in self._scenarios[1:] if not np.isnan(extra[at])]
        if others:
            ranked, notes = _ends(sorted(others, key=lambda at: extra[at]))
            bars = [Bar(grid.scenarios[at], extra[at]) for at in ranked]
            heading = f"Compared with “{grid.scenarios[reference]}”"
            chart = bar_chart(heading, bars, f"Extra cost, {self._units.yearly}")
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
            chart = bar_chart(heading, bars, f"Swing in cost, {self._units.yearly}")
            yield Exhibit(heading, [note], chart)

    def _heat_maps(self) -> Iterator[Exhibit]:
        """Over the two axes that matter most: for each of the first scenarios, on one scale."""
        grid = self._grid
        down, across = sorted(self._axes[:2], key=lambda each: len(each.labels))
        places = [(at, *self._middle[1:]) for at in self._scenarios[:MOST_MAPS]]
        totals = np.array([grid.cut(grid.total, place, down, across) for place in places])
        if not np.isnan(totals).all():
            scale = Scale(self._unit, "", BLUES, np.nanmin(totals), np.nanmax(totals))
            for place, plane in zip(places, totals, strict=True):
                name = f": {grid.scenarios[place[0]]}" if grid.scenarios else ""
                yield self._heat_map(f"Total cost{name}", place, down, across, plane, scale)
        savings = grid.cut(grid.saving_percent, self._middle, down, across)
        if np.any(np.abs(savings) > 1e-7):
            least, most = min(np.nanmin(savings), 0), np.nanmax(savings)
            scale = Scale("Saving on the sequential plan", "%", GREENS, least, most)
            name = f": {grid.scenarios[self._middle[0]]}" if grid.scenarios else ""
            heading = f"Where planning jointly pays{name}"
            yield self._heat_map(heading, self._middle, down, across, savings, scale)

    def _heat_map(
        self,
        heading: str,
        through: GridPlace,
        down: Dimension,
        across: Dimension,
        plane: Figures,
        scale: Scale,
    ) -> Exhibit:
        statuses = self._grid.cut(self._grid.statuses, through, down, across)

        def why_empty(row: int, column: int) -> str:
            status = STATUSES[int(statuses[row, column])]
            return "no baseline" if status in ("optimal", "feasible") else status

        chart = heat_map(heading, down, across, plane, scale, why_empty)
        legend = [("No plan to show", NO_PLAN)] if np.isnan(plane).any() else []
        return Exhibit(heading, self._held(0, down.position, across.position), chart, legend)

    def _curves(self, axis: Dimension, in_detail: bool) -> Iterator[Exhibit]:
        grid = self._grid

        def exhibit(heading: str, curves: list[Curve], unit: str, notes: list[str]) -> Exhibit:
            curves = [each for each in curves if not np.isnan(each.values).all()]
            legend = [(each.label, each.colour) for each in curves] if len(curves) > 1 else []
            return Exhibit(heading, notes, curve_chart(heading, axis, curves, unit), legend)

        def line(figures: Figures, scenario: int = self._middle[0]) -> Figures:
            return grid.cut(figures, (scenario, *self._middle[1:]), axis)

        heading, notes = (
            f"Cost by {axis.title[0].lower()}{axis.title[1:]}",
            self._held(0, axis.position),
        )
        if np.isnan(line(grid.total)).any():
            notes.append("Gaps are points with no plan to show.")
        if len(self._scenarios) > 1:
            drawn = list(zip(self._scenarios, c.SERIES, strict=False))
            if len(drawn) < len(self._scenarios):
                notes.append(f"The first {len(drawn)} of {len(self._scenarios):,} scenarios.")
            curves = [Curve(grid.scenarios[at], line(grid.total, at), hue) for at, hue in drawn]
            yield exhibit(heading, curves, self._unit, notes)
            return
        planned = Curve("Planned", line(grid.total), c.NAVY)
        sequential = Curve("Sequential plan", line(grid.sequential), c.GREY)
        yield exhibit(heading, [planned, sequential], self._unit, notes)
        if not in_detail:
            return
        # Against the cheapest point, or a large cost that never moves would flatten the others.
        cheapest = np.nanargmin(planned.values)
        kinds = [
            Curve(name, line(grid.kinds[kind]) - line(grid.kinds[kind])[cheapest], colour)
            for (kind, name), colour in zip(COST_KINDS.items(), c.SERIES, strict=False)
            if np.any(grid.kinds[kind] > 0)
        ]
        if len(kinds) > 1:
            unit = f"Difference from the cheapest point, {self._units.yearly}"
            yield exhibit("Which costs move", kinds, unit, [])
        if np.any(grid.finish > 0):
            finish = Curve("Finish", line(grid.finish), c.NAVY)
            unit = f"Finish of the longest project type, in {self._units.period}s"
            yield exhibit("When projects finish", [finish], unit, [])

    def _held(self, *drawn: int) -> list[str]:
        held = self._grid.describe(self._middle, *drawn)
        return [f"Held fixed – {'; '.join(held)}."] if held else []


def _ends(ranked: list[int]) -> tuple[list[int], list[str]]:
    """As many as fit in a chart, and a note if that is not all."""
    if len(ranked) <= MOST_BARS:
        return ranked, []
    half = MOST_BARS // 2
    note = f"The {half} cheapest and the {half} dearest of {len(ranked):,}."
    return ranked[:half] + ranked[-half:], [note]
