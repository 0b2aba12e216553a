import math

import pytest

from solver_core import clock
from solver_core.clock import Clock


@pytest.fixture(autouse=True)
def stopped_time(monkeypatch):
    monkeypatch.setattr(clock, "monotonic", lambda: 100.0)


def test_a_clock_made_from_another_never_outlasts_it():
    whole = Clock(108)
    made = whole.share(0.5), whole.within(3), whole.within(30), whole.leaving(1), whole.leaving(50)
    assert [each.remaining() for each in made] == [4, 3, 8, 7, 2]
    assert all(each.expired() for each in (Clock(99).share(0.5), Clock(99).leaving(1)))
    assert Clock(math.inf).share(0.5).remaining() == math.inf


@pytest.mark.parametrize("is_stopped", [False, True])
@pytest.mark.parametrize("is_done", [False, True])
def test_either_reason_to_stop_runs_a_clock_out(is_stopped, is_done):
    both = Clock(108, lambda: is_stopped).unless(lambda: is_done)
    assert both.share(0.5).expired() == (is_stopped or is_done)
