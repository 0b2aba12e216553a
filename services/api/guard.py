"""Keeps other web sites from using a service that has no keys through its user's browser."""

import ipaddress
from urllib.parse import urlsplit

from starlette.datastructures import Headers

from api_schemas.jobs.problem import Problem
from services.api.listening import is_loopback
from services.problems import problem
from services.settings import Settings


def foreign_request(method: str, headers: Headers, settings: Settings) -> Problem | None:
    """With keys there is no need: a browser sends none by itself."""
    if settings.has_keys:
        return None
    host = headers.get("host", "localhost")
    if not _is_own(host, settings):
        detail = (
            "Without API keys the service answers only under its own names. Use localhost, or "
            "have this host name added to PDSC_ALLOWED_HOSTS."
        )
        return problem("forbidden", detail)
    if method not in ("GET", "HEAD", "OPTIONS") and _is_cross_origin(headers, host):
        return problem("forbidden", "Without API keys, only the service's own page may write.")
    return None


def _is_own(host: str, settings: Settings) -> bool:
    """A foreign name that resolves to this machine is how DNS rebinding works."""
    try:
        name = urlsplit(f"//{host}").hostname or ""
        allowed = {entry.lower() for entry in settings.allowed_hosts}
        if is_loopback(name) or not allowed.isdisjoint({name, host.lower(), "*"}):
            return True
        # A bare address cannot be rebound, and is what probes and scrapers send.
        return settings.allow_unauthenticated and bool(ipaddress.ip_address(name))
    except ValueError:
        return False


def _is_cross_origin(headers: Headers, host: str) -> bool:
    if (site := headers.get("sec-fetch-site")) is not None:
        return site not in ("same-origin", "none")
    origin = headers.get("origin")
    return origin is not None and origin.partition("://")[2].lower() != host.lower()
