"""Writes the data folder of the current stored format: one job in each state.

Run it once for each new format, and never again for a released one:

    python -m tests.services.embedded.write_data_folder
"""

import shutil
from pathlib import Path

import psutil
import redis

from services.jobs.claims import Claims
from services.jobs.database import Database
from services.jobs.record import FORMAT
from services.jobs.rows import Batch, Rows
from tests.services.work import WAIT, case, due_sweep, paused
from tests.stack import Stack, wait_until

FOLDERS = Path(__file__).with_name("data_folders")
KEY = "fixture-key"


def write(stack):
    stack.http.headers["X-API-Key"] = KEY
    database = Database(stack.redis_url)
    lost_worker = Claims(database, lease_seconds=1)

    stack.wait(stack.submit(case() | {"name": "solved"}, headers={"Idempotency-Key": "once"}))
    swept = stack.wait(stack.submit(due_sweep(23) | {"name": "swept"}, "/v1/sweeps"))["id"]
    for name, lead_time in (("imported.csv", "9"), ("failed.csv", "soon")):
        table = f"id,lead_time,holding_cost\nbolt,{lead_time},1\n"
        stack.http.post("/v1/imports", files={"files": (name, table)}, headers=WAIT)

    with paused(stack, "worker"), paused(stack, "keeper"):
        for pid in stack.pids("solves") + stack.pids("sweeps"):
            psutil.Process(pid).kill()
        cancelled = stack.submit(case() | {"name": "cancelled"})
        stack.http.post(f"/v1/jobs/{cancelled}/cancel")
        stack.submit(case() | {"name": "running"})
        lost_worker.claim("solves", "lost/1", 1)
        stack.submit(case() | {"name": "queued"})
        stack.submit(due_sweep(23) | {"name": "half swept"}, "/v1/sweeps")
        rows = list(Rows(database, swept))
        first, second = (lost_worker.claim("sweeps", "lost/2", n) for n in (1, 2))
        lost_worker.save_rows(first, Batch(0, rows[:2]))
        lost_worker.complete(first)
        lost_worker.save_rows(second, Batch(2, rows[2:3]))

        with redis.Redis.from_url(stack.redis_url) as client:
            # These name this machine. Rewriting takes them out of the history too.
            client.delete("pdsc:workers", *client.keys("pdsc:holder:*"))
            client.bgrewriteaof()
            wait_until(
                lambda: (
                    len(list(stack.data_dir.glob("appendonlydir/*"))) == 3
                    and not client.info("persistence")["aof_rewrite_in_progress"]
                )
            )
        shutil.copytree(
            stack.data_dir / "appendonlydir", FOLDERS / f"format-{FORMAT}" / "appendonlydir"
        )


if __name__ == "__main__":
    with Stack(api_keys=f"erp:{KEY}", retention_days=100_000) as stack:
        write(stack)
