"""Three owners' jobs of every kind under random kills and a failover, on loopback.

Exits 1 if any is lost, doubled, stuck or wrong.

    python -m benchmarks.soak [--jobs 2000] [--seed 1]
"""

import argparse
import random
import tempfile
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress

import psutil

from services.kinds import KINDS
from tests.faults import workloads
from tests.faults.deployment import PARTS, WORKERS
from tests.faults.integrator import PATIENCE_AT_START, Integrator, until
from tests.faults.processes import Processes

CLIENTS = 16
# Each with its share of the jobs.
OWNERS = {"erp": 6, "shop": 3, "planner": 1}
# Paced by jobs, not by the clock, so that a slow machine meets as many faults as a fast one.
JOBS_BETWEEN_FAULTS = (20, 100)
STUCK_AFTER_SECONDS = 300
CANCELLED_SHARE = 0.03


def draw_work(chance: random.Random, number: int) -> workloads.Work:
    draw = chance.random()
    if draw < 0.01:
        return workloads.hard_solve(time_limit=1)
    if draw < 0.06:
        return workloads.table_import(number)
    if draw < 0.16:
        return workloads.sweep(number, points=chance.choice([3, 30, 100]))
    if draw < 0.21:
        return workloads.simulation(number)
    if draw < 0.24:
        return workloads.estimate(number)
    return workloads.solve(number, padding=chance.choice([0, 0, 0, 100_000]))


def see_through(integrator: Integrator, work: workloads.Work, priority: int, cancel: bool) -> None:
    job_id = integrator.submit(work, priority=priority)
    if cancel:
        integrator.cancel(job_id)
    integrator.wait_for_end(job_id, seconds=STUCK_AFTER_SECONDS)


def strike(deployment: Processes, chance: random.Random) -> str:
    """Cause one fault, and name it."""
    worker = chance.choice(WORKERS)

    def kill_a_child() -> None:
        with suppress(IndexError, psutil.NoSuchProcess):  # a worker may be still starting
            chance.choice(deployment.processes(worker)[1:]).kill()

    def cut_off(seconds: float) -> None:
        with deployment.cut_off(worker):
            time.sleep(seconds)

    partition = threading.Thread(target=cut_off, args=[chance.uniform(1, 30)], daemon=True)

    faults = {
        "killed a worker's child": kill_a_child,
        "killed a worker": lambda: deployment.crash(worker),
        "killed the API": lambda: deployment.crash("api"),
        "killed Redis": lambda: deployment.crash("redis"),
        "killed everything": lambda: deployment.crash(*PARTS),
        "cut off a worker": partition.start,
    }
    (name,) = chance.choices(list(faults), weights=[4, 3, 2, 3, 1, 1])
    faults[name]()
    return name


def soak(deployment: Processes, jobs: int, seed: int) -> list[str]:
    chance = random.Random(seed)
    owners = [Integrator(deployment.url, owner) for owner in OWNERS]
    orders = [
        (owner, draw_work(chance, number), chance.randint(0, 1), chance.random() < CANCELLED_SHARE)
        for number, owner in enumerate(chance.choices(owners, list(OWNERS.values()), k=jobs), 1)
    ]
    faults: Counter[str] = Counter()
    with ThreadPoolExecutor(CLIENTS) as clients:
        calls = [clients.submit(see_through, *order) for order in orders]
        next_fault = chance.randint(*JOBS_BETWEEN_FAULTS)
        for ended, call in enumerate(as_completed(calls), 1):
            if call.exception():
                clients.shutdown(cancel_futures=True)
                breaches = [breach for owner in owners for breach in owner.audit(seconds=0)]
                return [f"a client gave up: {call.exception()!r}", *breaches]
            if ended == jobs // 2:
                deployment.fail_over()
                faults["failed over"] += 1
            if ended == next_fault:
                fault = strike(deployment, chance)
                print(f"After {ended} jobs: {fault}", flush=True)
                faults[fault] += 1
                next_fault += chance.randint(*JOBS_BETWEEN_FAULTS)

    if breaches := [breach for owner in owners for breach in owner.audit()]:
        return breaches
    ends = [owner.job(job_id) for owner in owners for job_id in owner.accepted]
    show("Faults", faults)
    show("Jobs", Counter(f"{job['kind']} {job['status']}" for job in ends))
    show("Attempts", Counter(str(job["attempts"]) for job in ends))
    show("Owners", Counter(job["owner"] for job in ends))
    return [f"never tried: {kind}" for kind in KINDS.keys() - {job["kind"] for job in ends}]


def show(title: str, counts: Counter[str]) -> None:
    print(title, *(f"{count:7}  {name}" for name, count in sorted(counts.items())), sep="\n")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--folder", help="keep the logs and Redis's data in this empty folder")
    options = parser.parse_args()

    keys = ",".join(f"{owner}:{owner}-key" for owner in OWNERS)
    settings = {"PDSC_WORKERS": "1", "PDSC_API_KEYS": keys}
    started = time.monotonic()
    with (
        tempfile.TemporaryDirectory(prefix="pdsc-soak-") as scratch,
        Processes(options.folder or scratch, settings) as deployment,
    ):
        deployment.start(*PARTS)
        until(lambda: deployment.times_ready() >= len(WORKERS), seconds=PATIENCE_AT_START)
        breaches = soak(deployment, options.jobs, options.seed)
    print(*breaches, sep="\n")
    seconds = time.monotonic() - started
    print(f"{options.jobs} jobs in {seconds:.0f} s: {len(breaches)} lost, doubled, stuck or wrong")
    return 1 if breaches else 0


if __name__ == "__main__":
    raise SystemExit(main())
