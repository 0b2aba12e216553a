"""Means and deviations of small samples, steadied by their larger group.

A mean is weighted by Bühlmann's credibility: its own rows count for more, the more the members
of the group truly differ. A spread is borrowed as a share of the mean, since long times vary more.
"""

import math
from collections.abc import Collection, Sequence
from statistics import fmean
from typing import NamedTuple

ENOUGH_ROWS = 10
"""With this many rows, a sample borrows nothing."""

# A group's spread counts for as much as this many degrees of freedom of a sample's own.
_BORROWED_FREEDOM = 4

Values = Sequence[float]


class Moments(NamedTuple):
    """An estimated mean, the deviation of one more value from it, and its standard error."""

    mean: float
    std: float
    error: float


class Group(NamedTuple):
    """What a group of samples lends to one of them."""

    mean: float
    relative_variance: float
    """Within its samples: the variance over the square of the mean."""
    weight: float
    """As how many of a sample's own rows its mean counts."""


def group_of(samples: Collection[Values]) -> Group:
    """The figures of all the samples, none of which is empty."""
    values = [value for sample in samples for value in sample]
    spread = relative_variance(samples)
    if spread is None:
        spread = relative_variance([values]) or 0
    return Group(fmean(values), spread, _weight(samples))


def relative_variance(samples: Collection[Values], least_freedom: int = 1) -> float | None:
    """Pooled within the samples; None if they have too few repeats to tell."""
    means = [(sample, fmean(sample)) for sample in samples]
    freedom = sum(len(sample) - 1 for sample, mean in means if mean)
    if freedom < least_freedom:
        return None
    return sum(_squares(sample) / mean**2 for sample, mean in means if mean) / freedom


def moments(sample: Values, group: Group) -> Moments:
    """The sample's own if it has enough rows, and otherwise a blend with its group's."""
    count, mean = len(sample), fmean(sample)
    if count >= ENOUGH_ROWS:
        variance = _squares(sample) / (count - 1)
        return Moments(mean, math.sqrt(variance), math.sqrt(variance / count))
    credibility = count / (count + group.weight)
    mean = credibility * mean + (1 - credibility) * group.mean
    borrowed = _BORROWED_FREEDOM * group.relative_variance * mean**2
    variance = (_squares(sample) + borrowed) / (count - 1 + _BORROWED_FREEDOM)
    doubt = variance * credibility / count
    return Moments(mean, math.sqrt(variance + doubt), math.sqrt(doubt))


def rounded(value: float) -> float:
    """To four digits, which is more than any history supports."""
    return float(f"{value:.4g}")


def _weight(samples: Collection[Values]) -> float:
    """The variance within samples over that between them, on a logarithmic scale."""
    logs = [[math.log1p(value) for value in sample] for sample in samples]
    count = sum(map(len, logs))
    if len(logs) < 2 or count == len(logs):
        return 0  # nothing shows that the samples are alike
    within = sum(map(_squares, logs)) / (count - len(logs))
    apart = _squares([value for sample in logs for value in sample]) - within * (count - len(logs))
    size = count - sum(len(sample) ** 2 for sample in logs) / count
    between = (apart - within * (len(logs) - 1)) / size
    return within / between if within < between * ENOUGH_ROWS else ENOUGH_ROWS


def _squares(sample: Values) -> float:
    mean = fmean(sample)
    return math.fsum((value - mean) ** 2 for value in sample)
