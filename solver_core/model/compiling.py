"""An instance, compiled once into the arrays that everything else reads."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from api_schemas.collector import collector_paused
from api_schemas.instance import (
    PERIODS_PER_YEAR,
    Activity,
    Instance,
    ProjectType,
    safety_factor_of,
)
from solver_core.model import arrays as records
from solver_core.model.arrays import NEVER, Flags, Ints, Project, Records, Supply
from solver_core.model.demand import pool_demand
from solver_core.model.ordering import topological_order

Row = tuple[Any, ...]


@dataclass(frozen=True, slots=True)
class CompiledInstance:
    """The methods change the arrays; the instance gives names, and the resources."""

    instance: Instance
    supply: Supply
    project: Project


@collector_paused()
def compile_instance(instance: Instance) -> CompiledInstance:
    material_index = {material.id: index for index, material in enumerate(instance.materials)}
    supply = _supply(instance, material_index)
    project = _project(instance, material_index)
    pool_demand(supply, project, PERIODS_PER_YEAR[instance.time_unit])
    return CompiledInstance(instance, supply, project)


def compile_types(project_types: Sequence[ProjectType]) -> tuple[Records, Records]:
    """The types, and their penalties as tiers of absolute times."""
    types: list[Row] = []
    tiers: list[Row] = []
    for kind in project_types:
        first = len(tiers)
        if kind.due is not None:
            begins = [kind.due, *(kind.due + tier.after for tier in kind.delay_tiers)]
            penalties = [kind.delay_penalty, *(tier.penalty for tier in kind.delay_tiers)]
            tiers += zip(begins, [*begins[1:], NEVER], penalties, strict=True)
        variance = kind.rate if kind.variance is None else kind.variance
        dates = _or_never(kind.due), _or_never(kind.deadline)
        types.append((kind.rate, variance, *dates, kind.indirect_cost, first, len(tiers)))
    return np.array(types, records.PROJECT_TYPE), np.array(tiers, records.TIER)


def without_activities(project: Project) -> Project:
    return Project._make(np.zeros((0,) * array.ndim, array.dtype) for array in project)


def _or_never(time: int | None) -> int:
    return NEVER if time is None else time


def _order(first: list[int], before: Ints) -> Ints:
    return topological_order(np.array([*first, len(before)]), before.copy())


def _supply(instance: Instance, index_of: dict[str, int]) -> Supply:
    holding_rate = (instance.annual_holding_rate or 0) / PERIODS_PER_YEAR[instance.time_unit]
    safety_factors: dict[tuple[float | None, float | None], float] = {}
    materials: list[Row] = []
    inputs: list[Row] = []
    first = []
    for item in instance.materials:
        first.append(len(inputs))
        inputs += [(index_of[p.material], p.quantity, p.transit_time) for p in item.inputs]
        level, outside = (item.safety_factor, item.service_level), item.external_demand
        if level not in safety_factors:
            safety_factors[level] = safety_factor_of(item, instance)
        materials.append(
            (
                item.lead_time,
                item.inbound_service_time,
                item.min_service_time,
                _or_never(item.max_service_time),
                item.stockable,
                item.holding_cost or (item.unit_cost or 0) * holding_rate,
                safety_factors[level],
                item.lead_time_std,
                item.order_cost,
                item.min_order_quantity,
                item.review_period or 0,
                -1 if outside is None else outside.mean,
                0 if outside is None else outside.std,
                -1 if item.demand_std is None else item.demand_std,
                first[-1],
                len(inputs),
                *(0, 0, 0, 0),
            )
        )
    parts = np.array(inputs, records.INPUT)
    return Supply(np.array(materials, records.MATERIAL), parts, _order(first, parts["material"]))


def _project(instance: Instance, material_index: dict[str, int]) -> Project:
    index_of = {activity.id: index for index, activity in enumerate(instance.activities)}
    types, tiers = compile_types(instance.project_types)
    does, needed = _who_does_what(instance)
    activities: list[Row] = []
    modes: list[Row] = []
    links: list[Row] = []
    needs: list[Row] = []
    first = []
    for activity, rate in zip(instance.activities, (types["rate"] @ does).tolist(), strict=True):
        first_mode, first_need = len(modes), len(needs)
        first.append(len(links))
        modes += [(mode.duration, mode.cost) for mode in activity.modes]
        links += [
            (index_of[link.activity], link.type[0] == "F", link.type[1] == "F", link.lag)
            for link in activity.predecessors
        ]
        needs += [(material_index[need.material], need.quantity) for need in activity.materials]
        costs = activity.cost, activity.crash_cost
        ranges = first_mode, len(modes), first[-1], len(links), first_need, len(needs)
        activities.append((*_lengths(activity), *costs, activity.earliest_start, *ranges, rate))
    link_records = np.array(links, records.LINK)
    return Project(
        types,
        tiers,
        np.array(activities, records.ACTIVITY),
        np.array(modes, records.MODE),
        link_records,
        np.array(needs, records.NEED),
        _order(first, link_records["activity"]),
        does,
        needed,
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
