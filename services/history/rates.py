"""Each project type's rate and variance, from the dates on which projects were confirmed."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date
from functools import partial
from statistics import fmean, variance

from api_schemas.estimates import RateEstimate
from services.history.pooling import ENOUGH_ROWS, rounded
from services.history.records import HistoryRow, Records, UnusableRowError
from services.importing.findings import ImportFindings
from services.importing.origins import quote
from services.importing.timescale import Timescale

# A variance needs more rows than a mean: this many projects, and as many weeks.
_ENOUGH_FOR_A_VARIANCE = 3 * ENOUGH_ROWS
_ERRORS_OF_A_TREND = 3


def estimate_rates(
    tables: Sequence[Records], timescale: Timescale, findings: ImportFindings
) -> list[RateEstimate]:
    """All types are counted over the whole time that the records span."""
    confirmed: dict[str | None, list[date]] = defaultdict(list)
    seen: set[tuple[str | None, str, date]] = set()
    for records in tables:
        for project_type, day in records.parsed(partial(_confirmation, records, seen)):
            confirmed[project_type].append(day)
    days = sorted({day for each in confirmed.values() for day in each})
    if len(days) < 2:
        if days:
            findings.refuse(tables[0].origin, "a rate needs confirmations on two days at least")
        return []
    # The records begin and end with a confirmation, so they lack one usual gap.
    span = (days[-1] - days[0]).days * len(days) / (len(days) - 1)
    periods = span * float(timescale.periods_in("calendar day"))
    estimates = []
    for project_type, own in sorted(confirmed.items(), key=lambda pair: -len(pair[1])):
        offsets = [(day - days[0]).days for day in own]
        dispersion, is_own = _dispersion(offsets, span)
        error = math.sqrt(dispersion * len(own))
        early = sum(offset < span / 2 for offset in offsets)
        if abs(len(own) - 2 * early) > _ERRORS_OF_A_TREND * max(error, math.sqrt(len(own))):
            detail = (
                f"{early} projects{f' of {quote(project_type)}' * bool(project_type)} fall in the "
                f"first half of the time, and {len(own) - early} in the second. The rate is their "
                "mean; leave out old rows if today's differs."
            )
            findings.warn("rate_changed", detail, tables[0].origin)
        estimates.append(
            RateEstimate(
                project_type=project_type,
                rate=rounded(len(own) / periods),
                rate_error=rounded(error / periods),
                variance=rounded(dispersion * len(own) / periods),
                rows=len(own),
                borrowed_from=None if is_own else "poisson",
            )
        )
    return estimates


def _confirmation(
    records: Records, seen: set[tuple[str | None, str, date]], row: HistoryRow
) -> tuple[str | None, date]:
    day = records.day(row, "confirmed")
    project_type = records.name(row, "project_type") if "project_type" in row.cells else None
    if project := row.cells.get("project"):
        if (project_type, project, day) in seen:
            raise UnusableRowError("its project is counted already")
        seen.add((project_type, project, day))
    return project_type, day


def _dispersion(offsets: list[int], span: float) -> tuple[float, bool]:
    """The variance over the mean, and whether it rests on the rows alone.

    It is taken from whole weeks, so that weekends do not count as variation.
    """
    per_week = Counter(offset // 7 for offset in offsets)
    counts = [per_week[week] for week in range(int(span // 7))]
    if len(counts) < 2 or not any(counts):
        return 1, False
    weight = min(1, min(len(counts), len(offsets)) / _ENOUGH_FOR_A_VARIANCE)
    return weight * variance(counts) / fmean(counts) + 1 - weight, weight == 1
