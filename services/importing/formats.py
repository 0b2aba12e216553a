"""What kind of file this is, by its content: names lie, or are lost on the way."""

import contextlib
import re
from collections.abc import Iterator
from typing import Literal, NamedTuple
from xml.parsers import expat

from services.importing.archives import declares_entities, open_archive, unpack
from services.importing.decoding import unicode_encoding
from services.importing.origins import refusal

FileKind = Literal["json", "csv", "xlsx", "xls", "ods", "mpp", "mspdi", "xer", "pmxml", "gan"]

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_XML_ROOTS: dict[str, FileKind] = {
    "Project": "mspdi",
    "APIBusinessObjects": "pmxml",
    "project": "gan",
}
# ProjectLibre saves Java objects, then this line, then the same project as Project XML.
_JAVA_OBJECTS, _POD_SEPARATOR = b"\xac\xed", b"@@@@@@@@@@ProjectLibreSeparator_MSXML@@@@@@@@@@"
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_JSON_START = re.compile(r'\{|\[\s*[\[{"\]]')
_TAKEN = "send .xlsx, .xls, .ods, .csv, .json, .mpp, .xer, .gan, .pod, Project XML or P6 XML"
_ENTITIES = (
    "the XML has a DOCTYPE or declares entities, which are not taken; "
    "export it again from the program that made it"
)


class UserFile(NamedTuple):
    """One file to import, with the format that its content shows."""

    name: str
    kind: FileKind
    content: bytes


class _RootFoundError(Exception):
    pass


def identify(file: str, content: bytes, *, packed: bool = False) -> Iterator[UserFile]:
    """The file itself, or each file of a plain zip archive."""
    if content.startswith(_JAVA_OBJECTS) and not (content := content.partition(_POD_SEPARATOR)[2]):
        raise refusal(file, "save it with ProjectLibre 1.5.5 or later, or as Project XML")
    if not content.startswith(b"PK\x03\x04"):
        yield UserFile(file, _kind_of(file, content), content)
        return
    with open_archive(file, content) as archive:
        names = set(archive.namelist())
        if "xl/workbook.bin" in names:
            raise refusal(file, "binary workbooks (.xlsb) are not read; save it as .xlsx")
        if "[Content_Types].xml" in names or "content.xml" in names:
            if declares_entities(archive):
                raise refusal(file, _ENTITIES)
            yield UserFile(file, "ods" if "content.xml" in names else "xlsx", content)
        elif packed:
            raise refusal(file, "an archive inside an archive is not opened; unpack it first")
        else:
            for name, member in unpack(archive):
                yield from identify(f"{file}/{name}", member, packed=True)


def _kind_of(file: str, content: bytes) -> FileKind:
    if content.startswith(_COMPOUND_FILE):
        return _compound_kind(file, content)
    encoding = unicode_encoding(content) or "latin-1"
    head = content[:4096].decode(encoding, "replace").lstrip("\ufeff \t\r\n")
    if not head and len(content) <= 4096:
        raise refusal(file, "the file is empty")
    if _JSON_START.match(head) or file.lower().endswith(".json"):
        return "json"
    if head.startswith("ERMHDR"):
        return "xer"
    if head.startswith("<"):
        return _xml_kind(file, content.decode(encoding, "replace").lstrip("\ufeff \t\r\n"))
    control = _CONTROL.search(head.rstrip("\0"))
    if control and file.lower().endswith((".csv", ".tsv", ".txt")):
        line = head.count("\n", 0, control.start()) + 1
        raise refusal(file, f"line {line} has the control character {control[0]!r}; remove it")
    if control or head.startswith("%PDF"):
        raise refusal(file, f"this kind of file is not read; {_TAKEN}")
    return "csv"


def _compound_kind(file: str, content: bytes) -> FileKind:
    """Old Office files share one container; the names of their streams tell them apart."""

    def has_stream(name: str) -> bool:
        return name.encode("utf-16-le") + b"\0\0" in content

    if has_stream("EncryptedPackage"):
        raise refusal(file, "the file has a password; save it without one")
    if has_stream("TBkndTask") or file.lower().endswith((".mpp", ".mpt")):
        return "mpp"
    if has_stream("Workbook") or has_stream("Book"):
        return "xls"
    raise refusal(file, f"this kind of file is not read; {_TAKEN}")


def _xml_kind(file: str, text: str) -> FileKind:
    """Parses up to the root element only: entities are declared before it, or not at all."""

    def found_root(name: str, _attributes: object) -> None:
        raise _RootFoundError(name.rpartition(":")[2])

    def found_doctype(name: str, *_: object) -> None:
        if name.lower() == "html":
            raise _RootFoundError(name)
        raise refusal(file, _ENTITIES)

    parser = expat.ParserCreate()
    parser.StartElementHandler = found_root
    parser.StartDoctypeDeclHandler = found_doctype
    try:
        with contextlib.suppress(expat.ExpatError):
            parser.Parse(text, True)
    except _RootFoundError as root:
        if str(root) in _XML_ROOTS:
            return _XML_ROOTS[str(root)]
    raise refusal(
        file,
        "this is not Project XML, P6 XML or GanttProject's. "
        "If it opens as a spreadsheet, save it as .xlsx",
    )
