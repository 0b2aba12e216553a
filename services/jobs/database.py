"""The connection to Redis, and the scripts that make each change of a job atomic."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib.resources import files
from threading import Thread
from typing import Any, Literal

import redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from services.problems import ProblemError

Lane = Literal["solves", "sweeps"]

CONNECT_SECONDS = 1
ANSWER_SECONDS = 4
ENDED_CHANNEL = "pdsc:ended"
TASK_NAME = "pdsc.run"

_PROBE_SECONDS = 0.5
# What a healthy Redis may answer for a while: it is saving badly, failing over or busy.
_PASSING_REFUSALS = ("MISCONF", "BUSY", "NOREPLICAS", "MASTERDOWN", "READONLY", "LOADING")
_OUT_OF_REACH = (redis.ConnectionError, redis.TimeoutError, OSError)


class UnavailableError(ProblemError):
    """Redis cannot be used just now."""


def _unreachable() -> UnavailableError:
    return UnavailableError("unavailable", "Redis cannot be reached. Try again.")


def queue_name(lane: Lane) -> str:
    return f"pdsc:queue:{lane}"


def job_key(job_id: str, data: Literal["input", "result", "rows"]) -> str:
    return f"pdsc:job:{job_id}:{data}"


def pack(data: bytes) -> bytes:
    return zlib.compress(data, 1)


def unpack(stored: bytes) -> bytes:
    return zlib.decompress(stored)


@cache
def _source(name: str) -> str:
    folder = files("services.jobs") / "lua"
    script = (folder / f"{name}.lua").read_text(encoding="utf-8")
    shebang, _, body = script.partition("\n") if script.startswith("#!") else ("", "", script)
    return "\n".join([shebang, (folder / "prelude.lua").read_text(encoding="utf-8"), body])


def _client(url: str, connect_seconds: float, answer_seconds: float) -> redis.Redis:
    return redis.Redis.from_url(
        url,
        socket_connect_timeout=connect_seconds,
        socket_timeout=answer_seconds,
        retry=Retry(NoBackoff(), 0),
        protocol=2,
    )


class Database:
    """Fails fast with `UnavailableError`: each caller knows best whether to try again."""

    def __init__(self, url: str) -> None:
        self._redis = _client(url, CONNECT_SECONDS, ANSWER_SECONDS)
        self._probe = _client(url, _PROBE_SECONDS, _PROBE_SECONDS)
        self._outage: Exception | None = None
        self._prober = Thread()
        self._script = cache(lambda name: self._redis.register_script(_source(name)))

    def run(self, script: str, *arguments: str | bytes | float) -> Any:
        with self.connection():
            return self._script(script)(args=arguments)

    @contextmanager
    def connection(self) -> Iterator[Any]:
        if self._outage is not None and (outage := self._outage_after_a_ping()) is not None:
            raise _unreachable() from outage
        try:
            yield self._redis
        except redis.OutOfMemoryError as error:
            detail = "Redis is full. Delete jobs that you no longer need, or give it more memory."
            raise UnavailableError("storage-full", detail) from error
        except _OUT_OF_REACH as error:
            self._outage = error
            raise _unreachable() from error
        except redis.ResponseError as error:
            is_replica = isinstance(error, redis.ReadOnlyError)
            if not is_replica and not str(error).startswith(_PASSING_REFUSALS):
                raise
            raise UnavailableError("unavailable", "Redis takes no work now. Try again.") from error

    def _outage_after_a_ping(self) -> Exception | None:
        """Spares each caller the full wait. In a thread, as no timeout covers a name's look-up."""
        if not self._prober.is_alive():
            prober = Thread(target=self._ping, daemon=True)
            prober.start()
            self._prober = prober
        self._prober.join(_PROBE_SECONDS)
        return self._outage

    def _ping(self) -> None:
        try:
            with suppress(redis.ResponseError):  # a refusal is an answer too
                self._probe.ping()
            self._outage = None
        except (redis.RedisError, OSError) as error:
            self._outage = error

    def shortcomings(self) -> list[str]:
        """How the server's set-up puts jobs at risk."""
        with self.connection() as client:
            info = client.info()
        checks = {
            "Redis is too old to run jobs: pdsc needs version 7 or later": (
                int(str(info.get("redis_version", 7)).partition(".")[0]) >= 7
            ),
            "Redis may evict jobs: set maxmemory-policy to noeviction": (
                info.get("maxmemory_policy", "noeviction") == "noeviction"
            ),
            "Redis will forget jobs in a crash: set appendonly to yes": info.get("aof_enabled", 1),
        }
        return [warning for warning, passed in checks.items() if not passed]

    def close(self) -> None:
        self._redis.close()
        self._probe.close()
