"""The instance as flat arrays of records. Every reference is an index, in the instance's order."""

from collections.abc import Sequence
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Records = NDArray[Any]
Record = Any
Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

NEVER = 1 << 40
"""A time later than any horizon: stands for "no limit"."""


def record(**fields: type) -> np.dtype[Any]:
    """The type of a record with these fields."""
    return np.dtype(list(fields.items()), align=True)


def records_of(dtype: np.dtype[Any], items: Sequence[object], **columns: ArrayLike) -> Records:
    """A record for each item, filled by field name.

    A field comes from `columns`, or else from the items' attribute of the same name.
    """
    records = np.empty(len(items), dtype)
    if items:
        for name in dtype.names or ():
            records[name] = columns[name] if name in columns else [*map(attrgetter(name), items)]
    return records


MATERIAL = record(
    inbound_service_time=int,
    min_service_time=int,
    max_service_time=int,
    stockable=bool,
    holding_cost=float,
    safety_factor=float,
    review_period=int,  # 0 if not given
    external_mean=float,  # negative if there is no external demand
    external_std=float,
    demand_std=float,  # negative until pooled, if not given
    first_input=int,
    end_input=int,
    first_source=int,
    end_source=int,
    # Worked out from the pooled demand:
    demand_mean=float,
    order_rate=float,
)
SOURCE = record(
    position=int,  # among the material's `sources`; −1 for the terms of one that lists none
    lead_time=int,
    lead_time_std=float,
    extra_cost=float,
    order_cost=float,
    min_order_quantity=float,
    # Worked out from the pooled demand:
    least_review=int,
    most_review=int,
)
INPUT = record(material=int, quantity=float, transit_time=int)
ACTIVITY = record(
    shortest=int,
    longest=int,
    cost=float,
    crash_cost=float,
    earliest_start=int,
    deadline=int,
    first_mode=int,
    end_mode=int,
    first_link=int,
    end_link=int,
    first_need=int,
    end_need=int,
    rate=float,  # of the types that do it, summed
)
MODE = record(duration=int, cost=float)
LINK = record(activity=int, from_finish=bool, to_finish=bool, lag=int)
NEED = record(material=int, quantity=float)
PROJECT_TYPE = record(
    rate=float,
    variance=float,
    due=int,
    deadline=int,
    indirect_cost=float,
    first_tier=int,
    end_tier=int,
)
TIER = record(begin=int, end=int, penalty=float)


class Supply(NamedTuple):
    """The supply network."""

    materials: Records
    sources: Records
    """At least one for each material."""
    inputs: Records
    order: Ints
    """Materials, each after its inputs."""


class Project(NamedTuple):
    """The project network, and the types that run it."""

    types: Records
    tiers: Records
    activities: Records
    modes: Records
    links: Records
    needs: Records
    order: Ints
    """Activities, each after its predecessors."""
    does: Flags
    """By type and activity."""
    needed: Flags
    """By type and need; false where the type skips the activity."""
