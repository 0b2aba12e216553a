"""An estimate: records of what happened in, lead times, rates and durations out."""

from collections.abc import Iterator

from api_schemas.estimates import Estimates
from api_schemas.instance import Instance
from services.exporting.csv_file import write_csv
from services.exporting.estimate_tables import estimate_tables
from services.exporting.workbook import write_workbook
from services.kinds.imports import IMPORT
from services.kinds.kind import Button, Ending, Export, Finished, Kind, Run, write_json
from services.kinds.uploads import Files


def _run(files: Files, run: Run) -> Ending:
    from services.history.estimating import estimate_from_files
    from services.importing.child import ImportStoppedError

    try:
        result = estimate_from_files(files, should_stop=run.monitor.should_stop)
    except ImportStoppedError:
        return Ending(complete=False)
    return Ending(result.model_dump_json().encode())


def _write(finished: Finished[Estimates], export: Export) -> Iterator[bytes]:
    tables = estimate_tables(finished.result)
    return write_csv(next(tables)) if export.format == "csv" else write_workbook(tables)


ESTIMATE = Kind[Files, Estimates](
    name="estimate",
    summary="Estimate lead times, rates and durations from files of history.\n\n"
    "Files without history are imported as an instance, which comes back with the estimates in "
    "it. A mapping among the files names columns, and sets `Time unit` and `Date order`.",
    body=None,
    read=IMPORT.read,
    accept=IMPORT.accept,
    run=_run,
    result=Estimates,
    instance_of=lambda _, result: result.instance or Instance(),
    formats={"json": write_json, "csv": _write, "xlsx": _write},
    doing="Reading the history…",
    done="Estimated",
    buttons=[Button("Workbook", Export("xlsx")), Button("JSON", Export("json"))],
)
