"""A bill of materials as boxes and lines, from suppliers on the left to use on the right."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from markupsafe import Markup
from matplotlib.collections import PathCollection
from matplotlib.path import Path

from services.report.charts import canvas as c

ROW_HEIGHT = 27
WIDEST_BOX = 215
_HALF_HEIGHT = 0.4
_ROOMY = 140
"""A narrower box gets smaller print."""
_CURVE = [Path.MOVETO, Path.LINETO, Path.CURVE4, Path.CURVE4, Path.CURVE4]


class SupplyNode(NamedTuple):
    """One material. Its `column` counts from the right, and is greater than its parents'."""

    id: str
    label: str
    column: int
    inputs: Sequence[str]
    stock: str
    """The amount held; empty if none is."""
    made_to_order: bool
    used: bool
    """Projects or customers take it as it is."""
    tooltip: str


def network_chart(title: str, nodes: Sequence[SupplyNode]) -> Markup:
    """The linked nodes as trees, and below them those that stand alone, as inline SVG."""
    linked = {each.id for each in nodes if each.inputs} | {i for each in nodes for i in each.inputs}
    columns = max(each.column for each in nodes) + 1
    gap = min(90.0, 0.22 * c.WIDTH / columns)
    width = min(WIDEST_BOX, (c.WIDTH - 12 + gap) / columns - gap)
    rows = tree_rows([each for each in nodes if each.id in linked])
    step = (c.WIDTH - 12 - width) / max(columns - 1, 1)
    boxes = {
        each.id: _box((columns - 1 - each.column) * step, width, rows[each.id])
        for each in nodes
        if each.id in linked
    }
    alone = [each for each in nodes if each.id not in linked]
    caption = max(rows.values(), default=-1) + 1.5
    for at, each in enumerate(alone):
        row, column = divmod(at, 4)
        boxes[each.id] = _box(column * (c.WIDTH + 6) / 4, (c.WIDTH + 6) / 4 - 18, caption + 1 + row)
    bottom = max(box.bottom for box in boxes.values()) + 0.1
    with c.canvas(title, (bottom + 0.5) * ROW_HEIGHT, c.Margins(0, 4, 0, 4)) as chart:
        chart.axes.set(xlim=(-1, c.WIDTH - 1), ylim=(bottom, -0.5))
        chart.axes.set_axis_off()
        lines = [
            _line(boxes[i], boxes[each.id], step - width) for each in nodes for i in each.inputs
        ]
        chart.axes.add_collection(
            PathCollection(lines, facecolors="none", edgecolors=c.GREY, linewidths=1.1, zorder=1)
        )
        if alone:
            chart.axes.text(
                0, caption, "Not part of any assembly shown", color=c.MUTED, va="center"
            )
        _draw_nodes(chart, nodes, boxes)
        chart.tooltips([(boxes[each.id], each.tooltip) for each in nodes])
        return chart.svg()


def tree_rows(nodes: Sequence[SupplyNode]) -> dict[str, float]:
    """Each node's row. It hangs from its nearest parent, which lies midway along its children."""
    parent_of: dict[str, str] = {}
    for node in sorted(nodes, key=lambda each: -each.column):
        for part in node.inputs:
            parent_of.setdefault(part, node.id)
    children: dict[str | None, list[str]] = defaultdict(list)
    for node in nodes:
        children[parent_of.get(node.id)].append(node.id)
    rows: dict[str, float] = {}
    leaves = 0

    def place(node: str) -> float:
        nonlocal leaves
        below = [place(child) for child in children[node]]
        rows[node] = (below[0] + below[-1]) / 2 if below else leaves
        leaves += not below
        return rows[node]

    for root in children[None]:
        place(root)
    return rows


def _box(left: float, width: float, row: float) -> c.Box:
    return c.Box(left, left + width, row - _HALF_HEIGHT, row + _HALF_HEIGHT)


def _line(part: c.Box, parent: c.Box, gap: float) -> Path:
    """Level as far as the gap before the parent, so that it bends where there are no boxes."""
    start, end = part.top + _HALF_HEIGHT, parent.top + _HALF_HEIGHT
    bend, middle = parent.left - gap, parent.left - gap / 2
    points = [
        (part.right, start),
        (bend, start),
        (middle, start),
        (middle, end),
        (parent.left, end),
    ]
    return Path(points, _CURVE)


def _draw_nodes(chart: c.Canvas, nodes: Sequence[SupplyNode], boxes: dict[str, c.Box]) -> None:
    flowing = [each for each in nodes if not each.stock]
    chart.boxes([boxes[each.id] for each in nodes if each.stock], c.NAVY, c.NAVY)
    chart.boxes([boxes[each.id] for each in flowing if not each.made_to_order], "white", c.GREY)
    chart.boxes([boxes[each.id] for each in flowing if each.made_to_order], c.PEACH, c.ORANGE)
    for node in nodes:
        box, ink = boxes[node.id], "white" if node.stock else c.INK
        row, room = box.top + _HALF_HEIGHT, box.right - box.left - 14
        size = 12 if box.right - box.left >= _ROOMY else 9.5
        name = chart.text(node.label, room * 12 / size - c.text_width(node.stock))
        chart.axes.text(box.left + 6, row, name, va="center_baseline", color=ink, size=size)
        if node.stock:
            chart.axes.text(
                box.right - 6,
                row,
                node.stock,
                ha="right",
                va="center_baseline",
                color=ink,
                weight=700,
                size=size,
            )
    used = [boxes[each.id] for each in nodes if each.used]
    across, down = [box.right + 5 for box in used], [box.top + _HALF_HEIGHT for box in used]
    chart.axes.plot(
        across, down, ">", color=c.GREEN, markersize=7, markeredgewidth=0, clip_on=False
    )
