"""From an instance's arrays to a time network, and from the network's times to decisions."""

from typing import NamedTuple

import numpy as np

from solver_core.compiler import kernel
from solver_core.model.arrays import Ints, Project, Supply
from solver_core.model.costs import cheapest_mode
from solver_core.model.links import latest_useful_times, must_be_exact
from solver_core.network.builder import build_network, new_builder
from solver_core.network.project import Placed, add_project
from solver_core.network.schedule_groups import find_schedule_groups
from solver_core.network.supply import add_supply, choice_table_size, longest_useful_service
from solver_core.network.time_network import Network


class Translation(NamedTuple):
    """A network, and what is needed to read decisions and costs off it."""

    network: Network
    constant: float
    """What every plan costs on top of the network's costs."""
    ceiling: float
    """Network costs from here up mean that there is no plan."""
    service_points: Ints
    placed: Placed


@kernel
def translate(supply: Supply, project: Project, common: bool) -> Translation:
    """The time network of an instance, which takes no notice of its resources."""
    groups = find_schedule_groups(project, common)
    inbound, service = longest_useful_service(supply)
    latest = latest_useful_times(project, service)
    horizon, choices = latest.horizon, 0
    for index in range(len(service)):
        horizon = max(horizon, inbound[index], service[index])
    for index in range(len(project.activities)):
        choices += project.activities[index].longest - project.activities[index].shortest + 1
    types, activities, group_count = len(project.types), len(project.activities), len(groups.leader)
    builder = new_builder(
        2 * len(service) + (2 * group_count + 1) * activities + types * (len(project.needs) + 2),
        len(service)
        + len(supply.inputs)
        + group_count * (len(project.links) + 2 * activities)
        + types * (2 * len(project.needs) + 1),
        types * (latest.horizon + 1) + (choices if group_count > 1 else 0),
        choice_table_size(supply, inbound) + (choices if len(project.modes) else 0),
    )
    service_points = add_supply(builder, supply, inbound, horizon)
    placed = add_project(builder, project, groups, service_points, latest)
    network, ceiling = build_network(builder)
    return Translation(network, builder.used[0].constant, ceiling, service_points, placed)


@kernel
def read_durations(project: Project, placed: Placed, times: Ints) -> tuple[Ints, Ints]:
    """Each activity's duration and mode: the cheapest that fits between its points."""
    durations, modes = np.empty((2, len(project.activities)), np.int64)
    for index in range(len(durations)):
        activity = project.activities[index]
        room, exact = activity.longest, False
        for group in range(len(placed.start)):
            start, finish = placed.start[group, index], placed.finish[group, index]
            if start != finish:
                shared = placed.duration[index]
                room = times[shared] if shared >= 0 else times[finish] - times[start]
                exact = must_be_exact(project, activity)
        durations[index], modes[index], _ = cheapest_mode(activity, project.modes, room, exact)
    return durations, modes
