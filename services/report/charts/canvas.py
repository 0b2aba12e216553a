"""A Matplotlib figure that becomes inline SVG, with tooltips.

Users' text never passes through Matplotlib, which would read `$x$` as mathematics and warn of
glyphs that its own font lacks. It draws tokens, and the XML writer puts the text in their place.
"""

import io
import re
import threading
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple
from xml.etree import ElementTree

from markupsafe import Markup
from matplotlib import style
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from services.report.wording import compact

# Sizes are in CSS pixels at full width. report.css has the same colours, for the legends.
WIDTH = 880
HALF_WIDTH = 424
"""Of a chart that stands beside another, and fits a phone."""
INK, MUTED, RULE = "#1b2533", "#5b6676", "#e3e7ed"
NAVY, SKY, GREY = "#1d4f91", "#9dbfe5", "#b4bcc8"
ORANGE, PEACH, GREEN, RED = "#d9730d", "#fbd9b0", "#17795e", "#b42318"
ROSE = "#e58b80"
SERIES = (NAVY, ORANGE, GREEN, "#9c4dcc", "#2a9fd6", RED, "#8a6d1d", MUTED)
LETTER_WIDTH = 6.6

_STYLE = {
    "svg.fonttype": "none",
    "font.family": "DejaVu Sans",
    "font.size": 12,
    "text.color": INK,
    "axes.labelcolor": MUTED,
    "axes.edgecolor": GREY,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.spines.left": False,
    "grid.color": RULE,
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "xtick.major.size": 0,
    "ytick.major.size": 0,
    "xtick.major.pad": 6,
    "ytick.major.pad": 6,
}
_TOKEN = "@"
_LINK = "{http://www.w3.org/1999/xlink}href"
# Matplotlib's settings are global, and reports are made in threads.
_drawing = threading.Lock()


class Margins(NamedTuple):
    """The room around a chart's axes, in pixels."""

    left: float
    top: float
    right: float
    bottom: float


class Box(NamedTuple):
    """A rectangle in the axes' own coordinates."""

    left: float
    right: float
    top: float
    bottom: float

    def corners(self) -> list[tuple[float, float]]:
        """Its outline, as Matplotlib takes a polygon."""
        left, right, top, bottom = self
        return [(left, top), (right, top), (right, bottom), (left, bottom)]


class Landmark(NamedTuple):
    """A vertical line with its label."""

    text: str
    at: float
    colour: str
    dashes: str


class Canvas:
    """One Matplotlib chart. Users' text is drawn as tokens and put back, escaped, by `svg`."""

    def __init__(self, title: str, height: float, margins: Margins, width: float) -> None:
        left, top, right, bottom = margins
        whole = top + height + bottom
        self.figure = Figure(figsize=(width / 72, whole / 72), dpi=72)
        self.axes = self.figure.add_axes(
            (left / width, bottom / whole, (width - left - right) / width, height / whole)
        )
        self._title = title
        self._texts: list[str] = []

    def text(self, text: str, room: float | None = None) -> str:
        """The token to draw for `text`, which is cut to about `room` pixels."""
        self._texts.append(text if room is None else shorten(text, room))
        return f"{_TOKEN}{len(self._texts) - 1}"

    def row_label(self, row: float, text: str, room: float) -> None:
        """Write `text` to the left of a row, cut to `room` pixels."""
        place = self.axes.get_yaxis_transform()
        token = self.text(text, room - 10)
        self.axes.text(
            -7 / self.axes.bbox.width, row, token, transform=place, ha="right", va="center_baseline"
        )

    def boxes(self, boxes: Sequence[Box], fill: str, edge: str = "none") -> None:
        """Draw rectangles of one colour as one collection, which is far faster than singly."""
        shapes = [box.corners() for box in boxes]
        drawn = PolyCollection(shapes, facecolors=fill, edgecolors=edge, linewidths=0.9, zorder=2)
        self.axes.add_collection(drawn, autolim=False)

    def landmarks(self, marks: Sequence[Landmark], rise: float = 7) -> None:
        """Labels stand `rise` pixels above the axes, and make way for each other."""
        axes = self.axes
        left, right = axes.get_xlim()
        pixel = (right - left) / axes.bbox.width
        marks = sorted(marks, key=lambda mark: mark.at)
        widths = [(text_width(mark.text) + 8) * pixel for mark in marks]
        ends, free_from = [], left - 10 * pixel
        for mark, width in zip(marks, widths, strict=True):
            free_from = max(mark.at + width / 2, free_from + width)
            ends.append(free_from)
        free_until = right + 20 * pixel
        for mark, width, end in list(zip(marks, widths, ends, strict=True))[::-1]:
            axes.axvline(mark.at, color=mark.colour, linestyle=mark.dashes, lw=1.2, zorder=2.1)
            free_until = min(end, free_until) - width
            axes.annotate(
                mark.text,
                (free_until + width / 2, 1),
                xycoords=axes.get_xaxis_transform(),
                xytext=(0, rise),
                textcoords="offset points",
                ha="center",
                color=mark.colour,
                fontweight="bold",
                annotation_clip=False,
            )

    def tooltips(self, tips: Sequence[tuple[Box, str]]) -> None:
        """Cover each box with an invisible area that shows its text when pointed at."""
        shapes = [box.corners() for box, _ in tips]
        drawn = PolyCollection(shapes, facecolors=INK, linewidths=0, alpha=0.001, zorder=9)
        drawn.set_urls([self.text(text) for _, text in tips])
        drawn.set_clip_on(False)
        self.axes.add_collection(drawn, autolim=False)

    def svg(self) -> Markup:
        """The finished chart, safe to put in a page."""
        drawn = io.BytesIO()
        self.figure.savefig(drawn, format="svg", dpi=144, transparent=True)
        root = ElementTree.fromstring(drawn.getvalue())
        for element in list(root.iter()):
            self._adapt(element)
        root[:] = [child for child in root if child.tag != "metadata"]
        root.attrib = {"viewBox": root.attrib["viewBox"], "role": "img", "aria-label": self._title}
        return Markup(re.sub(r">\s+<", "><", ElementTree.tostring(root, encoding="unicode")))

    def _adapt(self, element: ElementTree.Element) -> None:
        """From a document of its own to a part of an HTML page."""
        element.tag = element.tag.rpartition("}")[2]
        link = element.attrib.pop(_LINK, None)
        if element.tag == "a" and link:
            element.tag, element.attrib = "g", {"class": "tip"}
            ElementTree.SubElement(element, "title").text = self._texts[int(link[1:])]
        elif link:
            element.set("href", link)
        elif element.tag == "g":
            element.attrib.pop("id", None)
        elif element.tag == "style":
            element.text = ""
        elif element.tag == "text" and element.text and element.text.startswith(_TOKEN):
            element.text = self._texts[int(element.text[1:])]
        if outline := element.get("d"):
            element.set("d", " ".join(re.sub(r"(\.\d\d)\d+", r"\1", outline).split()))


@contextmanager
def canvas(title: str, height: float, margins: Margins, width: float = WIDTH) -> Iterator[Canvas]:
    """A canvas whose axes are `height` tall. Call its `svg` before leaving."""
    # A fixed salt makes the same report the same bytes; the title keeps charts' ids apart.
    salt = title.encode("ascii", "backslashreplace").decode()
    with _drawing, style.context(["default", _STYLE, {"svg.hashsalt": salt}]):
        yield Canvas(title, height, margins, width)


def amounts() -> FuncFormatter:
    """Tick labels such as 1.2M."""
    return FuncFormatter(lambda value, _: compact(value, 7))


def text_width(text: str) -> float:
    """An estimate, since only the reader's browser knows the font."""
    return sum(map(_letter_width, text))


def shorten(text: str, room: float) -> str:
    """The text, cut with an ellipsis if it is wider than about `room` pixels."""
    used = 0.0
    for position, letter in enumerate(text):
        used += _letter_width(letter)
        if used > room:
            return text[: max(position - 1, 1)].rstrip() + "…"
    return text


def _letter_width(letter: str) -> float:
    if unicodedata.east_asian_width(letter) in "WF" or letter in "WM@%":
        return LETTER_WIDTH * 1.85
    return LETTER_WIDTH * (1.3 if letter.isupper() else 1.15 if letter.isdigit() else 1)


def label_room(labels: Sequence[str], most: float = 290) -> float:
    """The margin that these row labels need."""
    return min(most, max(text_width(each[:100]) for each in labels) + 22)
