"""Curves along one axis of a sweep."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from markupsafe import Markup
from matplotlib.ticker import FuncFormatter, MaxNLocator
from numpy.typing import NDArray

from api_schemas.sweeps.edits import is_number
from services.report.charts import canvas as c
from services.report.content.points import value_label
from services.report.sweeps.dimensions import Dimension
from services.report.sweeps.grid import GridFigures
from services.report.wording import number

MOST_MARKERS = 60
MOST_TOOLTIPS = 300


class Curve(NamedTuple):
    """One line of a chart along a sweep's axis."""

    label: str
    values: GridFigures
    """In the axis's ascending order."""
    colour: str
    margins: GridFigures | None = None
    """Of error, drawn as a band."""
    flagged: NDArray[np.bool_] | None = None
    """The points that miss a target, which are crossed out."""


def curve_chart(title: str, axis: Dimension, curves: Sequence[Curve], unit: str) -> Markup:
    """Lines along one axis, as inline SVG. A point without a plan is a gap."""
    size = len(axis.order)
    along = np.arange(size, dtype=float) if axis.numbers is None else axis.numbers[axis.order]
    with c.canvas(title, 230, c.Margins(72, 28, 24, 44)) as chart:
        axes = chart.axes
        for curve in reversed(curves):
            axes.plot(
                along,
                curve.values,
                color=curve.colour,
                linewidth=2 if size <= 2000 else 1,
                # Choices have no in-between, so no line joins them.
                linestyle="none" if axis.numbers is None else "solid",
                marker="o",
                markersize=9 if axis.numbers is None else 4.5,
                markevery=_marked(curve.values),
            )
            _qualify(chart, axis, along, curve)
        axes.margins(y=0.1)
        axes.grid(axis="y")
        axes.yaxis.set_major_formatter(c.amounts())
        whole = all(not np.nansum(curve.values % 1) for curve in curves)
        axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10], integer=whole))
        axes.text(-0.085, 1.06, chart.text(unit, 700), transform=axes.transAxes, color=c.MUTED)
        axes.set_xlabel(chart.text(axis.title, 700))
        _lay_out_axis(chart, axis, along)
        _mark_today(chart, axis)
        if size <= MOST_TOOLTIPS:
            _add_tooltips(chart, axis, along, curves)
        return chart.svg()


def _qualify(chart: c.Canvas, axis: Dimension, along: GridFigures, curve: Curve) -> None:
    """Draw the curve's margins of error and cross out its flagged points."""
    if curve.margins is not None and len(along) <= MOST_TOOLTIPS:
        ends = curve.values - curve.margins, curve.values + curve.margins
        if axis.numbers is None:
            chart.axes.vlines(along, *ends, color=curve.colour)
        else:
            chart.axes.fill_between(along, *ends, color=curve.colour, alpha=0.15, linewidth=0)
    if curve.flagged is not None:
        crossed = np.flatnonzero(curve.flagged)
        crossed = crossed[:: 1 + len(crossed) // MOST_TOOLTIPS]
        chart.axes.plot(along[crossed], curve.values[crossed], "x", color=c.RED, ms=10, mew=2)


def _mark_today(chart: c.Canvas, axis: Dimension) -> None:
    left, right = chart.axes.get_xlim()
    at = axis.today if axis.numbers is None else axis.own
    if is_number(at) and left <= at <= right:
        chart.axes.axvline(at, color=c.MUTED, linestyle="dotted", linewidth=1.2)
        place, side = (
            chart.axes.get_xaxis_transform(),
            "left" if at - left < right - at else "right",
        )
        gap = (right - left) * (0.006 if side == "left" else -0.006)
        chart.axes.text(at + gap, 0.99, "Today", transform=place, ha=side, va="top", color=c.MUTED)


def _marked(values: GridFigures) -> list[int]:
    """All the points if they are few; else those between gaps, which no line would show."""
    planned = np.pad(~np.isnan(values), 1)
    alone = planned[1:-1] & ~planned[:-2] & ~planned[2:]
    marked = np.flatnonzero(planned[1:-1] if len(values) <= MOST_MARKERS else alone)
    return [int(at) for at in marked[:: 1 + len(marked) // 500]]


def _lay_out_axis(chart: c.Canvas, axis: Dimension, along: GridFigures) -> None:
    """Span every value tried, so that points without a plan show as a gap."""
    axes = chart.axes
    if axis.numbers is None:
        shown = range(0, len(along), 1 + len(along) // 9)
        labels = [chart.text(axis.labels[at], 740 / len(shown)) for at in shown]
        axes.set_xticks(shown, labels)
        axes.set_xlim(-0.5, len(along) - 0.5)
        return
    margin = (along[-1] - along[0]) * 0.02 or 1
    axes.set_xlim(along[0] - margin, along[-1] + margin)
    whole = not np.any(along % 1)
    axes.xaxis.set_major_locator(MaxNLocator(10, steps=[1, 2, 5, 10], integer=whole))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: value_label(axis, value)))


def _add_tooltips(
    chart: c.Canvas, axis: Dimension, along: GridFigures, curves: Sequence[Curve]
) -> None:
    (left, right), (bottom, top) = chart.axes.get_xlim(), chart.axes.get_ylim()
    edges = [left, *(along[1:] + along[:-1]) / 2, right]
    tips = []
    for at, position in enumerate(axis.order):
        lines = [_tip(curve, at) for curve in curves]
        text = "\n".join([f"{axis.title}: {axis.labels[position]}", *lines])
        tips.append((c.Box(edges[at], edges[at + 1], top, bottom), text))
    chart.tooltips(tips)


def _tip(curve: Curve, at: int) -> str:
    text = f"{curve.label}: {number(curve.values[at])}"
    if curve.margins is not None and curve.margins[at] > 0:
        text += f" ± {number(curve.margins[at], 2)}"
    return text + ", target missed" * bool(curve.flagged is not None and curve.flagged[at])
