"""From a number and its unit to the value that the instance holds."""

import math
import re
from decimal import Decimal
from fractions import Fraction

from services.importing.account import ShownCell
from services.importing.dates import readings_of
from services.importing.findings import CellError, ImportFindings
from services.importing.origins import Origin, quote
from services.importing.tables.columns import RATES, TIMES, Holds
from services.importing.tables.decimal_marks import DecimalMarks
from services.importing.tables.numbers import parse_number, same_currency
from services.importing.tables.rows import Cell, shown
from services.importing.tables.units import WrittenUnit, parse_unit
from services.importing.timescale import Timescale, Unit

_PIECES = re.compile(r"(?:/|per )? ?(?:x|ea|each|pcs?|pieces?|units?)\b\.?")
_PER = re.compile(r"^(?:/|per |a ) ?")
_SECONDS = ("s", "sec", "secs", "seconds")
_LARGEST = 10**30
_MOST_YEARS = {"lead_time": 3, "making_time": 3, "transit_time": 3, "duration": 5, "lag": 5}
# As a spreadsheet counts the days of the years 2000 to 2099.
_DATES = range(36526, 73051)


def is_implausible(field: str, number: float, years: float) -> bool:
    """Whether a time is more likely a date, or in another unit, than what it says."""
    if field in ("due", "deadline", "earliest_start"):
        return int(number) in _DATES
    return years > _MOST_YEARS.get(field, math.inf)


def as_number(value: Fraction) -> int | float:
    """As an instance holds it: whole where it can be."""
    return int(value) if value.denominator == 1 and abs(value) < 2**53 else float(value)


class Quantities:
    """Reads numeric cells, converting times and rates to the instance's periods."""

    def __init__(self, marks: DecimalMarks, findings: ImportFindings) -> None:
        self.timescale = Timescale("day")
        self.lead_time_unit: Unit | None = None
        self.in_schedule_workdays = False
        """The time unit is a schedule's, which the author of a table may not have had in mind."""
        self._marks = marks
        self._findings = findings
        self._first_money: tuple[str, Origin] | None = None

    def read(self, cell: Cell) -> int | float:
        """The cell's value in the instance's units. Raises CellError if it has none."""
        value, suffix = self._number(cell)
        kind, unit = cell.heading.column.kind, None
        if cell.heading.scale != 1:
            value *= cell.heading.scale
            detail = f"multiplied by {float(cell.heading.scale):,g}, as the header says."
            self._findings.warn("unit_converted", detail, cell.origin)
        if kind is Holds.SHARE and suffix in ("", "%"):
            value = self._share(value, suffix, cell)
        elif kind is Holds.AMOUNT and (suffix == "%" or cell.heading.percent):
            value = value / 100
        elif kind in TIMES:
            unit, periods = self._periods(self._unit(suffix, cell), cell)
            if not suffix:
                years = float(value) * float(periods) / float(self.timescale.periods_in("year"))
                self.check_plausible(float(value), years, cell)
            value *= periods
        elif kind in RATES:
            unit, periods = self._periods(self._unit(_PER.sub("", suffix), cell), cell)
            value /= Fraction(math.sqrt(periods)) if kind is Holds.SPREAD else periods
        elif suffix and not (cell.heading.column.field.endswith("limit") and suffix in _SECONDS):
            raise CellError(f"{quote(cell.raw)} is not a plain number; remove {quote(suffix)}")
        self._note_sample(cell, unit, value)
        return as_number(value)

    def written_time(self, cell: Cell) -> tuple[Fraction, WrittenUnit | None]:
        """A time's number and unit, not converted. Raises CellError if it is no time."""
        value, suffix = self._number(cell)
        return value, self._unit(suffix, cell)

    def check_plausible(self, number: float, years: float, cell: Cell) -> None:
        """Raise CellError for a bare number that is far too long a time."""
        heading = cell.heading
        if not heading.is_confirmed and is_implausible(heading.column.field, number, years):
            self._findings.account.questions[cell.origin.whole_column()] = [heading.column.field]
            raise CellError(
                f"{shown(cell.raw)} would be {years:,.1f} years, so it may be a date, or in "
                "another unit. Write the unit in the cell, or give the column's in a mapping"
            )

    def _note_sample(self, cell: Cell, unit: Unit | None, value: Fraction) -> None:
        samples, place = self._findings.account.samples, cell.origin.whole_column()
        if place in samples or not cell.heading.column.field or not cell.origin.row:
            return
        column, written, period = cell.heading.column, shown(cell.raw), self.timescale.time_unit
        name, became = period if unit in (None, "period") else unit, f"{float(value):.6g}"
        if column.kind in TIMES:
            sample = ShownCell(cell.origin.row, written, f"{name}s", f"{became} {period}s")
        elif column.kind in RATES:
            sample = ShownCell(cell.origin.row, written, f"per {name}", f"{became} per {period}")
        else:
            sample = ShownCell(cell.origin.row, written, None, became)
        is_same = became == re.sub(r"(?<=\d)\.0+$", "", written)
        samples[place] = sample._replace(value=None) if is_same else sample

    def _number(self, cell: Cell) -> tuple[Fraction, str]:
        raw, currency, suffix = cell.raw, cell.heading.currency, ""
        if isinstance(raw, str):
            written = parse_number(raw)
            number = self._marks.settle(raw, written, cell.origin)
            currency = written.currency or currency
            # Microsoft Project marks an estimate with a question mark.
            suffix = _PIECES.sub("", written.suffix, count=1).strip(" ?")
        elif type(raw) in (int, float):
            number = Decimal(repr(raw))
        else:
            raise CellError(f"{quote(raw)} is not a number")
        if abs(number) > _LARGEST:
            raise CellError(f"{quote(raw)} is too large")
        if currency:
            self._check_currency(currency, cell)
        return Fraction(number), suffix

    def _check_currency(self, currency: str, cell: Cell) -> None:
        if cell.heading.column.kind in TIMES:
            raise CellError(f"{quote(cell.raw)} is money, and this column holds a time")
        first, origin = self._first_money = self._first_money or (currency, cell.origin)
        if not same_currency(first, currency):
            raise CellError(
                f"this is in {currency.upper()}, but {origin} is in {first.upper()}; "
                "convert all costs to one currency"
            )

    def _share(self, value: Fraction, suffix: str, cell: Cell) -> Fraction:
        heading, number = cell.heading, f"{float(value):g}"
        is_level = heading.column.field in ("service_level", "on_time_target")
        is_told = heading.is_confirmed or heading.basis == "profile"
        if suffix or (heading.percent and (value >= 1 or value == 0 or is_told)):
            return value / 100
        if heading.column.is_aside and (heading.percent or value == 1) and not is_told:
            raise CellError(
                f"{number} could be {number}% or {float(value * 100):g}%; add a percent sign, "
                "or give the column the unit % or share in a mapping"
            )
        if is_level and 50 <= value < 100:
            self._findings.warn("percent_assumed", "read as a percentage.", cell.origin)
            return value / 100
        if not is_level and value > 1:
            raise CellError(f"{number} could be {number}% or {number} times; add a percent sign")
        if not is_level and cell.heading.percent:
            # A cell that shows 25% holds 0.25, whatever its header says.
            detail = f"{number} is read as {float(value * 100):g}%."
            self._findings.warn("percent_assumed", detail, cell.origin)
        return value

    def _unit(self, suffix: str, cell: Cell) -> WrittenUnit | None:
        if not suffix:
            return cell.heading.unit
        unit, usual = parse_unit(suffix), cell.heading.unit
        if unit is None and readings_of(shown(cell.raw)):
            raise CellError(f"{quote(cell.raw)} is a date; give the periods from confirmation")
        if unit is None:
            cure = "write min or mo" if suffix == "m" else "use h, d, workdays, wks, mo or yr"
            raise CellError(f"the unit of {quote(cell.raw)} is not clear; {cure}")
        return unit._replace(clock=usual.clock) if usual and not unit.clock else unit

    def _periods(self, written: WrittenUnit | None, cell: Cell) -> tuple[Unit | None, Fraction]:
        """The cell's unit, and how many periods it lasts. Any conversion is told."""
        kind, time_unit = cell.heading.column.kind, self.timescale.time_unit
        is_supply = kind is Holds.SUPPLY_TIME
        unit, advice = self.lead_time_unit if is_supply else None, ""
        if written == WrittenUnit("day"):
            if unit not in ("calendar day", "workday"):
                unit = "calendar day" if is_supply or time_unit == "day" else "workday"
                other = "calendar days" if unit == "workday" else "workdays"
                advice = f" If they are {other}, say so in the header or the cell."
        elif written:
            unit = written.on("calendar" if is_supply else "work")
        elif unit is None and is_supply and self.in_schedule_workdays:
            detail = (
                "no unit is given, so these are workdays, like the schedule. "
                "If not, add one to the header, such as (calendar days)."
            )
            self._findings.warn("unit_assumed", detail, cell.origin)
        periods = self.timescale.periods_in(unit or "period")
        if unit and periods != 1:
            detail = f"converted at {self.timescale.equation(unit)}.{advice}"
            self._findings.warn("unit_converted", detail, cell.origin)
        return unit or self.timescale.plain_unit, periods
