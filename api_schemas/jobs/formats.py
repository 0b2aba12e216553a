"""How a result's format shows in a file's name, for the service and its client alike."""

from pathlib import PurePath

ERP_FORMATS = ("odoo", "erpnext")
"""Workbooks for one system. Its name stands before the usual ending, as in rules.odoo.xlsx."""

_SUFFIXES = {name: f"{name}.xlsx" for name in ERP_FORMATS}


def suffix_of(file_format: str) -> str:
    """The ending of a file in that format, without its first dot."""
    return _SUFFIXES.get(file_format, file_format)


def format_of(path: PurePath) -> str:
    """The format that a file's name asks for."""
    named = (name for name, end in _SUFFIXES.items() if path.name.lower().endswith(f".{end}"))
    return next(named, path.suffix[1:].lower())
