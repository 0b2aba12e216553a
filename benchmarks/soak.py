"""Mixed jobs under random kills, on loopback. Exits 1 if any is lost, doubled, stuck or wrong.

python -m benchmarks.soak [--jobs 2000] [--seed 1]
"""

import argparse
import random
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress

import psutil

from tests.faults import workloads
from tests.faults.deployment import PARTS, WORKERS
from tests.faults.integrator import Integrator
from tests.faults.processes import Processes

CLIENTS = 4
PAUSE_BETWEEN_JOBS = 0.3
SECONDS_BETWEEN_FAULTS = (2, 8)
SECONDS_TO_DRAIN = 600
CANCELLED_SHARE = 0.03


def draw_work(chance: random.Random, number: int) -> workloads.Work:
    draw = chance.random()
    if draw < 0.03:
        return workloads.hard_solve(time_limit=1)
    if draw < 0.08:
        return workloads.table_import(number)
    if draw < 0.20:
        return workloads.sweep(number, points=chance.choice([5, 50, 300]))
    return workloads.solve(number, padding=chance.choice([0, 0, 0, 100_000]))


def submit(integrator: Integrator, work: workloads.Work, cancel: bool) -> None:
    job_id = integrator.submit(work)
    time.sleep(PAUSE_BETWEEN_JOBS)
    if cancel:
        integrator.cancel(job_id)
    # If it has ended by now, the audit holds it to this end.
    integrator.job(job_id)


def strike(deployment: Processes, chance: random.Random) -> str:
    """Cause one fault, and name it."""
    worker = chance.choice(WORKERS)

    def kill_a_child() -> None:
        with suppress(IndexError, psutil.NoSuchProcess):  # a worker may be still starting
            chance.choice(deployment.processes(worker)[1:]).kill()

    def cut_off_a_worker() -> None:
        with deployment.cut_off(worker):
            time.sleep(chance.uniform(1, 20))

    faults = {
        "killed a worker's child": kill_a_child,
        "killed a worker": lambda: deployment.crash(worker),
        "killed the API": lambda: deployment.crash("api"),
        "killed Redis": lambda: deployment.crash("redis"),
        "killed everything": lambda: deployment.crash(*PARTS),
        "cut off a worker": cut_off_a_worker,
    }
    (name,) = chance.choices(list(faults), weights=[4, 3, 2, 3, 1, 1])
    faults[name]()
    return name


def soak(deployment: Processes, jobs: int, seed: int) -> list[str]:
    chance = random.Random(seed)
    integrator = Integrator(deployment.url)
    orders = [(draw_work(chance, n + 1), chance.random() < CANCELLED_SHARE) for n in range(jobs)]
    faults: Counter[str] = Counter()
    with ThreadPoolExecutor(CLIENTS) as clients:
        submissions = [clients.submit(submit, integrator, *order) for order in orders]
        while wait(submissions, timeout=chance.uniform(*SECONDS_BETWEEN_FAULTS)).not_done:
            faults[strike(deployment, chance)] += 1
            if any(each.done() and each.exception() for each in submissions):
                clients.shutdown(cancel_futures=True)
                break
    for submission in submissions:
        submission.result()

    breaches = integrator.audit(seconds=SECONDS_TO_DRAIN)
    ends = [integrator.job(job_id) for job_id in integrator.accepted if not breaches]
    show("Faults", faults)
    show("Jobs", Counter(f"{job['kind']} {job['status']}" for job in ends))
    show("Attempts", Counter(str(job["attempts"]) for job in ends))
    return breaches


def show(title: str, counts: Counter[str]) -> None:
    print(title, *(f"{count:7}  {name}" for name, count in sorted(counts.items())), sep="\n")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--folder", help="keep the logs and Redis's data in this empty folder")
    options = parser.parse_args()

    started = time.monotonic()
    with (
        tempfile.TemporaryDirectory(prefix="pdsc-soak-") as scratch,
        Processes(options.folder or scratch, {"PDSC_WORKERS": "1"}) as deployment,
    ):
        deployment.start(*PARTS)
        breaches = soak(deployment, options.jobs, options.seed)
    print(*breaches, sep="\n")
    seconds = time.monotonic() - started
    print(f"{options.jobs} jobs in {seconds:.0f} s: {len(breaches)} lost, doubled, stuck or wrong")
    return 1 if breaches else 0


if __name__ == "__main__":
    raise SystemExit(main())
