"""One timed solve. It uses only what every released pdsc has, so that it can time any commit.

Run as a module, it answers each pickled request on its input with an `Outcome` on its output.
"""

import pickle
import sys
import time

import pdsc
from api_schemas.instance import Options
from benchmarks.generators import Document
from benchmarks.outcome import Outcome

UNSIMULATED = {"simulate": False} if "simulate" in Options.model_fields else {}


def timed_solve(document: Document, options: Document, threads: int) -> Outcome:
    """The whole `pdsc.solve` call, from dict to Plan, without a simulation."""
    plans = []

    def note(progress) -> None:
        if progress.best_total is not None:
            plans.append((time.perf_counter() - started, progress.best_total))

    document = document | {"options": options | UNSIMULATED}
    started = time.perf_counter()
    plan = pdsc.solve(document, on_progress=note, threads=threads)
    seconds = time.perf_counter() - started
    if plan.cost is None:
        return Outcome(seconds)
    return Outcome(seconds, plan.cost.total, plan.lower_bound, plan.status == "optimal", plans)


def _serve() -> None:
    import solver_core

    def answer(value: object) -> None:
        pickle.dump(value, sys.stdout.buffer)
        sys.stdout.flush()

    solver_core.warm_up()
    answer(solver_core.__file__)
    while sys.stdin.buffer.peek():
        answer(timed_solve(*pickle.load(sys.stdin.buffer)))


if __name__ == "__main__":
    _serve()
