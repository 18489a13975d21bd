"""The cache that keeps machine code."""

import os
import subprocess
import sys

import pytest
from pytest import approx

from lfas.kernels.cache import cached


@pytest.mark.parametrize("damage", [b"", b"short", None])
def test_a_damaged_cache_is_rebuilt(tmp_path, monkeypatch, damage):
    monkeypatch.setenv("LFAS_CACHE_DIR", str(tmp_path))
    assert cached("key", lambda: b"first") == cached("key", lambda: b"second") == b"first"
    (entry,) = tmp_path.iterdir()
    entry.write_bytes(entry.read_bytes()[:-1] + b"?" if damage is None else damage)
    assert cached("key", lambda: b"third") == cached("key", lambda: b"fourth") == b"third"


def test_an_entry_serves_only_its_own_key(tmp_path, monkeypatch):
    monkeypatch.setenv("LFAS_CACHE_DIR", str(tmp_path))
    cached("old", lambda: b"stale"), cached("new", lambda: b"fresh")
    one, other = tmp_path.iterdir()
    contents = one.read_bytes(), other.read_bytes()
    one.write_bytes(contents[1]), other.write_bytes(contents[0])
    assert cached("new", lambda: b"rebuilt") == b"rebuilt"


def test_a_cache_that_cannot_be_written(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("LFAS_CACHE_DIR", str(tmp_path / "file" / "cache"))
    assert cached("key", lambda: b"built") == b"built"


def test_two_fresh_processes_share_a_cache_and_import_little(tmp_path, ethanol_heptane):
    program = (
        "import sys, lfas\n"
        "mix = lfas.Mixture('ethanol', 'heptane', parameters='published')\n"
        "print(mix.bubble_pressure(333.15, 0.5).P)\n"
        "assert not {'xarray', 'pandas', 'lmfit', 'scipy', 'matplotlib'} & set(sys.modules)"
    )
    environment = os.environ | {"LFAS_CACHE_DIR": str(tmp_path)}

    def start():
        return subprocess.Popen(
            [sys.executable, "-c", program], env=environment, stdout=subprocess.PIPE
        )

    def finish(process):
        return float(process.communicate()[0]), process.returncode

    expected = (approx(ethanol_heptane.bubble_pressure(333.15, 0.5).P, rel=1e-12), 0)
    assert [finish(process) for process in [start(), start()]] == [expected] * 2
    assert finish(start()) == expected
