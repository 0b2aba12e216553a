"""From a planner's own files to a checked instance."""

from collections.abc import Callable, Sequence

from api_schemas.collector import collector_paused
from api_schemas.faults import Fault, InvalidInputError, Notice
from api_schemas.jobs.imports import ImportResult
from api_schemas.validation.reading import read_instance
from services.importing.archives import MAX_UNPACKED_BYTES
from services.importing.child import ImportStoppedError
from services.importing.combining import FileContents, combine
from services.importing.doubts.asking import question_unread_columns
from services.importing.findings import ImportFindings
from services.importing.formats import UserFile, identify
from services.importing.json_files import parse_file, read_json
from services.importing.mapping import Mapping, is_mapping
from services.importing.origins import Origin, describe, quote, refusal
from services.importing.placing import place_faults
from services.importing.records import Record, plain, pointers_by_origin, trace
from services.importing.schedules.reading import SCHEDULE_KINDS, read_schedule
from services.importing.tables.listed_settings import read_settings
from services.importing.tables.reading import find_tables

__all__ = ["ImportStoppedError", "identify_files", "import_files"]

MAX_FILES = 100


def import_files(
    files: Sequence[tuple[str, bytes]], *, should_stop: Callable[[], bool] | None = None
) -> ImportResult:
    """Read `(name, content)` pairs as one instance. One of them may be a mapping.

    Raises InvalidInputError with every fault and how each table was read, or ImportStoppedError.
    """
    findings = ImportFindings()
    try:
        return _import(files, findings, should_stop or (lambda: False))
    except InvalidInputError as error:
        error.readings = findings.account.readings()
        raise


@collector_paused()
def _import(
    files: Sequence[tuple[str, bytes]], findings: ImportFindings, should_stop: Callable[[], bool]
) -> ImportResult:
    contents = _read_contents(identify_files(files, findings), findings, should_stop)
    question_unread_columns(contents.tables, findings)
    findings.raise_faults()  # with a file unread, all that refers to it would seem wrong too
    document = combine(
        contents, Origin(", ".join(name for name, _ in files)), findings, should_stop
    )
    try:
        checked = read_instance(plain(document))
    except InvalidInputError as error:
        place_faults(error.errors, document, contents.tables, findings)
        findings.raise_faults()
        raise
    findings.raise_faults()
    warnings = findings.notices(pointers_by_origin(document))
    warnings += (_placed_notice(notice, document) for notice in checked.warnings)
    return ImportResult(
        instance=checked.instance,
        warnings=warnings,
        incomplete_materials=findings.incomplete_materials,
        readings=findings.account.readings(),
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
    contents, distinct = FileContents(), _distinct(user_files, findings)
    mapping = _read_json_files(
        [each for each in distinct if each.kind == "json"], contents, findings
    )
    mapping.expect([user_file.name for user_file in distinct])
    if settings := mapping.settings_sheet():
        contents.tables.append(read_settings(settings, findings))
    for user_file in distinct:
        if should_stop():
            raise ImportStoppedError
        with findings.gathering():
            if user_file.kind in SCHEDULE_KINDS:
                if contents.schedule is not None:
                    raise refusal(user_file.name, "an import takes one schedule; send only one")
                contents.schedule = read_schedule(user_file, findings, should_stop)
            elif user_file.kind != "json":
                contents.tables += find_tables(user_file, mapping, findings, should_stop)
    mapping.warn_of_unused(findings)
    return contents


def _distinct(user_files: list[UserFile], findings: ImportFindings) -> list[UserFile]:
    distinct: dict[bytes, UserFile] = {}
    for user_file in user_files:
        if (first := distinct.setdefault(user_file.content, user_file)) is not user_file:
            detail = f"the same as {quote(first.name)}, so not read again."
            findings.warn("file_ignored", detail, Origin(user_file.name))
    return list(distinct.values())


def _read_json_files(
    user_files: list[UserFile], contents: FileContents, findings: ImportFindings
) -> Mapping:
    """Put the instance, if there is one, in `contents`, and return the mapping."""
    mapping = None
    for user_file in user_files:
        with findings.gathering():
            document = parse_file(user_file)
            if is_mapping(document) and mapping is None:
                mapping = Mapping(user_file.name, document)
            elif not is_mapping(document) and contents.instance is None:
                contents.instance = read_json(user_file.name, document)
            else:
                what = "mapping" if is_mapping(document) else "JSON instance"
                raise refusal(user_file.name, f"an import takes one {what}; send only one")
    return mapping or Mapping()


def _placed_notice(notice: Notice, document: Record) -> Notice:
    origins = [trace(document, pointer) for pointer in notice.pointers]
    places = describe(o for o in origins if o.row is not None or o.task is not None)
    return notice.model_copy(update={"detail": f"{places}: {notice.detail}"}) if places else notice
