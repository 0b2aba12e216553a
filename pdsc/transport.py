"""HTTP to a service, with the retries that ride out a restart or a full queue."""

import itertools
import logging
import random
import time
from collections.abc import Callable
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from typing import Any, TypeVar

import httpx
from pydantic import BaseModel, ValidationError

from api_schemas.jobs.problem import Problem
from pdsc.errors import ServiceError, error_for, problem_of

Answer = TypeVar("Answer")
Model = TypeVar("Model", bound=BaseModel)

log = logging.getLogger("pdsc.client")

# A proxy answers 502 or 504 while the service behind it restarts.
_PASSING_STATUSES = {429, 502, 503, 504}
# A 429 that lasts until the owner deletes some jobs.
_QUOTA = "urn:pdsc:problem:storage-quota"
_LONGEST_PAUSE = 5.0


class Transport:
    """Every request sent through it must be safe to repeat."""

    def __init__(self, url: str, api_key: str | None, timeout: float, retry_seconds: float) -> None:
        self._retry_seconds = retry_seconds
        base_url = _service_url(url)
        self._http = httpx.Client(
            base_url=base_url,
            # A company's proxy setting must not capture a service on this machine.
            mounts={f"all://{host}": None for host in ("127.0.0.1", "localhost", "[::1]")},
            headers={"Authorization": f"Bearer {_checked_key(api_key)}"} if api_key else None,
            timeout=httpx.Timeout(timeout, connect=min(timeout, 10)),
        )
        self.url = str(base_url.copy_with(userinfo=b"")).rstrip("/")

    def close(self) -> None:
        """Close the connections."""
        self._http.close()

    def fetch(self, model: type[Model], method: str, path: str, **parts: Any) -> Model:
        """Send a request, and read its answer as the model."""
        try:
            return model.model_validate_json(self.send(method, path, httpx.Response.read, **parts))
        except ValidationError as error:
            detail = f"{self.url} did not answer as a pdsc service does. Check the URL."
            raise ServiceError(problem_of("unexpected-answer", 502, detail)) from error

    def send(
        self, method: str, path: str, read: Callable[[httpx.Response], Answer], **parts: Any
    ) -> Answer:
        """`read` takes the body, and is called afresh if the connection drops halfway."""
        if "params" in parts:
            parts["params"] = {k: v for k, v in parts["params"].items() if v is not None}
        request = self._http.build_request(method, path, **parts)
        give_up_at = None
        for attempt in itertools.count():
            pause = min(0.1 * 2 ** min(attempt, 10), _LONGEST_PAUSE) * random.uniform(0.5, 1)
            try:
                response = self._http.send(request, stream=True)
                try:
                    deleted_before = attempt and (method, response.status_code) == ("DELETE", 404)
                    if response.is_success or deleted_before:
                        return read(response)
                    problem = self._problem(response)
                finally:
                    response.close()
                if response.status_code not in _PASSING_STATUSES or problem.type == _QUOTA:
                    break
                pause += _retry_after(response)
            except httpx.RequestError as error:
                cause = str(error).rstrip(".") or type(error).__name__
                problem = problem_of("unreachable", 503, f"No answer from {self.url}: {cause}.")
                if "[SSL" in cause and "EOF" not in cause:
                    break
            give_up_at = give_up_at or time.monotonic() + self._retry_seconds
            left = give_up_at - time.monotonic()
            if left <= 0:
                break
            if not attempt:
                log.info("%s Trying again for up to %.0f s.", problem.detail, left)
            time.sleep(min(pause, left))
        raise error_for(problem)

    def _problem(self, response: httpx.Response) -> Problem:
        try:
            return Problem.model_validate_json(response.read())
        except ValidationError:
            detail = f"{self.url} answered {response.status_code} {response.reason_phrase}."
            if response.has_redirect_location:
                detail += f" It points to {response.headers['location']}."
            return problem_of("unexpected-answer", response.status_code, detail)


def _service_url(url: str) -> httpx.URL:
    try:
        parsed = httpx.URL(url if "://" in url else f"http://{url}")
    except httpx.InvalidURL:
        parsed = httpx.URL()
    if parsed.scheme not in ("http", "https") or not parsed.host or (parsed.port or 0) > 65535:
        raise ValueError("The service's URL must look like http://127.0.0.1:8000.")
    return parsed


def _checked_key(key: str) -> str:
    # Refused here, since the HTTP library would quote the key in its own error.
    key = key.strip()
    if not (key and key.isascii() and key.isprintable()):
        raise ValueError("An API key has only printable ASCII characters.")
    return key


def _retry_after(response: httpx.Response) -> float:
    given = response.headers.get("retry-after", "")
    try:
        if given.isdecimal():
            return float(given)
        return max(0, (parsedate_to_datetime(given) - datetime.now(UTC)).total_seconds())
    except (TypeError, ValueError):
        return 0
