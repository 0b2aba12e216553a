import copy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from api_schemas.faults import InvalidInputError
from api_schemas.sweeps.points import read_sweep
from tests.api_schemas.sweeps.samples import axis, cabin, sweep_of

DUE = "project_types/cabin/due"
LEAD_TIME = "materials/steel/lead_time"


def test_points_run_through_the_scenarios_with_the_last_axis_fastest():
    sweep = sweep_of(axis(DUE, 1, 2), axis(LEAD_TIME, 7, 8), scenarios=[{"name": n} for n in "ab"])

    assert [sweep.labels(index) for index in range(sweep.size)] == [
        (name, [due, lead_time]) for name in "ab" for due in (1, 2) for lead_time in (7, 8)
    ]


def test_an_instance_alone_is_one_point():
    sweep = sweep_of()

    assert (sweep.size, sweep.labels(0)) == (1, (None, []))
    assert sweep.checked(0).instance == sweep.base.instance


@pytest.mark.parametrize("index", [-1, 2])
def test_there_is_no_point_outside_the_sweep(index):
    with pytest.raises(IndexError):
        sweep_of(axis(DUE, 1, 2)).document(index)


def test_one_point_leaves_no_trace_in_another():
    sweep = sweep_of(axis("materials/*/inputs/*/quantity", 1, 5, op="add"))
    first = copy.deepcopy(sweep.document(0))

    sweep.checked(1)

    assert sweep.document(0) == first
    assert sweep.base.instance == sweep_of().base.instance


def test_an_invalid_point_becomes_a_row_that_says_why():
    sweep = sweep_of(axis(LEAD_TIME, 3, -1))

    with pytest.raises(InvalidInputError) as refusal:
        sweep.checked(1)

    row = sweep.invalid_row(1, refusal.value)
    assert (row.index, row.values, row.status, row.cost) == (1, [-1], "invalid", None)
    assert row.error.startswith("/materials/0/lead_time: ")


def test_a_family_differs_only_in_the_terms_of_finishing():
    tighter = {"name": "tighter", "changes": [{"path": "project_types/*/deadline", "value": 40}]}
    busier = {"name": "busier", "changes": [{"path": "project_types/*/rate", "value": 4}]}
    sweep = sweep_of(
        axis(DUE, 10, 20), axis(LEAD_TIME, 1, 2), scenarios=[{"name": "today"}, tighter, busier]
    )

    families = {}
    for index in range(sweep.size):
        families.setdefault(sweep.family(index), []).append(index)

    assert list(families.values()) == [[0, 2, 4, 6], [1, 3, 5, 7], [8, 10], [9, 11]]


def test_time_limits_are_those_of_the_points():
    longer = {"name": "longer", "changes": [{"path": "options/time_limit", "value": 100}]}
    sweep = sweep_of(
        axis("options/time_limit", 1, 3, op="scale"), scenarios=[{"name": "a"}, longer]
    )

    assert sweep.time_limits() == {60, 180, 100, 300}
    assert sweep_of(axis(DUE, 1)).time_limits() == {60}


def outcome(read):
    try:
        return read()
    except InvalidInputError as error:
        return error.errors


def axes_on(*paths):
    values = st.sampled_from([-1, 0, 0.5, 3, 6, 1e6, 1e308, True, "soon", None])
    ops = st.sampled_from(["set", "set", "add", "scale"])
    one = st.builds(
        lambda p, v, op: axis(p, *v, op=op), st.sampled_from(paths), st.tuples(values), ops
    )
    numeric = one.filter(lambda a: a["op"] == "set" or type(a["values"][0]) in (int, float))
    return st.lists(numeric, min_size=1, max_size=3)


TERMS = ["due", "delay_penalty", "indirect_cost", "delay_tiers/0/after", "delay_tiers/*/penalty"]


@settings(max_examples=100, derandomize=True, deadline=None, database=None)
@given(axes_on(*(f"project_types/*/{term}" for term in TERMS)))
def test_the_quick_check_of_project_types_agrees_with_the_full_one(axes):
    sweep = sweep_of(*axes)

    assert outcome(lambda: sweep.project_types(0)) == outcome(
        lambda: sweep.checked(0).instance.project_types
    )


DEFAULTS = ["service_level", "safety_factor", "holding_cost", "unit_cost", "review_period"]


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(axes_on(*(f"materials/*/{f}" for f in DEFAULTS), "annual_holding_rate", "service_level"))
def test_any_point_is_an_instance_or_has_faults_at_the_fields_that_were_swept(axes):
    result = outcome(lambda: sweep_of(*axes).checked(0))

    if isinstance(result, list):
        fields = {fault.pointer.rpartition("/")[2] for fault in result}
        assert fields <= {*DEFAULTS, "annual_holding_rate", *"012"}
    else:
        assert len(result.instance.materials) == 3


@pytest.mark.parametrize(
    ("options", "method"),
    [({}, "reliable"), ({"seed": "1"}, "reliable"), ({"method": "joint"}, "joint")],
)
@pytest.mark.parametrize("target", [None, 0.5])
def test_a_target_makes_a_point_reliable_unless_another_method_was_asked_for(
    options, method, target
):
    instance = {
        "project_types": [{"id": "hall", "rate": 1, "due": 5, "on_time_target": target}],
        "activities": [{"id": "erect", "duration": 1}],
        "options": options,
    }
    axis = {"path": "project_types/*/on_time_target", "values": [0.9]}
    sweep = read_sweep({"instance": instance, "axes": [axis]})
    as_a_client_sends = read_sweep(sweep.sweep.model_dump(exclude_defaults=True))

    assert {each.checked(0).instance.options.method for each in (sweep, as_a_client_sends)} == {
        method
    }


TARGETS = axis("project_types/cabin/on_time_target", 0.8, 0.9, 0.95)


def changing(path, value):
    return [{"name": "changed", "changes": [{"path": path, "value": value}]}]


@pytest.mark.parametrize(
    ("axes", "rest", "size"),
    [
        ([axis(DUE, 20, 21, 22)], {}, 1),
        ([TARGETS], {}, 3),
        ([TARGETS, axis(DUE, 20, 21)], {}, 2),
        ([TARGETS, axis(DUE, *range(20, 50))], {}, 12),
        ([axis(DUE, 20, 21, 22)], {"scenarios": changing(TARGETS["path"], 0.9)}, 3),
        ([axis(DUE, 20, 21, 22)], {"scenarios": changing("options/method", "reliable")}, 3),
        ([axis(DUE, 20, 21)], {"instance": cabin() | {"options": {"method": "reliable"}}}, 2),
        ([TARGETS], {"instance": cabin() | {"options": {"method": "joint"}}}, 1),
    ],
)
def test_the_points_of_a_promises_curve_stay_in_one_chunk(axes, rest, size):
    assert sweep_of(*axes, **rest).chunk_size == size
