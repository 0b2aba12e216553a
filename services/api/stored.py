"""Work on what a job has stored. It reads Redis itself, so that it can run in a helper process."""

import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import orjson

from api_schemas.jobs.job import Job
from api_schemas.sweeps.points import CheckedSweep
from api_schemas.sweeps.summary import summarize
from api_schemas.sweeps.sweep import SweepRow
from services.api.weights import Weight, weigh_files, weigh_json, weigh_rows
from services.jobs.database import Database
from services.jobs.rows import Rows
from services.jobs.store import JobStore
from services.kinds import kind_named
from services.kinds.kind import Export, Finished
from services.kinds.sweeps import SWEEP
from services.problems import ProblemError
from services.settings import Settings


def weigh_job(jobs: JobStore, owner: str, job: Job) -> Weight:
    """Of reading the job's input and its result."""
    kind = kind_named(job.kind)
    weight = (weigh_json if kind.body else weigh_files)(jobs.open_input(job))
    if kind.has_rows:
        return weight.plus(weigh_rows((job.progress and job.progress.done) or 0))
    return weight.plus(weigh_json(jobs.open_result(owner, job.id)[1]))


def sweep_point(settings: Settings, job: Job, index: int) -> bytes:
    """The instance behind one row, as JSON."""
    with _opened(settings) as (_, jobs):
        sweep = SWEEP.read(jobs.input_of(job), settings.max_time_limit)
    try:
        return orjson.dumps(sweep.document(index))
    except IndexError as error:
        raise ProblemError("not-found", str(error)) from error


def summarize_sweep(settings: Settings, job: Job) -> bytes:
    """All of an ended sweep's result but `next_offset` and `rows`, as JSON."""
    with _opened(settings) as (database, jobs):
        sweep = SWEEP.read(jobs.input_of(job), settings.max_time_limit)
        return _head(sweep, Rows(database, job.id))


def write_export(settings: Settings, owner: str, job: Job, export: Export, path: Path) -> None:
    """Write one file of the job's result. Call it only in a helper process."""
    # Writers' scratch files go beside it, where the API removes them if this process is killed.
    tempfile.tempdir = str(path.parent)
    kind = kind_named(job.kind)
    with _opened(settings) as (database, jobs), path.open("wb") as file:
        checked = kind.read(jobs.input_of(job), settings.max_time_limit)
        if kind.has_rows:
            rows = Rows(database, job.id)
            stored, parsed = _head(checked, rows), _parsed(rows)
        else:
            stored, parsed = jobs.get_with_result(owner, job.id)[1], iter(())
        result = kind.read_result(stored, checked, export)
        finished = Finished(result, kind.instance_of(checked, result), parsed)
        file.writelines(kind.write(finished, export))


@contextmanager
def _opened(settings: Settings) -> Iterator[tuple[Database, JobStore]]:
    with closing(Database(settings.required_redis_url())) as database:
        yield database, JobStore(database, settings)


def _parsed(rows: Rows) -> Iterator[SweepRow]:
    return map(SweepRow.model_validate_json, rows)


def _head(sweep: CheckedSweep, rows: Rows) -> bytes:
    """Worked out once, by its first reader."""
    if not (head := rows.head()):
        result = sweep.head(summarize(sweep.axes, _parsed(rows)))
        head = result.model_dump_json(exclude={"next_offset", "rows"}).encode()
        rows.keep_head(head)
    return head
