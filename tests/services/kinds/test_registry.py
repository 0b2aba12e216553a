from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import get_args

import psutil
import pytest

from api_schemas.jobs.job import JobKind
from api_schemas.jobs.results import RESULT_MODELS
from services.exporting import MEDIA_TYPES
from services.kinds import FORMATS, KINDS, UnknownKindError, kind_named
from tests.services.work import case, due_sweep


def test_the_registry_and_the_clients_tables_agree():
    assert set(KINDS) == set(get_args(JobKind))
    assert {name: kind.result for name, kind in KINDS.items()} == RESULT_MODELS
    assert set(FORMATS) <= set(MEDIA_TYPES)


def test_the_page_offers_only_files_that_there_are():
    buttons = [(kind, button) for kind in KINDS.values() for button in kind.buttons]
    for kind, button in buttons:
        # The page asks for the date before it offers a format that needs one.
        day = date.min if button.export.format in kind.required else None
        assert kind.refusal(replace(button.export, confirmed=day)) is None


def test_an_unknown_kind_is_an_error():
    with pytest.raises(UnknownKindError, match="no job of the kind `forecast`"):
        kind_named("forecast")


@pytest.mark.skipif(not Path("/proc").exists(), reason="reads a process's memory map")
def test_the_running_api_has_loaded_no_solver(service):
    def has_solver(part):
        mapped = psutil.Process(service.pids(part)[0]).memory_maps()
        return any("llvmlite" in each.path for each in mapped)

    service.solve(case())
    service.solve(due_sweep(3), "/v1/sweeps")

    assert (has_solver("solves"), has_solver("api")) == (True, False)
