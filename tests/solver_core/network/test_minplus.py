import numpy as np
import pytest

from solver_core.network.minplus import make_scratch, send
from solver_core.network.time_network import GAP, POINT, RAMP, ROOT, SPAN, TABLE
from tests.solver_core.networks import plain_cost, random_span

SHAPES = {
    "noise": lambda rng, size: rng.random(size) * 20,
    "falling": lambda rng, size: np.sort(rng.random(size) * 20)[::-1].copy(),
    "rising": lambda rng, size: np.sort(rng.random(size) * 20),
    "steps": lambda rng, size: np.sort(rng.integers(0, 4, size))[::-1].astype(float),
    "root": lambda rng, size: 3 * np.sqrt(np.arange(size)[::-1]),
}


@pytest.mark.parametrize("kind", [GAP, ROOT, RAMP, TABLE])
@pytest.mark.parametrize("shape", SHAPES)
def test_each_fast_step_equals_trying_every_pair_of_times(kind, shape):
    rng = np.random.default_rng(kind)
    scratch = make_scratch(np.array([(0, 120, 0, False, False)], POINT))
    for _ in range(150):
        tables = []
        options = {"reach": rng.choice([3, 70]), "closed": rng.random() < 0.3}
        span = np.array([random_span(rng, kind, 0, 1, tables, **options)], SPAN)[0]
        tables, forward = np.array(tables, float), bool(rng.integers(2))
        source = SHAPES[shape](rng, rng.integers(1, 120))
        target = np.empty(rng.integers(1, 120))
        source_lo, target_lo = rng.integers(0, 60, 2).tolist()

        send(span, tables, forward, source, source_lo, 1.0, target, target_lo, scratch)

        ahead = np.arange(len(target))[:, None] + target_lo - np.arange(len(source)) - source_lo
        costs = source + plain_cost(span, tables, ahead if forward else -ahead)
        np.testing.assert_allclose(target, costs.min(axis=1), rtol=1e-12, atol=1e-12)
