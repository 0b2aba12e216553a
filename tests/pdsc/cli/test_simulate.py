import json
from pathlib import Path

import pytest

import pdsc
from services.report.wording import share
from tests.pdsc.samples import by_due, paper
from tests.services.work import heat_pumps

INSTANCE, PLAN = heat_pumps().values()


def test_the_flags_set_the_draws_and_the_files_are_saved(cli, where):
    flags = ["--seed", 3, "--simulated-projects", 4000, "--table", "materials"]
    expected = pdsc.simulate(**heat_pumps(seed=3, simulated_projects=4000))

    done = cli("simulate", INSTANCE, PLAN, *flags, "-o", "all.json", "-o", "stock.csv", *where)

    assert done.exit_code == 0, done.stderr
    assert f"{share(expected.project_types[0].on_time)} of projects" in done.stdout
    assert pdsc.Simulation.model_validate_json(Path("all.json").read_bytes()) == expected
    assert "fill_rate" in Path("stock.csv").read_text()


def test_a_solves_plan_can_be_piped_in(cli):
    flags = ["--json", "--seed", 5, "--simulated-projects", 2000]
    plan = cli("solve", paper(), *flags).stdout

    simulation = json.loads(cli("simulate", paper(), "-", *flags, input=plan).stdout)

    assert (simulation["seed"], simulation) == (5, json.loads(plan)["simulation"])


def test_a_solve_can_skip_its_simulation_and_a_sweep_can_ask_for_one(cli):
    plan = json.loads(cli("solve", paper(), "--json", "--no-simulate").stdout)
    flags = ["--json", "--simulate", "--simulated-projects", 2000, "--workers", 1]
    (row,) = json.loads(cli("sweep", by_due(20), *flags).stdout)["rows"]

    assert plan["simulation"] is None
    assert row["simulation"]["projects"] == pytest.approx(2000, rel=0.5)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([PLAN, INSTANCE], "is an instance. The last file is the plan"),
        ([INSTANCE, __file__], "is no plan"),
        ([INSTANCE, PLAN | {"materials": []}], "says nothing of 'pump'"),
        ([INSTANCE, PLAN, "-o", "input-2.json"], "it is an input"),
        ([INSTANCE, PLAN, "-o", "a.csv", "--table", "orders"], "`materials` or `activities`"),
        ([INSTANCE, PLAN, "--priority", 1], "Add --url"),
    ],
)
def test_a_mistake_is_named(cli, arguments, words):
    done = cli("simulate", *arguments)

    assert done.exit_code == 2
    assert words in " ".join(done.stderr.split())


def test_a_time_limit_that_leaves_no_figures_is_a_failure(cli):
    done = cli("simulate", INSTANCE, PLAN, "--time-limit", 1e-9)

    assert (done.exit_code, "`time_limit`" in done.stderr) == (1, True)
