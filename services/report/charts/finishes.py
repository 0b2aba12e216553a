"""The distribution of one type's simulated finishes, against its due date."""

import math
from collections import Counter

from markupsafe import Markup
from matplotlib.ticker import MaxNLocator, PercentFormatter

from api_schemas.plan.simulation import SimulatedType
from services.report.charts import canvas as c
from services.report.wording import share

MOST_BARS = 50
_DRAWN = 0.995
"""The last bar holds all finishes past this share, or a long tail would squeeze the rest."""


def finish_chart(title: str, kind: SimulatedType, unit: str) -> Markup:
    """A histogram with the late bars set apart and the promises marked, as inline SVG."""
    bars = finish_bars(kind)
    start, end = bars[0][0] - 0.5, bars[-1][1] + 0.5
    marks = _landmarks(kind)
    if kind.due is not None:
        start, end = min(start, kind.due + 0.5), max(end, kind.due + 0.5)
    margin = max(0.04 * (end - start), (8 - (end - start)) / 2)
    with c.canvas(title, 170, c.Margins(42, 24, 22, 42), c.HALF_WIDTH) as chart:
        axes, top = chart.axes, 1.06 * max(part for *_, part in bars)
        axes.set(xlim=(max(start - margin, -0.5), end + margin), ylim=(0, top))
        axes.set_xlabel(f"{unit.capitalize()}s from confirmation to finish")
        axes.xaxis.set_major_locator(MaxNLocator(7, integer=True, steps=[1, 2, 5, 10]))
        axes.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
        axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
        axes.grid(axis="y")
        boxes: dict[bool, list[c.Box]] = {False: [], True: []}
        tips, done = [], 0.0
        for first, last, part in bars:
            box = c.Box(first - 0.5, last + 0.5, part, 0)
            boxes[kind.due is not None and first > kind.due].append(box)
            done += part
            span = f"{first:,}" if first == last else f"{first:,} to {last:,}"
            tip = f"Finish at {span}: {share(part)}\nDone by then: {share(round(done, 9))}"
            if last == bars[-1][1] < kind.finish_counts[-1].finish:
                tip = f"Finish at {first:,} to {kind.finish_counts[-1].finish:,}: {share(part)}"
            tips.append((box._replace(top=top), tip))
        chart.boxes(boxes[False], c.NAVY, "white")
        chart.boxes(boxes[True], c.ROSE, "white")
        chart.landmarks(marks)
        chart.tooltips(tips)
        return chart.svg()


def _landmarks(kind: SimulatedType) -> list[c.Landmark]:
    """At the end of their periods. Those that coincide share a label."""
    names: dict[int, list[str]] = {}
    for name, at in ("Due", kind.due), ("80%", kind.finish_p80), ("95%", kind.finish_p95):
        if at is not None:
            names.setdefault(at, []).append(name)
    looks = {True: (c.RED, "dashed"), False: (c.INK, "dotted")}
    return [
        c.Landmark(f"{', '.join(together)}: {at}", at + 0.5, *looks[at == kind.due])
        for at, together in names.items()
    ]


def finish_bars(kind: SimulatedType) -> list[tuple[int, int, float]]:
    """Each bar's first finish, last finish and share. None holds both late and timely projects."""
    counts = kind.finish_counts
    total, done, furthest = sum(each.count for each in counts), 0, counts[0].finish
    for each in counts:
        if done < _DRAWN * total or (kind.due is not None and furthest <= kind.due):
            done, furthest = done + each.count, each.finish
    width = math.ceil((furthest - counts[0].finish + 1) / MOST_BARS)
    edge = counts[0].finish if kind.due is None else kind.due + 1
    bars: Counter[int] = Counter()
    for each in counts:
        bars[edge + (min(each.finish, furthest) - edge) // width * width] += each.count
    return [(first, first + width - 1, count / total) for first, count in bars.items()]
