import os
import subprocess
import sys

import pytest

from api_schemas.faults import InvalidInputError
from services.importing.child import Caps, ChildReader, ImportStoppedError

READER = """
import os, time
from services.importing.child_main import limit

def read(kind, source, megabytes):
    limit("RLIMIT_AS", megabytes * 2**20)
    if kind == "hang":
        with open(source.read_text(), "w") as note:
            note.write(str(os.getpid()))
        time.sleep(600)
    if kind == "hoard":
        return len(bytearray(2 * megabytes * 2**20))
    return [name for name in os.environ if name.startswith("PDSC_")]
"""


@pytest.fixture
def note(tmp_path, monkeypatch):
    (tmp_path / "unruly_reader.py").write_text(READER)
    monkeypatch.syspath_prepend(tmp_path)
    return tmp_path / "pid"


def read(kind, note, seconds=60, should_stop=lambda: False):
    reader = ChildReader("unruly_reader", Caps(seconds, megabytes=200))
    return reader.read("plan.mpp", str(note).encode(), kind, should_stop)


def test_a_reader_that_hangs_is_ended(note):
    with pytest.raises(InvalidInputError, match=r"plan\.mpp: reading took more than 0\.2 seconds"):
        read("hang", note, seconds=0.2)


def test_stopping_ends_the_reader(note):
    with pytest.raises(ImportStoppedError):
        read("hang", note, should_stop=lambda: note.exists() and note.read_text() != "")
    with pytest.raises(ProcessLookupError):
        os.kill(int(note.read_text()), 0)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
def test_a_reader_cannot_take_more_memory_than_its_cap(note):
    with pytest.raises(InvalidInputError, match="more than 200 MB"):
        read("hoard", note)


def test_a_reader_sees_none_of_the_services_settings(note, monkeypatch):
    monkeypatch.setenv("PDSC_API_KEYS", "erp:example")
    assert read("environment", note) == []


def test_a_module_among_the_users_files_is_never_run(tmp_path):
    for name in ("random", "signal", "loky"):
        (tmp_path / f"{name}.py").write_text("open('ran', 'w')")
    code = "from services.processes.pool import Pool\nwith Pool() as p: p.submit(int).result()"
    subprocess.run([sys.executable, "-Pc", code], cwd=tmp_path, check=True, capture_output=True)
    assert not (tmp_path / "ran").exists()
