"""The package named `pdsc` on PyPI is another project, so nothing may send a user there."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
FOLDERS = ("api_schemas", "benchmarks", "deploy", "docs", "pdsc", "services", "solver_core", ".ci")
# Quotes count as gaps, since a message may be split over several string literals.
FROM_PYPI = re.compile(
    r"""(?:(?:pip[3x]?|uv tool)[\s"']+install|(?:uv|poetry) add|uvx|pipx run)"""
    r"""(?:[\s"'\\]+-[\w-]+)*[\s"'\\]+pdsc(?![\w/-]| ?@)"""
)


@pytest.mark.parametrize(
    ("text", "from_pypi"),
    [
        ("pip install 'pdsc[schedules]'", True),
        ("python -m pip install --upgrade pdsc", True),
        ('"Run pip install "\n    "pdsc."', True),
        ("pipx install pdsc==1.0", True),
        ("pip install '.[schedules]'", False),
        ("pip install pdsc-1.0-py3-none-any.whl", False),
    ],
)
def test_the_pattern_tells_pypi_from_a_local_copy(text, from_pypi):
    assert bool(FROM_PYPI.search(text)) == from_pypi


def test_no_page_or_message_installs_pdsc_from_pypi():
    files = [*ROOT.iterdir(), *(path for name in FOLDERS for path in (ROOT / name).rglob("*"))]
    texts = {
        path: path.read_text(errors="replace")
        for path in files
        if path.is_file() and "__pycache__" not in path.parts
    }
    assert ROOT / "docs" / "files.md" in texts
    assert [path for path, text in texts.items() if FROM_PYPI.search(text)] == []
