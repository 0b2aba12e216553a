"""Importing a planner's own files in this process. The readers are loaded on first use."""

from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

import orjson

from api_schemas.jobs.imports import ImportResult

File = str | PathLike[str] | tuple[str, bytes]


def import_files(
    files: Iterable[File], *, mapping: Mapping[str, Any] | None = None
) -> ImportResult:
    """One instance from workbooks, CSV files and schedules: paths, or names with contents.

    `mapping` is what a mapping file holds; such a file may also be one of `files`.
    Raises `InvalidInputError`, whose `readings` say how each table was read.
    """
    from services.importing import reading

    return reading.import_files(named_files(files, mapping))


def named_files(
    files: Iterable[File], mapping: Mapping[str, Any] | None = None
) -> list[tuple[str, bytes]]:
    """Each file's name and content, and the mapping as one more."""
    named = [f if isinstance(f, tuple) else (Path(f).name, Path(f).read_bytes()) for f in files]
    if mapping is not None:
        named.append(("mapping.json", orjson.dumps({"mapping": [], **mapping})))
    return named
