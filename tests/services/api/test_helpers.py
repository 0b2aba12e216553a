import asyncio
import os
import time

import psutil
import pytest

from services.api.helpers import Helpers
from services.api.weights import LARGE_BYTES, MIB, Weight
from services.problems import ProblemError


def with_one_helper(scenario):
    helpers = Helpers(memory=300 * MIB)
    try:
        asyncio.run(scenario(lambda *call: helpers.run("", Weight(LARGE_BYTES, 0), *call)))
    finally:
        helpers.close()


def test_a_helper_outlasts_an_error_and_is_replaced_after_its_death():
    async def scenario(run):
        first = await run(os.getpid)
        with pytest.raises(ValueError, match="soon"):
            await run(int, "soon")
        assert await run(os.getpid) == first != os.getpid()
        with pytest.raises(ProblemError, match="died"):
            await run(os._exit, 1)
        assert await run(os.getpid) != first

    with_one_helper(scenario)


def test_cancelling_kills_the_helper_even_while_its_input_is_on_the_way():
    async def scenario(run):
        pid = await run(os.getpid)
        for call in [(time.sleep, 600), (len, bytes(50 * 2**20))]:
            with pytest.raises(TimeoutError):
                await asyncio.wait_for(run(*call), 0.02)
        assert not psutil.pid_exists(pid)
        assert await run(len, b"abc") == 3

    with_one_helper(scenario)


def test_a_helper_that_has_grown_is_not_kept():
    async def scenario(run):
        pid = await run(os.getpid)
        await run(exec, "import sys; sys.ballast = b'x' * 200 * 2**20")
        assert not psutil.pid_exists(pid)

    with_one_helper(scenario)
