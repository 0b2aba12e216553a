"""`pdsc api`."""

import gc
import logging
import socket
from collections.abc import Mapping
from typing import Any

import uvicorn

from services.api.app import create_app
from services.api.context import Service
from services.api.listening import check_can_listen
from services.jobs.requirements import refuse_unusable
from services.logs import configure_logging
from services.processes.supervised import StopSignal
from services.settings import Settings

log = logging.getLogger(__name__)

# Longer than the idle timeout of the usual proxies, so that they are the ones to hang up.
_KEEP_ALIVE_SECONDS = 75
_MOST_HEADER_BYTES = 128 * 1024
_UPGRADE_WARNINGS = ("Unsupported upgrade request", "No supported WebSocket library")


class _Server(uvicorn.Server):
    def __init__(self, config: uvicorn.Config, service: Service) -> None:
        super().__init__(config)
        self._service = service

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup(sockets)
        gc.freeze()
        host = f"[{self.config.host}]" if ":" in self.config.host else self.config.host
        log.info("Listening on http://%s:%d", host, self.config.port)

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        # Those who wait for a job get their answer now, in place of a cut connection.
        self._service.endings.close()
        await super().shutdown(sockets)


def run_api(settings: Settings, examples: Mapping[str, Any]) -> None:
    """Serve HTTP until SIGINT or SIGTERM."""
    refuse_unusable(settings)
    service = Service(settings, examples)
    check_can_listen(settings)
    configure_logging(settings)
    logging.getLogger("uvicorn.error").addFilter(
        lambda record: not str(record.msg).startswith(_UPGRADE_WARNINGS)
    )
    config = uvicorn.Config(
        create_app(service),
        host=settings.host,
        port=settings.port,
        workers=1,
        # httptools loses the body of a request that offers an upgrade to HTTP/2, as Java's do.
        http="h11",
        h11_max_incomplete_event_size=_MOST_HEADER_BYTES,
        ws="none",
        log_config=None,
        access_log=False,
        server_header=False,
        timeout_keep_alive=_KEEP_ALIVE_SECONDS,
        timeout_graceful_shutdown=max(1, round(settings.shutdown_seconds)),
    )
    # Uvicorn raises the signal again once it has stopped; this makes that a clean exit.
    StopSignal()
    _Server(config, service).run()
