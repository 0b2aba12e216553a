"""Which materials are critical, in the sense of Chen and Zhao, section 3.2."""

import numpy as np

from solver_core.compiler import kernel
from solver_core.model.arrays import Flags, Project, Supply
from solver_core.model.costs import stockless_lead, usual_source
from solver_core.model.pricing import inbound_time
from solver_core.model.timing import latest_starts, precedences


@kernel
def critical_materials(supply: Supply, project: Project) -> Flags:
    """With no stock, crashing or dearer source, a path through it misses a date or a promise."""
    count = len(supply.materials)
    lead, wanted = np.empty((2, count), np.int64)
    ready = np.empty(count, np.int64)  # as a row, it would have `precedences` compiled twice
    for index in supply.order:
        material = supply.materials[index]
        inbound = inbound_time(supply, material, ready)
        source = supply.sources[usual_source(material, supply.sources)]
        lead[index] = stockless_lead(material, source, source.least_review)
        ready[index] = max(inbound + lead[index], material.min_service_time)
        wanted[index] = material.max_service_time
    normal = np.empty(len(project.activities), np.int64)
    for index in range(len(normal)):
        normal[index] = project.activities[index].longest
    dates = np.empty(len(project.types), np.int64)
    for index in range(len(dates)):
        dates[index] = min(project.types[index].due, project.types[index].deadline)
    graph = precedences(project, ready, normal, False)
    latest = latest_starts(graph, dates)
    for index in range(len(normal)):
        activity = project.activities[index]
        for place in range(activity.first_need, activity.end_need):
            material = project.needs[place].material
            for project_type in range(len(dates)):
                if project.needed[project_type, place]:
                    start = latest[graph.task_of[project_type, index]]
                    wanted[material] = min(wanted[material], start)
    critical = np.empty(count, np.bool_)
    for index in supply.order[::-1]:
        material = supply.materials[index]
        critical[index] = ready[index] > wanted[index]
        inbound = wanted[index] - lead[index]
        for place in range(material.first_input, material.end_input):
            part = supply.inputs[place]
            wanted[part.material] = min(wanted[part.material], inbound - part.transit_time)
    return critical
