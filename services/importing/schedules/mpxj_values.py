"""Java values as Python's. Like all `mpxj_` modules, it runs in the child process."""

from typing import Any


def name_of(constant: Any) -> str:
    """The name of an enumeration's member; empty for null."""
    return "" if constant is None else str(constant.name())


def moment_of(value: Any) -> str | None:
    """A date and time in ISO form."""
    return None if value is None else str(value)


def text_of(value: Any) -> str:
    """Trimmed text that JSON can hold."""
    return str(value or "").encode(errors="replace").decode().strip()
