from api_schemas.plan.costs import Cost, SimulatedCost
from api_schemas.sweeps.summary import summarize
from api_schemas.sweeps.sweep import PointSimulation, SweepAxis, SweepRow

AXES = [SweepAxis(path="due", values=[10, 20]), SweepAxis(path="holding", values=[1, 2, 3])]


def rows_of(totals, savings=None):
    """A total of None is an infeasible point, and `...` one that has no row."""
    for index, total in enumerate(totals):
        if total is None:
            yield SweepRow(index=index, values=[], status="infeasible")
        elif total is not ...:
            cost = Cost(**dict.fromkeys(Cost.model_fields, 0) | {"total": total})
            saving = savings and savings[index]
            yield SweepRow(
                index=index, values=[], status="optimal", cost=cost, saving_percent=saving
            )


def test_it_names_the_cheapest_the_dearest_and_the_largest_saving():
    summary = summarize(AXES, rows_of([5, 9, 9, None, 2, 2], savings=[1, 30, 4, None, 30, None]))

    assert (summary.cheapest.index, summary.dearest.index) == (4, 1)
    assert summary.largest_saving.index == 1
    assert (summary.rows, summary.statuses) == (6, {"optimal": 5, "infeasible": 1})


def test_an_axis_is_measured_with_all_else_held_fixed():
    due, holding = summarize(AXES, rows_of([100, 120, 140, 90, 100, 110])).axes

    assert (due.swing, due.largest_swing, due.cheapest_value, due.dearest_value) == (20, 30, 20, 10)
    assert (holding.swing, holding.largest_swing) == (30, 40)
    assert (holding.cheapest_value, holding.dearest_value) == (1, 3)


def test_infeasible_and_missing_points_lend_no_effect_to_an_idle_axis():
    due, holding = summarize(AXES, rows_of([None, ..., 140, 100, 120, 140])).axes

    assert (due.swing, holding.swing) == (0, 40)


def test_differences_between_scenarios_are_not_an_axis_effect():
    (due,) = summarize(AXES[:1], rows_of([10, 8, 1000, 996])).axes

    assert (due.swing, due.largest_swing) == (3, 4)


def test_without_plans_nothing_is_named():
    summary = summarize(AXES, rows_of([None]))

    assert (summary.cheapest, summary.largest_saving, summary.axes[0].swing) == (None, None, None)


def test_the_cheapest_simulated_row_is_one_that_keeps_its_promise():
    rows = list(rows_of([1, 2, 3, 4]))
    figures = [(70, 0.5, True), (90, 0.99, False), (80, 0.95, False)]
    for row, (total, on_time, missed) in zip(rows, figures, strict=False):
        cost = SimulatedCost(**dict.fromkeys(SimulatedCost.model_fields, 0) | {"total": total})
        row.simulation = PointSimulation(
            projects=9, cost=cost, on_time=on_time, target_missed=missed, project_types=[]
        )

    summary = summarize(AXES, rows)

    assert (summary.cheapest_simulated.index, summary.most_on_time.index) == (2, 1)
    assert [summarize(AXES, [row]).has_simulations for row in rows] == [True, True, True, False]
