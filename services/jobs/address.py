"""Where Redis is. The URL is read here alone, so that the store and Celery cannot disagree."""

import re
from types import ModuleType
from typing import Any
from urllib.parse import unquote, urlsplit

import redis
import redis.asyncio.sentinel
from redis.backoff import NoBackoff
from redis.connection import parse_url

CONNECT_SECONDS = 1
ANSWER_SECONDS = 4

_SENTINEL_URL = re.compile(
    r"(?P<scheme>rediss?)\+sentinel://(?P<user>[^/]*@)?(?P<hosts>[^/@]+)/(?P<group>[^/?]+)(?P<rest>.*)"
)
_SENTINEL_PORT = 26379
_FORMS = (
    "must be like redis://:password@host:6379/0, rediss://…, unix:///path or "
    "redis+sentinel://:password@host:26379,other:26379/group/0, with signs such as / # ? in the "
    "password percent-encoded"
)


class Address:
    """A server, or a group that Sentinel watches. A `ValueError` never shows the URL."""

    def __init__(self, url: str) -> None:
        try:
            self._sentinels, self._group, plain_url = _without_sentinels(url)
            self._options = _options_of(plain_url)
        except ValueError:
            raise ValueError(_FORMS) from None
        self._scheme = urlsplit(plain_url).scheme
        self._sentinel_options: dict[str, Any] = {}
        if self._sentinels:
            self._set_sentinel_options_apart()
        try:
            options = {"connection_pool": None} if self._sentinels else {}
            self.connection_class()(**self._options, **options)
        except (TypeError, redis.RedisError) as error:
            raise ValueError(
                "has an option after its `?` that is unknown or misspelt, or one for TLS without "
                "rediss://. docs/redis.md lists them"
            ) from error

    def connection_class(self, library: ModuleType = redis) -> Any:
        """The class of its connections in `library`: `redis`, or `redis.asyncio`."""
        tls = "SSL" if self._scheme == "rediss" else ""
        if self._sentinels:
            return getattr(library.sentinel, f"SentinelManaged{tls}Connection")
        kind = "UnixDomainSocket" if self._scheme == "unix" else tls
        return getattr(library, f"{kind}Connection")

    def pool(self, library: ModuleType = redis, **settings: Any) -> Any:
        """Connections that fail fast, and that find the primary anew whenever they reconnect."""
        manner = {
            "socket_connect_timeout": CONNECT_SECONDS,
            "socket_timeout": ANSWER_SECONDS,
            "retry": library.retry.Retry(NoBackoff(), 0),
            "protocol": 2,
        }
        own = {"connection_class": self.connection_class(library)}
        options = manner | own | settings | self._options
        if not self._sentinels:
            return library.ConnectionPool(**options)
        asking = manner | {"socket_timeout": CONNECT_SECONDS} | self._sentinel_options
        sentinels = library.sentinel.Sentinel(self._sentinels, sentinel_kwargs=asking)
        return library.sentinel.SentinelConnectionPool(self._group, sentinels, **options)

    def _set_sentinel_options_apart(self) -> None:
        for name in ("username", "password"):
            self._sentinel_options[name] = self._options.pop(f"sentinel_{name}", None)
        if self._scheme == "rediss":
            tls = {name: value for name, value in self._options.items() if name.startswith("ssl_")}
            self._sentinel_options |= tls | {"ssl": True}


def _without_sentinels(url: str) -> tuple[list[tuple[str, int]], str, str]:
    if not (found := _SENTINEL_URL.fullmatch(url)):
        return [], "", url
    hosts = [urlsplit(f"//{host}") for host in found["hosts"].split(",")]
    if not all(host.hostname for host in hosts):
        raise ValueError
    sentinels = [(str(host.hostname), host.port or _SENTINEL_PORT) for host in hosts]
    plain_url = f"{found['scheme']}://{found['user'] or ''}primary{found['rest']}"
    return sentinels, unquote(found["group"]), plain_url


def _options_of(url: str) -> dict[str, Any]:
    parts = urlsplit(url)
    names_a_database = parts.scheme == "unix" or re.fullmatch(r"/?\d*/?", parts.path)
    if parts.port == 0 or parts.fragment or not names_a_database:
        raise ValueError
    options: dict[str, Any] = parse_url(url)  # type: ignore[no-untyped-call]
    options.pop("connection_class", None)
    if "ssl_cert_reqs" in options:  # Celery spells it CERT_REQUIRED
        options["ssl_cert_reqs"] = options["ssl_cert_reqs"].lower().removeprefix("cert_")
    return options
