"""Zip archives, among them .xlsx and .ods workbooks, checked before anything is unpacked."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import PurePosixPath
from xml.parsers import expat

from services.importing.origins import refusal

MAX_UNPACKED_BYTES = 256 * 2**20
MAX_MEMBERS = 2000


@contextmanager
def open_archive(file: str, content: bytes) -> Iterator[zipfile.ZipFile]:
    """The zip archive, refused if it is damaged or would unpack to too much."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            _check_size(file, archive.infolist())
            yield archive
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, UnicodeError, OSError):
        raise refusal(file, "the file is damaged or cut short; save or send it again") from None


def _check_size(file: str, members: list[zipfile.ZipInfo]) -> None:
    size = sum(member.file_size for member in members)
    if size > MAX_UNPACKED_BYTES or len(members) > MAX_MEMBERS:
        raise refusal(
            file,
            f"too large: it unpacks to {size / 2**20:,.0f} MB in {len(members):,} parts, and the "
            f"limit is {MAX_UNPACKED_BYTES // 2**20} MB in {MAX_MEMBERS:,}. "
            "Send only the tables that the plan needs",
        )
    if any(member.flag_bits & 1 for member in members):
        raise refusal(file, "the file has a password; save it without one")
    # Other methods are unpacked without a bound, whatever size the archive declares.
    if any(m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members):
        raise refusal(file, "the archive uses an unusual compression; pack it as an ordinary zip")


def declares_entities(archive: zipfile.ZipFile) -> bool:
    """Each XML part is parsed up to its root element, before which any entity is declared."""
    events: list[str] = []
    for member in archive.infolist():
        parser = expat.ParserCreate()
        parser.EntityDeclHandler = lambda *_: _halt(events, "entity")
        parser.StartElementHandler = lambda *_: _halt(events, "root")
        with archive.open(member) as part, suppress(expat.ExpatError, ValueError, LookupError):
            parser.ParseFile(part)
    return "entity" in events


def _halt(events: list[str], event: str) -> None:
    events.append(event)
    raise expat.ExpatError


def unpack(archive: zipfile.ZipFile) -> Iterator[tuple[str, bytes]]:
    """The files in it, without the hidden ones that desktops and Office add."""
    for member in archive.infolist():
        parts = PurePosixPath(member.filename).parts
        hidden = any(part.startswith((".", "~$", "__MACOSX", "Thumbs.db")) for part in parts)
        if not member.is_dir() and not hidden:
            with archive.open(member) as part:
                yield member.filename, part.read(member.file_size)
