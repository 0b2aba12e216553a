"""Columns that are no field, but say what the numbers beside them are in."""

from services.importing.findings import ImportFindings
from services.importing.origins import Origin, enumerate_some, quote
from services.importing.tables.columns import TIMES
from services.importing.tables.headers import words_of
from services.importing.tables.layout import Layout
from services.importing.tables.sheet import Raw
from services.importing.tables.units import parse_unit

Body = list[tuple[int, list[Raw]]]


def find_unit_columns(
    origin: Origin, header: list[Raw], body: Body, layout: Layout, findings: ImportFindings
) -> dict[int, int]:
    """For a column of times, the column to its right that gives each row's unit."""
    units = {}
    for at, text in enumerate(map(str, header)):
        words = set() if at in layout.headings else set(words_of(text))
        if words & {"unit", "units", "uom"} and any(map(parse_unit, _values(body, at))):
            timed = layout.headings.get(at - 1)
            if timed and timed.column.kind in TIMES:
                units[at - 1] = at
            elif all(map(parse_unit, _values(body, at))):
                detail = "it is not clear which times these units are for; move the column"
                findings.refuse(origin.at_column(at, text), f"{detail} to their right")
        elif "currency" in words and len(currencies := _values(body, at)) > 1:
            listed = enumerate_some([quote(currency) for currency in sorted(currencies)])
            findings.refuse(origin.at_column(at, text), f"convert all costs to one of {listed}")
    return units


def _values(body: Body, at: int) -> set[str]:
    return {str(raws[at]).upper() for _, raws in body if at < len(raws)} - {""}
