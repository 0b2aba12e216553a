"""The files named with -o."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, cast

from api_schemas.instance import Instance
from api_schemas.plan.plan import Plan
from api_schemas.sweeps.sweep import SweepResult
from pdsc.cli import terminal
from pdsc.cli.exits import UsageError
from pdsc.cli.progress import activity
from pdsc.whole_file import write_whole

RESULT_FORMATS = ("json", "csv", "xlsx", "html")


def check_outputs(
    outputs: Sequence[Path],
    inputs: Sequence[Path] = (),
    formats: Sequence[str] = RESULT_FORMATS,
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
    return path.suffix[1:].lower()


def save_result(
    outputs: Sequence[Path],
    result: Plan | SweepResult,
    instance: Instance,
    table: str | None = None,
) -> None:
    for path in outputs:
        with activity(f"Writing {path}"):
            write_whole(path, _rendered(result, instance, format_of(path), table))


def _rendered(
    result: Plan | SweepResult, instance: Instance, name: str, table: str | None
) -> Iterable[bytes]:
    if name == "json":
        return [terminal.as_json(result)]
    from services import exporting as exports

    kind = cast(exports.ExportFormat, name)
    if isinstance(result, Plan):
        return [exports.export_plan(result, instance, kind, cast(Any, table))]
    return exports.export_sweep(result.model_copy(update={"rows": []}), result.rows, instance, kind)
