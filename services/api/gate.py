"""What every request passes: an id, the guard, a log line, the metrics, and a last resort."""

import logging
import re
import time
import uuid

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from services.api.context import Service
from services.api.errors import problem_response
from services.api.guard import foreign_request
from services.logs import log_context
from services.problems import problem

log = logging.getLogger(__name__)

_USABLE_ID = re.compile(r"[\w.:-]{1,100}", re.ASCII)
_PROBES = {"/healthz", "/readyz", "/metrics"}


class Gate:
    """The outermost middleware."""

    def __init__(self, app: ASGIApp, service: Service) -> None:
        self._app = app
        self._service = service

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        headers, started, status = Headers(scope=scope), time.perf_counter(), 0
        request_id = headers.get("x-request-id", "")
        if not _USABLE_ID.fullmatch(request_id):
            request_id = uuid.uuid4().hex

        async def stamp(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status, sent = message["status"], MutableHeaders(scope=message)
                sent["x-request-id"] = request_id
                sent.setdefault("x-content-type-options", "nosniff")
                if scope["path"].startswith("/v1/"):
                    sent.setdefault("cache-control", "no-store")
            await send(message)

        with log_context(request_id=request_id):
            refusal = foreign_request(scope["method"], headers, self._service.settings)
            try:
                await (problem_response(refusal) if refusal else self._app)(scope, receive, stamp)
            except Exception:
                log.exception("The request failed")
                # Past the status line, leaving the answer unfinished is the only way to say so.
                if not status:
                    detail = f"pdsc itself failed; its log has the details under {request_id}."
                    await problem_response(problem("internal-error", detail))(scope, receive, stamp)
            finally:
                self._record(scope, status, time.perf_counter() - started)

    def _record(self, scope: Scope, status: int, seconds: float) -> None:
        method, path = scope["method"], scope["path"]
        route = getattr(scope.get("route"), "path", "other")
        self._service.metrics.count_request(method, route, status, seconds)
        # The query is left out: a callback URL may hold a secret.
        fields = {"method": method, "path": path, "status": status, "seconds": round(seconds, 4)}
        usual = logging.DEBUG if path in _PROBES else logging.INFO
        log.log(logging.WARNING if status >= 500 else usual, "Request", extra=fields)
