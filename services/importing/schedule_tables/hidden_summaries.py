"""A view copied from a scheduling program shows its summaries only in bold, which a table loses."""

from collections import defaultdict

from services.importing.findings import ImportFindings
from services.importing.origins import quote
from services.importing.schedule_tables.links import TaskLinks, WrittenLink
from services.importing.schedule_tables.task_dates import TaskDates
from services.importing.tables.rows import FoundTable

_MOST_MEMBERS = 300


def question_summaries(
    found: FoundTable,
    names: TaskLinks,
    links: list[WrittenLink],
    lengths: list[float | None],
    dates: list[TaskDates],
    findings: ImportFindings,
    *,
    is_export: bool,
) -> None:
    """Refuse the first row that has no link, and lasts just as long as linked rows below it."""
    if found.fields & {"outline_level", "summary", "parent_task", "activity_type"}:
        return
    linked = {end for link in links for end in link[:2]}
    index = {identifier: at for at, identifier in enumerate(names.ids)}
    predecessors: dict[int, list[int]] = defaultdict(list)
    for link in links:
        if link.predecessor in index and link.successor in index:
            predecessors[index[link.successor]].append(index[link.predecessor])
    has_names = any(row.filled("name") for row in found.rows)
    for at, row in enumerate(found.rows if links and has_names else ()):
        could_be = names.ids[at] not in linked and (is_export or not row.filled("name"))
        if could_be and (last := _last_member(at, predecessors, lengths, dates)):
            findings.refuse(
                row.origin,
                f"{quote(row.text('name') or names.ids[at])} lasts just as long as the rows down "
                f"to {found.rows[last].origin.row}, so it may be their summary. Add a column "
                "Outline level or Summary; if no row is one, a mapping can give `summary` the "
                "default no",
            )
            return


def _last_member(
    at: int, predecessors: dict[int, list[int]], lengths: list[float | None], dates: list[TaskDates]
) -> int | None:
    """By the dates if there are any, and otherwise by the durations along the links."""
    finishes: dict[int, float] = {}
    has_link, own = False, dates[at]
    for member in range(at + 1, min(at + _MOST_MEMBERS, len(lengths))):
        inside = [finishes[other] for other in predecessors.get(member, ()) if other in finishes]
        finishes[member] = max(inside, default=0) + (lengths[member] or 0)
        has_link |= bool(inside)
        finish = dates[member].finish
        if own.start and own.finish and finish:
            if dates[at + 1].start != own.start or finish > own.finish:
                return None
            if has_link and finish == own.finish:
                return member
        elif finishes[member] > (lengths[at] or 0):
            return None
        elif has_link and finishes[member] == lengths[at]:
            return member
    return None
