"""`pdsc worker`."""

import os

from setproctitle import setproctitle

from services.jobs.requirements import refuse_unusable
from services.logs import configure_logging
from services.processes.supervised import StopSignal
from services.settings import Settings, SetupError


def run_worker(settings: Settings) -> None:
    """Work until SIGINT or SIGTERM. It forks, so call it from a process without other threads."""
    refuse_unusable(settings)
    if settings.health_file and not os.access(settings.health_file.parent, os.W_OK):
        raise SetupError(
            f"PDSC_HEALTH_FILE is in {settings.health_file.parent}, which is not writable."
        )
    authorities = os.environ.get("SSL_CERT_FILE")
    if settings.webhook_hosts and authorities and not os.access(authorities, os.R_OK):
        raise SetupError(f"SSL_CERT_FILE names {authorities}, which webhook calls cannot read.")
    stop = StopSignal()
    setproctitle("pdsc worker")
    configure_logging(settings)
    # NumPy's own thread pool would not survive the fork, and would crowd the slots' cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from services.worker.supervisor import Supervisor

    Supervisor(settings).run(stop)
