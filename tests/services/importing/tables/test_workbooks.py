import datetime

import pytest
import xlwt

from tests.services.importing.saved_files import (
    csv,
    edited,
    instance_of,
    ods,
    only_fault,
    warnings_of,
    xls,
    xlsx,
)

HEADER = ["Item", "Lead time", "Holding cost", "Order cost"]
SHEETS = {"Materials": [HEADER, [123, 5, 1.5, 9]]}


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_every_kind_of_workbook_reads_like_its_csv(save):
    rows = [
        ["Spring plan"],
        [],
        ["", *HEADER],
        ["", "007", "1 wk", 1.234, "€ 1.000,5"],
        ["", 8, 2, 3],
    ]
    clean = csv("materials", "ID,Lead time,Holding cost,Order cost\n007,7,1.234,1000.5\n8,2,3,")
    assert instance_of(save({"Sheet1": rows})) == instance_of(clean)


def in_xlsx(write):
    return xlsx(SHEETS, lambda workbook: write(workbook, workbook.worksheets()[0]))


def in_ods(old, attributes, shown):
    cell = f"<table:table-cell {attributes}><text:p>{shown}</text:p></table:table-cell>"
    plain = f'<table:table-cell office:value-type="float" office:value="{old}"><text:p>{old}'
    workbook = ods(SHEETS)
    return edited(
        workbook, "content.xml", f"{plain}</text:p></table:table-cell>".encode(), cell.encode()
    )


ODS_ERROR = (
    'xmlns:c="urn:calc" office:value-type="string" office:string-value="" c:value-type="error"'
)


@pytest.mark.parametrize(
    "file",
    [
        in_xlsx(lambda _, sheet: sheet.write_formula("D2", "=1/0", None, "#DIV/0!")),
        in_xlsx(lambda _, sheet: sheet.write_formula("D2", "=C2*2", None, "")),
        xls(SHEETS, lambda workbook: workbook.get_sheet(0).row(1).set_cell_error(3, 7)),
        in_ods(9, ODS_ERROR, "#N/A"),
    ],
    ids=["xlsx", "never calculated", "xls", "ods"],
)
def test_a_formulas_error_does_not_pass_for_an_empty_cell(file):
    fault = only_fault(file)
    assert "formula" in fault.detail
    assert (fault.place.row, fault.place.column) == (2, "Order cost")


def test_a_formula_is_read_by_its_result():
    file = in_xlsx(lambda _, sheet: sheet.write_formula("D2", "=C2*2", None, 3))
    assert instance_of(file).materials[0].order_cost == 3


@pytest.mark.parametrize(
    "file",
    [
        in_xlsx(lambda w, sheet: sheet.write("A2", 123, w.add_format({"num_format": "000000"}))),
        xls(
            SHEETS, lambda w: w.get_sheet(0).write(1, 0, 123, xlwt.easyxf(num_format_str="000000"))
        ),
        in_ods(123, 'office:value-type="float" office:value="123"', "000123"),
    ],
    ids=["xlsx", "xls", "ods"],
)
def test_an_id_keeps_the_zeros_that_its_format_shows(file):
    assert instance_of(file).materials[0].id == "000123"


def test_a_date_is_not_a_lead_time():
    def write(workbook, sheet):
        style = workbook.add_format({"num_format": "d-mmm"})
        sheet.write_datetime("B2", datetime.date(2024, 3, 4), style)

    assert "is a date" in only_fault(in_xlsx(write)).detail


def test_a_cell_merged_down_stands_for_each_row():
    sheets = {
        "Materials": [HEADER, ["wall", 1, 1], ["stud", 1, 1], ["nail", 1, 1]],
        "BOM": [["Parent", "Component"], ["", "stud"], ["", "nail"]],
    }
    file = xlsx(sheets, lambda workbook: workbook.worksheets()[1].merge_range("A2:A3", "wall"))
    assert [part.material for part in instance_of(file).materials[0].inputs] == ["stud", "nail"]


def test_hidden_and_unknown_sheets_are_told_and_not_read():
    sheets = SHEETS | {"Old": [HEADER, ["gone", 1, 1]], "Notes": [["Ask Sam"]]}
    file = xlsx(sheets, lambda workbook: workbook.worksheets()[1].hide())
    assert len(instance_of(file).materials) == 1
    assert "sheet Old: hidden" in warnings_of(file)["sheet_ignored"]
    assert "sheet Notes: no table" in warnings_of(file)["sheet_ignored"]


FAR = in_xlsx(lambda _, sheet: sheet.write("XFD1048576", 1))
REPEATED = b'<table:table-row table:number-rows-repeated="99000000">'


@pytest.mark.parametrize(
    "file",
    [
        FAR,
        edited(FAR, "xl/worksheets/sheet1.xml", b"A1:XFD1048576", b"A1:D2"),
        edited(ods(SHEETS), "content.xml", b"<table:table-row>", REPEATED),
    ],
    ids=["declared", "undeclared", "ods"],
)
def test_a_sheet_of_huge_extent_is_refused(file):
    assert "too large" in only_fault(file).detail
