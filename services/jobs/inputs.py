"""How a job's input is read, the same way when it is accepted and when it is run."""

import io
import zipfile
from collections.abc import Sequence
from pathlib import PureWindowsPath

from api_schemas.faults import Fault, InvalidInputError
from api_schemas.instance import Options
from api_schemas.sweeps.points import CheckedSweep, read_sweep
from api_schemas.validation.reading import CheckedInstance, read_instance

Files = Sequence[tuple[str, bytes]]

_DEFAULT_TIME_LIMIT = Options().time_limit


def instance_within(document: object, max_time_limit: float) -> CheckedInstance:
    return read_instance(_with_default_limit(document, max_time_limit))


def sweep_within(document: object, max_time_limit: float) -> CheckedSweep:
    if isinstance(document, dict) and "instance" in document:
        instance = _with_default_limit(document["instance"], max_time_limit)
        document = {**document, "instance": instance}
    return read_sweep(document)


def _with_default_limit(document: object, cap: float) -> object:
    """Under a cap below the usual time limit, an instance that names none gets the cap."""
    if cap >= _DEFAULT_TIME_LIMIT or not isinstance(document, dict):
        return document
    options = {} if document.get("options") is None else document["options"]
    if not isinstance(options, dict) or options.get("time_limit") is not None:
        return document
    return {**document, "options": {**options, "time_limit": cap}}


def check_time_limit(seconds: float, cap: float, pointer: str) -> None:
    if seconds > cap:
        detail = (
            f"This service allows a `time_limit` of at most {cap:g} seconds, not {seconds:g}. "
            "Ask for less, or have PDSC_MAX_TIME_LIMIT raised."
        )
        raise InvalidInputError([Fault(pointer=pointer, detail=detail)])


def bundle(files: Files) -> bytes:
    """An import's files as one zip archive; the same files give the same bytes."""
    buffer, names = io.BytesIO(), set()
    with zipfile.ZipFile(buffer, "w") as archive:
        for number, (name, content) in enumerate(files, 1):
            archive.writestr(
                zipfile.ZipInfo(f"{number}/{name}" if name in names else name), content
            )
            names.add(name)
    return buffer.getvalue()


def unbundle(bundled: bytes) -> Files:
    with zipfile.ZipFile(io.BytesIO(bundled)) as archive:
        return [(base_name(entry.filename), archive.read(entry)) for entry in archive.infolist()]


def base_name(path: str) -> str:
    """Some browsers send a file's whole path, with either kind of slash."""
    name = "".join(filter(str.isprintable, PureWindowsPath(path).name))[-255:]
    return name if name.strip(". ") else "file"
