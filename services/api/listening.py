"""Where the API may listen."""

import ipaddress
import socket

from services.settings import Settings, SetupError


def is_loopback(host: str) -> bool:
    """Whether only this machine can reach the address."""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def check_can_listen(settings: Settings) -> None:
    """Raise `SetupError` unless the address is free, and safe to serve on."""
    settings.owners_by_key()  # a faulty file of keys is refused here
    host, port = settings.host, settings.port
    if not (settings.has_keys or settings.allow_unauthenticated or is_loopback(host)):
        raise SetupError(
            f"Without API keys, anyone who reaches {host}:{port} could read and delete every job. "
            "Set PDSC_API_KEYS=name:key, or PDSC_ALLOW_UNAUTHENTICATED=true if that is intended."
        )
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        socket.create_server((host, port), family=family).close()
    except OSError as error:
        reason = (error.strerror or str(error)).partition(" (while")[0]
        raise SetupError(
            f"Cannot listen on {host}:{port}: {reason}. Choose another --host or --port."
        ) from error
