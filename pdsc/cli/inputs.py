"""From the files named on the command line to an instance."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from api_schemas.faults import Notice
from api_schemas.jobs.imports import ImportResult
from api_schemas.limits import MAX_BODY_BYTES
from api_schemas.validation.reading import parse_json
from pdsc.cli.exits import UsageError
from pdsc.cli.progress import activity
from pdsc.cli.reading_view import show_readings
from pdsc.client import Client
from pdsc.files import import_files


def read_json(path: Path) -> Any:
    """The document in a file, or on standard input for `-`."""
    return parse_json(_read(path))


def read_named(paths: Sequence[Path]) -> list[tuple[str, bytes]]:
    """Each file's name and content."""
    return [(path.name, _read(path)) for path in paths]


def read_files(paths: Sequence[Path], client: Client | None = None) -> tuple[Any, list[Notice]]:
    """An instance's document, and what reading it warned of. With a client, the service reads."""
    document, imported = import_named(read_named(paths), client)
    if imported is None:
        return document, []
    show_readings(imported.readings, whole=False)
    return document, imported.warnings


def import_named(
    files: list[tuple[str, bytes]], client: Client | None
) -> tuple[Any, ImportResult | None]:
    """An instance's document, and the import that made it, unless it is a lone JSON file."""
    if len(files) == 1 and _is_json(*files[0]):
        return parse_json(files[0][1]), None
    with activity("Reading the files"):
        imported = (client.import_files if client else import_files)(files)
    return imported.instance.model_dump(exclude_defaults=True), imported


def each_once(imported: list[Notice], later: list[Notice]) -> list[Notice]:
    """An import has checked its instance already, and its warnings also name the rows."""
    told = {notice.code for notice in imported}
    return imported + [notice for notice in later if notice.code not in told]


def with_options(document: Any, **options: object) -> Any:
    """The instance with the options that were typed. A malformed one is left for the checks."""
    given = {name: value for name, value in options.items() if value is not None}
    if not (given and isinstance(document, dict)):
        return document
    own = document.get("options") or {}
    return document | {"options": own | given} if isinstance(own, dict) else document


def _read(path: Path) -> bytes:
    try:
        if str(path) == "-":
            content = sys.stdin.buffer.read(MAX_BODY_BYTES + 1)
        else:
            with path.open("rb") as file:
                content = file.read(MAX_BODY_BYTES + 1)
    except IsADirectoryError:
        raise UsageError(f"{path} is a folder. Name the files in it: {path / '*'}") from None
    except OSError as error:
        raise UsageError(f"Cannot read {path}: {error.strerror}.") from None
    if len(content) > MAX_BODY_BYTES:
        raise UsageError(f"{path} is larger than the limit of {MAX_BODY_BYTES >> 20} MiB.")
    return content


def _is_json(name: str, content: bytes) -> bool:
    start = content[:1024].lstrip(b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n")
    return name.lower().endswith(".json") or start.startswith(b"{") or (name == "-" and not start)
