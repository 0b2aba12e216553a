import orjson
import pytest

from services.kinds.solves import SOLVE
from services.kinds.sweeps import SWEEP
from services.kinds.uploads import base_name, bundle, unbundle

ITEM = {"materials": [{"id": "m", "lead_time": 1, "holding_cost": 1}]}


@pytest.mark.parametrize(
    ("options", "cap", "limit"),
    [(None, 10, 10), ({"time_limit": None}, 10, 10), ({"time_limit": 5}, 10, 5), (None, 600, 60)],
)
def test_the_default_time_limit_gives_way_to_a_lower_cap(options, cap, limit):
    instance = ITEM | {"options": options}
    assert SOLVE.read(orjson.dumps(instance), cap).instance.options.time_limit == limit
    sweep = {"instance": instance, "scenarios": [{"name": "as it is"}]}
    assert SWEEP.read(orjson.dumps(sweep), cap).time_limits() == {limit}


def test_files_come_out_of_their_bundle_in_order_even_with_one_name():
    files = [("b.csv", b"1"), ("Stückliste.csv", b""), ("b.csv", b"3")]
    assert unbundle(bundle(files)) == files


@pytest.mark.parametrize(
    ("sent", "kept"),
    [(r"C:\plans\bom.xlsx", "bom.xlsx"), ("../a.csv", "a.csv"), ("..", "file"), ("a\0\n.x", "a.x")],
)
def test_a_file_name_is_never_a_path(sent, kept):
    assert base_name(sent) == kept
