"""Where a rule stands twice for a reason, the two agree."""

import numpy as np
from hypothesis import HealthCheck, given, settings

from api_schemas.graphs import topological_order
from api_schemas.validation.reading import read_instance
from solver_core.model.compiling import compile_instance
from solver_core.model.links import latest_useful_times
from solver_core.model.timing import earliest_starts, latest_starts, precedences
from solver_core.network.supply import longest_useful_service
from solver_core.resources.bounds.distances import measure_distances
from solver_core.resources.heuristics.layout import lay_out
from solver_core.resources.usage import Resources
from tests.solver_core.judge.solving import solved
from tests.solver_core.judge.strategies import instances

seeded = settings(
    max_examples=30, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck)
)


@seeded
@given(instances(lots=True))
def test_the_horizon_that_validation_admits_covers_the_solvers(document):
    checked = read_instance(document)
    compiled = compile_instance(checked.instance)
    _, service = longest_useful_service(compiled.supply)
    latest = latest_useful_times(compiled.project, service)
    assert max(latest.horizon, service.max(initial=0)) <= checked.horizon


@seeded
@given(instances(stock=(0, 0), work=(2, 6)))
def test_both_sorts_put_each_activity_after_its_predecessors(document):
    project = compile_instance(read_instance(document).instance).project
    bounds = project.activities[["first_link", "end_link"]].tolist()
    edges = [project.links["activity"][first:end].tolist() for first, end in bounds]
    for order in (project.order.tolist(), topological_order(edges)[::-1]):
        assert sorted(order) == list(range(len(edges)))
        assert all(set(edges[node]) <= set(order[:place]) for place, node in enumerate(order))


@seeded
@given(instances(types=(1, 1)))
def test_a_conflict_names_the_earliest_finish_that_the_solver_can_reach(document):
    for material in document["materials"]:
        material.pop("max_service_time", None)
    kind = {"id": "t0", "rate": 1}
    hurried = solved(document | {"project_types": [kind | {"indirect_cost": 1e6}]}, gap=0)
    finish = hurried.schedules[0].finish
    if finish:
        plan = solved(document | {"project_types": [kind | {"deadline": finish - 1}]})
        assert f"cannot finish before {finish}," in plan.conflicts[0].detail


@seeded
@given(instances(types=(1, 1), stock=(0, 0), work=(2, 6)))
def test_with_fixed_durations_the_bounds_heads_and_tails_are_those_of_the_schedule(document):
    compiled = compile_instance(read_instance(document).instance)
    project, (does,) = compiled.project, compiled.project.does
    durations = project.activities["shortest"] = project.activities["longest"].copy()
    graph = precedences(project, np.zeros(0, np.int64), durations, False)
    layout, releases = lay_out(project, Resources(compiled)), graph.tasks["release"]
    (heads,), (tails,) = measure_distances(project, layout, does, releases, from_events=False)
    assert heads.tolist() == earliest_starts(graph).starts.tolist()
    assert (-tails - durations * does).tolist() == latest_starts(graph, np.array([0])).tolist()
