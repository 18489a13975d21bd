"""Compiled code against the Python that it comes from."""

from math import exp, isnan, log, nan
from typing import NamedTuple

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import lfas
from lfas.equilibria.bubble_dew import unsplit_boundary
from lfas.equilibria.flash import flash
from lfas.kernels.language import Fractions, largest, length, load, store, total, zeros
from lfas.kernels.pointwise import Entry, Interpreted, pointwise
from lfas.kernels.symbolic import potential_of
from lfas.numerics.phases import LN_T, Phases
from lfas.properties.density import LIQUID
from lfas.properties.pseudocritical import build_system


class Span(NamedTuple):
    low: float
    high: float = 2.0

    @property
    def width(self):
        return self.high - self.low


@pointwise
def every_construct(system, a: float, b: float, n: int):
    span, work, sum_ = Span(a)._replace(high=b), zeros(3), 0.0
    for i in range(1, n):
        if i in (2, 4):
            continue
        if sum_ > 3 or not -5 < a <= 5:
            break
        work[i - 1 if i < 3 else 2] += i / 2
        sum_ += abs(span.width) * work[2] - work[0]
    a, b = b, a
    return sum_, min(a, b, 1), max(nan, a), max(a, nan), a != b and not isnan(a), -n + int(exp(1))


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


def negative_index(system, a: float):
    return zeros(3)[-1]


def index_past_the_end(system, a: float):
    work = zeros(3)
    work[3] = a


def vector_past_the_end(system, a: float):
    return total(load(zeros(3), 2, 2))


def zeros_in_a_loop(system, a: float):
    for _ in range(2):
        work = zeros(2)
    return work[0]


def returns_its_array(system, a: float):
    return zeros(2)


def calls_plain_python(system, a: float):
    return returns_its_array(system, a)


@pytest.mark.parametrize(
    ("function", "complaint"),
    [
        (negative_index, "no negative indices"),
        (index_past_the_end, "out of range"),
        (vector_past_the_end, "out of range"),
        (zeros_in_a_loop, "in a loop"),
        (calls_plain_python, "lacks @compiled"),
        (returns_its_array, "cannot be returned"),
    ],
)
def test_what_would_differ_from_python_is_refused(function, complaint):
    with pytest.raises((TypeError, IndexError), match=complaint):
        Entry(function, 2, checked=False)


def looks_up(system, index: int):
    work = zeros(3)
    work[2] = 7.0
    return work[index]


def test_checked_code_notices_an_index_out_of_range(ethanol_heptane):
    entry, system = Entry(looks_up, 2, checked=True), ethanol_heptane.system
    for index in (3, -1, np.array([0, 100_000])):
        with pytest.raises(IndexError, match="looks_up"):
            entry(system, (index,))
    assert entry(system, (2,)) == 7


@pointwise
def squared(system, n: int):
    return n * n, abs(-n)


def test_large_integers_come_back_whole(ethanol_heptane):
    squares, sizes = squared(ethanol_heptane.system, np.array([12, 100_000]))
    assert squares.tolist() == [144, 10**10]
    assert sizes.dtype.kind == "i"


@pointwise
def with_vectors(system, x: Fractions, a: float):
    work = zeros(2 * system.count)
    store(work, 1, np.maximum(np.log(x), -a) / (1 + abs(x - a)))
    return load(work, 2, length(x)) * np.exp(x), total(x * x), largest(a * x)


@given(x=st.floats(0.01, 0.99), a=st.floats(-9, 9) | st.just(nan))
def test_vectors_mean_what_numpy_means(ethanol_heptane, x, a):
    system = ethanol_heptane.system
    plain = with_vectors(Interpreted(system), np.array([x, 1 - x]), a)
    if not isnan(a):  # NumPy's maximum hands on a NaN, and Python's max does not
        np.testing.assert_allclose(with_vectors(system, x, a)[0], plain[0], rtol=1e-14)
    np.testing.assert_allclose(with_vectors(system, x, a)[1:], plain[1:], rtol=1e-14)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_solvers_run_as_plain_python(methanol_hexane):
    system, half = methanol_hexane.system, np.array([0.5, 0.5])
    assert unsplit_boundary(Interpreted(system), LN_T, log(290), half, LIQUID, Phases()) == approx(
        unsplit_boundary(system, LN_T, log(290), 0.5, LIQUID, Phases()), nan_ok=True
    )
    plain = flash(Interpreted(system), 290, 1e5, half)
    assert np.array(plain.x[:2]) == approx(np.array(flash(system, 290, 1e5, 0.5).x[:2]))


@pytest.mark.parametrize("count", [2, 3])
def test_the_flash_keeps_within_its_arrays(count):
    names = ("methanol", "hexane", "heptane")[:count]
    pair = lfas.Mixture("methanol", "hexane", parameters="published")
    fluids = [lfas.Fluid(name, parameters="published").parameters for name in names]
    potential = potential_of(pair.potential.model, count, False)
    values = {name: pair.parameters.get(name.split("[")[0]) for name in potential.parameters}
    values |= {f"{key}{i}": own[key] for i, own in enumerate(fluids, 1) for key in own}
    system = build_system(potential, [values[name] for name in potential.parameters])
    rng = np.random.default_rng(0)
    T, P = rng.uniform(250, 550, 400), 10 ** rng.uniform(3, 7, 400)
    z = rng.dirichlet([1] * count, 400).T
    found = Entry(flash.__wrapped__, count, checked=True)(system, (T, P, z if count > 2 else z[0]))
    assert len(set(found.state)) >= 4
