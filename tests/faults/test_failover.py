"""The primary changes under load, and nothing restarts."""

import time
from contextlib import closing, contextmanager

import pytest

from tests.faults import workloads
from tests.faults.deployment import PARTS, WORKERS
from tests.faults.integrator import PATIENCE_AT_START, Integrator, until
from tests.faults.load import under_load
from tests.faults.processes import Processes
from tests.redis_servers import watched_group

pytestmark = pytest.mark.slow

SETTINGS = {"PDSC_WORKERS": "1", "PDSC_THREADS": "1"}


@contextmanager
def solving(deployment, *parts):
    """An integrator whose long job must run through the block, which must lose nothing."""
    deployment.start(*parts)
    until(lambda: deployment.times_ready() >= len(WORKERS), seconds=PATIENCE_AT_START)
    integrator = Integrator(deployment.url)
    with closing(integrator.http):
        long_job = integrator.submit(workloads.hard_solve(time_limit=600))
        integrator.wait_for(long_job, status="running")
        yield integrator
        integrator.wait_for(long_job, status="running")
        integrator.cancel(long_job)
        assert integrator.audit() == []


def keep_working(integrator):
    for work in (workloads.solve(7), workloads.sweep(7, points=30)):
        # Ahead of the load's backlog, so that the time is the recovery's alone.
        integrator.wait_for_end(integrator.submit(work, priority=1), seconds=30)


def test_a_handover_that_leaves_connections_open_loses_nothing(tmp_path):
    with (
        Processes(tmp_path, SETTINGS) as deployment,
        solving(deployment, *PARTS) as integrator,
        under_load(integrator),
    ):
        deployment.fail_over()
        keep_working(integrator)


def test_with_sentinel_and_a_replica_to_wait_for_a_killed_primary_loses_nothing(tmp_path):
    with watched_group(tmp_path) as ((primary, *replicas), sentinels, url):
        settings = SETTINGS | {"PDSC_REDIS_URL": url, "PDSC_REDIS_REPLICAS": "1"}
        with (
            Processes(tmp_path, settings, relayed=False) as deployment,
            solving(deployment, "api", *WORKERS) as integrator,
            under_load(integrator),
        ):
            # The worst moment: for its last seconds, the primary has reached no replica.
            for replica in replicas:
                replica.client.config_set("masterauth", "wrong")
            primary.client.client_kill_filter(_type="replica")
            time.sleep(3)
            primary.kill()
            sentinels[0].kill()
            for replica in replicas:
                replica.client.config_set("masterauth", "hush")
            keep_working(integrator)
