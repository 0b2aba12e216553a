"""Draws one project type's schedule."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from markupsafe import Markup
from matplotlib.collections import LineCollection
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator

from services.report.charts import canvas as c

ROW_HEIGHT = 22
OVERVIEW_HEIGHT = 420
# An arrowhead whose tip is at the time of arrival, so that it does not cover the bar.
ARROW = Path([(0, 0), (-1, 0.55), (-1, -0.55), (0, 0)], closed=True)


class CriticalLink(NamedTuple):
    """From a time of the activity before on the critical path, to a time of this one."""

    predecessor: str
    leaves: int
    arrives: int


class GanttRow(NamedTuple):
    """One activity of a Gantt chart. Times are periods from the project's confirmation."""

    id: str
    label: str
    start: int
    finish: int
    slack: int
    crashed_by: int
    critical: bool
    arrivals: frozenset[int]
    """When the materials that it needs reach the site."""
    waits_for_material: bool
    link: CriticalLink | None


class TimeAxis(NamedTuple):
    """What all the charts of one schedule share."""

    unit: str
    end: int
    label_room: float
    finish: int
    due: int | None
    deadline: int | None


def gantt_chart(
    title: str, rows: Sequence[GanttRow], time_axis: TimeAxis, tooltip: Callable[[GanttRow], str]
) -> Markup:
    """A labelled bar for each row, with slack, crashing and arrivals, as inline SVG."""
    margins = c.Margins(time_axis.label_room, 42, 24, 42)
    with c.canvas(title, len(rows) * ROW_HEIGHT + 6, margins) as chart:
        _draw_frame(chart, len(rows), time_axis)
        _draw_rows(chart, rows, half=0.28, marker=8)
        _draw_links(chart, rows, half=0.28)
        for at, row in enumerate(rows):
            chart.row_label(at, row.label, time_axis.label_room)
        left = -time_axis.end * margins.left / (c.WIDTH - margins.left - margins.right)
        chart.tooltips(
            [
                (c.Box(left, time_axis.end, at - 0.5, at + 0.5), tooltip(row))
                for at, row in enumerate(rows)
            ]
        )
        return chart.svg()


def gantt_overview(title: str, rows: Sequence[GanttRow], time_axis: TimeAxis) -> Markup:
    """Any number of rows on half a page: the shape of the project, without labels."""
    # At this scale only the arrivals that hold work back can be told apart.
    plain = [
        row._replace(slack=0, arrivals=frozenset([row.start] if row.waits_for_material else []))
        for row in rows
    ]
    with c.canvas(title, OVERVIEW_HEIGHT, c.Margins(16, 42, 24, 42)) as chart:
        _draw_frame(chart, len(rows), time_axis)
        chart.axes.set_ylim(len(rows) * 1.02, len(rows) * -0.02 - 1)
        _draw_rows(chart, plain, half=max(0.4, len(rows) / OVERVIEW_HEIGHT * 0.8), marker=5)
        return chart.svg()


def draw_time_axis(chart: c.Canvas, time_axis: TimeAxis) -> None:
    """The axis that a schedule and its resources' loads share."""
    axes = chart.axes
    axes.set_xlim(-0.012 * time_axis.end, 1.005 * time_axis.end)
    axes.set(yticks=[], xlabel=f"{time_axis.unit.capitalize()}s from confirmation")
    axes.xaxis.set_major_locator(MaxNLocator(10, integer=True, steps=[1, 2, 5, 10]))
    axes.grid(axis="x")


def _draw_frame(chart: c.Canvas, rows: int, time_axis: TimeAxis) -> None:
    axes = chart.axes
    draw_time_axis(chart, time_axis)
    axes.set_ylim(rows - 0.35, -0.65)
    tall = rows > 12
    axes.tick_params(labeltop=tall)
    on_a_date = time_axis.finish in (time_axis.due, time_axis.deadline)
    dashes = "none" if on_a_date else "dotted"
    dates = [c.Landmark(f"Finish {time_axis.finish}", time_axis.finish, c.MUTED, dashes)]
    for name, date, dashes in (
        ("Due", time_axis.due, "dashed"),
        ("Deadline", time_axis.deadline, "-"),
    ):
        if date is not None and 0 <= date <= time_axis.end:
            dates.append(c.Landmark(f"{name} {date}", date, c.RED, dashes))
    chart.landmarks(dates, rise=26 if tall else 7)


def _draw_rows(chart: c.Canvas, rows: Sequence[GanttRow], half: float, marker: float) -> None:
    axes, placed = chart.axes, list(enumerate(rows))
    floats = [(at, row.finish, row.finish + row.slack) for at, row in placed if row.slack]
    if floats:
        lines, starts, ends = zip(*floats, strict=True)
        axes.hlines(lines, starts, ends, color=c.GREY, linewidth=1.2, zorder=1.8)
    saved = [
        c.Box(row.finish, row.finish + row.crashed_by, at - half, at + half)
        for at, row in placed
        if row.crashed_by
    ]
    chart.boxes(saved, c.PEACH, c.ORANGE if len(rows) < 100 else "none")
    for critical, colour in (False, c.SKY), (True, c.NAVY):
        alike = [(at, row) for at, row in placed if row.critical == critical]
        bars = [c.Box(row.start, row.finish, at - half, at + half) for at, row in alike]
        chart.boxes(bars, colour)
        milestones = [(row.start, at) for at, row in alike if row.start == row.finish]
        _mark(chart, milestones, "D", marker * 0.85, colour, "white")
    arrivals = {
        (time, at): row.waits_for_material and time == row.start
        for at, row in placed
        for time in sorted(row.arrivals)
    }
    early = [place for place, holds in arrivals.items() if not holds]
    _mark(chart, early, ARROW, marker * 1.7, "white", c.GREEN)
    just_in_time = [place for place, holds in arrivals.items() if holds]
    _mark(chart, just_in_time, ARROW, marker * 2.1, c.GREEN, c.GREEN)


def _draw_links(chart: c.Canvas, rows: Sequence[GanttRow], half: float) -> None:
    """An elbow from each critical activity to the next, where both are on this page."""
    place = {row.id: at for at, row in enumerate(rows)}
    elbows = []
    heads: dict[str, list[tuple[float, float]]] = {"v": [], "^": []}
    for at, row in enumerate(rows):
        if row.link and (before := place.get(row.link.predecessor)) is not None:
            way = 1 if at > before else -1
            end = (row.link.arrives, at - way * (half + 0.1))
            elbows.append([(row.link.leaves, before), (row.link.arrives, before), end])
            heads["v" if way > 0 else "^"].append(end)
    lines = LineCollection(elbows, colors=c.INK, linewidths=1, zorder=1.95)
    chart.axes.add_collection(lines, autolim=False)
    for shape, places in heads.items():
        _mark(chart, places, shape, 4, c.INK, c.INK)


def _mark(
    chart: c.Canvas,
    places: Sequence[tuple[float, float]],
    shape: str | Path,
    size: float,
    fill: str,
    edge: str,
) -> None:
    if places:
        times, rows = zip(*places, strict=True)
        looks = {"marker": shape, "markersize": size, "mfc": fill, "mec": edge, "mew": 0.9}
        chart.axes.plot(times, rows, linestyle="none", zorder=8.5, clip_on=False)[0].set(**looks)
