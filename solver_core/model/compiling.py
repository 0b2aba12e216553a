"""An instance, compiled once into the arrays that everything else reads."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, chain
from operator import attrgetter
from typing import NamedTuple, TypeVar

import numpy as np

from api_schemas.collector import collector_paused
from api_schemas.instance import (
    PERIODS_PER_YEAR,
    Activity,
    Instance,
    ProjectType,
    holding_cost_of,
    safety_factor_of,
    terms_of,
)
from solver_core.model import arrays
from solver_core.model.arrays import NEVER, Flags, Ints, Project, Records, Supply, records_of
from solver_core.model.demand import pool_demand
from solver_core.model.ordering import depth_first_order

Item = TypeVar("Item")


@dataclass(frozen=True, slots=True)
class CompiledInstance:
    """The methods change the arrays; the instance gives names, and the resources."""

    instance: Instance
    supply: Supply
    project: Project

    @property
    def has_source_choice(self) -> bool:
        """Whether any material lists several sources."""
        return len(self.supply.sources) > len(self.supply.materials)


@collector_paused()
def compile_instance(instance: Instance) -> CompiledInstance:
    """An instance's arrays, with each material's demand pooled."""
    material_index = {material.id: index for index, material in enumerate(instance.materials)}
    supply = _supply(instance, material_index)
    project = _project(instance, material_index)
    pool_demand(supply, project, PERIODS_PER_YEAR[instance.time_unit])
    return CompiledInstance(instance, supply, project)


def compile_types(project_types: Sequence[ProjectType]) -> tuple[Records, Records]:
    """The types, and their penalties as tiers of absolute times."""
    tiers, first, end = _flatten([_tiers(kind) for kind in project_types])
    types = records_of(
        arrays.PROJECT_TYPE,
        project_types,
        variance=[kind.rate if kind.variance is None else kind.variance for kind in project_types],
        due=_given(project_types, "due", NEVER),
        deadline=_given(project_types, "deadline", NEVER),
        first_tier=first,
        end_tier=end,
    )
    return types, records_of(arrays.TIER, tiers)


def activity_of_needs(project: Project) -> Ints:
    """For each need, the activity that has it."""
    activities = project.activities
    return np.repeat(np.arange(len(activities)), activities["end_need"] - activities["first_need"])


def without_activities(project: Project) -> Project:
    """An empty project network, for looking at the supply network alone."""
    return Project._make(np.zeros((0,) * array.ndim, array.dtype) for array in project)


class _Tier(NamedTuple):
    begin: int
    end: int
    penalty: float


def _tiers(kind: ProjectType) -> list[_Tier]:
    if kind.due is None:
        return []
    begins = [kind.due, *(kind.due + tier.after for tier in kind.delay_tiers)]
    penalties = [kind.delay_penalty, *(tier.penalty for tier in kind.delay_tiers)]
    return list(map(_Tier, begins, [*begins[1:], NEVER], penalties))


def _given(items: Sequence[object], name: str, otherwise: float) -> list[float]:
    return [otherwise if value is None else value for value in map(attrgetter(name), items)]


def _flatten(lists: Sequence[Sequence[Item]]) -> tuple[list[Item], Ints, Ints]:
    """All the items, and where each list begins and ends among them."""
    bounds = np.fromiter(accumulate(map(len, lists), initial=0), np.int64)
    return list(chain.from_iterable(lists)), bounds[:-1], bounds[1:]


def _order(first: Ints, before: Ints) -> Ints:
    return depth_first_order(np.append(first, len(before)), before.copy())


def _supply(instance: Instance, index_of: dict[str, int]) -> Supply:
    items = instance.materials
    lines, first_input, end_input = _flatten([item.inputs for item in items])
    inputs = records_of(arrays.INPUT, lines, material=[index_of[line.material] for line in lines])
    terms, first_source, end_source = _flatten([terms_of(item) for item in items])
    sources = records_of(
        arrays.SOURCE, terms, position=-1, extra_cost=0, least_review=0, most_review=0
    )
    for index, item in enumerate(items):
        if item.sources:
            own = sources[first_source[index] : end_source[index]]
            own["position"] = range(len(own))
            own["extra_cost"] = [source.extra_cost for source in item.sources]
    levels = [(item.safety_factor, item.service_level) for item in items]
    one_of_each = dict(zip(levels, items, strict=True))
    factors = {level: safety_factor_of(item, instance) for level, item in one_of_each.items()}
    outside = [item.external_demand for item in items]
    materials = records_of(
        arrays.MATERIAL,
        items,
        max_service_time=_given(items, "max_service_time", NEVER),
        holding_cost=[holding_cost_of(item, instance) for item in items],
        safety_factor=[factors[level] for level in levels],
        review_period=_given(items, "review_period", 0),
        external_mean=[-1 if demand is None else demand.mean for demand in outside],
        external_std=[0 if demand is None else demand.std for demand in outside],
        demand_std=_given(items, "demand_std", -1),
        first_input=first_input,
        end_input=end_input,
        first_source=first_source,
        end_source=end_source,
        demand_mean=0,
        order_rate=0,
    )
    return Supply(materials, sources, inputs, _order(first_input, inputs["material"]))


def _project(instance: Instance, material_index: dict[str, int]) -> Project:
    items = instance.activities
    index_of = {activity.id: index for index, activity in enumerate(items)}
    types, tiers = compile_types(instance.project_types)
    does, needed = _who_does_what(instance)
    modes, first_mode, end_mode = _flatten([activity.modes for activity in items])
    ties, first_link, end_link = _flatten([activity.predecessors for activity in items])
    needs, first_need, end_need = _flatten([activity.materials for activity in items])
    lengths = [_lengths(activity) for activity in items]
    links = records_of(
        arrays.LINK,
        ties,
        activity=[index_of[link.activity] for link in ties],
        from_finish=[link.type[0] == "F" for link in ties],
        to_finish=[link.type[1] == "F" for link in ties],
    )
    activities = records_of(
        arrays.ACTIVITY,
        items,
        shortest=[shortest for shortest, _ in lengths],
        longest=[longest for _, longest in lengths],
        deadline=_given(items, "deadline", NEVER),
        first_mode=first_mode,
        end_mode=end_mode,
        first_link=first_link,
        end_link=end_link,
        first_need=first_need,
        end_need=end_need,
        rate=types["rate"] @ does,
    )
    needed_materials = [material_index[need.material] for need in needs]
    return Project(
        types=types,
        tiers=tiers,
        activities=activities,
        modes=records_of(arrays.MODE, modes),
        links=links,
        needs=records_of(arrays.NEED, needs, material=needed_materials),
        order=_order(first_link, links["activity"]),
        does=does,
        needed=needed,
    )


def _lengths(activity: Activity) -> tuple[int, int]:
    if activity.duration is None:
        durations = [mode.duration for mode in activity.modes]
        return min(durations), max(durations)
    shortest = activity.duration if activity.min_duration is None else activity.min_duration
    return shortest, activity.duration


def _who_does_what(instance: Instance) -> tuple[Flags, Flags]:
    ids = [project_type.id for project_type in instance.project_types]
    need_count = sum(len(activity.materials) for activity in instance.activities)
    does = np.ones((len(ids), len(instance.activities)), bool)
    needed = np.ones((len(ids), need_count), bool)
    place = 0
    for index, activity in enumerate(instance.activities):
        if activity.project_types is not None:
            does[:, index] = [type_id in activity.project_types for type_id in ids]
            needed[:, place : place + len(activity.materials)] = does[:, index, None]
        for need in activity.materials:
            if need.project_types is not None:
                needed[:, place] &= [type_id in need.project_types for type_id in ids]
            place += 1
    return does, needed
