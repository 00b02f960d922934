import random
from pathlib import Path

import pytest

import isaw
from support import ROOT, random_dna


@pytest.fixture
def folder(tmp_path, monkeypatch) -> Path:
    """An empty current folder, but for `samples`."""
    (tmp_path / "samples").symlink_to(ROOT / "samples")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def records() -> dict[str, str]:
    draw = random.Random(1)
    return {"1": random_dna(draw, 3000), "2": random_dna(draw, 500) + "NN" + random_dna(draw, 200)}


@pytest.fixture
def genome(records) -> isaw.Index:
    return isaw.Index(records)
