"""The rows of one table of history, and the account of those that are left out."""

import contextlib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import date
from functools import cache, lru_cache
from typing import NamedTuple, TypeVar

from api_schemas.estimates import DateOrder, HistoryReading, RowsLeftOut
from api_schemas.faults import InvalidInputError
from services.history.columns import HistoryTable, is_of_lines
from services.importing.dates import proved_orders, readings_of
from services.importing.findings import CellError
from services.importing.origins import Origin, quote
from services.importing.tables.numbers import Mark, parse_number
from services.importing.tables.rows import TOTAL_LABELS
from services.importing.tables.units import TimeBasis, parse_unit, unit_among
from services.importing.timescale import Timescale

Parsed = TypeVar("Parsed")

_NOT_REAL = re.compile(
    r"cancel\w*|draft|rfq( sent)?|quotation( sent)?|lost|rejected|void\w*|deleted|to approve"
)


class UnusableRowError(Exception):
    """A row is left out. The text is the reason, and is the same for rows alike."""


class HistoryRow(NamedTuple):
    """A row's number, and its text by field."""

    number: int
    cells: dict[str, str]
    is_total: bool


class Records:
    """One table's rows, with their values read as the rest of their column suggests."""

    def __init__(
        self,
        origin: Origin,
        table: HistoryTable,
        headers: list[str],
        places: dict[str, int],
        rows: list[tuple[int, list[str]]],
    ) -> None:
        self.origin, self.table, self._places = origin, table, places
        self.headers = {field: headers[at] for field, at in places.items()}
        self.date_order: DateOrder | None = None
        """The user's word on it."""
        self.units: dict[str, str] = {}
        """Likewise, by field."""
        self.spellings: dict[tuple[str, str], str] = {}
        """By field and `name_key`. The tables of one estimate share it."""
        self.mapped: set[str] = set()
        """The fields whose columns the user named."""
        self._rows = list(_with_orders_repeated(headers, places, rows))
        self._left_out: dict[str, list[int]] = defaultdict(list)
        self._orders, self._marks = cache(self._find_orders), cache(self._find_marks)

    def parsed(self, parse: Callable[[HistoryRow], Parsed]) -> Iterator[Parsed]:
        """What `parse` makes of each row that really happened and that it can use."""
        for row in self._rows:
            try:
                if _NOT_REAL.fullmatch(status := row.cells.get("status", "").casefold()):
                    raise UnusableRowError(f"its status is {quote(status)}")
                if row.is_total:
                    raise UnusableRowError("it is a total")
                yield parse(row)
            except UnusableRowError as reason:
                self.leave_out(row.number, str(reason))

    def leave_out(self, number: int, reason: str) -> None:
        """Note that a row is not used after all."""
        self._left_out[reason].append(number)

    def reading(self) -> HistoryReading:
        """The account, once the rows are parsed."""
        left_out = [RowsLeftOut(reason=why, rows=rows) for why, rows in self._left_out.items()]
        return HistoryReading(
            file=self.origin.file,
            sheet=self.origin.sheet,
            table=self.table.name,
            columns=self.headers,
            used=len(self._rows) - sum(len(each.rows) for each in left_out),
            left_out=sorted(left_out, key=lambda each: -len(each.rows)),
        )

    def text(self, row: HistoryRow, field: str) -> str:
        """A cell that must be filled."""
        if not row.cells[field]:
            raise UnusableRowError(f"{quote(self.headers[field])} is blank")
        return row.cells[field]

    def name(self, row: HistoryRow, field: str) -> str:
        """A cell that must be filled, spelled as it was the first time."""
        text = self.text(row, field)
        return self.spellings.setdefault((field, name_key(text)), text)

    def day(self, row: HistoryRow, field: str) -> date:
        """A date. One that could be two refuses the file, unless other dates settle it."""
        readings = readings_of(text := self.text(row, field))
        if len(days := set(readings.values())) == 1:
            return days.pop()
        if not days:
            raise UnusableRowError(f"{quote(self.headers[field])} is not a date")
        for orders in {self.date_order} - {None}, self._orders(field), self._orders(None):
            if len(orders) == 1:
                return next(day for order, day in readings.items() if order in orders)
        detail = (
            f"{quote(text)} could be {min(days)} or {max(days)}. "
            "Set the date order to dmy or mdy (--date-order), or write dates as 2027-03-01"
        )
        raise self._refusal(row, field, detail)

    def number(self, row: HistoryRow, field: str) -> tuple[float, str]:
        """A number, and what follows it."""
        try:
            written = parse_number(text := self.text(row, field))
        except CellError:
            raise UnusableRowError(f"{quote(self.headers[field])} is not a number") from None
        values = sorted(set(written.readings.values()))
        if len(values) > 1:
            values = [written.readings[mark] for mark in self._marks()] or values
        if len(values) > 1:
            detail = (
                f"{quote(text)} could be {min(values)} or {max(values)}; "
                "write it without a thousands separator, or with a fourth decimal"
            )
            raise self._refusal(row, field, detail)
        return float(values[0]), written.suffix

    def length(self, row: HistoryRow, field: str, timescale: Timescale) -> float:
        """A duration in periods, by the unit in its cell or in either duration's header."""
        amount, suffix = self.number(row, field)
        names = [self.units.get(field, ""), *map(self.headers.get, (field, "planned", "actual"))]
        stated = (unit_among(re.findall(r"[a-z]+", name_key(name or ""))) for name in names)
        unit = parse_unit(suffix.rstrip("?")) if suffix else next(filter(None, stated), None)
        if suffix and not unit:
            raise UnusableRowError(f"{quote(self.headers[field])} has an unknown unit")
        # Where every day counts, so does each day of a duration.
        clock: TimeBasis = (
            "calendar" if unit and unit.base == timescale.time_unit == "day" else "work"
        )
        return amount * float(timescale.periods_in(unit.on(clock) if unit else "period"))

    def _find_orders(self, field: str | None) -> set[DateOrder]:
        fields = [field] if field else self._places.keys() & {"ordered", "received"}
        return proved_orders(row.cells[each] for row in self._rows for each in fields)

    def _find_marks(self) -> set[Mark]:
        marks = set()
        for row in self._rows:
            for field in self._places.keys() & {"planned", "actual"}:
                with contextlib.suppress(CellError):
                    marks.add(parse_number(row.cells[field]).mark)
        return {mark for mark in marks if mark}

    def _refusal(self, row: HistoryRow, field: str, detail: str) -> InvalidInputError:
        cell = self.origin.at_row(row.number).at_column(self._places[field], self.headers[field])
        return InvalidInputError([cell.fault(detail)])


@lru_cache(maxsize=16384)
def name_key(name: str) -> str:
    """What the ways of typing one name have in common."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")


def _with_orders_repeated(
    headers: list[str], places: dict[str, int], rows: list[tuple[int, list[str]]]
) -> Iterator[HistoryRow]:
    """An ERP system writes an order's own cells only beside its first line."""
    of_order = [at for at, header in enumerate(headers) if not is_of_lines(header)]
    above = [""] * len(headers)
    for number, texts in rows:
        cells = texts + [""] * (len(headers) - len(texts))
        if len(of_order) < len(headers) and not any(cells[at] for at in of_order):
            for at in of_order:
                cells[at] = above[at]
        above = cells
        is_total = next(filter(None, texts), "").casefold() in TOTAL_LABELS
        yield HistoryRow(number, {field: cells[at] for field, at in places.items()}, is_total)
