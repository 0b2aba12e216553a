"""The manual's examples give the answers that it prints."""

import json
import re
from pathlib import Path

from typer.testing import CliRunner

import pdsc
from pdsc.cli import app
from tests.pdsc.samples import paper

DOCS = Path(__file__).parents[2] / "docs"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text(), re.DOTALL)


def test_the_worked_sweep():
    sweep = json.loads(blocks("sweeps.md", "json")[0]) | {"instance": paper()}

    run = CliRunner().invoke(app, ["sweep", "-"], input=json.dumps(sweep))

    assert run.stdout.split() == blocks("sweeps.md", "text")[0].split()


def test_the_python_examples(service, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code = "".join(blocks("python.md", "python")[:2])

    exec(code.replace("http://127.0.0.1:8000", service.url), {})

    assert capsys.readouterr().out.splitlines() == re.findall(r"print.*  # (.*)", code)
    assert (tmp_path / "report.html").exists()


def test_the_plan_to_simulate():
    (request,) = [json.loads(each) for each in blocks("api.md", "json") if '"plan"' in each]

    simulation = pdsc.simulate(**request)

    assert (simulation.project_types[0].finish_p50, simulation.warnings) == (10, [])
