import io
import zipfile

import pytest

from services.importing import archives
from tests.services.importing.saved_files import csv, edited, instance_of, only_fault, xlsx, zipped

SHEETS = {"Materials": [["ID", "Lead time", "Holding cost"], ["a", 1, 1]]}
LAUGHS = '<!DOCTYPE Project [<!ENTITY a "ha"><!ENTITY b "&a;&a;&a;">]><Project>&b;</Project>'


def test_a_file_is_known_by_its_content_and_not_its_name():
    assert instance_of(("upload.csv", xlsx(SHEETS)[1])) == instance_of(
        ("upload.xls", b"ID\tLead time\tHolding cost\na\t1\t1")
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_an_xml_entity_is_refused_before_any_reader_sees_it(encoding):
    text = f'<?xml version="1.0"?><!--{" " * 10_000}-->{LAUGHS}'
    assert "entities" in only_fault(("plan.xml", text.encode(encoding))).detail


@pytest.mark.parametrize("padding", [0, 10_000])
def test_an_xml_entity_inside_a_workbook_is_refused(padding):
    doctype = b" " * padding + b'<!DOCTYPE sst [<!ENTITY a "ha">]><sst '
    workbook = edited(xlsx(SHEETS), "xl/sharedStrings.xml", b"<sst ", doctype)
    assert "entities" in only_fault(workbook).detail


@pytest.mark.parametrize("member", ["materials.csv", "[Content_Types].xml"])
def test_an_archive_that_unpacks_too_large_is_refused_unopened(member):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr(member, b"x")
        archive.getinfo(member).file_size = archives.MAX_UNPACKED_BYTES + 1
    assert "too large" in only_fault(("plan.zip", content.getvalue())).detail


def test_an_archive_that_understates_its_size_is_refused():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("materials.csv", b"x" * 10**6)
        archive.getinfo("materials.csv").file_size = 10
    assert "damaged" in only_fault(("plan.zip", content.getvalue())).detail


@pytest.mark.parametrize(
    ("file", "words"),
    [
        (("a.csv", b""), "empty"),
        (("a.pdf", b"%PDF-1.7 ..."), "not read"),
        (("a.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"), "not read"),
        (("a.xls", b"<!DOCTYPE html><html><table></table></html>"), "save it as .xlsx"),
        (("a.xlsx", xlsx(SHEETS)[1][:900]), "damaged"),
        (zipped([("[Content_Types].xml", b"<Types/>")], "a.docx"), "not a workbook"),
        (zipped([zipped([csv("a", "b")])]), "inside an archive"),
        (("a.json", b'{"materials": [}'), "line 1"),
        (csv("notes", "Dear Sam,\nsee you"), "no table"),
    ],
    ids=lambda value: value[0] if isinstance(value, tuple) else "",
)
def test_what_cannot_be_read_is_refused_with_the_reason(file, words):
    fault = only_fault(file)
    assert words in fault.detail
    assert fault.place.file.startswith(file[0])
