from pathlib import Path

import pytest

import lfas


@pytest.fixture
def read(tmp_path):
    """Read text as a file about ethanol + heptane, unless it or a keyword says otherwise."""

    def read(text, **keywords):
        path = tmp_path / "table.csv"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        if isinstance(text, str) and "compon" not in text and " + " not in text:
            keywords.setdefault("components", ("ethanol", "heptane"))
        return lfas.read_data(path, **keywords)

    return read


@pytest.fixture(scope="session")
def every_kind():
    """One point of each kind that format 1 holds."""
    return lfas.read_data(Path(__file__).parent / "format1.csv")
