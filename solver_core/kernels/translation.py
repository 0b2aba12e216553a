"""From an instance's arrays to a time network, and from the network's times to decisions."""

from typing import NamedTuple

import numpy as np

from solver_core.kernels.compiler import kernel
from solver_core.kernels.costs import cheapest_way
from solver_core.kernels.drafting import finish_draft, new_draft
from solver_core.kernels.lanes import find_lanes
from solver_core.kernels.links import latest_useful_times, must_be_exact
from solver_core.kernels.network import Network
from solver_core.kernels.project_network import Placed, add_project
from solver_core.kernels.records import Ints, Project, Supply
from solver_core.kernels.supply_network import add_supply, longest_useful_service, lot_table_size


class Translation(NamedTuple):
    network: Network
    constant: float
    """What every plan costs on top of the network's costs."""
    ceiling: float
    """Network costs from here up mean that there is no plan."""
    service_points: Ints
    placed: Placed


@kernel
def translate(supply: Supply, project: Project, common: bool) -> Translation:
    lanes = find_lanes(project, common)
    inbound, service = longest_useful_service(supply)
    latest = latest_useful_times(project, service)
    horizon, choices = latest.horizon, 0
    for index in range(len(service)):
        horizon = max(horizon, inbound[index], service[index])
    for index in range(len(project.activities)):
        choices += project.activities[index].longest - project.activities[index].shortest + 1
    types, activities, lane_count = len(project.types), len(project.activities), len(lanes.leader)
    draft = new_draft(
        2 * len(service) + (2 * lane_count + 1) * activities + types * (len(project.needs) + 2),
        len(service)
        + len(supply.inputs)
        + lane_count * (len(project.links) + 2 * activities)
        + types * (2 * len(project.needs) + 1),
        types * (latest.horizon + 1) + (choices if lane_count > 1 else 0),
        lot_table_size(supply, inbound) + (choices if len(project.modes) else 0),
    )
    service_points = add_supply(draft, supply, inbound, horizon)
    placed = add_project(draft, project, lanes, service_points, latest)
    network, ceiling = finish_draft(draft)
    return Translation(network, draft.used[0].constant, ceiling, service_points, placed)


@kernel
def read_durations(project: Project, placed: Placed, times: Ints) -> tuple[Ints, Ints]:
    """Each activity's duration and mode: the cheapest that fits between its points."""
    durations, modes = np.empty((2, len(project.activities)), np.int64)
    for index in range(len(durations)):
        activity = project.activities[index]
        room, exact = activity.longest, False
        for lane in range(len(placed.start)):
            start, finish = placed.start[lane, index], placed.finish[lane, index]
            if start != finish:
                shared = placed.duration[index]
                room = times[shared] if shared >= 0 else times[finish] - times[start]
                exact = must_be_exact(project, activity)
        durations[index], modes[index], _ = cheapest_way(activity, project.modes, room, exact)
    return durations, modes
