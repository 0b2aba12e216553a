"""Each resource's load over one project, against its capacity."""

from collections.abc import Sequence
from typing import NamedTuple

from markupsafe import Markup

from services.report.charts import canvas as c
from services.report.charts.gantt import TimeAxis, draw_time_axis
from services.report.wording import number

ROW_HEIGHT = 54
_FULL = 0.72
"""The share of a row's height that its capacity takes."""


class Stretch(NamedTuple):
    """A time during which the same amount is in use."""

    start: int
    finish: int
    amount: float


class Load(NamedTuple):
    """One resource in one project type."""

    label: str
    capacity: float
    stretches: Sequence[Stretch]

    def is_full(self, stretch: Stretch) -> bool:
        """Whether the stretch leaves none of the resource free."""
        return stretch.amount >= self.capacity

    @property
    def work(self) -> float:
        """Amount times periods, over the whole project."""
        return sum((each.finish - each.start) * each.amount for each in self.stretches)


def load_chart(title: str, loads: Sequence[Load], time_axis: TimeAxis) -> Markup:
    """A strip for each resource, on the same time axis as the schedule, as inline SVG."""
    margins = c.Margins(time_axis.label_room, 4, 24, 42)
    with c.canvas(title, len(loads) * ROW_HEIGHT, margins) as chart:
        draw_time_axis(chart, time_axis)
        chart.axes.set_ylim(len(loads), 0)
        boxes: dict[bool, list[c.Box]] = {False: [], True: []}
        tips = []
        for row, load in enumerate(loads):
            floor, capacity = row + 1, number(load.capacity)
            for each in load.stretches:
                top = floor - _FULL * each.amount / load.capacity
                boxes[load.is_full(each)].append(c.Box(each.start, each.finish, top, floor))
            chart.row_label(floor - _FULL / 2, load.label, time_axis.label_room)
            chart.axes.axhline(floor, color=c.GREY, linewidth=0.8)
            chart.axes.axhline(floor - _FULL, color=c.RED, linestyle="dashed", linewidth=1)
            note = f"Capacity {capacity}"
            chart.axes.text(
                time_axis.end, floor - _FULL - 0.05, note, ha="right", color=c.RED, size=10
            )
            tips.append((c.Box(0, time_axis.end, row, floor), _tip(load, time_axis)))
        chart.boxes(boxes[False], c.SKY)
        chart.boxes(boxes[True], c.NAVY)
        chart.tooltips(tips)
        return chart.svg()


def _tip(load: Load, time_axis: TimeAxis) -> str:
    peak = max(each.amount for each in load.stretches)
    full = sum(each.finish - each.start for each in load.stretches if load.is_full(each))
    return (
        f"{load.label}\nPeak use {number(peak)} of {number(load.capacity)}\n"
        f"Full for {full:,} of {time_axis.finish:,} {time_axis.unit}s"
    )
