"""The model's Gibbs energy, in the variables that the refit varies."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from itertools import combinations_with_replacement
from types import SimpleNamespace

import numpy as np
from symengine import Rational, exp, sqrt

from lfas.kernels import graph
from lfas.kernels.kernel import Kernel
from lfas.kernels.symbolic import REFERENCE_TEMPERATURE as T0
from lfas.kernels.symbolic import Potential
from lfas.models.contract import Expr, Parameter, State
from lfas.models.lfas import MODEL

FIXED = {"exact_bonds": 1, "ideal_gas_limit": 1, "S_short": 0, "V_short": 0}
_BY_LOGARITHM = ("T_star", "v_star", "r", "E_first", "ring_closure", "surface_ratio")
# ζ, ξ and q act together, so a pair is described by what each kind of data sees. At 298.15 K,
#   gibbs     the Gibbs energy of an unlike contact, over RT
#   heat      its enthalpy, over RT
#   capacity  its heat capacity, over 2R
#   bulk      the excess of the unlike segment volume over the mean of the like ones
#   swelling  the change of that per 298.15 K
CONTACT = ("gibbs", "heat", "capacity", "bulk", "swelling", "surface_ratio")
PURE = tuple(MODEL.pure)
SHARED = tuple(name for name in MODEL.shared if name not in FIXED)
COLUMNS = (*(name + side for side in "12" for name in PURE), *CONTACT, *SHARED)


def _model_parameters(columns: Mapping[str, Expr]) -> dict[str, Expr]:
    """The model's parameters, by the names that `Mixture` gives them."""
    own = {k: exp(v) if k.rstrip("12") in _BY_LOGARITHM else v for k, v in columns.items()}
    gibbs, heat, capacity, bulk, swelling = (own.pop(name) for name in CONTACT[:-1])
    sigma, third = own["surface_ratio"], Rational(1, 3)
    first, second, v1, v2 = own["T_star1"], own["T_star2"] / sigma, own["v_star1"], own["v_star2"]
    mean_over_cubic = 4 * (v1 + v2) / (v1**third + v2**third) ** 3
    per_segment = 1 / sqrt(sigma)  # so that exchanging the components changes nothing
    exchange = per_segment * (heat - capacity)
    return (own | FIXED) | {
        "zeta12": (first + second - T0 * exchange) / (2 * sqrt(first * second)),
        "q12": exchange - per_segment * gibbs,
        "q12_slope": per_segment * capacity / T0,
        "xi12": (1 + bulk) * mean_over_cubic,
        "xi12_slope": swelling * mean_over_cubic / T0,
    }


def model_parameters(row: np.ndarray) -> dict[str, float]:
    """One pair's parameters as the package takes them, from its values of `COLUMNS`."""
    columns = dict(zip(COLUMNS, row.tolist(), strict=True))
    return {name: float(value) for name, value in _model_parameters(columns).items()}


def _model_state(state: State) -> State:
    """The state that the model sees, from one whose parameters are `COLUMNS`."""
    sides = dict(zip("12", state.components, strict=True))
    pure = {name + side: getattr(c, name) for side, c in sides.items() for name in PURE}
    values = _model_parameters(pure | vars(state.shared))
    pair = {n: values[n] + values.get(f"{n}_slope", 0) * (state.T - T0) for n in MODEL.binary}
    return state._replace(
        components=[
            SimpleNamespace(n=c.n, **{name: values[name + side] for name in PURE})
            for side, c in sides.items()
        ],
        pairs={(0, 1): SimpleNamespace(**pair)},
        shared=SimpleNamespace(**{name: values[name] for name in MODEL.shared}),
    )


VARIABLES = "utpx"  # the logit of η, ln T, ln P and x₁
U, LN_T, LN_P, X = range(4)
SECOND = list(combinations_with_replacement(range(4), 2))


@cache
def kernels() -> tuple[Kernel, Kernel]:
    """g with its first and `SECOND` derivatives by the state, and its gradient in `COLUMNS`."""
    model = replace(
        MODEL,
        gibbs=lambda state: MODEL.gibbs(_model_state(state)),
        inner=lambda state: MODEL.inner(_model_state(state)),
        binary={},
        shared={name: Parameter(name) for name in (*CONTACT, *SHARED)},
    )
    potential = Potential(model, 2, False)
    orders = ["", *VARIABLES, *(VARIABLES[a] + VARIABLES[b] for a, b in SECOND)]
    columns = [graph.variable(name) for name in COLUMNS]
    return (
        potential.kernel("refit state", lambda: potential.partials(orders)),
        potential.kernel("refit gradient", lambda: graph.gradient(potential.g, columns)),
    )
