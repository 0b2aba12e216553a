import json
import zipfile
from pathlib import Path

import pytest

from tests.pdsc.samples import PAPER_TOTAL, infeasible, paper
from tests.pdsc.servers import problem, serving


def test_it_prints_the_plan_and_its_saving(cli, where):
    run = cli("solve", paper(), *where)

    assert run.exit_code == 0
    assert "costs 145.00 a week: proved optimal" in run.stdout
    assert "saves 211.88 a week (59.4%)" in run.stdout


def test_json_is_all_that_json_prints_and_flags_override_options(cli, where):
    instance = paper(options={"method": "joint", "baseline": True})

    run = cli("solve", instance, "--json", "--method", "sequential", "--no-baseline", *where)

    plan = json.loads(run.stdout)
    assert (plan["method"], plan["baseline"]) == ("sequential", None)
    assert plan["cost"]["total"] == pytest.approx(356.87787)


def test_standard_input_may_be_utf16(cli):
    run = cli("solve", "-", "--json", input=json.dumps(paper()).encode("utf-16"))

    assert json.loads(run.stdout)["cost"]["total"] == pytest.approx(PAPER_TOTAL)


def test_it_saves_several_formats_at_once(cli, where):
    outputs = ["-o", "plan.json", "-o", "plan.CSV", "-o", "plan.xlsx", "--table", "activities"]

    assert cli("solve", paper(), *outputs, *where).exit_code == 0

    assert json.loads(Path("plan.json").read_text())["status"] == "optimal"
    assert len(Path("plan.CSV").read_text().splitlines()) == 1 + len(paper()["activities"])
    assert "xl/workbook.xml" in zipfile.ZipFile("plan.xlsx").namelist()


def test_an_infeasible_instance_exits_with_3_and_says_what_clashes(cli, where):
    run = cli("solve", infeasible(), *where)

    assert run.exit_code == 3
    assert "(Deadline of standard; " in run.stdout


def test_bad_input_exits_with_2_and_lists_every_fault(cli, where):
    run = cli("solve", paper(safety_factor=-1, colour="red"), "--json", *where)

    assert run.exit_code == 2
    pointers = {fault["pointer"] for fault in json.loads(run.stdout)["errors"]}
    assert pointers == {"/safety_factor", "/colour"}
    assert all(f"  {pointer}: " in run.stderr for pointer in pointers)


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        (["missing.json"], "Cannot read missing.json"),
        (["."], "is a folder"),
        ([paper(), "-o", "plan.pdf"], "must end in"),
        ([paper(), "-o", "nowhere/plan.csv"], "no folder nowhere"),
        ([paper(), "-o", "input-1.json"], "would be lost"),
        ([paper(), "--table", "changes"], "-o NAME.csv"),
        ([paper(), "--time-limit", "nan"], "/options/time_limit"),
        ([paper(), "--idempotency-key", "a"], "Add --url"),
        ([paper(), "--url", ""], "must look like"),
    ],
)
def test_a_mistyped_command_exits_with_2_before_any_work(cli, arguments, advice):
    run = cli("solve", *arguments)

    assert (run.exit_code, run.stdout) == (2, "")
    assert advice in run.stderr


def test_a_service_that_refuses_the_key_is_a_failure(cli):
    with serving(lambda request: request.answer(401, problem(401))) as url:
        run = cli("solve", paper(), env={"PDSC_URL": url, "PDSC_API_KEY": "wrong"})

    assert (run.exit_code, run.stdout) == (1, "")


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_users_text_stays_text(cli, flags):
    text = "[bold]:smile:[/nope] \x1b[2J\x9b2J\x07"
    instance = paper(name=text, currency=text)
    instance["activities"][0]["name"] = text

    run = cli("solve", instance, *flags)

    assert run.stdout.count("[bold]:smile:[/nope]") >= 3
    assert not {"\x1b", "\x9b", "\x07"} & set(run.output)
    assert not flags or json.loads(run.stdout)["name"] == text


def test_long_tables_are_cut_unless_all_is_asked_for(cli):
    demand = {"lead_time": 2, "max_service_time": 0, "external_demand": {"mean": 1, "std": 1}}
    instance = {"materials": [{"id": f"m{n}.", "holding_cost": n, **demand} for n in range(1, 33)]}

    cut, whole = cli("solve", instance).stdout, cli("solve", instance, "--all").stdout

    assert "m32." in cut
    assert "and 2 more" in cut
    assert ("m1." in cut, "m1." in whole) == (False, True)
