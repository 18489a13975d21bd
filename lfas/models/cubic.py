"""The cubic equations of Redlich–Kwong, Soave and Peng–Robinson, with k12 and l12.

As C. J. Peters writes them: thesis, Technische Hogeschool Delft (1986), chapters 5 and 6, whose
rounded constants and gas constant are kept. P = RT/(v − b) − a/[(v + d1 b)(v + d2 b)], and `eta`
is b/v.
"""

from collections.abc import Callable
from functools import partial
from types import SimpleNamespace
from typing import NamedTuple

from symengine import Rational, log, sqrt

from lfas.models.contract import Expr, Guess, Model, Parameter, State, gibbs_from_helmholtz
from lfas.models.one_fluid import BINARY, pair_average
from lfas.models.one_fluid import THESIS_GAS_CONSTANT as R


class Pure(NamedTuple):
    """A fluid's a and b at T, and a rough critical point."""

    a: Expr
    b: Expr
    critical_temperature: Expr
    critical_b: Expr


PureRule = Callable[[SimpleNamespace, Expr], Pure]


def redlich_kwong(c: SimpleNamespace, T: Expr) -> Pure:
    """Eqs. 6.10 and 6.11: both constants are polynomials in T, fitted to volumes."""
    a, b = c.a + c.a_T * T + c.a_TT * T**2, c.b + c.b_T * T + c.b_TT * T**2
    return Pure(a / sqrt(T), b, (0.2 * c.a / (R * c.b)) ** Rational(2, 3), c.b)


def _from_critical_point(c: SimpleNamespace, T: Expr, Oa: float, Ob: float, m: Expr) -> Pure:
    alpha, b = (1 + m * (1 - sqrt(T / c.Tc))) ** 2, Ob * R * c.Tc / c.Pc
    return Pure(Oa * (R * c.Tc) ** 2 / c.Pc * alpha, b, c.Tc, b)


def soave(c: SimpleNamespace, T: Expr) -> Pure:
    m = 0.480 + 1.574 * c.omega - 0.176 * c.omega**2
    return _from_critical_point(c, T, 0.42747, 0.08664, m)


def peng_robinson(c: SimpleNamespace, T: Expr) -> Pure:
    m = 0.37464 + 1.54226 * c.omega - 0.26992 * c.omega**2  # of 1976, for heavy fluids too
    return _from_critical_point(c, T, 0.45724, 0.07780, m)


def gibbs(rule: PureRule, d1: float, d2: float, state: State) -> Expr:
    T, eta = state.T, state.eta
    a_of, b_of, _, _ = zip(*(rule(c, T) for c in state.components), strict=True)
    a = pair_average(state, a_of, lambda i, j, pair: sqrt(a_of[i] * a_of[j]) * (1 - pair.k12))
    b = pair_average(state, b_of, lambda i, j, pair: (b_of[i] + b_of[j]) / 2 * (1 - pair.l12))
    attraction = a / (R * T * b * (d1 - d2)) * log((1 + d1 * eta) / (1 + d2 * eta))
    return gibbs_from_helmholtz(state, -log(1 - eta) - attraction, b, R)


def guess(rule: PureRule, state: State) -> Guess:
    fluids = [(c.n, rule(c, state.T)) for c in state.components]
    energy = sum(n * fluid.critical_b * fluid.critical_temperature for n, fluid in fluids)
    return Guess(energy / sum(n * fluid.critical_b for n, fluid in fluids), 0.26, 0.9)


def _model(
    name: str, summary: str, rule: PureRule, d1: float, d2: float, pure: dict[str, Parameter]
) -> Model:
    functions = partial(gibbs, rule, d1, d2), partial(guess, rule)
    return Model(name, summary, *functions, pure, BINARY, gas_constant=R)


_POLYNOMIALS = {
    "a": Parameter("constant term of the attraction", "Pa m6 K0.5/mol2", positive=True),
    "a_T": Parameter("its term in T", "Pa m6/(K0.5 mol2)", default=0.0),
    "a_TT": Parameter("its term in T²", "Pa m6/(K1.5 mol2)", default=0.0),
    "b": Parameter("constant term of the covolume", "m3/mol", positive=True),
    "b_T": Parameter("its term in T", "m3/(mol K)", default=0.0),
    "b_TT": Parameter("its term in T²", "m3/(mol K2)", default=0.0),
}
_CRITICAL = {
    "Tc": Parameter("critical temperature", "K", positive=True),
    "Pc": Parameter("critical pressure", "Pa", positive=True, least=1e3),
    "omega": Parameter("acentric factor"),
}
RK = _model("rk", "Redlich–Kwong cubic, fitted to volumes", redlich_kwong, 1, 0, _POLYNOMIALS)
SRK = _model("srk", "Soave–Redlich–Kwong cubic", soave, 1, 0, _CRITICAL)
PR = _model("pr", "Peng–Robinson cubic", peng_robinson, 1 + 2**0.5, 1 - 2**0.5, _CRITICAL)
