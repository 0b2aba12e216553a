"""The tutorial's commands run, and give what it says. tests/browser follows its other steps."""

import os
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest

from tests.services.exporting.samples import csv_rows, sheets

DOCS = Path(__file__).parents[1] / "docs"


@pytest.mark.slow
def test_its_commands_give_a_promise_dates_and_reorder_rules(tmp_path):
    shutil.copytree(DOCS / "tutorial", tmp_path, dirs_exist_ok=True)
    commands = re.findall(r"```sh\n(.*?)```", (DOCS / "tutorial.md").read_text(), re.DOTALL)
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.defpath])

    subprocess.run(["sh", "-ec", "".join(commands)], cwd=tmp_path, env={"PATH": path}, check=True)

    assert "Fri 16 Apr 2027" in (tmp_path / "report.html").read_text()
    assert "<Start>2027-03-01T" in (tmp_path / "studio.xml").read_text()
    assert "P-430" in str(sheets((tmp_path / "rules.odoo.xlsx").read_bytes())["Reordering rules"])
    points = csv_rows((tmp_path / "promises.csv").read_bytes())
    assert [float(point["on_time"]) > 0.94 for point in points] == [True] * 3
    at_30, at_35, at_40 = (float(point["total"]) for point in points)
    assert at_30 > 3 * at_35
    assert at_40 / at_35 == pytest.approx(0.5, abs=0.1)
