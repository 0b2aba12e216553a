"""Three-point estimates, from planned and actual durations."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from functools import partial
from statistics import median

from api_schemas.estimates import DurationEstimate
from services.history import pooling
from services.history.records import HistoryRow, Records, UnusableRowError
from services.importing.timescale import Timescale

_UNFINISHED = re.compile(r"in progress|not started|started|active|open|working|future task")
# Beyond this factor, a slip of the keyboard or of the unit is likelier than the truth.
_GREATEST_RATIO = 20


def estimate_durations(tables: Iterable[Records], timescale: Timescale) -> list[DurationEstimate]:
    """One for all activities together, then one for each."""
    planned: dict[str, list[float]] = defaultdict(list)
    ratios: dict[str, list[float]] = defaultdict(list)
    for records in tables:
        for activity, length, ratio in records.parsed(partial(_run, records, timescale)):
            planned[activity].append(length)
            ratios[activity].append(ratio)
    if not ratios:
        return []
    group = pooling.group_of(ratios.values())
    every_ratio = [ratio for sample in ratios.values() for ratio in sample]
    every_length = [length for sample in planned.values() for length in sample]
    overall = pooling.moments(every_ratio, pooling.group_of([every_ratio]))
    return [
        _estimate(None, every_length, overall),
        *(_estimate(key, planned[key], pooling.moments(ratios[key], group)) for key in ratios),
    ]


def three_points(length: float, ratio: float, ratio_std: float) -> tuple[float, float]:
    """The ends of the triangle that peaks at `length` and has that mean and deviation.

    Where no such triangle has both, the mean is kept.
    """
    skew = 3 * (ratio - 1)  # how much longer its right side is than its left
    left = (math.sqrt(max(0, 216 * ratio_std**2 - 3 * skew**2)) - 3 * skew) / 6
    left = min(1, max(0, -skew, left))
    least, most = (pooling.rounded(length * end) for end in (1 - left, 1 + max(0, left + skew)))
    return min(least, length), max(most, length)


def _estimate(
    activity: str | None, planned: list[float], ratio: pooling.Moments
) -> DurationEstimate:
    length = pooling.rounded(median(planned))
    least, most = three_points(length, ratio.mean, ratio.std)
    return DurationEstimate(
        activity=activity,
        duration=length,
        optimistic_duration=least,
        pessimistic_duration=most,
        ratio=pooling.rounded(ratio.mean),
        ratio_std=pooling.rounded(ratio.std),
        rows=len(planned),
        borrowed_from="file" if activity and len(planned) < pooling.ENOUGH_ROWS else None,
    )


def _run(records: Records, timescale: Timescale, row: HistoryRow) -> tuple[str, float, float]:
    is_partial = row.cells.get("complete") and records.number(row, "complete")[0] not in (1, 100)
    if is_partial or _UNFINISHED.fullmatch(row.cells.get("status", "").casefold()):
        raise UnusableRowError("it is not finished")
    planned, actual = (records.length(row, field, timescale) for field in ("planned", "actual"))
    if not 0 < min(planned, actual) <= max(planned, actual) < math.inf:
        raise UnusableRowError("its planned or actual duration is not above zero")
    if max(actual / planned, planned / actual) > _GREATEST_RATIO:
        raise UnusableRowError(f"its durations differ more than {_GREATEST_RATIO} times")
    return records.name(row, "activity"), planned, actual / planned
