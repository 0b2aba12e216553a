"""Putting a run's figures into the tables of docs/performance.md."""

import re
from itertools import groupby
from pathlib import Path

from benchmarks.bench import Summary, table_row

PAGE = Path(__file__).parents[1] / "docs" / "performance.md"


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
