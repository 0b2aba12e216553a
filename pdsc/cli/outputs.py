"""The files named with -o."""

import os
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any

from pdsc.cli.exits import UsageError
from pdsc.cli.progress import activity
from pdsc.whole_file import write_whole
from services.kinds import FORMATS, AnyKind
from services.kinds.kind import Export, Finished


def check_outputs(
    outputs: Sequence[Path],
    inputs: Sequence[Path] = (),
    formats: Collection[str] = FORMATS,
    table: str | None = None,
) -> None:
    """Before the work, so that none is lost to a mistyped name."""
    for path in outputs:
        folder = path.resolve().parent
        if format_of(path) not in formats:
            reason = f"its name must end in {' or '.join('.' + name for name in formats)}"
        elif path.is_dir():
            reason = "it is a folder"
        elif not folder.is_dir():
            reason = f"there is no folder {path.parent}"
        elif not os.access(folder, os.W_OK):
            reason = "you may not write in its folder"
        elif path.exists() and any(given.exists() and given.samefile(path) for given in inputs):
            reason = "it is an input, and would be lost"
        else:
            continue
        raise UsageError(f"Cannot save {path}: {reason}.")
    if table and "csv" not in map(format_of, outputs):
        raise UsageError("--table picks the table of a CSV file. Add -o NAME.csv.")


def format_of(path: Path) -> str:
    """The format that a file's name asks for."""
    return path.suffix[1:].lower()


def save_result(
    outputs: Sequence[Path], kind: AnyKind, finished: Finished[Any], table: Any = None
) -> None:
    """Write each file in the format that its name asks for."""
    for path in outputs:
        export = Export(format_of(path), table if format_of(path) == "csv" else None)
        with activity(f"Writing {path}"):
            write_whole(path, kind.write(finished, export))
