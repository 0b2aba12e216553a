"""The connection to Redis, and the scripts that make each change of a job atomic."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib.resources import files
from threading import Thread
from typing import Any, Literal

import redis

from services.jobs.address import Address
from services.problems import ProblemError

ENDED_CHANNEL = "pdsc:ended"

_SHARED_LUA = ("records", "turns", "views", "storage", "transitions")
_PROBE_SECONDS = 0.5
_REPLICA_SECONDS = 2
# What a healthy Redis may answer for a while: it is saving badly, failing over or busy.
_PASSING_REFUSALS = ("MISCONF", "BUSY", "NOREPLICAS", "LOADING")
_OF_A_REPLICA = ("READONLY", "MASTERDOWN", "UNBLOCKED")
_OUT_OF_REACH = (redis.ConnectionError, redis.TimeoutError, OSError)

_ACL_CURE = "Its ACL forbids what pdsc needs. docs/redis.md has the least ACL."
_CLUSTER_CURE = "It is a cluster. Use a single primary, with Sentinel if it must fail over."
# Words of a refusal that will not pass by itself, and the cure.
_LASTING_REFUSALS = {
    "no permissions": _ACL_CURE,
    "acl failure": _ACL_CURE,
    "user executing the script": _ACL_CURE,
    "cluster": _CLUSTER_CURE,
    "db index": "It has no database of the number in PDSC_REDIS_URL.",
    "unexpected symbol near '#'": "It is too old: pdsc needs version 7 or later.",
    "unknown command": "It lacks a command that pdsc needs. docs/redis.md lists them.",
}


class UnavailableError(ProblemError):
    """Redis cannot be used just now."""


class UnusableError(UnavailableError):
    """Redis cannot be used until the operator changes something."""

    @classmethod
    def because(cls, cure: str) -> "UnusableError":
        """With `cure` as the rest of its message."""
        return cls("unavailable", f"This Redis cannot be used. {cure}")


def job_key(job_id: str, data: Literal["input", "result", "rows"]) -> str:
    """The key of a job's data."""
    return f"pdsc:job:{job_id}:{data}"


def pack(data: bytes) -> bytes:
    """Data as it is stored."""
    return zlib.compress(data, 1)


def unpack(stored: bytes) -> bytes:
    """What `pack` was given."""
    return zlib.decompress(stored)


class Database:
    """Fails fast with `UnavailableError`: each caller knows best whether to try again."""

    def __init__(self, url: str) -> None:
        address = Address(url)
        self._redis = redis.Redis.from_pool(address.pool())
        self._probe = redis.Redis.from_pool(
            address.pool(socket_connect_timeout=_PROBE_SECONDS, socket_timeout=_PROBE_SECONDS)
        )
        self._outage: Exception | None = None
        self._prober = Thread()
        self._script = cache(lambda name: self._redis.register_script(_source(name)))

    def run(self, script: str, *arguments: str | bytes | float) -> Any:
        """The answer of a script in the folder `lua`."""
        with self.connection():
            return self._script(script)(args=arguments)

    def replicate(self, replicas: int, job_id: str = "") -> str | None:
        """Wait until that many replicas have every write so far. Gives the job's status."""
        with self.connection(), self._redis.client() as single:  # type: ignore[no-untyped-call]
            status = self._script("mark")(args=[job_id], client=single)
            if single.wait(replicas, _REPLICA_SECONDS * 1000) < replicas:
                raise UnavailableError(
                    "unavailable", "Too few replicas of Redis answer. Try again."
                )
        return None if status is None else str(status.decode())

    def info(self) -> dict[str, Any]:
        """What the server says of itself. Nothing, where its ACL or its host forbids asking."""
        with self.connection() as client, suppress(redis.ResponseError):
            return dict(client.info())
        return {}

    @contextmanager
    def connection(self) -> Iterator[Any]:
        """The client, with its errors turned into `UnavailableError`."""
        if self._outage is not None and (outage := self._outage_after_a_ping()) is not None:
            raise _unreachable() from outage
        try:
            yield self._redis
        except redis.OutOfMemoryError as error:
            detail = "The job store is full. Try again later, or tell the service's operator."
            raise UnavailableError("storage-full", detail) from error
        except redis.AuthenticationError as error:
            cure = "It refuses the user name or the password in PDSC_REDIS_URL."
            raise UnusableError.because(cure) from error
        except _OUT_OF_REACH as error:
            self._outage = error
            self._hang_up()
            raise _unreachable() from error
        except redis.ResponseError as error:
            if refusal := self._refusal(error):
                raise refusal from error
            raise

    def close(self) -> None:
        """Close every connection."""
        self._redis.close()
        self._probe.close()

    def _refusal(self, error: redis.ResponseError) -> UnavailableError | None:
        demoted = isinstance(error, redis.ReadOnlyError | redis.exceptions.MasterDownError)
        if demoted := demoted or str(error).startswith(_OF_A_REPLICA):
            self._hang_up()
        if demoted or str(error).startswith(_PASSING_REFUSALS):
            return UnavailableError("unavailable", "Redis takes no work now. Try again.")
        cures = (cure for words, cure in _LASTING_REFUSALS.items() if words in str(error).lower())
        return next(map(UnusableError.because, cures), None)

    def _hang_up(self) -> None:
        """After a failover, open connections still lead to the former primary."""
        self._redis.connection_pool.disconnect(inuse_connections=False)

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
            with suppress(redis.ResponseError, redis.AuthenticationError):  # these are answers too
                self._probe.ping()
            self._outage = None
        except (redis.RedisError, OSError) as error:
            self._outage = error


def _unreachable() -> UnavailableError:
    return UnavailableError("unavailable", "Redis cannot be reached. Try again.")


@cache
def _source(name: str) -> str:
    folder = files("services.jobs") / "lua"
    script = (folder / f"{name}.lua").read_text(encoding="utf-8")
    shebang, _, body = script.partition("\n") if script.startswith("#!") else ("", "", script)
    shared = [(folder / "shared" / f"{n}.lua").read_text(encoding="utf-8") for n in _SHARED_LUA]
    return "\n".join([shebang, *shared, body])
