"""Every drill runs twice: on processes (marker `slow`) and on the compose stack (`containers`)."""

import pytest

from tests.faults.deployment import PARTS, WORKERS
from tests.faults.integrator import ENDED, PATIENCE_AT_START, Integrator, until
from tests.faults.processes import Processes

# Limits low enough to reach. The lease and every other time keep their defaults.
SETTINGS = {
    "PDSC_WORKERS": "1",
    "PDSC_THREADS": "1",
    "PDSC_WORKER_MEMORY_MB": "600",
    "PDSC_REDIS_MEMORY_MB": "16",
    "PDSC_MAX_QUEUED_JOBS": "40",
}


@pytest.fixture(
    scope="package",
    params=[
        pytest.param("processes", marks=pytest.mark.slow),
        pytest.param("containers", marks=pytest.mark.containers),
    ],
)
def running(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param)
    if request.param == "processes":
        deployment = Processes(folder, SETTINGS)
    else:
        # Imported late: `make test` collects this file without the container libraries.
        from tests.containers.compose import ComposeStack, build_image

        build_image()
        deployment = ComposeStack(folder, SETTINGS)
    with deployment:
        deployment.start(*PARTS)
        until(lambda: deployment.times_ready() >= len(WORKERS), seconds=PATIENCE_AT_START)
        yield deployment


@pytest.fixture
def deployment(running):
    """All parts up, whatever the drill before left behind."""
    running.start(*PARTS)
    yield running
    # pytest shows these only for a drill that failed.
    for part in PARTS:
        print(f"--- {part}", *running.log(part).splitlines()[-25:], sep="\n")


@pytest.fixture
def integrator(deployment):
    caller = Integrator(deployment.url)
    until(lambda: caller.metric("pdsc_workers") >= len(WORKERS))
    yield caller
    deployment.start(*PARTS)
    for job_id in caller.accepted:
        if caller.job(job_id)["status"] not in ENDED:
            caller.cancel(job_id)
    caller.audit()
    caller.http.close()
