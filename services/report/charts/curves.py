"""Curves along one axis of a sweep."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from markupsafe import Markup
from matplotlib.ticker import FuncFormatter, MaxNLocator

from services.report.charts import canvas as c
from services.report.sweeps.dimensions import Dimension, value_label
from services.report.sweeps.grid import Figures
from services.report.wording import number

MOST_MARKERS = 60
MOST_TOOLTIPS = 300


class Curve(NamedTuple):
    """One line of a chart along a sweep's axis."""

    label: str
    values: Figures
    """In the axis's ascending order."""
    colour: str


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
        axes.grid(axis="y")
        axes.yaxis.set_major_formatter(c.amounts())
        whole = all(not np.nansum(curve.values % 1) for curve in curves)
        axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10], integer=whole))
        axes.text(-0.085, 1.06, chart.text(unit, 700), transform=axes.transAxes, color=c.MUTED)
        axes.set_xlabel(chart.text(axis.title, 700))
        _lay_out_axis(chart, axis, along)
        if size <= MOST_TOOLTIPS:
            _add_tooltips(chart, axis, along, curves)
        return chart.svg()


def _marked(values: Figures) -> list[int]:
    """All the points if they are few; else those between gaps, which no line would show."""
    planned = np.pad(~np.isnan(values), 1)
    alone = planned[1:-1] & ~planned[:-2] & ~planned[2:]
    marked = np.flatnonzero(planned[1:-1] if len(values) <= MOST_MARKERS else alone)
    return [int(at) for at in marked[:: 1 + len(marked) // 500]]


def _lay_out_axis(chart: c.Canvas, axis: Dimension, along: Figures) -> None:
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
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: value_label(axis.op, value)))


def _add_tooltips(
    chart: c.Canvas, axis: Dimension, along: Figures, curves: Sequence[Curve]
) -> None:
    (left, right), (bottom, top) = chart.axes.get_xlim(), chart.axes.get_ylim()
    edges = [left, *(along[1:] + along[:-1]) / 2, right]
    tips = []
    for at, position in enumerate(axis.order):
        lines = [f"{curve.label}: {number(curve.values[at])}" for curve in curves]
        text = "\n".join([f"{axis.title}: {axis.labels[position]}", *lines])
        tips.append((c.Box(edges[at], edges[at + 1], top, bottom), text))
    chart.tooltips(tips)
