"""The loops that add and lower rows of costs use the processor's vector instructions."""

import re

import numba
import numpy as np
import pytest

from solver_core.network import minplus

ROW = numba.typeof(np.zeros(1))


@pytest.mark.parametrize(
    ("loop", "signature"),
    [
        (minplus.add_to, (ROW, ROW, numba.float64)),
        (minplus.lower_to, (ROW, ROW, numba.float64)),
        (minplus.copy_to, (ROW, ROW, numba.float64, numba.boolean)),
    ],
    ids=["add_to", "lower_to", "copy_to"],
)
def test_a_loop_vectorises(loop, signature):
    # Compiled afresh: a kernel from the cache cannot be inspected.
    fresh = numba.jit(signature, **loop.targetoptions)(loop.py_func)
    assert re.search(r"load <(vscale x )?\d+ x double>", fresh.inspect_llvm(signature))
