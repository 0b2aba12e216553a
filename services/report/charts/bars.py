"""Horizontal bars, one or two to a row."""

from collections.abc import Sequence
from typing import NamedTuple

from markupsafe import Markup

from services.report.charts import canvas as c
from services.report.wording import number, share


class Bar(NamedTuple):
    """One row of a bar chart."""

    label: str
    value: float
    beside: float | None = None
    """A second, grey bar: the sequential plan's value."""
    reach: float | None = None
    """A thin line from the bar's end to this value."""
    note: str = ""


def share_chart(title: str, shares: Sequence[tuple[str, float]], colour: str) -> Markup:
    """A bar for each label's share of 1, at half the page's width, as inline SVG."""
    room = c.label_room([name for name, _ in shares], 210)
    with c.canvas(title, 22 * len(shares), c.Margins(room, 2, 48, 2), c.HALF_WIDTH) as chart:
        most = max(part for _, part in shares)
        chart.axes.set(xlim=(0, most), ylim=(len(shares) - 0.5, -0.5))
        chart.axes.set_axis_off()
        boxes, tips = [], []
        for row, (name, part) in enumerate(shares):
            chart.row_label(row, name, room)
            _value_label(chart, part, row, share(part), c.INK)
            boxes.append(c.Box(0, part, row - 0.32, row + 0.32))
            tips.append((c.Box(0, most, row - 0.5, row + 0.5), f"{name}: {share(part)}"))
        chart.boxes(boxes, colour)
        chart.tooltips(tips)
        return chart.svg()


def bar_chart(title: str, bars: Sequence[Bar], unit: str) -> Markup:
    """Horizontal bars in the order given, as inline SVG."""
    paired = any(bar.beside is not None for bar in bars)
    room = c.label_room([bar.label for bar in bars])
    ends = [end for bar in bars for end in (bar.value, bar.beside or 0, bar.reach or 0)]
    least, most = min(*ends, 0), max(*ends, 0)
    height = len(bars) * (40 if paired else 24)
    right = max(110, c.label_room([_figure(bar) for bar in bars]))
    with c.canvas(title, height, c.Margins(room, 4, right, 42)) as chart:
        axes = chart.axes
        axes.set(xlim=(least, most if most > least else 1), ylim=(len(bars) - 0.5, -0.5), yticks=[])
        axes.set_xlabel(chart.text(unit, 500))
        axes.xaxis.set_major_formatter(c.amounts())
        axes.locator_params(axis="x", nbins=6)
        axes.grid(axis="x")
        for row, bar in enumerate(bars):
            chart.row_label(row, bar.label, room)
            _draw(chart, row, bar, paired)
        chart.tooltips(
            [
                (c.Box(least, most, row - 0.5, row + 0.5), _tip(bar, unit))
                for row, bar in enumerate(bars)
            ]
        )
        return chart.svg()


def _draw(chart: c.Canvas, row: int, bar: Bar, paired: bool) -> None:
    top, bottom = (row - 0.38, row - 0.01) if paired else (row - 0.32, row + 0.32)
    middle = (top + bottom) / 2
    chart.boxes([c.Box(0, bar.value, top, bottom)], c.GREEN if bar.value < 0 else c.NAVY)
    if bar.reach is not None:
        chart.axes.plot([bar.value, bar.reach], [middle] * 2, color=c.NAVY, linewidth=1.2)
    _value_label(chart, bar.reach or bar.value, middle, _figure(bar), c.INK)
    if bar.beside is not None:
        chart.boxes([c.Box(0, bar.beside, row + 0.01, row + 0.38)], c.GREY)
        _value_label(chart, bar.beside, row + 0.2, number(bar.beside), c.MUTED)


def _figure(bar: Bar) -> str:
    reach = "" if bar.reach in (None, bar.value) else f" to {number(bar.reach)}"
    return f"{number(bar.value)}{reach} {bar.note}".rstrip()


def _value_label(chart: c.Canvas, end: float, row: float, text: str, colour: str) -> None:
    chart.axes.annotate(
        chart.text(text),
        (max(end, 0), row),
        xytext=(6, 0),
        textcoords="offset points",
        va="center_baseline",
        color=colour,
        annotation_clip=False,
    )


def _tip(bar: Bar, unit: str) -> str:
    beside = "" if bar.beside is None else f"\nSequential plan: {number(bar.beside)}"
    return f"{bar.label}\n{unit}: {_figure(bar)}{beside}"
