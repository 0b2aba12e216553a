"""The draws, and the sorting of orders."""

import numpy as np
import pytest

from solver_core.simulation.chance import gammas
from solver_core.simulation.confirmations import Confirmations
from solver_core.simulation.tickets import NO_ORDER, sort_tickets


@pytest.mark.parametrize(
    ("rate", "variance", "drawn_variance"),
    [(0.02, 0.02, 0.02), (0.3, 1.2, 1.2), (4, 2, 2), (30, 30, 30), (3, 0, 0), (2.5, 0, 2.5 / 6)],
)
def test_confirmations_have_their_mean_and_variance(rate, variance, drawn_variance):
    periods = round(400_000 / rate)

    times, _ = Confirmations(rate, variance).draw(12345, periods, 1)

    counts = np.bincount(times, minlength=periods)
    assert counts.mean() == pytest.approx(rate, rel=0.015)
    assert counts.var() == pytest.approx(drawn_variance, rel=0.05)


@pytest.mark.parametrize("direction", [1, -1])
def test_a_longer_margin_only_adds_projects(direction):
    short, long = (Confirmations(0.5, 1).draw(7, n, direction)[0][::direction] for n in (50, 500))

    assert len(short) > 10
    assert long[: len(short)].tolist() == short.tolist()


@pytest.mark.parametrize(("mean", "std"), [(10, 2), (1, 1), (1, 2)])
def test_gamma_draws_have_their_mean_and_deviation(mean, std):
    draws = gammas(99, -1000, 400_000, float(mean), float(std))

    assert (draws.mean(), draws.std()) == pytest.approx((mean, std), rel=0.015)


@pytest.mark.parametrize("runs", [0, 1, 2, 3, 7, 40])
def test_tickets_are_sorted_and_equal_ones_keep_their_order(runs):
    rng = np.random.default_rng(runs)
    parts = [np.sort(rng.integers(0, 30, rng.integers(1, 20))) for _ in range(runs)]
    tickets = np.concatenate([np.empty(0, np.int64), *parts])
    tickets[rng.random(len(tickets)) < 0.1] = NO_ORDER

    in_turn, places = sort_tickets(tickets)

    expected = [p for p in np.argsort(tickets, kind="stable") if tickets[p] != NO_ORDER]
    assert places.tolist() == expected
    assert in_turn.tolist() == tickets[expected].tolist()
