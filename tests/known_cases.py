"""Cases with known answers, kept outside the project. Tests that use them skip without them."""

import json
import os
from pathlib import Path

import pytest

SHARED = Path(os.environ.get("PDSC_TEST_DATA", Path(__file__).parents[2] / "shared"))


def load_case(folder, name):
    return json.loads((SHARED / "cases" / folder / f"{name}.json").read_text())


def known_cases(*folders):
    """Parameters `(folder, name, expected)` for every case, or one that skips."""
    if not (SHARED / "cases").is_dir():
        return [pytest.param(None, None, None, marks=pytest.mark.skip("no known cases here"))]
    return [
        pytest.param(folder, name, expected, id=f"{folder}/{name}")
        for folder in folders
        for name, expected in load_case(folder, "expected").items()
    ]
