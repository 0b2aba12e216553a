"""The files named with -o."""

import os
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any

from api_schemas.jobs.formats import format_of, suffix_of
from pdsc.cli.exits import UsageError
from pdsc.cli.progress import activity
from pdsc.whole_file import write_whole
from services.kinds import FORMATS, AnyKind
from services.kinds.kind import Export, Finished

PLAIN = Export("json")
"""No flag that shapes a result was given."""


def check_outputs(
    outputs: Sequence[Path],
    inputs: Sequence[Path] = (),
    formats: Collection[str] = FORMATS,
) -> None:
    """Before the work, so that none is lost to a mistyped name."""
    for path in outputs:
        folder = path.resolve().parent
        if format_of(path) not in formats:
            reason = (
                f"its name must end in {' or '.join('.' + suffix_of(name) for name in formats)}"
            )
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


def check_options(outputs: Sequence[Path], kind: AnyKind, asked: Export) -> None:
    """Each flag in `asked` must bear on some output, and each output have the flags it needs."""
    formats = {"json", *map(format_of, outputs)}  # what is printed counts as JSON
    for option in asked.given():
        takers = kind.options.get(option, ())
        if not takers:
            raise UsageError(f"{_flag(option)} does not apply to this {kind.name}.")
        if formats.isdisjoint(takers):
            wanted = " or ".join(f"-o NAME.{suffix_of(name)}" for name in takers)
            raise UsageError(f"{_flag(option)} applies to none of the files named. Add {wanted}.")
    for path in outputs:
        if (needed := kind.required.get(format_of(path))) and needed not in asked.given():
            raise UsageError(f"Cannot save {path} without {_flag(needed)}.")
        if refusal := kind.refusal(export_for(path, kind, asked)):
            raise UsageError(f"Cannot save {path} with this {_flag(refusal[0])}. {refusal[1]}")


def export_for(path: Path, kind: AnyKind, asked: Export) -> Export:
    """The format that the file's name asks for, with those of the flags that apply to it."""
    name, given = format_of(path), asked.given()
    return Export(name, **{key: given[key] for key in given if name in kind.options.get(key, ())})


def save_result(
    outputs: Sequence[Path], kind: AnyKind, finished: Finished[Any], asked: Export = PLAIN
) -> None:
    """Write each file in the format that its name asks for."""
    for path in outputs:
        with activity(f"Writing {path}"):
            write_whole(path, kind.write(finished, export_for(path, kind, asked)))


def _flag(option: str) -> str:
    return "--" + option.replace("_", "-")
