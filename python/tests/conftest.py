from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def at_the_root(monkeypatch):
    """Paths are those of the manual."""
    monkeypatch.chdir(Path(__file__).parents[2])
