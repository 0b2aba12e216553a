import pytest

import pdsc
from services.history.durations import three_points
from tests.services.history.records import left_out, table


def moments(least, most, peak=10):
    squares = least**2 + peak**2 + most**2 - least * peak - least * most - peak * most
    return (least + peak + most) / 3, (squares / 18) ** 0.5


@pytest.mark.parametrize(("ratio", "std"), [(1, 0), (1, 0.2), (1.1, 0.35), (0.9, 0.1)])
def test_the_triangle_has_the_mean_and_the_deviation_of_the_history(ratio, std):
    assert moments(*three_points(10, ratio, std)) == pytest.approx((10 * ratio, 10 * std), abs=0.01)


@pytest.mark.parametrize(("ratio", "std"), [(1.5, 0), (1, 2), (0.7, 0)])
def test_where_no_triangle_has_both_it_has_the_mean(ratio, std):
    least, most = three_points(10, ratio, std)
    assert 0 <= least <= 10 <= most
    assert moments(least, most)[0] == pytest.approx(10 * ratio, abs=0.01)


def test_units_come_from_the_cell_or_the_header_and_unfinished_work_is_left_out():
    rows = [
        *[("roof", 16, "3 days", "Completed")] * 10,
        *[("roof", 16, 4, "In Progress"), ("roof", 16, 0, ""), ("roof", 2, 160, "")],
    ]
    history = table("Task,Planned duration (h),Actual duration,Status", rows)
    estimates = pdsc.estimate([history], time_unit="workday")
    _, roof = estimates.durations
    assert (roof.optimistic_duration, roof.duration, roof.pessimistic_duration) == (2, 2, 5)
    assert list(left_out(estimates).values()) == [[12], [13], [14]]


def test_a_number_that_could_be_two_is_settled_by_its_neighbours_or_refused():
    header = b"Task;Planned;Actual\nroof;1;1,250\n"
    assert pdsc.estimate([("a.csv", header + b"wall;2;2,5")]).durations[0].ratio == 1.25
    with pytest.raises(pdsc.InvalidInputError, match="could be"):
        pdsc.estimate([("a.csv", header)])
