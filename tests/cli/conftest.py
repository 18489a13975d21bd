import shlex
from pathlib import Path
from typing import NamedTuple

import pytest

from lfas.cli import main


class Outcome(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run a command line in an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("LFAS_TRACEBACK", raising=False)
    return lambda line: Outcome(main(shlex.split(line)), *capsys.readouterr())


@pytest.fixture
def published(run):
    """The same with the published parameters, for a command that must succeed."""

    def succeed(line):
        outcome = run(f"{line} --parameters published")
        assert outcome.code == 0, outcome.err
        return outcome

    return succeed


@pytest.fixture
def figures(monkeypatch):
    """The figures that commands save; the files stay empty, which spares the rendering."""
    kept = []

    def save(figure, path):
        kept.append(figure)
        Path(path).touch()

    monkeypatch.setattr("lfas.plot.style.save", save)
    return kept
