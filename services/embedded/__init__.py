"""`pdsc serve`: the API, a worker and a Redis-compatible server, started and stopped as one."""

from services.embedded.stack import serve

__all__ = ["serve"]
