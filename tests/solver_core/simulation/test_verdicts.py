"""What a simulation adds to a plan, and how it ends."""

from itertools import count

import pytest

import solver_core
from api_schemas.faults import InvalidInputError
from api_schemas.validation.plans import read_simulation_request
from api_schemas.validation.reading import read_instance
from solver_core.clock import OutOfTimeError
from tests.solver_core.reliable.planning import codes, shed


def solved(document, **arguments):
    options = {"method": "joint"} | document.get("options", {})
    return solver_core.solve(read_instance(document | {"options": options}), **arguments)


def run(document, stocks, **arguments):
    materials = [{"id": name, "service_time": 0, "base_stock": s} for name, s in stocks.items()]
    activities = [{"id": a["id"], "duration": a["duration"]} for a in document["activities"]]
    request = {"instance": document, "plan": {"materials": materials, "activities": activities}}
    return solver_core.simulate(read_simulation_request(request), **arguments)


def test_materials_alone_are_simulated_only_on_request():
    door = {
        "id": "door",
        "lead_time": 2,
        "holding_cost": 1,
        "external_demand": {"mean": 1, "std": 1},
    }

    assert solved({"materials": [door]}).simulation is None
    assert solved({"materials": [door], "options": {"simulate": True}}).simulation.projects > 1000


def test_a_missed_target_is_warned_of_with_the_finish_that_can_be_promised():
    plan = solved(shed({"on_time_target": 0.95}, {"lead_time": 20, "service_level": 0.6}))

    (kind,), (warning,) = plan.simulation.project_types, plan.warnings
    assert kind.on_time < 0.95
    assert warning.code == "target_missed"
    assert warning.detail.endswith(f"a finish of {kind.finish_p95}.")
    assert codes(solved(shed({"on_time_target": 0.5, "delay_penalty": 99}))) == []


def test_a_stated_demand_std_is_said_to_be_left_out():
    assert "demand_std_not_simulated" in codes(solved(shed(door={"lead_time": 2, "demand_std": 1})))


def test_todays_practice_holds_todays_levels():
    document = shed(door={"lead_time": 20, "current_base_stock": 9})

    plan = solved(document)

    assert plan.current.simulation.cost.total == pytest.approx(9 - 0.1 * 20, rel=0.02)
    assert plan.current.saving == pytest.approx(
        plan.current.simulation.cost.total - plan.simulation.cost.total
    )
    assert solved(shed()).current is None


def test_todays_practice_orders_what_it_does_not_stock_a_replenishment_time_ahead():
    document = shed(door={"lead_time": 3, "inputs": [{"material": "oak", "transit_time": 1}]})
    document["materials"].append(
        {"id": "oak", "lead_time": 5, "holding_cost": 1, "current_base_stock": 0}
    )

    today = solved(document).current.simulation

    assert today.project_types[0].mean_finish == 5 + 1 + 3 + 10
    assert today.cost.holding == 0


def test_lateness_is_put_down_to_the_input_that_explains_it():
    document = shed(door={"lead_time": 0, "inputs": [{"material": "oak"}]})
    document["materials"].append({"id": "oak", "lead_time": 20, "holding_cost": 1})

    door, oak = run(document, {"door": 0, "oak": 2}).materials

    assert (door.delay_share, oak.delay_share) == (0, 1)


def test_lateness_that_no_material_causes_is_put_down_to_none():
    simulation = run(shed(fit={"pessimistic_duration": 15}), {"door": 50})

    assert simulation.project_types[0].on_time < 0.5
    assert simulation.materials[0].delay_share == 0


def test_a_stock_of_just_three_projects_worth_serves_three():
    document = shed({"rate": 1, "variance": 0}, {"lead_time": 3})
    document["activities"][0]["materials"][0]["quantity"] = 0.1

    assert run(document, {"door": 0.3}).project_types[0].on_time == 1
    assert run(document, {"door": 0.299}).project_types[0].on_time == 0


@pytest.mark.parametrize(("rate", "unit"), [(1000, "day"), (1 / 2080, "hour"), (1e-9, "day")])
def test_any_rate_is_simulated_and_an_unused_material_does_no_harm(rate, unit):
    document = shed({"rate": rate}, time_unit=unit)
    document["materials"].append({"id": "spare", "lead_time": 1, "holding_cost": 1})

    simulation = run(document, {"door": 25 * rate + 5, "spare": 2})

    assert simulation.project_types[0].on_time == 1
    assert (simulation.materials[1].fill_rate, simulation.materials[1].mean_stock) == (1, 2)


def test_too_much_at_once_is_refused_or_left_out_with_a_cure():
    with pytest.raises(InvalidInputError, match="Check the rates"):
        run(shed({"rate": 2e6}), {"door": 1})
    plan = solved(shed({"rate": 2e6}))
    assert (plan.status, plan.simulation, codes(plan)[-1]) == ("optimal", None, "not_simulated")


def test_a_simulation_that_is_stopped_says_so_and_reports_its_progress():
    shares = []

    simulation = run(
        shed(),
        {"door": 9},
        on_progress=lambda progress: shares.append(progress.simulated_share),
        should_stop=lambda: len(shares) >= 5,
    )

    assert codes(simulation) == ["simulation_cut_short"]
    assert 0 < shares[0] < shares[-1] < 1
    assert simulation.projects < run(shed(), {"door": 9}).projects / 2


def test_one_block_gives_no_figures_as_they_would_have_no_error():
    asked = count()

    with pytest.raises(OutOfTimeError):
        run(shed(), {"door": 9}, should_stop=lambda: next(asked) >= 2)


def test_by_default_it_goes_on_until_the_share_is_sure():
    simulation = run(shed({"rate": 2, "variance": 20}), {"door": 42})

    assert simulation.projects > 30_000
    assert simulation.project_types[0].on_time_error < 0.01


def test_a_plan_that_needs_more_of_a_resource_than_there_is_is_refused():
    document = shed(
        fit={"resources": [{"resource": "crew", "amount": 2}]},
        resources=[{"id": "crew", "capacity": 1}],
    )

    with pytest.raises(InvalidInputError, match="needs more of 'crew'"):
        run(document, {"door": 1})
