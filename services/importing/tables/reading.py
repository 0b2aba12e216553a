"""Finds the tables in workbooks and CSV files."""

from collections.abc import Callable
from dataclasses import replace

from api_schemas.readings import IGNORE, TableMapping, TableReading
from services.importing.findings import ImportFindings
from services.importing.formats import UserFile
from services.importing.mapping import Mapping
from services.importing.origins import Origin, refusal
from services.importing.tables.catalog import GUIDE_HEADER, RESULT_SHEET
from services.importing.tables.csv_files import read_csv
from services.importing.tables.describing import describe_settings, describe_table
from services.importing.tables.layout import (
    Layout,
    find_layout,
    likely_header,
    missing_fields,
    missing_header,
    recognise_export,
    split_tables,
    with_units_row,
)
from services.importing.tables.listed_settings import read_settings
from services.importing.tables.rows import FoundTable, body_of, read_rows
from services.importing.tables.sheet import Sheet
from services.importing.tables.side_columns import with_item_numbers, without_false_claims
from services.importing.tables.workbooks import read_workbook

_NO_TABLE = (
    "no table was recognised. Name the file or sheet after its table (Materials, Activities, "
    "Needs, ...) and give it a header row, or send a mapping; "
    "`pdsc template` writes a workbook to start from"
)
_ONLY_RESULTS = (
    "this workbook has results, and not the figures that they came from. "
    "A plan's workbook has both if you download it again"
)


def find_tables(
    user_file: UserFile, mapping: Mapping, findings: ImportFindings, should_stop: Callable[[], bool]
) -> list[FoundTable]:
    """The tables of one file. A sheet without one gets a warning; a file, a fault."""
    if user_file.kind == "csv":
        sheets = [read_csv(user_file.name, user_file.content, findings)]
    else:
        sheets = _without_results(read_workbook(user_file, findings, should_stop))
    finder, faults_before = _TableFinder(findings), len(findings.faults)
    for sheet in sheets:
        parts = split_tables(sheet) if sheet.rows else []
        for part in parts:
            entry = mapping.entry_for(part, is_whole=len(parts) == 1)
            noted = len(findings.account.tables)
            finder.read(part, entry)
            for reading, _ in findings.account.tables[noted:]:
                reading.entry = mapping.position_of(entry) if entry else None
    is_known = finder.is_known or any(sheet.is_template for sheet in sheets)
    if not is_known and len(findings.faults) == faults_before:
        findings.refuse(Origin(user_file.name), _NO_TABLE)
    return finder.tables


def _without_results(sheets: list[Sheet]) -> list[Sheet]:
    """A workbook that pdsc wrote has a guide, which also names the sheets that hold results."""
    firsts = {sheet.title: sheet.rows[0][1] for sheet in sheets if sheet.rows}
    guides = [s for s in sheets if firsts.get(s.title, [])[:3] == list(GUIDE_HEADER)]
    if not guides:
        if firsts.get("Summary") == ["figure", "value"]:
            raise refusal(sheets[0].origin.file, _ONLY_RESULTS)
        return sheets
    skipped = {cells[1] for _, cells in guides[0].rows if cells[0] == RESULT_SHEET and cells[1:]}
    skipped |= {guide.title for guide in guides}
    return [replace(s, rows=[] if s.title in skipped else s.rows, is_template=True) for s in sheets]


class _TableFinder:
    def __init__(self, findings: ImportFindings) -> None:
        self._findings = findings
        self.tables: list[FoundTable] = []
        self.is_known = False
        """Some sheet was read, or left out on purpose."""

    def read(self, sheet: Sheet, entry: TableMapping | None) -> None:
        if self._is_left_out(sheet, entry):
            self.is_known = True
        elif (layout := find_layout(sheet, entry, self._findings)) is None:
            self._note(sheet, describe_table(sheet, likely_header(sheet, entry), None))
            self._findings.warn("sheet_ignored", "no table was recognised here.", sheet.origin)
        elif layout.header is None:
            self.is_known = True
            self.tables.append(read_settings(sheet, self._findings))
            self._note(sheet, describe_settings(self.tables[-1]))
        else:
            self.is_known = True
            self._read_table(*with_units_row(sheet, layout))

    def _is_left_out(self, sheet: Sheet, entry: TableMapping | None) -> bool:
        told = entry.table if entry else None
        index, profile = recognise_export(sheet) or (likely_header(sheet, entry), None)
        if told != IGNORE and (told or not profile or profile.table):
            return False
        reading = describe_table(sheet, index, None)
        self._note(sheet, reading.model_copy(update={"profile": profile and profile.title}))
        if profile and not told:
            what = f"these are {profile.title}"
            if profile.refusal:
                self._findings.refuse(sheet.origin, f"{what}: {profile.refusal}")
            else:
                detail = f"{what}, and are not read: {profile.left_out}."
                self._findings.warn("sheet_ignored", detail, sheet.origin)
        return True

    def _read_table(self, sheet: Sheet, layout: Layout) -> None:
        assert layout.header is not None
        index, header = layout.header, sheet.rows[layout.header][1]
        body = body_of(sheet, index)
        layout = with_item_numbers(without_false_claims(layout, header, body), header, body)
        if body or not sheet.is_template:
            self._note(sheet, describe_table(sheet, index, layout))
        faults = list(layout.instructions.faults(layout.table, header, layout.headings))
        if not faults and missing_fields(layout):
            faults.append(missing_header(layout, header))
        for fault in faults:
            self._findings.refuse(sheet.origin, fault)
        if not faults:
            self.tables.append(read_rows(sheet, layout, self._findings))

    def _note(self, sheet: Sheet, reading: TableReading) -> None:
        self._findings.account.tables.append(
            (reading, range(sheet.rows[0][0], sheet.rows[-1][0] + 1))
        )
