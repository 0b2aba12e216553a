import importlib
import sys

MODULE = """
from typing import NamedTuple
from solver_core.compiler import lean_kernel

class {name}(NamedTuple):
    value: int

@lean_kernel
def unpack(box):
    return box.value

result = unpack({name}(7))
"""


def test_a_cache_from_before_a_class_was_renamed_is_compiled_over(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    for name in ("Box", "Carton"):
        (tmp_path / "boxes.py").write_text(MODULE.format(name=name))
        importlib.invalidate_caches()
        assert importlib.import_module("boxes").result == 7
        del sys.modules["boxes"]
