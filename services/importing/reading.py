"""From a planner's own files to a checked instance."""

from collections.abc import Callable, Sequence

from api_schemas.faults import Fault, InvalidInputError, Notice
from api_schemas.jobs.imports import ImportResult
from api_schemas.validation.reading import read_instance
from services.importing.archives import MAX_UNPACKED_BYTES
from services.importing.child import ImportStoppedError
from services.importing.combining import FileContents, combine
from services.importing.findings import ImportFindings
from services.importing.formats import UserFile, identify
from services.importing.json_files import read_json
from services.importing.origins import Origin, describe, quote, refusal
from services.importing.records import Record, plain, pointers_by_origin, trace
from services.importing.schedules.reading import SCHEDULE_KINDS, read_schedule
from services.importing.tables.reading import find_tables

__all__ = ["ImportStoppedError", "identify_files", "import_files"]

MAX_FILES = 100


def import_files(
    files: Sequence[tuple[str, bytes]], *, should_stop: Callable[[], bool] | None = None
) -> ImportResult:
    """Read `(name, content)` pairs as one instance.

    Raises InvalidInputError with every fault and its place, or ImportStoppedError.
    """
    findings = ImportFindings()
    should_stop = should_stop or (lambda: False)
    contents = _read_contents(identify_files(files, findings), findings, should_stop)
    findings.raise_faults()  # with a file unread, all that refers to it would seem wrong too
    document = combine(
        contents, Origin(", ".join(name for name, _ in files)), findings, should_stop
    )
    try:
        checked = read_instance(plain(document))
    except InvalidInputError as error:
        for fault in error.errors:
            origin = trace(document, fault.pointer)
            if not findings.has_refused(origin):
                findings.faults.append(_placed_fault(fault, origin))
        findings.raise_faults()
        raise
    findings.raise_faults()
    warnings = findings.notices(pointers_by_origin(document))
    warnings += (_placed_notice(notice, document) for notice in checked.warnings)
    return ImportResult(
        instance=checked.instance,
        warnings=warnings,
        incomplete_materials=findings.incomplete_materials,
    )


def identify_files(files: Sequence[tuple[str, bytes]], findings: ImportFindings) -> list[UserFile]:
    """Each file with its format, and each that a zip archive holds."""
    user_files: list[UserFile] = []
    room = MAX_UNPACKED_BYTES
    for name, content in files:
        with findings.gathering():
            for user_file in identify(name, content):
                room -= len(user_file.content)
                if room < 0 or len(user_files) == MAX_FILES:
                    limit = f"{MAX_FILES} files and {MAX_UNPACKED_BYTES // 2**20} MB"
                    raise refusal(name, f"too much at once: an import takes {limit}")
                user_files.append(user_file)
    if not user_files and not findings.faults:
        raise InvalidInputError([Fault(pointer="", detail="There is no file to import.")])
    return user_files


def _read_contents(
    user_files: list[UserFile], findings: ImportFindings, should_stop: Callable[[], bool]
) -> FileContents:
    contents = FileContents()
    read: dict[bytes, str] = {}
    for user_file in user_files:
        if should_stop():
            raise ImportStoppedError
        if user_file.content in read:
            detail = f"the same as {quote(read[user_file.content])}, so not read again."
            findings.warn("file_ignored", detail, Origin(user_file.name))
            continue
        read[user_file.content] = user_file.name
        with findings.gathering():
            if user_file.kind == "json":
                if contents.instance is not None:
                    raise refusal(
                        user_file.name, "an import takes one JSON instance; send only one"
                    )
                contents.instance = read_json(user_file)
            elif user_file.kind in SCHEDULE_KINDS:
                if contents.schedule is not None:
                    raise refusal(user_file.name, "an import takes one schedule; send only one")
                contents.schedule = read_schedule(user_file, findings, should_stop)
            else:
                contents.tables += find_tables(user_file, findings, should_stop)
    return contents


def _placed_fault(fault: Fault, origin: Origin) -> Fault:
    is_whole_file = origin.row is None and origin.task is None
    at = f"at {fault.pointer}: " if is_whole_file and fault.pointer else ""
    return origin.fault(at + fault.detail, fault.pointer)


def _placed_notice(notice: Notice, document: Record) -> Notice:
    origins = [trace(document, pointer) for pointer in notice.pointers]
    places = describe(o for o in origins if o.row is not None or o.task is not None)
    return notice.model_copy(update={"detail": f"{places}: {notice.detail}"}) if places else notice
