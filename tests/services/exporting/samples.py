"""Inputs whose answers can be worked out by hand, and ways to read exports back."""

import csv
import io
from html.parser import HTMLParser

from python_calamine import CalamineWorkbook

from api_schemas.plan.costs import Cost
from api_schemas.sweeps.points import read_sweep
from api_schemas.sweeps.summary import summarize
from api_schemas.sweeps.sweep import SweepRow
from api_schemas.validation.reading import read_instance
from services.exporting import export_plan, export_sweep
from solver_core import solve, solve_points

MARKUP = '</title></svg><script>alert(1)</script><img src=x onerror="alert(2)"> $x^$ 鋼 &lt;'


def shed(**fields):
    """Sequentially, 2·sqrt(4) units of steel cost 200 a day. Waiting and crashing costs 20."""
    frame = {"id": "frame", "name": "Frame", "duration": 10, "min_duration": 6, "crash_cost": 5}
    return {
        "name": "Shed",
        "currency": "EUR",
        "safety_factor": 2,
        "project_types": [{"id": "shed", "rate": 1, "due": 10, "delay_penalty": 100}],
        "materials": [
            {"id": "007", "name": "Steel", "lead_time": 4, "holding_cost": 50},
        ],
        "activities": [
            {**frame, "materials": [{"material": "007"}]},
            {"id": "fence", "name": "Fence", "duration": 2},
        ],
        **fields,
    }


def shed_named(text):
    """The shed with `text` wherever a user can write."""
    document = shed(name=text, currency=text, resources=[{"id": "crew", "capacity": 1}])
    for table in "project_types", "materials", "activities", "resources":
        for part in document[table]:
            part["name"] = text
    return document


def exported(document, fmt, table=None, **overrides):
    checked = read_instance(document)
    return export_plan(solve(checked).model_copy(update=overrides), checked.instance, fmt, table)


def exported_sweep(document, fmt, solved=None):
    sweep = read_sweep(document)
    rows = list(solve_points(sweep, range(sweep.size if solved is None else solved)))
    head = sweep.head(summarize(sweep.axes, rows))
    return b"".join(export_sweep(head, iter(rows), sweep.base.instance, fmt))


def made_up_rows(sweep):
    """Rows for a sweep too large to solve in a test: each costs its index a day."""
    kinds = dict.fromkeys(("cycle_stock", "ordering", "direct", "indirect", "penalty"), 0)
    for index in range(sweep.size):
        scenario, values = sweep.labels(index)
        cost = Cost(total=index, annual_total=365 * index, safety_stock=index, **kinds)
        yield SweepRow(index=index, scenario=scenario, values=values, status="optimal", cost=cost)


def csv_rows(content):
    return list(csv.DictReader(io.StringIO(content.decode(), newline="")))


def sheets(content):
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


class Report(HTMLParser):
    """A report's text, elements, headings, tooltips and charts' names."""

    def __init__(self, content):
        super().__init__()
        self.elements, self._texts, self._tag = [], [], None
        self.feed(content.decode())
        self.text = " ".join(" ".join(text for _, text in self._texts).split())
        self.headings = [text for tag, text in self._texts if tag == "h2"]
        self.tooltips = [text for tag, text in self._texts if tag == "title"][1:]
        self.chart_texts = [text for tag, text in self._texts if tag == "text"]
        self.charts = [each["aria-label"] for _, each in self.elements if each.get("role") == "img"]

    def handle_starttag(self, tag, attrs):
        self._tag = tag
        self.elements.append((tag, dict(attrs)))

    def handle_endtag(self, tag):
        self._tag = None

    def handle_data(self, data):
        if self._tag != "style":
            self._texts.append((self._tag, data))

    def assert_inert(self):
        """Nothing in it runs, and nothing is fetched."""
        assert not {tag for tag, _ in self.elements} & {"script", "img", "iframe", "a"}
        for _, attributes in self.elements:
            assert not [name for name in attributes if name.startswith("on") or name == "src"]
            assert attributes.get("href", "#").startswith(("#", "data:"))
