"""The heat capacity, enthalpy and entropy of ideal gases, for compiled solvers and for arrays.

`substances.heat_capacities` gives the correlation. Here it is integrated exactly.
"""

from collections.abc import Sequence
from math import exp, log, log1p
from typing import NamedTuple

from lfas.kernels.language import Fractions, Vector, compiled, length
from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import System
from lfas.substances.heat_capacities import Coefficients

REFERENCE_TEMPERATURE = 298.15  # K; there and at 1 bar, each pure ideal gas has H = 0 and S = 0
ENTHALPY, ENTROPY = 0, 1
_WEAK_POLE, _FAR_DOWN = 0.5, 48


class IdealGases(NamedTuple):
    """The components' `Coefficients`, and their integrals at the reference temperature."""

    low: Vector
    high: Vector
    b0: Vector
    b1: Vector
    b2: Vector
    b3: Vector
    b4: Vector
    a1: Vector
    a2: Vector
    a3: Vector
    a4: Vector
    a5: Vector
    a6: Vector
    a7: Vector
    enthalpy: Vector
    entropy: Vector


@compiled
def _moments(y: float, w: float, weights: tuple[float, float, float, float, float]) -> float:
    """The integral from 0 to y of w/(1 + wv) times v, v², v⁶, v⁷ and v⁸, with these weights.

    Each power's integral follows from its neighbour's. For a small w, only the way down is stable.
    """
    upward = abs(w) > _WEAK_POLE
    power, moment, found = 1.0, log1p(w * y), 0.0
    if not upward:
        power, moment = exp(_FAR_DOWN * log(y)), 0.0
    for step in range(1, 9 if upward else _FAR_DOWN):
        n = step if upward else _FAR_DOWN - step
        if upward:
            power *= y
            moment = power / n - moment / w
        else:
            moment = w * (power / (n + 1) - moment)
            power /= y
        if n < 3:
            found += moment * (weights[0] if n == 1 else weights[1])
        elif 5 < n < 9:
            found += moment * (weights[2] if n == 6 else weights[3] if n == 7 else weights[4])
    return found


@compiled
def _integrated(c: Coefficients, T: float, kind: int) -> tuple[float, float]:
    """Return an integral of Cp, or of Cp/T, and Cp itself."""
    vibration = c.a1 * exp(-c.a2 / T)
    heat_capacity = c.b0 + T * (c.b1 + T * (c.b2 + T * (c.b3 + T * c.b4))) + vibration / (T * T)
    if kind == ENTHALPY:
        found = T * (c.b0 + T * (c.b1 / 2 + T * (c.b2 / 3 + T * (c.b3 / 4 + T * c.b4 / 5))))
        found += vibration / c.a2
    else:
        found = c.b0 * log(T) + T * (c.b1 + T * (c.b2 / 2 + T * (c.b3 / 3 + T * c.b4 / 4)))
        found += vibration / c.a2 * (1 / T + 1 / c.a2)
    span, y = c.a6 + c.a7, (T - c.a7) / (T + c.a6)
    if y < 1e-5:
        return found, heat_capacity
    # The other terms are a polynomial in y, and dT = span dy/(1 − y)².
    k, y6 = c.a5 / (span * span), y * y * y * y * y * y
    plain = y * y * (c.a3 + c.a4 * y6)
    if kind == ENTHALPY:
        by_parts = _moments(y, -1.0, (2 * c.a3, 0.0, 0.0, 8 * c.a4, 0.0))
        found += span * (plain / (1 - y) + by_parts - k * y6 * y / 7)
    else:
        weights = 0.0, c.a3, -k, 2 * k, c.a4 - k
        found += _moments(y, c.a6 / c.a7, weights) - _moments(y, -1.0, weights)
    return found, heat_capacity + plain - k * y6 * (1 - y) * (1 - y)


@compiled
def _extended(c: Coefficients, T: float, kind: int) -> tuple[float, float]:
    """The same at any T: beyond the correlation's limits, Cp stays as it is there."""
    inside = min(max(T, c.low), c.high)
    found, heat_capacity = _integrated(c, inside, kind)
    if inside != T:
        found += heat_capacity * (T - inside if kind == ENTHALPY else log(T / inside))
    return found, heat_capacity


@pointwise
def ideal_part(
    system: System, T: float, x: Fractions, kind: int, gases: IdealGases
) -> tuple[float, float]:
    """Return the ENTHALPY or the ENTROPY, and Cp, of the unmixed ideal gases at 1 bar."""
    g, found, heat_capacity = gases, 0.0, 0.0
    for i in range(length(x)):
        if x[i] != 0:
            own = Coefficients(
                g.low[i], g.high[i], g.b0[i], g.b1[i], g.b2[i], g.b3[i], g.b4[i],
                g.a1[i], g.a2[i], g.a3[i], g.a4[i], g.a5[i], g.a6[i], g.a7[i],
            )  # fmt: skip
            integral, slope = _extended(own, T, kind)
            found += x[i] * (integral - (g.enthalpy[i] if kind == ENTHALPY else g.entropy[i]))
            heat_capacity += x[i] * slope
    return found, heat_capacity


def ideal_gases(components: Sequence[Coefficients]) -> IdealGases:
    """Gather the components' correlations. A pure fluid counts twice, as in a System."""
    rows = [
        (*own, *(_extended(own, REFERENCE_TEMPERATURE, kind)[0] for kind in (ENTHALPY, ENTROPY)))
        for own in components
    ]
    return IdealGases(*zip(*(rows if rows[1:] else rows * 2), strict=True))
