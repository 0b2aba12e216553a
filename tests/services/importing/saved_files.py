"""Files as programs save them, and short ways to import them."""

import io
import textwrap
import zipfile

import odswriter
import pytest
import xlsxwriter
import xlwt

from api_schemas.faults import InvalidInputError
from services.importing.reading import import_files


def csv(name, text):
    return f"{name}.csv", textwrap.dedent(text).lstrip("\n").encode()


def xlsx(sheets, finish=lambda workbook: None):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        for title, rows in sheets.items():
            sheet = workbook.add_worksheet(title)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        finish(workbook)
    return "plan.xlsx", content.getvalue()


def xls(sheets, finish=lambda workbook: None):
    content, workbook = io.BytesIO(), xlwt.Workbook()
    for title, rows in sheets.items():
        sheet = workbook.add_sheet(title, cell_overwrite_ok=True)
        for number, row in enumerate(rows):
            for column, value in enumerate(row):
                sheet.write(number, column, value)
    finish(workbook)
    workbook.save(content)
    return "plan.xls", content.getvalue()


def ods(sheets):
    content = io.BytesIO()
    with odswriter.writer(content) as workbook:
        for title, rows in sheets.items():
            workbook.new_sheet(title).writerows(rows)
    return "plan.ods", content.getvalue()


def zipped(files, name="plan.zip"):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for member, data in files:
            archive.writestr(member, data)
    return name, content.getvalue()


def edited(file, part, old, new):
    """A zipped workbook with some bytes of one part replaced."""
    with zipfile.ZipFile(io.BytesIO(file[1])) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert old in parts[part]
    parts[part] = parts[part].replace(old, new, 1)
    return zipped(parts.items(), file[0])


def instance_of(*files):
    return import_files(files).instance


def warnings_of(*files):
    """The details of each code, joined."""
    details = {}
    for warning in import_files(files).warnings:
        details[warning.code] = details.get(warning.code, "") + warning.detail
    return details


def faults_of(*files):
    with pytest.raises(InvalidInputError) as caught:
        import_files(files)
    return caught.value.errors


def only_fault(*files):
    (fault,) = faults_of(*files)
    return fault


def links_of(activity):
    return [(link.activity, link.type, link.lag) for link in activity.predecessors]


SETTINGS = csv("settings", "Time unit,day\nAnnual holding rate,20%")
NEED_DOOR = csv("activities", "ID,Duration,Materials\nfit,2,DOOR[3]")
ITEMS = csv("items", "Item,Lead time,Unit cost\nDOOR,4,300\nHINGE,9,5\nTRIM,6,8")


def materials_of(*files):
    """By id, for a project that needs doors."""
    return {each.id: each for each in instance_of(SETTINGS, NEED_DOOR, *files).materials}


def inputs_of(material):
    return {line.material: line.quantity for line in material.inputs}


def door_fault(*files):
    return only_fault(SETTINGS, NEED_DOOR, *files)
