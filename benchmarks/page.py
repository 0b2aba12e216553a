"""Putting a run's figures into the tables of docs/performance.md."""

import os
import platform
import re
from importlib.metadata import version
from itertools import groupby
from pathlib import Path

from benchmarks.bench import Summary, table_row

PAGE = Path(__file__).parents[1] / "docs" / "performance.md"


def machine_line(threads: int) -> str:
    """The processor and the versions that a run has."""
    info = Path("/proc/cpuinfo")
    names = re.findall(r"model name\s*: (.*)", info.read_text()) if info.exists() else []
    processor = names[0] if names else platform.machine()
    libraries = {"Numba": "numba", "HiGHS": "highspy", "OR-Tools": "ortools"}
    versions = ", ".join(f"{name} {version(package)}" for name, package in libraries.items())
    return (
        f"Measured with {threads} threads on {os.cpu_count()} cores ({processor}), under "
        f"{platform.system()}, with Python {platform.python_version()}, {versions}."
    )


def with_machine(page: str, machine: str) -> str:
    """The page with another line about the machine."""
    return re.sub(r"(?m)^Measured .*", lambda _: machine, page, count=1)


def page_row(summary: Summary) -> str:
    """A summary as the page shows it."""
    return table_row(f"`{summary.row}`", *summary[1:])


def with_figures(page: str, summaries: list[Summary]) -> str:
    """The page with these rows' lines replaced. Each row must have a line there already."""
    for row, group in groupby(summaries, key=lambda summary: summary.row):
        old = re.search(rf"(^\| `{re.escape(row)}` \|.*\n)+", page, re.MULTILINE)
        if old is None:
            raise LookupError(f"The page has no line that begins with | `{row}` |.")
        lines = "".join(f"{page_row(summary)}\n" for summary in group)
        page = page[: old.start()] + lines + page[old.end() :]
    return page
