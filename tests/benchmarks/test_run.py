"""The benchmark's own logic. Nothing here asserts a time."""

import pytest

from api_schemas.validation.reading import read_instance
from benchmarks import run
from benchmarks.generators import assembly_tree, composed_network, disturb_costs
from benchmarks.outcome import Outcome
from benchmarks.peers import highs
from tests.solver_core.judge.solving import solved


def test_a_seed_decides_a_generated_instance_and_it_has_no_warning():
    def generate(seed):
        network = composed_network(materials=40, activities=30, types=3, seed=seed)
        return [assembly_tree(50, seed=seed), network, disturb_costs(network, seed=seed)]

    assert generate(1) == generate(1) != generate(2)
    assert generate(1)[1] != generate(1)[2]
    assert all(read_instance(document).warnings == [] for document in generate(1))


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, 9))]
)
def test_highs_and_the_solver_prove_the_same_total_on_networks_too_large_to_enumerate(seed):
    document = composed_network(materials=10 + seed, activities=10, types=1 + seed % 3, seed=seed)
    peer = highs.solve(document, gap=1e-6, seconds=600, threads=1)
    assert peer.proved
    assert solved(document).cost.total == pytest.approx(peer.total, rel=2e-6)


def test_a_row_without_its_cases_is_skipped_with_a_message(tmp_path, capsys):
    assert run.main(["willems", "--data", str(tmp_path)]) == 0
    assert "Skipped: it needs cases/willems" in capsys.readouterr().out


def test_a_peer_with_a_plan_below_our_bound_fails_the_run(monkeypatch, capsys):
    monkeypatch.setattr(highs, "solve", lambda *_, **__: Outcome(1, 1e-6, 1e-6, proved=True))
    assert run.main(["generated", "--only", "60-30-1", "--threads", "1"]) == 1
    assert "Costs disagree" in capsys.readouterr().out
