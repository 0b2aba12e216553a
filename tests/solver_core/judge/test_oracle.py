"""The judge itself is right: it reproduces totals that were found in other ways."""

import math

import pytest

from api_schemas.validation.reading import read_instance
from pdsc.examples import load_examples
from tests.known_cases import known_cases, load_case
from tests.solver_core.judge.oracle import Oracle, TooLargeError

MOST_TRIES = 5_000


def test_the_oracle_gives_the_totals_of_the_papers_first_case():
    document = load_examples()["paper-case-1"]
    for activity in document["activities"][1:4]:  # none of these is worth crashing
        activity["min_duration"] = activity["duration"]
    oracle = Oracle(read_instance(document).instance)
    assert oracle.joint() == pytest.approx(145)
    assert list(oracle.sequential()) == pytest.approx([356.87787])


@pytest.mark.slow
@pytest.mark.parametrize(("folder", "name", "expected"), known_cases("small", "small-extended"))
def test_the_oracle_gives_the_known_totals(folder, name, expected):
    try:
        oracle = Oracle(read_instance(load_case(folder, name)).instance, MOST_TRIES)
    except TooLargeError:
        pytest.skip("too large to enumerate")
    assert oracle.joint() == pytest.approx(expected.get("total", math.inf), rel=2e-6)
    if "common_schedule" in expected:
        known = expected["common_schedule"] or math.inf
        assert oracle.common_schedule() == pytest.approx(known, rel=2e-6)
