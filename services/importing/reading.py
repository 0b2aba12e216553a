"""From a planner's own files to a checked instance."""

from collections.abc import Callable, Sequence

from api_schemas.faults import Fault, InvalidInputError, Notice
from api_schemas.jobs.imports import ImportResult
from api_schemas.validation.reading import read_instance
from services.importing.archives import MAX_UNPACKED_BYTES
from services.importing.child import ImportStoppedError
from services.importing.combining import Parts, combine
from services.importing.findings import ImportFindings
from services.importing.formats import Source, identify
from services.importing.json_files import read_json
from services.importing.origins import Origin, describe, quote, refusal
from services.importing.records import Record, plain, pointers_by_origin, trace
from services.importing.schedules.reading import SCHEDULE_KINDS, read_schedule
from services.importing.tables.reading import find_tables

__all__ = ["ImportStoppedError", "import_files"]

MAX_FILES = 100


def import_files(
    files: Sequence[tuple[str, bytes]], *, should_stop: Callable[[], bool] | None = None
) -> ImportResult:
    """Read `(name, content)` pairs as one instance.

    Raises InvalidInputError with every fault and its place, or ImportStoppedError.
    """
    findings = ImportFindings()
    should_stop = should_stop or (lambda: False)
    parts = _read_parts(_sources(files, findings), findings, should_stop)
    findings.raise_faults()  # with a file unread, all that refers to it would seem wrong too
    document = combine(parts, Origin(", ".join(name for name, _ in files)), findings, should_stop)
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
    return ImportResult(instance=checked.instance, warnings=warnings)


def _sources(files: Sequence[tuple[str, bytes]], findings: ImportFindings) -> list[Source]:
    sources: list[Source] = []
    room = MAX_UNPACKED_BYTES
    for name, content in files:
        with findings.gathering():
            for source in identify(name, content):
                room -= len(source.content)
                if room < 0 or len(sources) == MAX_FILES:
                    limit = f"{MAX_FILES} files and {MAX_UNPACKED_BYTES // 2**20} MB"
                    raise refusal(name, f"too much at once: an import takes {limit}")
                sources.append(source)
    if not sources and not findings.faults:
        raise InvalidInputError([Fault(pointer="", detail="There is no file to import.")])
    return sources


def _read_parts(
    sources: list[Source], findings: ImportFindings, should_stop: Callable[[], bool]
) -> Parts:
    parts = Parts()
    read: dict[bytes, str] = {}
    for source in sources:
        if should_stop():
            raise ImportStoppedError
        if source.content in read:
            detail = f"the same as {quote(read[source.content])}, so not read again."
            findings.warn("file_ignored", detail, Origin(source.file))
            continue
        read[source.content] = source.file
        with findings.gathering():
            if source.kind == "json":
                if parts.instance is not None:
                    raise refusal(source.file, "an import takes one JSON instance; send only one")
                parts.instance = read_json(source)
            elif source.kind in SCHEDULE_KINDS:
                if parts.schedule is not None:
                    raise refusal(source.file, "an import takes one schedule; send only one")
                parts.schedule = read_schedule(source, findings, should_stop)
            else:
                parts.tables += find_tables(source, findings, should_stop)
    return parts


def _placed_fault(fault: Fault, origin: Origin) -> Fault:
    is_whole_file = origin.row is None and origin.task is None
    at = f"at {fault.pointer}: " if is_whole_file and fault.pointer else ""
    return origin.fault(at + fault.detail, fault.pointer)


def _placed_notice(notice: Notice, document: Record) -> Notice:
    origins = [trace(document, pointer) for pointer in notice.pointers]
    places = describe(o for o in origins if o.row is not None or o.task is not None)
    return notice.model_copy(update={"detail": f"{places}: {notice.detail}"}) if places else notice
