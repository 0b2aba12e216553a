"""What the method decides, where the right answer is known."""

import math
from itertools import count

import pytest

import pdsc
from pdsc.examples import load_examples
from tests.solver_core.reliable.planning import codes, planned, shed, simulated
from tests.solver_core.simulation.drawn_cases import drawn_case


def on_time_with(stock, rate=0.1, periods=20):
    """A project is served if fewer than `stock` came in the lead time before it."""

    def at_most(number, mean):
        return sum(math.exp(-mean) * mean**k / math.factorial(k) for k in range(number + 1))

    # Its place among its own period's projects is as if the period were cut at random.
    cuts = [(step + 0.5) / 20 for step in range(20)]
    return sum(at_most(stock - 1, rate * (periods - 1 + cut)) for cut in cuts) / len(cuts)


@pytest.mark.parametrize("target", [0.8, 0.97])
def test_it_holds_the_least_stock_that_meets_the_target(target):
    plan = planned(shed({"on_time_target": target}))

    assert plan.materials[0].base_stock == next(s for s in count(1) if on_time_with(s) >= target)
    assert codes(plan) == []


@pytest.mark.usefixtures("small_samples")
class TestOnSmallSamples:
    @pytest.mark.parametrize("seed", range(8))
    def test_a_plan_keeps_every_limit_and_its_simulation_can_be_repeated(self, seed):
        document, _ = drawn_case(seed)
        for kind in document["project_types"][: seed % 3]:
            kind["on_time_target"] = 0.9

        plan = planned(document)

        assert simulated(document, plan).cost == plan.simulation.cost
        baseline = plan.baseline
        assert baseline.cost.total == pytest.approx(baseline.simulation.cost.total)
        assert baseline.saving == pytest.approx(baseline.cost.total - plan.cost.total)
        assert sum(c.cost_effect for c in baseline.changes) == pytest.approx(-baseline.saving)

    def test_stock_comes_in_its_multiple(self):
        plan = planned(shed(door={"lead_time": 20, "stock_multiple": 4}))

        assert plan.materials[0].base_stock == 8

    def test_stock_comes_in_whole_projects_worth(self):
        plan = planned(shed(fit={"materials": [{"material": "door", "quantity": 2.4}]}))

        projects = plan.materials[0].base_stock / 2.4
        assert projects == pytest.approx(round(projects))

    @pytest.mark.parametrize(("extra_cost", "source"), [(1, "near"), (1000, "far")])
    def test_a_faster_source_is_taken_if_it_costs_less_than_the_stock(self, extra_cost, source):
        sources = [
            {"id": "far", "lead_time": 20},
            {"id": "near", "lead_time": 0, "extra_cost": extra_cost},
        ]

        assert planned(shed(door={"sources": sources})).materials[0].source == source

    @pytest.mark.parametrize(("crash_cost", "duration"), [(0.1, 5), (1000, 25)])
    def test_work_is_sped_up_if_that_costs_less_than_the_stock(self, crash_cost, duration):
        fit = {"duration": 25, "min_duration": 5, "crash_cost": crash_cost}

        assert planned(shed({"due": 25}, fit=fit)).activities[0].duration == duration

    def test_a_dear_material_is_planned_for_when_the_work_really_comes(self):
        document = shed({"due": 60}, {"lead_time": 1}, {"predecessors": [{"activity": "dig"}]})
        document["activities"].append({"id": "dig", "duration": 10, "pessimistic_duration": 40})

        plan = planned(document)

        fit = plan.schedules[0].activities[0]
        assert fit.start >= 30
        assert (fit.waits_for_kind, fit.waits_for) == ("material", "door")
        assert plan.cost.total < 0.1 * plan.baseline.cost.total

    def test_a_later_start_never_breaks_a_deadline(self):
        fit = {"predecessors": [{"activity": "dig"}], "deadline": 25}
        document = shed({"due": 60}, {"lead_time": 1}, fit)
        document["activities"].append({"id": "dig", "duration": 10, "pessimistic_duration": 40})

        assert planned(document).schedules[0].activities[0].finish == 25

    def test_dear_orders_are_batched(self):
        door = {"lead_time": 20, "order_cost": 200}

        assert planned(shed({"rate": 1}, door)).materials[0].review_period > 10

    @pytest.mark.parametrize("level", [0.8, 0.95])
    def test_outside_demand_is_served_at_its_service_level(self, level):
        sold = {"external_demand": {"mean": 10, "std": 6}, "max_service_time": 0}
        door = {"id": "door", "lead_time": 5, "holding_cost": 1, "service_level": level} | sold
        document = {"materials": [door]}

        run = simulated(document, planned(document), seed=1, simulated_projects=100_000)

        assert level <= run.materials[0].fill_rate <= level + 0.4 * (1 - level)

    def test_a_target_out_of_reach_gives_the_date_that_can_be_promised(self):
        fit = {"optimistic_duration": 0, "pessimistic_duration": 20}

        plan = planned(shed(fit=fit))

        # With no wait at all, 54.9% take 10 periods or less, and 90% take 16 or less.
        (kind,), (warning,) = plan.simulation.project_types, plan.warnings
        assert kind.on_time > 0.549 - 0.02 - 3 * kind.on_time_error
        assert warning.code == "target_missed"
        assert warning.detail.endswith("promised a finish of 16.")


@pytest.mark.slow
@pytest.mark.parametrize("seed", [0, 1])
def test_the_example_keeps_its_promise_on_other_draws_for_less_than_the_papers_plan(seed):
    document = load_examples()["house-promise"]

    plan = planned(document, options={"seed": seed})

    run = simulated(document, plan, seed=99, simulated_projects=300_000)
    assert 0.948 <= run.project_types[0].on_time <= 0.965
    papers = pdsc.solve(document | {"options": {"method": "joint"}})
    assert run.cost.total < 0.65 * papers.simulation.cost.total
