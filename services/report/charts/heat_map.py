"""A heat map over two axes of a sweep."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from markupsafe import Markup
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.patches import Polygon
from matplotlib.ticker import FuncFormatter

from services.report.charts import canvas as c
from services.report.sweeps.dimensions import Dimension
from services.report.sweeps.grid import GridFigures
from services.report.wording import compact, number, percent

MOST_TOOLTIPS = 1000
MOST_PIXELS = 1400
NO_PLAN = "#d9d4cc"


class Scale(NamedTuple):
    """What the colours mean."""

    unit: str
    suffix: str
    colours: tuple[str, ...]
    least: float
    most: float


def heat_map(
    title: str,
    down: Dimension,
    across: Dimension,
    values: GridFigures,
    scale: Scale,
    why_empty: Callable[[int, int], str],
) -> Markup:
    """Values over two axes, as inline SVG. `why_empty` explains a cell that is NaN."""
    rows, columns = values.shape
    height = min(max(30 * rows, 120), 340)
    left = c.label_room([down.labels[at] for at in _ticks(down, 20)], 150) + 22
    colours = LinearSegmentedColormap.from_list("", scale.colours).with_extremes(bad=NO_PLAN)
    shade = Normalize(scale.least, max(scale.most, scale.least + 1e-6 * abs(scale.least) + 1e-9))
    with c.canvas(title, height, c.Margins(left, 28, 100, 44)) as chart:
        axes = chart.axes
        image = axes.imshow(
            values[:: 1 + rows // MOST_PIXELS, :: 1 + columns // MOST_PIXELS],
            cmap=colours,
            norm=shade,
            aspect="auto",
            origin="lower",
            interpolation="nearest",
            extent=(-0.5, columns - 0.5, -0.5, rows - 0.5),
        )
        axes.spines["bottom"].set_visible(False)
        axes.text(0, 1 + 12 / height, chart.text(scale.unit, 700), transform=axes.transAxes)
        widest = max(c.text_width(across.labels[at]) for at in _ticks(across, 40)) + 16
        for ruler, axis, most, room in (
            (axes.xaxis, across, max(4, int(axes.bbox.width / widest)), axes.bbox.width),
            (axes.yaxis, down, height // 20, height),
        ):
            ticks = _ticks(axis, min(most, 20))
            ruler.set_ticks(ticks, [chart.text(axis.labels[axis.order[at]], 140) for at in ticks])
            ruler.set_label_text(chart.text(axis.title, room + 50))
        axes.yaxis.set_label_coords((14 - left) / axes.bbox.width, 0.5)
        key = chart.figure.colorbar(image, axes.inset_axes((1.02, 0, 0.016, 1)))
        key.formatter = FuncFormatter(lambda value, _: compact(value, 7) + scale.suffix)
        key.ax.locator_params(axis="y", nbins=5)
        key.ax.spines[:].set_visible(False)
        _annotate(chart, values, scale, shade, why_empty)
        if down.today is not None and across.today is not None:
            row, column = down.resting_rank(), across.resting_rank()
            outline = c.Box(column - 0.5, column + 0.5, row - 0.5, row + 0.5).corners()
            axes.add_patch(
                Polygon(outline, fill=False, ec=c.ORANGE, lw=2.5, zorder=4, clip_on=False)
            )
        if values.size <= MOST_TOOLTIPS:
            _add_tooltips(chart, down, across, values, scale, why_empty)
        return chart.svg()


def _ticks(axis: Dimension, most: int) -> range:
    """Round strides, which give round labels on an evenly spaced axis."""
    strides = (digit * 10**power for power in range(6) for digit in (1, 2, 5))
    size = len(axis.order)
    return range(0, size, next(each for each in strides if each * most >= size))


def _annotate(
    chart: c.Canvas,
    values: GridFigures,
    scale: Scale,
    shade: Normalize,
    why_empty: Callable[[int, int], str],
) -> None:
    """Write each cell's value in it if there is room, with enough digits to tell cells apart."""
    rows, columns = values.shape
    size, spread = max(abs(scale.least), abs(scale.most)), scale.most - scale.least
    digits = min(3 + int(math.log10(size / spread) + 0.3), 7) if spread and size > spread else 3
    room = chart.axes.bbox.width / columns
    if rows > 20 or room < (digits + 2.5) * c.LETTER_WIDTH:
        return
    chart.axes.hlines(np.arange(0.5, rows - 1), -0.5, columns - 0.5, "white", linewidth=1)
    chart.axes.vlines(np.arange(0.5, columns - 1), -0.5, rows - 0.5, "white", linewidth=1)
    for (row, column), value in np.ndenumerate(values):
        if np.isnan(value):
            text, colour = why_empty(row, column) if room > 60 else "–", c.INK
        else:
            text = percent(value) if scale.suffix else compact(value, digits)
            colour = "white" if shade(value) > 0.57 else c.INK
        chart.axes.text(column, row, text, ha="center", va="center_baseline", color=colour, size=11)


def _add_tooltips(
    chart: c.Canvas,
    down: Dimension,
    across: Dimension,
    values: GridFigures,
    scale: Scale,
    why_empty: Callable[[int, int], str],
) -> None:
    tips = []
    for (row, column), value in np.ndenumerate(values):
        figure = why_empty(row, column) if np.isnan(value) else number(value) + scale.suffix
        lines = (
            f"{down.title}: {down.labels[down.order[row]]}",
            f"{across.title}: {across.labels[across.order[column]]}",
            f"{scale.unit}: {figure}",
        )
        tips.append((c.Box(column - 0.5, column + 0.5, row - 0.5, row + 0.5), "\n".join(lines)))
    chart.tooltips(tips)
