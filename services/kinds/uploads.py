"""Uploaded files, stored as one zip archive."""

import io
import zipfile
from collections.abc import Sequence
from pathlib import PureWindowsPath

Files = Sequence[tuple[str, bytes]]


def bundle(files: Files) -> bytes:
    """The files as one zip archive; the same files give the same bytes."""
    buffer, names = io.BytesIO(), set()
    with zipfile.ZipFile(buffer, "w") as archive:
        for number, (name, content) in enumerate(files, 1):
            archive.writestr(
                zipfile.ZipInfo(f"{number}/{name}" if name in names else name), content
            )
            names.add(name)
    return buffer.getvalue()


def unbundle(bundled: bytes) -> Files:
    """The files that `bundle` was given."""
    with zipfile.ZipFile(io.BytesIO(bundled)) as archive:
        return [(base_name(entry.filename), archive.read(entry)) for entry in archive.infolist()]


def names_in(bundled: bytes) -> list[str]:
    """Their names alone."""
    with zipfile.ZipFile(io.BytesIO(bundled)) as archive:
        return [base_name(name) for name in archive.namelist()]


def base_name(path: str) -> str:
    """Some browsers send a file's whole path, with either kind of slash."""
    name = "".join(filter(str.isprintable, PureWindowsPath(path).name))[-255:]
    return name if name.strip(". ") else "file"
