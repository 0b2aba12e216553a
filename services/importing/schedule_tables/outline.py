"""Which rows of a task table are summaries, and which rows stand under them."""

import re
from collections.abc import Iterator

from services.importing.findings import ImportFindings
from services.importing.schedule_tables.links import TaskLinks, WrittenLink
from services.importing.tables.headers import LAST_RESORT, words_of
from services.importing.tables.rows import FoundTable, Row
from services.importing.tables.scalars import FLAGS

Parents = list[int | None]
"""For each row, the index of its summary."""

_SPANNING = re.compile(r"level of effort|wbs summary|hammock|tt_loe|tt_wbs|loe", re.IGNORECASE)
_SUMMARY = re.compile(r"summary(?: task)?|phase|group|wbs", re.IGNORECASE)


def find_parents(
    found: FoundTable,
    names: TaskLinks,
    links: list[WrittenLink],
    lengths: list[float | None],
    findings: ImportFindings,
) -> Parents:
    """By a column that says so; or else by a look that the durations and links bear out."""
    for parents, is_stated in _outlines(found, names, findings):
        has_summaries = any(parent is not None for parent in parents)
        if has_summaries and (is_stated or _is_borne_out(parents, names.ids, links, lengths)):
            return parents
    return [None] * len(found.rows)


def role_of(row: Row, found: FoundTable, *, is_linked: bool) -> str:
    """What the row itself says that it is: `summary`, `spanning`, `band` or `activity`."""
    if _SPANNING.fullmatch(row.text("activity_type")):
        return "spanning"
    if FLAGS.get(row.text("summary").casefold()) or _SUMMARY.fullmatch(row.text("activity_type")):
        return "summary"
    if found.profile and not is_linked:
        has_both = {"id", "name"} <= found.fields
        is_unnamed = has_both and not (row.filled("id") and row.filled("name"))
        is_bare = sum(cell.raw != "" for cell in row.cells.values()) == 1
        if is_bare or (found.profile.has_bands and is_unnamed and _has_names(found)):
            return "band"
    return "activity"


def _has_names(found: FoundTable) -> bool:
    return any(row.filled("id") and row.filled("name") for row in found.rows)


def _outlines(
    found: FoundTable, names: TaskLinks, findings: ImportFindings
) -> Iterator[tuple[Parents, bool]]:
    rows, first = found.rows, found.rows[0].cells
    if "outline_level" in first:
        texts = [_whole(row.text("outline_level")) for row in rows]
        is_stated = first["outline_level"].heading.rank != LAST_RESORT
        if any("." in text for text in texts):
            yield _by_numbers(texts), is_stated
        elif all(text.isdecimal() or not text for text in texts):
            yield _by_levels([int(text[:9]) if text else None for text in texts]), is_stated
        elif is_stated:
            origin = first["outline_level"].origin._replace(row=found.header_row)
            findings.ask(origin, ["outline_level"], "an outline level is a whole number")
        if is_stated:
            return
    if "parent_task" in first:
        index = {identifier: at for at, identifier in enumerate(names.ids)}
        named = (
            row.text("parent_task") and names.id_named(row.text("parent_task"), row.origin)
            for row in rows
        )
        yield [index.get(name) if name else None for name in named], False
    if "outline_number" in first:
        yield _by_numbers([row.text("outline_number") for row in rows]), bool(found.profile)
    if not found.sheet.is_template:
        header = first["id"].origin.header or "" if "id" in first else ""
        yield _by_numbers(names.ids), bool({"wbs", "outline"} & set(words_of(header)))
        for field in found.fields & {"name", "id"}:
            indents = [getattr(row.cells[field].raw, "indent", 0) // 2 for row in rows]
            if indents[0] == min(indents):
                yield _by_levels([*indents]), False


def _whole(text: str) -> str:
    """2 for `2.0` and `2.00E+00`."""
    return re.sub(r"(?:\.0+)?(?:[eE]\+?0+)?$", "", text[:200])


def _by_levels(levels: list[int | None]) -> Parents:
    parents: Parents = []
    above: list[tuple[int, int]] = []
    for at, level in enumerate(levels):
        while level is not None and above and above[-1][0] >= level:
            above.pop()
        parents.append(above[-1][1] if above and level is not None else None)
        above += [] if level is None else [(level, at)]
    return parents


def _by_numbers(numbers: list[str]) -> Parents:
    """1.2.3 stands under 1.2, also if that is written 1.2.0. A shared number names no row."""
    numbers = [re.sub(r"(?:\.0+)*\.?$", "", number[:200]) for number in numbers]
    index: dict[str, int | None] = {}
    for at, number in enumerate(numbers):
        index[number] = None if number in index else at
    return [index.get(number.rpartition(".")[0]) if "." in number else None for number in numbers]


def _is_borne_out(
    parents: Parents, ids: list[str], links: list[WrittenLink], lengths: list[float | None]
) -> bool:
    """A summary is no shorter than a task under it, and is not linked to one."""
    linked = {frozenset(link[:2]) for link in links}
    for at, parent in enumerate(parents):
        if parent is not None:
            whole, part = lengths[parent], lengths[at]
            if (whole and part and whole < part) or frozenset((ids[at], ids[parent])) in linked:
                return False
    return True
