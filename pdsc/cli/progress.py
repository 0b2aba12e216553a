"""Shows that work is going on: on a terminal only, and on standard error."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from rich import progress as bars

from api_schemas.jobs.job import Job, JobProgress
from api_schemas.plan.plan import SolveProgress
from pdsc.cli import terminal
from services.report.wording import amount

_WAITING_FOR = {
    "slot": "its turn",
    "compiler": "a worker to load the solver",
    "worker": "a worker; none is running",
}


def describe_place(job: Job) -> str:
    """Where a queued job stands, and why; nothing for any other."""
    place = f"number {job.queue_position:,} in line" if job.queue_position else ""
    cause = f"waiting for {_WAITING_FOR[job.waiting_for]}" if job.waiting_for else ""
    return ", ".join(filter(None, [place, cause]))


def describe_progress(progress: SolveProgress) -> str:
    """The figures that there are, on one line."""
    if isinstance(progress, JobProgress) and progress.total:
        return f"{progress.done or 0:,} of {progress.total:,} points"
    figures = {
        "best": amount(progress.best_total),
        "bound": amount(progress.lower_bound),
        "gap": "" if progress.gap is None else f"{progress.gap:.2%}",
        "simulated": "" if progress.simulated_share is None else f"{progress.simulated_share:.0%}",
    }
    return ", ".join(f"{name} {figure}" for name, figure in figures.items() if figure)


class Meter:
    """The bar and the figures of one piece of work."""

    def __init__(self, display: bars.Progress, label: str) -> None:
        self._display = display
        self._task = display.add_task(terminal.plain(label).plain, total=None, detail="")
        self._shown_at = 0.0

    def show(self, progress: SolveProgress) -> None:
        """Show the latest figures."""
        # A sweep reports thousands of times a second.
        if time.monotonic() < self._shown_at + 0.05:
            return
        self._shown_at = time.monotonic()
        self._display.update(self._task, detail=describe_progress(progress))
        if isinstance(progress, JobProgress):
            self._display.update(self._task, completed=progress.done, total=progress.total)

    def watch(self, job: Job) -> None:
        """Show a job's status, with its progress or its place in the queue."""
        self._display.update(self._task, description=job.status.capitalize())
        if job.progress and job.status != "queued":
            self.show(job.progress)
        else:
            self._display.update(self._task, detail=describe_place(job))


@contextmanager
def activity(label: str) -> Iterator[Meter]:
    """A meter for as long as the block runs."""
    display = bars.Progress(
        bars.TextColumn("{task.description}", markup=False),
        bars.BarColumn(bar_width=24),
        bars.TextColumn("{task.fields[detail]}", markup=False),
        bars.TimeElapsedColumn(),
        console=terminal.console(stderr=True),
        transient=True,
        redirect_stdout=False,
        refresh_per_second=5,
    )
    meter = Meter(display, label)
    if sys.stderr.isatty():
        with display:
            yield meter
    else:
        yield meter
