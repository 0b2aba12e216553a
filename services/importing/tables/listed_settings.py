"""Settings that stand one a row, each label beside its value."""

from services.importing.findings import ImportFindings
from services.importing.origins import Origin, quote
from services.importing.tables.columns import NUMERIC
from services.importing.tables.headers import match_header, words_of
from services.importing.tables.rows import Cell, FoundTable, Row, check_heading, shown, suggestion
from services.importing.tables.settings_table import SETTINGS
from services.importing.tables.sheet import Raw, Sheet
from services.importing.tables.units import parse_unit

_LABEL_HEADERS = ("setting", "parameter", "key", "option", "name", "field")
_VALUE_HEADERS = ("value", "values", "val", "current", "current value")
_COULD_BE_OURS = {"service", "servicegrad", "fill", "holding", "carrying", "capital", "inventory"}


def read_settings(sheet: Sheet, findings: ImportFindings) -> FoundTable:
    """A header row says which column is which. Without one, the value follows its label."""
    columns: dict[str, int] = {}
    rows: list[Row] = []
    for number, raws in sheet.rows:
        texts = [str(raw).casefold() for raw in raws]
        if not columns and not rows and (columns := _columns_of(texts)):
            continue
        label_at, value_at = (columns["label"], columns["value"]) if columns else _places(raws)
        label, value = shown(_at(raws, label_at)), _at(raws, value_at)
        origin = sheet.origin.at_row(number)
        if headings := match_header(SETTINGS, label):
            unit = _at(raws, columns["unit"]) if "unit" in columns else ""
            if unit == "%" and headings[0].column.kind in NUMERIC and "%" not in str(value):
                value = f"{shown(value)}%" if value != "" else ""
            cell = Cell(value, headings[0], origin.at_column(value_at, label))
            check_heading(headings[0], cell.origin, findings)
            is_split = value_at > label_at and shown(_at(raws, value_at + 1))[:1].isdigit()
            if sheet.separator == "," and is_split:
                findings.refuse(cell.origin, "put quotation marks round a value that contains ','")
            rows.append(Row(origin, {headings[0].column.field: cell}))
        elif value != "":
            _tell_unknown(label, value, origin, findings)
    return FoundTable(SETTINGS, sheet, rows)


def _columns_of(texts: list[str]) -> dict[str, int]:
    """Where a header row has its labels, values and units; nothing if this is no header row."""
    value_at = next((at for at, text in enumerate(texts) if text in _VALUE_HEADERS), None)
    others = [at for at, text in enumerate(texts) if text and at != value_at]
    if value_at is None or not others:
        return {}
    named = (texts.index(header) for header in _LABEL_HEADERS if header in texts)
    units = {"unit": texts.index("unit")} if "unit" in texts else {}
    return {"label": next(named, others[0]), "value": value_at} | units


def _places(raws: list[Raw]) -> tuple[int, int]:
    at = next(at for at, raw in enumerate(raws) if raw != "")
    first, second = (bool(match_header(SETTINGS, str(_at(raws, i)))) for i in (at, at + 1))
    is_value = not first or parse_unit(str(raws[at]))
    return (at + 1, at) if second and is_value else (at, at + 1)


def _at(raws: list[Raw], at: int) -> Raw:
    return raws[at] if at < len(raws) else ""


def _tell_unknown(label: str, value: Raw, origin: Origin, findings: ImportFindings) -> None:
    if question := suggestion(SETTINGS, label):
        findings.refuse(origin, f"{quote(label)} is not a setting{question}; correct or delete it")
    elif parse_unit(str(value)) or (
        str(value).endswith("%") and _COULD_BE_OURS & {*words_of(label)}
    ):
        detail = "is not a setting, but looks like Time unit, Service level or Annual holding rate"
        findings.refuse(origin, f"{quote(label)} {detail}; give it the right name, or delete it")
    else:
        findings.leave_out("row_ignored", f"{quote(label)} is not a setting, so not read.", origin)
