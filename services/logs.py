"""One line for each event: JSON for collectors, plain text on a terminal."""

import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime

import orjson

from services.settings import Settings

_context: ContextVar[dict[str, object]] = ContextVar("log_context")
_STANDARD = {*vars(logging.makeLogRecord({})), "message", "asctime", "color_message", "data"}


@contextmanager
def log_context(**fields: object) -> Iterator[None]:
    """Put these fields on every line that is logged inside."""
    token = _context.set(fields)
    try:
        yield
    finally:
        _context.reset(token)


def add_to_log_context(**fields: object) -> None:
    """Put these fields on every later line of the current `log_context`."""
    _context.get({}).update(fields)


def _fields(record: logging.LogRecord) -> dict[str, object]:
    extra = {name: value for name, value in vars(record).items() if name not in _STANDARD}
    return _context.get({}) | extra


class _JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "pid": record.process,
            "message": record.getMessage().encode(errors="replace").decode(),
            **_fields(record),
        }
        if record.exc_info:
            line["exception"] = self.formatException(record.exc_info)
        return orjson.dumps(line, default=str).decode()


class _TextFormatter(logging.Formatter):
    def formatMessage(self, record: logging.LogRecord) -> str:  # noqa: N802
        fields = "".join(f" {name}={value}" for name, value in _fields(record).items())
        line = (
            f"{self.formatTime(record, '%H:%M:%S')} {record.levelname:7} {record.message}{fields}"
        )
        # A request's path must not be able to steer the terminal.
        return "".join(letter if letter.isprintable() else "?" for letter in line)


def configure_logging(settings: Settings) -> None:
    """Send this process's log to standard error, at the level and in the format that are set."""
    as_text = settings.log_format == "text" or (
        settings.log_format == "auto" and sys.stderr.isatty()
    )
    handler = logging.StreamHandler()
    handler.setFormatter(_TextFormatter() if as_text else _JsonFormatter())
    # Libraries stay at warnings: below that they log URLs, which may hold secrets.
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.getLogger("services").setLevel(settings.log_level.upper())
    logging.captureWarnings(True)
