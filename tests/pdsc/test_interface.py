"""What was released stays: routes, fields, choices, flags, names and arguments."""

import json
import subprocess
import sys
from pathlib import Path

from pydantic import BaseModel

import pdsc
from tests.pdsc.interface import interface


def test_all_of_the_released_interface_is_still_there():
    released, today = json.loads(Path(__file__).with_name("released.json").read_text()), interface()

    assert released.keys() - today.keys() == set()
    lost = {
        heading: set(names.split()) - set(today[heading]) for heading, names in released.items()
    }
    assert {heading: names for heading, names in lost.items() if names} == {}


def test_every_part_of_an_input_can_be_imported_from_pdsc():
    parts = {
        name for model in (pdsc.Instance, pdsc.Sweep) for name in model.model_json_schema()["$defs"]
    }

    assert parts - set(pdsc.__all__) == set()
    assert all(issubclass(getattr(pdsc, name), BaseModel) for name in parts)


def test_the_public_names_work_beside_a_users_own_services_package(tmp_path):
    (tmp_path / "services.py").write_text("raise SystemExit('pdsc imported `services`')")
    code = "import pdsc; pdsc.Client(); print(pdsc.Material.__name__)"

    done = subprocess.run(
        [sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True
    )

    assert (done.stdout, done.stderr) == ("Material\n", "")
