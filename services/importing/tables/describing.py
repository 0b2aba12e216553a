"""A recognised table as the user is shown it, before its cells are read."""

from xlsxwriter.utility import xl_col_to_name

from api_schemas.readings import ColumnReading, FieldChoice, TableReading
from services.importing.tables.catalog import TABLES
from services.importing.tables.columns import RATES
from services.importing.tables.headers import Heading
from services.importing.tables.layout import WIDEST_HEADER, Layout
from services.importing.tables.rows import FoundTable, body_of, shown
from services.importing.tables.sheet import Raw, Sheet, column_of

_LONGEST_SAMPLE = 60
_ROWS_SAMPLED = 1000


def describe_table(sheet: Sheet, header: int, layout: Layout | None) -> TableReading:
    """With no layout, the columns are only listed, for a mapping to name them."""
    number, cells = sheet.rows[header]
    body = body_of(sheet, header)
    instructions = layout.instructions if layout else None
    unread = _ignored(layout, cells) if layout else {}
    kept = set(instructions.kept_positions(cells).values()) if instructions else set()
    columns = []
    for at, text in enumerate(cells[:WIDEST_HEADER]):
        sample = next((raw for raw in column_of(body[:_ROWS_SAMPLED], at) if raw != ""), "")
        if text != "" or sample != "":
            column = _column(at, shown(text), sample, layout.headings.get(at) if layout else None)
            columns.append(column.model_copy(update={**unread.get(at, {}), "is_kept": at in kept}))
    choices = layout.table.columns if layout else ()
    return TableReading(
        file=sheet.origin.file,
        sheet=sheet.origin.sheet,
        table=layout.table.title if layout else None,
        profile=instructions.profile.title if instructions and instructions.profile else None,
        header_row=number,
        rows=len(body),
        columns=columns,
        fields=[FieldChoice(field=column.field, label=column.header) for column in choices],
        tables=[table.title for table in TABLES],
    )


def describe_settings(found: FoundTable) -> TableReading:
    """Settings in rows have no columns to map."""
    origin = found.sheet.origin
    return TableReading(
        file=origin.file, sheet=origin.sheet, table=found.table.title, rows=len(found.rows)
    )


def _ignored(layout: Layout, cells: list[Raw]) -> dict[int, dict[str, str]]:
    """The columns that the profile or the mapping leaves out on purpose."""
    told = layout.instructions._replace(dismissed=frozenset())
    bases = (("profile", told._replace(entry=None)), ("mapping", told._replace(profile=None)))
    return {
        at: {"basis": basis}
        for basis, instructions in bases
        for at in instructions.fixed_headings(layout.table, cells)
        if at not in layout.headings
    }


def _column(at: int, header: str, sample: Raw, heading: Heading | None) -> ColumnReading:
    return ColumnReading(
        letter=xl_col_to_name(at),
        header=header[:200],
        field=heading.column.field if heading else None,
        basis=heading.basis if heading else None,
        unit=_unit(heading) if heading else None,
        sample=shown(sample)[:_LONGEST_SAMPLE] or None,
    )


def _unit(heading: Heading) -> str | None:
    if heading.unit:
        name = " ".join(filter(None, (heading.unit.clock, heading.unit.base)))
        return f"per {name}" if heading.column.kind in RATES else f"{name}s"
    return "%" if heading.percent else heading.remark or heading.currency.upper() or None
