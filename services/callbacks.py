"""Which URLs a webhook may call."""

import httpx

from services.settings import Settings


def callback_fault(url: str, settings: Settings) -> str | None:
    """Why the URL may not be called, if so. It is parsed by the library that makes the call."""
    if not settings.webhook_hosts:
        return (
            "Webhooks are off. The operator turns them on with PDSC_WEBHOOK_HOSTS and "
            "PDSC_WEBHOOK_SECRET; until then, use `Prefer: wait`."
        )
    try:
        parsed = httpx.URL(url)
        host = parsed.raw_host.decode().lower()
    except (httpx.InvalidURL, ValueError):
        return "Give a whole URL, such as https://erp.example/hooks/pdsc."
    if parsed.scheme not in ("http", "https") or not host or not 0 <= (parsed.port or 0) < 2**16:
        return "Give an http or https URL, such as https://erp.example/hooks/pdsc."
    if parsed.userinfo:
        return "Leave the user name and password out of the URL; check the signature instead."
    port = parsed.port or (443 if parsed.scheme == "https" else 80)
    bracketed = f"[{host}]" if ":" in host else host
    if {host, bracketed, f"{bracketed}:{port}"}.isdisjoint(map(str.lower, settings.webhook_hosts)):
        return f"The operator has not listed {bracketed}:{port} in PDSC_WEBHOOK_HOSTS."
    return None
