"""Things to submit, and ways to look at the answers."""

import os
import signal
from contextlib import contextmanager

from pdsc.examples import load_examples
from tests.faults.workloads import hard_solve
from tests.stack import PATIENCE, wait_until

WAIT = {"Prefer": f"wait={PATIENCE}"}
# The paper's case 1.
CASE_TOTAL = 145


def case():
    return load_examples()["paper-case-1"]


def endless():
    """A solve that runs until it is stopped."""
    return hard_solve(time_limit=3 * PATIENCE).request["json"]


def due_sweep(last_due):
    axis = {"path": "project_types/*/due", "range": {"start": 0, "stop": last_due}}
    return {"instance": case(), "axes": [axis]}


def heat_pumps(**options):
    """A simulation in which a house is on time just if it finds the one pump in stock."""
    instance = {
        "name": "Pumps",
        "project_types": [{"id": "house", "rate": 0.1, "due": 5, "delay_penalty": 9}],
        "materials": [{"id": "pump", "lead_time": 10, "holding_cost": 4}],
        "activities": [{"id": "install", "duration": 5, "materials": [{"material": "pump"}]}],
        "options": options,
    }
    plan = {
        "materials": [{"id": "pump", "service_time": 0, "base_stock": 1}],
        "activities": [{"id": "install", "duration": 5}],
    }
    return {"instance": instance, "plan": plan}


def problem_kind(response):
    assert response.headers["content-type"] == "application/problem+json", response.text
    assert response.json()["status"] == response.status_code
    return response.status_code, response.json()["type"].removeprefix("urn:pdsc:problem:")


@contextmanager
def submitted(stack, document, path="/v1/solves"):
    """A job that is deleted afterwards, so that it holds up no other test."""
    job_id = stack.submit(document, path)
    try:
        yield job_id
    finally:
        stack.http.delete(f"/v1/jobs/{job_id}")


@contextmanager
def paused(stack, part):
    pids = wait_until(lambda: stack.pids(part))
    for pid in pids:
        os.kill(pid, signal.SIGSTOP)
    try:
        yield
    finally:
        for pid in pids:
            os.kill(pid, signal.SIGCONT)
