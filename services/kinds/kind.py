"""What a kind of job is made of."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from datetime import date
from typing import Any, Generic, NamedTuple, Protocol, TypeVar, get_args

from pydantic import BaseModel

from api_schemas.instance import Instance
from api_schemas.jobs.job import JobKind
from api_schemas.plan.plan import PlanStatus, SolveProgress
from api_schemas.sweeps.sweep import SweepRow
from services.exporting import PlanTable

Checked = TypeVar("Checked")
Result = TypeVar("Result", bound=BaseModel)


class Accepted(NamedTuple):
    """What a job's record says of its input."""

    name: str | None
    points: int = 1
    chunk_size: int = 1


class Monitor(Protocol):
    """Whoever waits for a run. None of these calls blocks."""

    def should_stop(self) -> bool:
        """Whether to end now, with what there is."""

    def report(self, progress: SolveProgress) -> None:
        """Tell how far the run has come."""

    def checkpoint(self, so_far: "Ending") -> None:
        """Keep a result, whose progress has a `best_total`, to stand in if the run never ends."""

    def add_row(self, row: SweepRow) -> None:
        """Keep the row of the next point."""

    def expect_within(self, seconds: float) -> None:
        """Tell how long the next step may take, so that a hang can be told from it."""


class Run(NamedTuple):
    """One worker's turn at a job. `points` are those of a sweep that it is to solve."""

    monitor: Monitor
    threads: int
    points: range


class Ending(NamedTuple):
    """How a run ended. Unless it is `complete`, the rest is offered to the workers again."""

    result: bytes = b""
    progress: SolveProgress | None = None
    complete: bool = True
    outcome: PlanStatus | None = None


@dataclass(frozen=True, slots=True)
class Export:
    """Which file of a result is wanted. Each field is a query parameter and a flag of its name."""

    format: str
    table: PlanTable | None = None
    confirmed: date | None = None
    project_type: str | None = None
    warehouse: str | None = None

    def given(self) -> dict[str, Any]:
        """The fields that are set, but for the format."""
        fields = asdict(self).items()
        return {name: value for name, value in fields if name != "format" and value is not None}


@dataclass(frozen=True, slots=True)
class Finished(Generic[Result]):
    """What a file is written from. A sweep's `rows` are apart, and can be read only once."""

    result: Result
    instance: Instance
    rows: Iterable[SweepRow] = ()


class Button(NamedTuple):
    """A download that the web page offers."""

    label: str
    export: Export


Writer = Callable[[Finished[Result], Export], Iterable[bytes]]


@dataclass(frozen=True, kw_only=True)
class Kind(Generic[Checked, Result]):
    """A kind of job: its input, its run, its result and that result's formats."""

    name: JobKind
    summary: str
    """What `POST /v1/{name}s` does, for the OpenAPI document."""
    body: type[BaseModel] | None
    """The model of its JSON body. None for uploaded files, which are stored as a zip archive."""
    read: Callable[[bytes, float], Checked]
    """Checks the stored input, given the service's longest time limit."""
    accept: Callable[[bytes, float], Accepted]
    """Likewise, at submission: raises `InvalidInputError` for what must not be queued."""
    run: Callable[[Checked, Run], Ending]
    result: type[Result]
    instance_of: Callable[[Checked, Result], Instance]
    """The instance that its files are about."""
    formats: Mapping[str, Writer[Result]]
    options: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """For each further field of `Export` that it takes, the formats to which that applies."""
    required: Mapping[str, str] = field(default_factory=dict)
    """For a format that cannot do without one of those fields, that field."""
    lean_readers: Mapping[str, Callable[[bytes, Checked], Result]] = field(default_factory=dict)
    """For a format that shows only a part of a large result, how to read just that part."""
    tables: Sequence[str] = get_args(PlanTable)
    """What `table` may be, if it takes that."""
    has_rows: bool = False
    """Its points are solved in chunks, and its result is stored as their rows."""
    doing: str
    done: str
    """What the web page says while it runs, and afterwards."""
    buttons: Sequence[Button] = ()

    def refusal(self, export: Export) -> tuple[str, str] | None:
        """The field of `export` that does not apply to this kind and why, if there is one."""
        if export.format not in self.formats:
            return "format", f"This {self.name}'s result comes as {_either(self.formats)}."
        if (needed := self.required.get(export.format)) and needed not in export.given():
            return needed, f"It is needed for `{export.format}`."
        for option in export.given():
            formats = self.options.get(option, ())
            if export.format not in formats:
                where = f"only to {_either(formats)}" if formats else f"to no {self.name}"
                return option, f"It applies {where}."
        if export.table and export.table not in self.tables:
            return "table", f"Give {_either(self.tables)} for this {self.name}, or leave it out."
        return None

    def read_result(self, stored: bytes, checked: Checked, export: Export) -> Result:
        """As much of the stored result as the file needs."""
        reader = self.lean_readers.get(export.format)
        return reader(stored, checked) if reader else self.result.model_validate_json(stored)

    def write(self, finished: Finished[Result], export: Export) -> Iterable[bytes]:
        """The file, in pieces."""
        return self.formats[export.format](finished, export)


def write_json(finished: Finished[Result], _: Export) -> list[bytes]:
    """The result as it is, on one line."""
    return [finished.result.model_dump_json().encode() + b"\n"]


def _either(formats: Iterable[str]) -> str:
    return " or ".join(f"`{name}`" for name in formats)
