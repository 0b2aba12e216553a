"""The benchmark's own logic. Nothing here asserts a time."""

import pytest

from api_schemas.validation.reading import read_instance
from benchmarks import beside_commit, page, run
from benchmarks.bench import Bench, Summary
from benchmarks.generators import assembly_tree, composed_network, disturb_costs
from benchmarks.outcome import Outcome
from benchmarks.peers import highs
from benchmarks.workloads import Workload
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


def test_writing_replaces_a_rows_lines_and_nothing_else():
    before = "Text\n| `a` | old |\n| `a` | older |\n| `ab` | kept |\n"
    after = page.with_figures(before, [Summary("a", "work", "", r"1\2")])
    assert after == "Text\n| `a` | work |  | 1\\2 |\n| `ab` | kept |\n"
    with pytest.raises(LookupError, match="`b`"):
        page.with_figures(before, [Summary("b", "", "", "")])


def test_the_performance_page_has_a_line_for_every_row():
    assert [row for row in run.ROWS if f"\n| `{row}` |" not in page.PAGE.read_text()] == []


class Replaying:
    """A side that took so long."""

    def __init__(self, seconds):
        self.solve = lambda *_: Outcome(seconds, 5, 5, proved=True)


@pytest.mark.parametrize(("seconds", "verdict"), [(0.5, "met"), (1.2, "**missed**")])
def test_beside_a_commit_the_ratio_is_our_time_over_its_time(seconds, verdict):
    bench, workload = Bench(None, 1), Workload([{"name": "case"}], 1e-4)
    beside_commit.compare(bench, workload, Replaying(seconds), Replaying(1), "HEAD")
    assert bench.summaries[0].result.startswith(f"{seconds:.2f} times the time")
    assert bench.verdicts[0][-1] == verdict


def test_an_unknown_commit_is_refused(capsys):
    with pytest.raises(SystemExit):
        run.main(["trees", "--against", "no-such-commit"])
    assert "no commit no-such-commit" in capsys.readouterr().err


def test_no_two_rows_share_a_name():
    assert len({row for group in run.GROUPS.values() for row in group}) == len(run.ROWS)
