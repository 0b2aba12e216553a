import asyncio

import pytest

from services.api.allowance import Allowance
from services.problems import ProblemError


def waves(requests):
    """Who holds some of 90 bytes together, when the earliest holder always leaves first."""

    async def scenario():
        allowance, holders, seen = Allowance(90), {}, []

        async def ask(name, amount):
            async with allowance.hold(name[0], amount):
                holders[name] = asyncio.Event()
                await holders[name].wait()

        tasks = [asyncio.create_task(ask(*request)) for request in requests.items()]
        for _ in tasks:
            for _ in range(5):
                await asyncio.sleep(0)
            seen.append(" ".join(holders))
            holders.pop(next(iter(holders))).set()
        return seen

    return asyncio.run(scenario())


def test_an_owner_leaves_a_third_for_the_others():
    assert waves({"a1": 30, "a2": 30, "a3": 30, "b1": 30})[0] == "a1 a2 b1"


def test_owners_take_turns_and_what_needs_more_than_all_runs_alone():
    assert waves({"a1": 500, "a2": 500, "a3": 500, "b1": 500}) == ["a1", "b1", "a2", "a3"]


def test_an_owners_small_request_goes_before_its_large_ones():
    assert waves({"a1": 60, "a2": 60, "a3": 5}) == ["a1", "a3", "a2"]


def test_small_requests_of_others_do_not_keep_a_large_one_out():
    assert waves({"a1": 10, "b1": 90, "a2": 10}) == ["a1", "b1", "a2"]


def test_a_request_that_waits_too_long_is_refused_and_holds_nothing():
    async def scenario():
        allowance = Allowance(90)
        async with allowance.hold("a", 90) as share:
            with pytest.raises(ProblemError, match="busy") as refused:
                async with allowance.hold("b", 80, patience=0):
                    pass
            allowance.shrink(share, 10)
            async with allowance.hold("c", 80, patience=0):
                return refused.value.problem.status

    assert asyncio.run(scenario()) == 503
