"""Compiled code against the Python that it comes from, and the cache that keeps it."""

import os
import subprocess
import sys
from math import exp, isnan, log, nan
from typing import NamedTuple

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from lfas.equilibria.bubble_dew import quick_boundary
from lfas.equilibria.flash import flash
from lfas.kernels.cache import cached
from lfas.kernels.language import zeros
from lfas.kernels.pointwise import pointwise
from lfas.numerics.newton import LN_T, Phases
from lfas.properties.density import LIQUID


class Span(NamedTuple):
    low: float
    high: float = 2.0

    @property
    def width(self):
        return self.high - self.low


@pointwise
def every_construct(system, a: float, b: float, n: int):
    span, work, total = Span(a)._replace(high=b), zeros(3), 0.0
    for i in range(1, n):
        if i in (2, 4):
            continue
        if total > 3 or not -5 < a <= 5:
            break
        work[i - 1 if i < 3 else 2] += i / 2
        total += abs(span.width) * work[2] - work[0]
    a, b = b, a
    return total, min(a, b, 1), max(nan, a), max(a, nan), a != b and not isnan(a), -n + int(exp(1))


@given(a=st.floats(-9, 9) | st.just(nan), b=st.floats(-9, 9) | st.just(nan), n=st.integers(0, 9))
def test_the_language_means_what_python_means(ethanol_heptane, a, b, n):
    compiled = every_construct(ethanol_heptane.system, a, b, n)
    np.testing.assert_array_equal(compiled, every_construct.__wrapped__(None, a, b, n))


def test_what_the_language_lacks_is_refused(ethanol_heptane):
    with pytest.raises(TypeError, match="While is not available"):
        _with_a_while_loop(ethanol_heptane.system, 1.0)


@pointwise
def _with_a_while_loop(system, a: float):
    while a > 0:
        a -= 1
    return a


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_solvers_run_as_plain_python(methanol_hexane):
    system = methanol_hexane.replace(q12=-0.26).system  # plain Python writes to its memory
    arguments = LN_T, log(290), 0.5, LIQUID, True, Phases()
    assert quick_boundary.__wrapped__(system, *arguments) == approx(
        quick_boundary(system, *arguments)
    )
    assert flash.__wrapped__(system, 290, 1e5, 0.5).x1 == approx(flash(system, 290, 1e5, 0.5).x1)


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
