"""Finds the tables in workbooks and CSV files."""

from collections.abc import Callable

from services.importing.findings import ImportFindings
from services.importing.formats import UserFile
from services.importing.origins import Origin
from services.importing.tables.csv_files import read_csv
from services.importing.tables.indented import with_parents
from services.importing.tables.layout import find_layout, is_guide, with_units_row
from services.importing.tables.rows import FoundTable, read_rows
from services.importing.tables.workbooks import read_workbook

_NO_TABLE = (
    "no table was recognised. Name the file or sheet after its table (Materials, Activities, "
    "Needs, ...) and give it a header row; `pdsc template` writes a workbook to start from"
)


def find_tables(
    user_file: UserFile, findings: ImportFindings, should_stop: Callable[[], bool]
) -> list[FoundTable]:
    """The tables of one file. A sheet without one gets a warning; a file, a fault."""
    if user_file.kind == "csv":
        sheets = [read_csv(user_file.name, user_file.content, findings)]
    else:
        sheets = read_workbook(user_file, findings, should_stop)
    tables, faults_before = [], len(findings.faults)
    for sheet in sheets:
        if sheet.rows and not is_guide(sheet):
            if layout := find_layout(sheet, findings):
                found = read_rows(*with_units_row(sheet, layout), findings)
                tables.append(with_parents(found, findings))
            else:
                findings.warn("sheet_ignored", "no table was recognised here.", sheet.origin)
    if not tables and len(findings.faults) == faults_before and not any(map(is_guide, sheets)):
        findings.refuse(Origin(user_file.name), _NO_TABLE)
    return tables
