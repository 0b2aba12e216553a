import json
import os
from pathlib import Path

import pytest
from typer.testing import CliRunner

from pdsc.cli import app


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Runs a command in an empty folder. A dict among the arguments becomes a JSON file."""
    monkeypatch.chdir(tmp_path)
    for name in ("PDSC_URL", "PDSC_API_KEY", "FORCE_COLOR"):
        if name in os.environ:
            monkeypatch.delenv(name)

    def as_argument(position, argument):
        if not isinstance(argument, dict):
            return str(argument)
        path = Path(f"input-{position}.json")
        path.write_text(json.dumps(argument))
        return path.name

    def run(*arguments, **options):
        words = [as_argument(*numbered) for numbered in enumerate(arguments)]
        return CliRunner().invoke(app, words, catch_exceptions=False, **options)

    return run


@pytest.fixture(params=["here", "on a service"])
def where(request):
    return [] if request.param == "here" else ["--url", request.getfixturevalue("service").url]
