import pytest

from tests.stack import Stack

pytest.register_assert_rewrite("tests.solver_core.judge")


@pytest.fixture(scope="session")
def service():
    """One real stack without keys, shared by all tests: leave no long job running on it."""
    with Stack() as stack:
        yield stack
