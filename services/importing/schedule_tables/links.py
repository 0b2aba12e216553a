"""A task table's links, from either end and by whichever number they name a task."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from services.importing.findings import CellError, ImportFindings
from services.importing.origins import Origin
from services.importing.records import Record
from services.importing.tables.detail_tables import LINKS
from services.importing.tables.directory import Directory
from services.importing.tables.headers import EXACT, Heading, words_of
from services.importing.tables.lists import split_links
from services.importing.tables.rows import Cell, FoundTable, Row, shown
from services.importing.tables.scalars import read_choice
from services.importing.tables.text import as_text, for_cell, unquoted

LINK_FIELDS = ("predecessor_details", "successor_details", "predecessors", "successors")
_BY_ROW = "links are read as row numbers, counted from the first task."
_UNCLEAR = (
    "these links could be row numbers or the tasks' own numbers, or count blank rows or not; "
    "add a column ID with the numbers that they use"
)


class WrittenLink(NamedTuple):
    """A link between two ids, with its lag as it was written."""

    predecessor: str
    successor: str
    type: str
    lag: Cell | None
    origin: Origin

    @property
    def is_bare(self) -> bool:
        """It names the other task and no more."""
        return not self.type and self.lag is None

    def as_row(self) -> Row:
        """The link as a row of a Links table."""
        texts = {"activity": self.successor, "predecessor": self.predecessor, "type": self.type}
        cells = {
            field: Cell(text and for_cell(text), Heading(LINKS.column(field), EXACT), self.origin)
            for field, text in texts.items()
        }
        return Row(self.origin.at_row(self.origin.row), cells).with_cells(lag=self.lag)


class TaskLinks:
    """Settles what each row is called, and reads the links between the rows."""

    def __init__(self, found: FoundTable, findings: ImportFindings, *, is_alone: bool) -> None:
        """`is_alone` if no other file has activities that its links could name."""
        self._found, self._findings = found, findings
        self._cells = [
            (at, field, cell)
            for field in LINK_FIELDS
            for at, row in enumerate(found.rows)
            if (cell := row.filled(field))
        ]
        self.ids = [unquoted(row.text("id") or row.text("name")) for row in found.rows]
        self._numbers = self._numbers_used() if is_alone and self._cells else self.ids
        self.is_renumbered = self._numbers != self.ids
        if "id" not in found.fields and len(set(self.ids)) < len(self.ids) and is_alone:
            self.ids = self._numbers if self.is_renumbered else self._ordinals(gaps=False)
        self._id_of = dict(zip(self._numbers, self.ids, strict=True))
        self.known = self._directory(self._numbers)

    def read(self, tables: list[FoundTable]) -> list[WrittenLink]:
        """Those of its own columns and of the Links `tables`, each link once."""
        links: list[WrittenLink] = []
        for at, field, cell in self._cells:
            try:
                links += self._links_in(at, field, cell)
            except CellError as error:
                self._findings.refuse(cell.origin, str(error))
        for row in (row for table in tables for row in table.rows):
            try:
                links.append(self._link_of(row))
            except CellError as error:
                self._findings.refuse(row.origin, str(error))
        return _each_once(links)

    def id_named(self, text: str, origin: Origin) -> str:
        """The id of the task that a link names; unknown text stays, to be refused later."""
        number = self.known.id_of(unquoted(text), origin)
        return self._id_of.get(number, number)

    def _links_in(self, at: int, field: str, cell: Cell) -> Iterator[WrittenLink]:
        row, written = self._found.rows[at], split_links(as_text(cell.raw), self.known)
        is_own = field == "predecessors" or not self._found.fields & {"predecessors"}
        types, lags = (_beside(row, f, len(written) * is_own) for f in ("link_type", "lag"))
        for index, (other, kind, lag) in enumerate(written):
            ends = self.id_named(other, cell.origin), self.ids[at]
            lag_cell = Cell(lag, Heading(LINKS.column("lag"), EXACT), cell.origin) if lag else None
            kind = kind or (shown(types[index].raw) if types else "")
            yield WrittenLink(
                *(ends if field.startswith("predecessor") else ends[::-1]),
                kind and read_choice(kind, LINKS.column("type").choices),
                lag_cell or (lags[index] if lags else None),
                cell.origin,
            )

    def _link_of(self, row: Row) -> WrittenLink:
        if not (row.filled("predecessor") and row.filled("activity")):
            raise CellError("a link needs both its activities")
        ends = (row.cells[field] for field in ("predecessor", "activity"))
        before, after = (self.id_named(as_text(cell.raw), cell.origin) for cell in ends)
        kind = read_choice(row.text("type") or "FS", LINKS.column("type").choices)
        return WrittenLink(before, after, kind, row.filled("lag"), row.cells["predecessor"].origin)

    def _numbers_used(self) -> list[str]:
        """The ids, unless the links name the rows by their numbers or their outline numbers."""
        found = self._found
        key = found.rows[0].cells.get("id")
        is_outline = key and {"wbs", "outline"} & set(words_of(key.origin.header or ""))
        if key and not is_outline and not key.heading.rank and all(map(str.isdigit, self.ids)):
            return self.ids  # also if the export is filtered, and links name rows that are gone
        own = self._targets(self.ids)
        ways = [[row.text(f) for row in found.rows] for f in ("row_number", "outline_number")]
        has_numbers = any(ways[0])
        if None not in own and not is_outline and not (has_numbers and key and key.heading.rank):
            return self.ids
        if not has_numbers and (is_outline or set(own) == {None}):
            if not is_outline and key and all(map(str.isdigit, self.ids)):
                return self.ids
            ways += [self._ordinals(gaps=False), self._ordinals(gaps=True)]
        fitting = {tuple(self._targets(way)): way for way in reversed([self.ids, *ways])}
        fitting = {targets: way for targets, way in fitting.items() if None not in targets}
        origin = self._cells[0][2].origin._replace(row=found.header_row)
        if has_numbers and ways[0] in fitting.values() and None in own:
            return ways[0]
        if len(fitting) > 1:
            self._findings.ask(origin, [self._cells[0][1]], _UNCLEAR)
        numbers = next(iter(fitting.values()), self.ids)
        if numbers != self.ids and numbers in ways[2:]:
            self._findings.warn("links_by_row", _BY_ROW, origin)
        return numbers

    def _ordinals(self, *, gaps: bool) -> list[str]:
        rows = self._found.rows
        first = 0 if rows[0].text("outline_level") == "0" and self._found.profile else 1
        steps = [(row.origin.row or 0) - (rows[0].origin.row or 0) for row in rows]
        return [str(first + step) for step in (steps if gaps else range(len(rows)))]

    def _targets(self, numbers: list[str]) -> list[int | None]:
        """The row that each link names under this numbering; None for none, or its own."""
        known, rows = (
            self._directory(numbers, ImportFindings()),
            {n: at for at, n in enumerate(numbers)},
        )
        targets = []
        for at, _, cell in self._cells:
            for other, _, _ in split_links(shown(cell.raw), known):
                try:
                    target = rows.get(known.id_of(unquoted(other), cell.origin))
                except CellError:
                    target = -1  # a name that several rows share, which reading it will refuse
                targets.append(None if target == at else target)
        return targets

    def _directory(self, numbers: list[str], findings: ImportFindings | None = None) -> Directory:
        stubs = [
            Record(row.origin, id=number, name=unquoted(row.text("name")) or None)
            for number, row in zip(numbers, self._found.rows, strict=True)
        ]
        return Directory(stubs, findings or self._findings)


def _beside(row: Row, field: str, links: int) -> list[Cell]:
    """A column of types or lags, as a cell for each of the row's links."""
    if not links or (cell := row.filled(field)) is None:
        return []
    parts = (
        re.split(r"\s*[,;]\s*", cell.raw) if links > 1 and isinstance(cell.raw, str) else [cell.raw]
    )
    if len(parts) not in (1, links):
        raise CellError(
            f"there are {links} links, and {len(parts)} values under {cell.origin.header}"
        )
    heading = cell.heading._replace(column=LINKS.column("lag"))
    return [Cell(part, heading, cell.origin) for part in parts] * (links // len(parts))


def _each_once(links: list[WrittenLink]) -> list[WrittenLink]:
    """Where several columns link the same two tasks, the first that says how is the one."""
    chosen: dict[tuple[str, str], Origin] = {}
    for link in sorted(links, key=lambda link: link.is_bare):
        chosen.setdefault(link[:2], link.origin.whole_column())
    return [link for link in links if chosen[link[:2]] == link.origin.whole_column()]
