"""Starts the three parts, restarts one that dies, and stops them in order."""

import logging
import time
from collections.abc import Mapping
from contextlib import ExitStack
from typing import Any

from services.api.listening import check_can_listen
from services.embedded.program import valkey_program
from services.embedded.valkey import answers, reserve, run_valkey
from services.jobs.requirements import refuse_unusable
from services.logs import configure_logging
from services.processes.supervised import TICK_SECONDS, Child, StopSignal, describe_exit, stop_all
from services.settings import Settings, SetupError
from services.worker.main import run_worker

log = logging.getLogger(__name__)

# On top of the time that running work gets.
_EXIT_SECONDS = 10


def serve(settings: Settings, examples: Mapping[str, Any]) -> None:
    """Serve until SIGINT or SIGTERM. It forks, so call it from a process without other threads."""
    check_can_listen(settings)
    configure_logging(settings)
    stop, parts = StopSignal(), []
    with ExitStack() as cleanup:
        if settings.redis_url is None:
            if settings.redis_replicas:
                raise SetupError("The embedded server has no replicas. Unset PDSC_REDIS_REPLICAS.")
            socket_path = cleanup.enter_context(reserve(settings.data_dir))
            program = valkey_program()
            valkey = Child("pdsc redis", run_valkey, settings, program, socket_path)
            cleanup.callback(stop_all, [valkey], _EXIT_SECONDS)
            valkey.start_if_due()
            while not (answers(socket_path) or stop.received):
                if (code := valkey.collect()) is not None:
                    raise SetupError(
                        f"The embedded Redis server {describe_exit(code)}. "
                        f"See {settings.data_dir / 'redis.log'}."
                    )
                time.sleep(TICK_SECONDS / 10)
            log.info("Keeping jobs in %s, with %s", settings.data_dir, program)
            settings = settings.model_copy(update={"redis_url": f"unix://{socket_path}"})
            parts.append(valkey)
        else:
            refuse_unusable(settings)
        api = Child("pdsc api", _run_api, settings, examples)
        worker = Child("pdsc worker", run_worker, settings)
        parts += [api, worker]
        cleanup.callback(stop_all, [api, worker], settings.shutdown_seconds + _EXIT_SECONDS)
        while not stop.received:
            for part in parts:
                part.keep_running()
            time.sleep(TICK_SECONDS)


def _run_api(settings: Settings, examples: Mapping[str, Any]) -> None:
    # Loaded after the fork, so that only the API's process pays for the web framework.
    from services.api.server import run_api

    run_api(settings, examples)
