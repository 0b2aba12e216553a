import pytest

from api_schemas.faults import InvalidInputError
from api_schemas.sweeps.points import read_sweep
from api_schemas.sweeps.sweep import Sweep
from tests.api_schemas.sweeps.samples import axis, cabin, faults_of, sweep_of

COST = "materials/steel/holding_cost"


def spaced(start, stop, step=1):
    return {"path": COST, "range": {"start": start, "stop": stop, "step": step}}


@pytest.mark.parametrize(
    ("limits", "values"),
    [
        ((10, 13), [10, 11, 12, 13]),
        ((0.1, 0.7, 0.1), [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]),
        ((0.9, 0.99, 0.03), [0.9, 0.93, 0.96, 0.99]),
        ((3, 2, -0.5), [3, 2.5, 2]),
        ((0, 10, 4), [0, 4, 8]),
        ((5, 5), [5]),
    ],
)
def test_a_range_gives_the_numbers_that_one_would_type(limits, values):
    assert repr(sweep_of(spaced(*limits)).axes[0].values) == repr(values)


def test_the_largest_sweep_is_taken():
    assert sweep_of(spaced(1, 1000), spaced(1, 100)).size == 100_000


@pytest.mark.parametrize(
    "axes", [[spaced(0, 100_000)], [spaced(0, 1e308, 5e-324)], [spaced(1, 1000)] * 30]
)
def test_a_larger_one_is_refused_without_being_expanded(axes):
    assert "limit of 100,000" in faults_of(*axes)["/axes"]


def test_scenarios_count_towards_the_limit():
    faults = faults_of(spaced(1, 50_001), scenarios=[{"name": "a"}, {"name": "b"}])

    assert faults["/axes"].startswith("2 × 50,001 points")


@pytest.mark.parametrize(
    ("given", "pointer", "advice"),
    [
        (spaced(1, 2, 0), "/axes/0/range/step", "step of 0"),
        (spaced(2, 1), "/axes/0/range/step", "sign"),
        (spaced(1, float("inf")), "/axes/0/range/stop", "finite"),
        (axis(COST), "/axes/0/values", "at least one"),
        ({"path": COST}, "/axes/0", "either"),
        (spaced(1, 2) | {"values": [1]}, "/axes/0", "either"),
        ({"path": COST, "value": [1]}, "/axes/0/value", "`values`"),
        ({"values": [1]}, "/axes/0/path", "required"),
        (axis(COST, 1, op="multiply"), "/axes/0/op", "scale"),
        (axis(COST, 1, [2]), "/axes/0/values/1", "finite number"),
        (axis(COST, float("nan")), "/axes/0/values/0", "finite number"),
        (axis(COST, 10**400), "/axes/0/values/0", "finite number"),
        (axis(COST, "1,5", op="scale"), "/axes/0/values/0", "takes a number"),
        (COST, "/axes/0", "object"),
    ],
)
def test_a_malformed_axis_is_refused_at_its_place(given, pointer, advice):
    assert advice in faults_of(given)[pointer]


def test_faults_of_the_instance_and_of_the_sweep_come_together():
    instance = cabin()
    instance["materials"][0]["lead_time"] = -1

    faults = faults_of(instance=instance, scenarios=[{"name": "a"}, {"name": "a"}])

    assert list(faults) == ["/instance/materials/0/lead_time", "/scenarios/1/name"]


@pytest.mark.parametrize("document", [[], "sweep", {}, cabin()])
def test_what_is_no_sweep_is_told_what_one_is(document):
    with pytest.raises(InvalidInputError, match="an object with an `instance`"):
        read_sweep(document)


def test_loose_forms_mean_what_the_clean_form_means():
    loose = sweep_of(
        {"path": COST, "op": None, "values": None, "range": {"start": "1", "stop": "2"}},
        axis("materials/steel/stockable", "False"),
        axis("materials/steel/lead_time", " 7 ", op=" Set"),
        scenarios=[{"name": 2027, "changes": None}],
        name=None,
    )

    assert [loose.labels(index) for index in range(loose.size)] == [
        ("2027", [1, False, 7]),
        ("2027", [2, False, 7]),
    ]


def test_a_sweep_model_reads_like_its_document():
    sweep = sweep_of(spaced(1, 3))

    again = read_sweep(Sweep.model_validate(sweep.sweep.model_dump()))

    assert (again.axes, again.checked(2)) == (sweep.axes, sweep.checked(2))
