"""PyJobShop on CP-SAT, on a PSPLIB project: fixed durations, finish-to-start links, makespan."""

import time

from pyjobshop import Model, SolveStatus

from benchmarks.generators import Document
from benchmarks.outcome import Outcome


def solve(document: Document, *, seconds: float, threads: int) -> Outcome:
    started = time.perf_counter()
    model = Model()
    resources = {row["id"]: model.add_renewable(row["capacity"]) for row in document["resources"]}
    tasks = {row["id"]: model.add_task() for row in document["activities"]}
    for row in document["activities"]:
        uses = row.get("resources", [])
        held = [resources[use["resource"]] for use in uses]
        model.add_mode(tasks[row["id"]], held, row["duration"], [use["amount"] for use in uses])
        for link in row.get("predecessors", []):
            model.add_end_before_start(tasks[link["activity"]], tasks[row["id"]])
    result = model.solve(time_limit=seconds, display=False, num_workers=threads)
    proved = result.status == SolveStatus.OPTIMAL
    return Outcome(time.perf_counter() - started, result.objective, result.lower_bound, proved)
