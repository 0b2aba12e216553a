"""Whether `1,234` is a little over one or over a thousand, by what else its author wrote."""

import contextlib
from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal

from services.importing.findings import CellError, ImportFindings
from services.importing.origins import Origin, quote
from services.importing.tables.columns import NUMERIC
from services.importing.tables.numbers import Mark, Written, parse_number
from services.importing.tables.rows import Cell, FoundTable

_NAMES = {".": "point", ",": "comma"}


class DecimalMarks:
    """The decimal marks seen in each column and file, to settle ambiguous numbers."""

    def __init__(self, tables: Iterable[FoundTable], findings: ImportFindings) -> None:
        self.declared: Mark | None = None
        self._findings = findings
        self._separators: dict[str, str | None] = {}
        self._seen: dict[tuple[object, ...], set[Mark]] = defaultdict(set)
        for found in tables:
            self._separators[found.sheet.origin.file] = found.sheet.separator
            for row in found.rows:
                for cell in row.cells.values():
                    if cell.raw != "":
                        self._note(cell)

    def _note(self, cell: Cell) -> None:
        text = cell.raw
        if isinstance(text, str) and cell.heading.column.kind in NUMERIC and not text.isdigit():
            with contextlib.suppress(CellError):
                if mark := parse_number(text).mark:
                    for scope in self._scopes(cell.origin):
                        self._seen[scope].add(mark)

    def _scopes(self, origin: Origin) -> tuple[tuple[object, ...], ...]:
        """Its column, its file, and the files that were saved the same way."""
        return (
            (origin.file, origin.sheet, origin.column),
            (origin.file,),
            (None, self._separators[origin.file]),
        )

    def settle(self, text: str, written: Written, origin: Origin) -> Decimal:
        """The number's value. Raises CellError if nothing decides between two readings."""
        if not written.is_ambiguous:
            return next(iter(written.readings.values()))
        column, file, alike = (self._seen[scope] for scope in self._scopes(origin))
        for marks in ({self.declared} if self.declared else set(), column, file):
            if len(marks) == 1:
                return written.readings[next(iter(marks))]
        if text.startswith(("$", "£")) and not file:
            return written.readings["."]
        # Programs that write decimal commas put something else between the cells.
        between_commas = self._separators[origin.file] == "," and not written.currency
        if between_commas and not file and "." in text:
            return written.readings["."]
        assumed: set[Mark] = alike or ({"."} if between_commas else set())
        if len(assumed) == 1 and not file:
            mark = next(iter(assumed))
            self._findings.warn(
                "decimal_mark_assumed",
                f"read with a decimal {_NAMES[mark]}, so that 1,234 is "
                f"{'1234' if mark == '.' else '1.234'}. If not, set Decimal mark in Settings.",
                origin,
            )
            return written.readings[mark]
        low, high = sorted(written.readings.values(), key=abs)
        raise CellError(
            f"{quote(text)} could be {low} or {high}; write it without a thousands separator "
            "or with a fourth decimal, or set Decimal mark to point or comma in Settings"
        )
