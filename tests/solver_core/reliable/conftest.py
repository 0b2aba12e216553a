import pytest

from solver_core.reliable import search, setting
from solver_core.simulation import sizing


@pytest.fixture
def small_samples(monkeypatch):
    """A search that takes every step, on too few draws to be good."""
    monkeypatch.setattr(setting, "MOST_PROJECTS", 1500)
    monkeypatch.setattr(setting, "NEEDED_PROJECTS", 1500)
    monkeypatch.setattr(sizing, "DEFAULT_PROJECTS", 1000)
    monkeypatch.setattr(sizing, "DEFAULT_WORK", 50_000)
    monkeypatch.setattr(sizing, "BLOCKS", 6)
    monkeypatch.setattr(search, "MOST_ROUNDS", 4)
