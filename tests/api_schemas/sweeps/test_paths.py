import pytest

from api_schemas.sweeps import paths as sweep_paths
from tests.api_schemas.sweeps.samples import axis, faults_of, sweep_of


@pytest.mark.parametrize(
    ("path", "value", "locations"),
    [
        ("service_level", 0.9, [("service_level",)]),
        ("/options/method", "sequential", [("options", "method")]),
        ("options/baseline", False, [("options", "baseline")]),
        ("time_unit", "day", [("time_unit",)]),
        ("project_types/*/due", 7, [("project_types", n, "due") for n in (0, 1)]),
        ("materials/steel/stockable", False, [("materials", 0, "stockable")]),
        ("materials/1~12~0 pipe/lead_time", 1, [("materials", 1, "lead_time")]),
        (
            "materials/*/inputs/steel/transit_time",
            2,
            [("materials", 2, "inputs", 0, "transit_time")],
        ),
        ("activities/*/materials/*/quantity", 2, [("activities", 1, "materials", 0, "quantity")]),
        ("activities/raise/modes/1/cost", 60, [("activities", 1, "modes", 1, "cost")]),
        ("activities/*/resources/crew/amount", 2, [("activities", 0, "resources", 0, "amount")]),
        ("resources/crew/capacity", 3, [("resources", 0, "capacity")]),
        (
            "project_types/cabin/delay_tiers/0/penalty",
            1,
            [("project_types", 0, "delay_tiers", 0, "penalty")],
        ),
        (
            "activities/raise/predecessors/dig/lag",
            -1,
            [("activities", 1, "predecessors", n, "lag") for n in (0, 1)],
        ),
        ("materials/steel/external_demand/mean", 3, [("materials", 0, "external_demand", "mean")]),
    ],
)
def test_a_path_reaches_its_fields_and_no_others(path, value, locations):
    sweep = sweep_of(axis(path, value))

    assert sweep.changes(0) == [(location, value) for location in locations]
    point = sweep.checked(0).instance.model_dump()
    for location in locations:
        found = point
        for step in location:
            found = found[step]
        assert found == value


@pytest.mark.parametrize(
    ("path", "advice"),
    [
        ("materials/stele/lead_time", "`materials/steel/lead_time`"),
        ("materials/STEEL/lead_time", "`materials/steel/lead_time`"),
        ("materials/steel/leadtime", "`materials/steel/lead_time`"),
        ("material/steel/lead_time", "`materials/steel/lead_time`"),
        ("materials/1~12 pipe/lead_time", "`materials/1~12~0 pipe/lead_time`"),
        ("materials/*/inputs/stel/quantity", "`materials/*/inputs/steel/quantity`"),
        ("materials/steel", "`materials/steel/lead_time`"),
        ("materials", "`materials/*/lead_time`"),
        ("materials/0/lead_time", "`steel`"),
        ("materials/steel/lead_time/days", "`materials/steel/lead_time`"),
        ("materials/steel/id", "cannot be swept"),
        ("materials/steel/inputs/*/quantity", "nothing there has `inputs`"),
        ("materials/*/external_demand/mean", "nothing there has `external_demand`"),
        ("activities/raise/crash_cost", "modes/<position>"),
        ("", "`service_level`"),
    ],
)
def test_a_path_that_matches_nothing_is_refused_with_advice(path, advice):
    assert advice in faults_of(axis(path, 1))["/axes/0/path"]


def test_a_star_says_what_it_passes_over():
    sweep = sweep_of(axis("activities/*/crash_cost", 3), axis("project_types/*/due", 2, op="add"))

    assert sweep.changes(0) == [
        (("activities", 0, "crash_cost"), 3),
        (("project_types", 0, "due"), 22),
    ]
    passed_over = [w.pointers for w in sweep.warnings if w.code == "path_passes_over"]
    assert passed_over == [["/axes/0/path"], ["/axes/1/path"]]


def test_the_work_of_matching_paths_is_capped(monkeypatch):
    monkeypatch.setattr(sweep_paths, "MAX_PLACES", 6)

    faults = faults_of(axis("materials/*/lead_time", 1), axis("materials/*/holding_cost", 1))

    assert list(faults) == ["/axes/1/path"]
