from random import Random

import pytest

from services.jobs.database import pack
from services.jobs.store import Submission
from services.problems import ProblemError
from tests.services.jobs.steps import OWNER

MIB = 2**20
NOISE = Random(0).randbytes(MIB)


def stored(store, data):
    job, _ = store.create(OWNER, Submission("solve", None, pack(data)))
    return job, store.open_input(job)


@pytest.mark.parametrize(
    "data",
    [b"{}", bytes(MIB), bytes(MIB + 1), bytes(9 * MIB), NOISE, NOISE + bytes(3 * MIB)],
    ids=lambda data: f"{len(data)}-{len(set(data))}",
)
def test_data_comes_back_whole_in_pieces_of_bounded_size(store, data):
    pieces = list(stored(store, data)[1])

    assert b"".join(pieces) == data
    assert max(map(len, pieces)) <= MIB


def test_data_that_is_deleted_midway_is_never_passed_off_as_whole(store):
    job, data = stored(store, NOISE)
    store.delete(OWNER, job.id)

    with pytest.raises(ProblemError, match="deleted"):
        data.read()
