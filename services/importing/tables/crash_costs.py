"""Textbooks call an activity's whole cost at its shortest its "crash cost"; ours is per period."""

from services.importing.findings import ImportFindings
from services.importing.records import Record
from services.importing.tables.headers import words_of
from services.importing.tables.rows import FoundTable


def check_crash_header(found: FoundTable, findings: ImportFindings) -> None:
    """Beside "Normal cost", a bare "Crash cost" is as likely the one as the other."""
    cells = found.rows[0].cells if found.rows else {}
    if "cost" in cells and "crash_cost" in cells:
        crash = cells["crash_cost"]
        words = words_of(crash.origin.header or "")
        is_bare = crash.heading.unit is None and "period" not in words and "slope" not in words
        if is_bare and "normal" in words_of(cells["cost"].origin.header or ""):
            findings.refuse(
                crash.origin._replace(row=None),
                "this could be the cost of each period saved or the whole cost at the shortest "
                "duration; name the column 'Crash cost per period' or 'Total crash cost'",
            )


def derive_crash_cost(activity: Record, findings: ImportFindings) -> None:
    """Turn a total cost at the shortest duration into a cost for each period saved."""
    if "total_crash_cost" not in activity:
        return
    total, origin = activity.pop("total_crash_cost"), activity.origins.pop("total_crash_cost")
    cost, longest, shortest = (activity.get(f) for f in ("cost", "duration", "min_duration"))
    if "crash_cost" in activity:
        findings.warn("cell_ignored", "not read: the crash cost per period is given.", origin)
    elif not all(isinstance(number, int | float) for number in (cost, longest, shortest)):
        findings.refuse(origin, "a total crash cost needs a Cost, a Duration and a Min duration")
    elif (saved := activity["duration"] - activity["min_duration"]) > 0:
        if total < activity["cost"]:
            findings.refuse(origin, "this is below the Cost; give the whole cost when crashed")
        else:
            activity.put("crash_cost", (total - activity["cost"]) / saved, origin)
