"""An import: planners' own files in, an instance out."""

from api_schemas.jobs.imports import ImportResult
from services.kinds.kind import Accepted, Ending, Export, Finished, Kind, Run, write_json
from services.kinds.uploads import Files, names_in, unbundle


def _read(bundled: bytes, _: float) -> Files:
    return unbundle(bundled)


def _accept(bundled: bytes, _: float) -> Accepted:
    return Accepted(", ".join(names_in(bundled)))


def _run(files: Files, run: Run) -> Ending:
    # The readers are loaded only by a slot that meets an import.
    from services.importing.reading import ImportStoppedError, import_files

    try:
        result = import_files(files, should_stop=run.monitor.should_stop)
    except ImportStoppedError:
        return Ending(complete=False)
    return Ending(result.model_dump_json(exclude_defaults=True).encode())


def _write_workbook(finished: Finished[ImportResult], _: Export) -> list[bytes]:
    from services.importing.template import write_template

    return [write_template(finished.instance, finished.result.incomplete_materials)]


IMPORT = Kind[Files, ImportResult](
    name="import",
    summary="Turn workbooks, CSV files and schedules into an instance.\n\n"
    "A worker reads the files, so faults in them fail the job, and are listed in its `error`.",
    body=None,
    read=_read,
    accept=_accept,
    run=_run,
    result=ImportResult,
    instance_of=lambda _, result: result.instance,
    formats={"json": write_json, "xlsx": _write_workbook},
    doing="Reading the files…",
    done="Files read",
)
