"""How a result's format shows in a file's name, for the service and its client alike."""

from pathlib import PurePath

# Workbooks for one system have its name before the usual ending, as in rules.odoo.xlsx.
_SUFFIXES = {"odoo": "odoo.xlsx", "erpnext": "erpnext.xlsx"}


def suffix_of(file_format: str) -> str:
    """The ending of a file in that format, without its first dot."""
    return _SUFFIXES.get(file_format, file_format)


def format_of(path: PurePath) -> str:
    """The format that a file's name asks for."""
    named = (name for name, end in _SUFFIXES.items() if path.name.lower().endswith(f".{end}"))
    return next(named, path.suffix[1:].lower())
