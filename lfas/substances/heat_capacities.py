"""Heat capacities of ideal gases, from the chemicals package or from the user."""

from collections.abc import Sequence
from functools import cache
from math import inf, isnan
from typing import Any, NamedTuple

import numpy as np

from lfas.substances.locking import one_thread_at_a_time

# No table has butyl acetate, which the default bank does: it is ethyl acetate + hexane − butane.
_ESTIMATED = {"123-86-4": ("141-78-6", "110-54-3", "106-97-8")}
_ESTIMATED_RANGE = (250.0, 1000.0)  # K


class Coefficients(NamedTuple):
    """Cp in J/(mol K): a polynomial, and the terms of the TRC tables.

    Cp = Σ bₖTᵏ + a1 exp(−a2/T)/T² + a3 y² + [a4 − a5/(T − a7)²] y⁸, where y = (T − a7)/(T + a6)
    above a7, and 0 below. Outside `low` to `high`, in K, Cp is held at its value there.
    """

    low: float
    high: float
    b0: float
    b1: float = 0.0
    b2: float = 0.0
    b3: float = 0.0
    b4: float = 0.0
    a1: float = 0.0
    a2: float = 1.0
    a3: float = 0.0
    a4: float = 0.0
    a5: float = 0.0
    a6: float = 1.0
    a7: float = 1e300  # above any T


class HeatCapacity(NamedTuple):
    """A correlation, and the range in K for which it was made."""

    coefficients: Coefficients
    T_min: float
    T_max: float


def polynomial(powers: Sequence[float], T_min: float = 0.0, T_max: float = inf) -> HeatCapacity:
    """From up to five coefficients of T⁰, T¹, … in J/(mol K)."""
    return HeatCapacity(Coefficients(T_min, T_max, *map(float, powers)), T_min, T_max)


@cache
@one_thread_at_a_time()
def tabulated_heat_capacity(cas: str) -> HeatCapacity | None:
    """From the TRC tables, or else from Poling, Prausnitz and O'Connell's."""
    from chemicals import heat_capacity as tables

    if cas in tables.TRC_gas_data.index:
        return _from_trc(tables.TRC_gas_data.loc[cas], tables.R)
    if cas in _ESTIMATED:
        return _by_chain_growth(*_ESTIMATED[cas])
    if cas not in tables.Cp_data_Poling.index or isnan((row := tables.Cp_data_Poling.loc[cas]).a0):
        return None
    limits = () if isnan(row.Tmin) else (float(row.Tmin), float(row.Tmax))
    return polynomial([tables.R * row[f"a{power}"] for power in range(5)], *limits)


def _from_trc(row: Any, R: float) -> HeatCapacity:
    """The form tends to a constant in the cold, so it is followed below its range."""
    names: tuple[str, ...] = ("a1", "a2") if row.a1 else ()
    names += ("a3", "a4", "a5", "a6", "a7") if row.a3 or row.a4 or row.a5 else ()
    terms = {n: float(row[n]) * (1 if n in ("a2", "a6", "a7") else R) for n in names}
    coefficients = Coefficients(0.0, float(row.Tmax), R * float(row.a0), **terms)
    return HeatCapacity(coefficients, float(row.Tmin), float(row.Tmax))


def _by_chain_growth(shorter: str, longer_alkane: str, shorter_alkane: str) -> HeatCapacity:
    """A homologue's Cp, and what as many CH₂ groups add to an alkane's."""
    from chemicals.heat_capacity import TRC_gas_data, TRCCp

    T = np.linspace(*_ESTIMATED_RANGE, 29)
    own, longer, other = (
        np.vectorize(TRCCp)(T, *TRC_gas_data.loc[cas]["a0":"a7"])
        for cas in (shorter, longer_alkane, shorter_alkane)
    )
    powers = np.polynomial.polynomial.polyfit(T, own + longer - other, 4)
    return polynomial(powers.tolist(), *_ESTIMATED_RANGE)
