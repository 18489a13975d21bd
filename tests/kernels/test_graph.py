"""Derivatives on the graph, against SymEngine's own and against finite differences."""

import numpy as np
import pytest
import symengine as se
from pytest import approx

from lfas.kernels import graph
from lfas.kernels.kernel import Kernel
from lfas.kernels.symbolic import Potential
from lfas.kernels.system import System
from lfas.models.contract import Guess, Inner, Model, Parameter

# SymEngine's own compiler takes these names for its temporaries, and confuses them.
x0, x1, x2 = SYMBOLS = se.symbols("x0 x1 x2")
INPUTS = [graph.variable(str(symbol), level) for level, symbol in enumerate(SYMBOLS, start=1)]
SHARED = se.exp(x1 * x2) + se.sqrt(x1)
FUNCTION = SHARED**2 * se.log(SHARED) / (1 + x2) ** 3 + x1**x2 - se.atanh(x1 / 3) * SHARED**-1.5


def compiled(key, nodes, kept_levels=0):
    return Kernel(f"{graph.spelled(nodes)} {key}", INPUTS, [], lambda: nodes, None, kept_levels)


@pytest.mark.parametrize("kept_levels", [0, 3])
def test_against_symengine_with_an_unused_input_named_x0(kept_levels):
    f = graph.from_symengine(dict(zip(SYMBOLS, INPUTS, strict=True)))(FUNCTION)
    by_x1, by_x2 = (graph.Direction({node: graph.ONE}) for node in INPUTS[1:])
    nodes = [f, by_x1(f), by_x2(by_x1(by_x1(f))), *graph.gradient(f, INPUTS)]
    truth = [FUNCTION, FUNCTION.diff(x1), FUNCTION.diff(x1, x1, x2), *map(FUNCTION.diff, SYMBOLS)]
    points = [(9, 0.7, 0.2), (9, 0.7, 1.1), (4, 1.3, 1.1), (9, 0.7, 0.2)]
    found = compiled("test", nodes, kept_levels)(list(np.transpose(points)), np.empty(0))
    for point, values in zip(points, found.T, strict=True):
        at = dict(zip(SYMBOLS, point, strict=True))
        assert values == approx([float(part.subs(at)) for part in truth], rel=1e-12)


def test_an_unknown_function_is_refused():
    with pytest.raises(TypeError, match="cannot use sin"):
        graph.from_symengine(dict(zip(SYMBOLS, INPUTS, strict=True)))(se.sin(x1))


def _drive(state):
    first = state.components[0]
    return first.k * first.n * state.eta * state.P / state.T


def _model(name, gibbs, inner=None):
    pure = {"k": Parameter("strength")}
    return Model(name, "", gibbs, lambda _: Guess(1, 0.3, 0.9), pure, inner=inner)


def _rest(state):
    return state.P / state.eta + se.log(state.eta) - se.log(1 - state.eta)


def test_an_inner_variable_gives_what_its_closed_form_does():
    """w − a ln w is stationary at w = a."""
    implicit = _model(
        "implicit",
        lambda s: _rest(s) + s.inner - _drive(s) * se.log(s.inner),
        lambda s: Inner(s.inner**3 - _drive(s) ** 3, 500),
    )
    closed = _model("closed", lambda s: _rest(s) + _drive(s) * (1 - se.log(_drive(s))))
    orders = ["", "x", "t", "xx", "pt", "xxx", "xpt", ("k1",), ("x", "t", "k1")]
    one, other = (
        System(Potential(model, 2, False), [1.7, 0.4]).derivatives(orders, 2.0, 3.0, 0.3, 0.5)
        for model in (implicit, closed)
    )
    assert one == approx(other, rel=1e-11)
