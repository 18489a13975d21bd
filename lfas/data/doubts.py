"""Noticing values that are possible, but more likely a slip."""

from collections.abc import Iterator
from functools import cache

import numpy as np
import pandas as pd

from lfas.data.dataset import groups
from lfas.data.plausibility import with_unit
from lfas.data.schema import Points, column
from lfas.substances import canonical_name, homologue

# What is usual for a liquid mixture: the range of a column's largest size, in SI.
_USUAL = {
    "HE": (2.0, 3e4),
    "VE": (1e-9, 1e-4),
    "rho": (30.0, 4e3),
    "P": (0.1, 1e9),
    "V1E_inf": (0.0, 2e-3),
    "V2E_inf": (0.0, 2e-3),
}
_CRYOGENS = ("helium", "hydrogen", "deuterium", "neon", "nitrogen", "argon", "oxygen", "methane")
_MIXTURE_FACTOR = 3.0
_COLD = 150.0  # K
_VACUUM = 2e3  # Pa
_END_POINT_FACTOR = 1.15  # several times the error of the vapour pressure correlations


def doubts(points: Points) -> Iterator[str]:
    """Yield a sentence for each doubt about one file's points."""
    for (first, second), index in groups(points, "component1", "component2"):
        T = points["T"][index]
        if T.min() < _COLD and not any(canonical_name(n) in _CRYOGENS for n in (first, second)):
            yield f"T = {T.min():g} K is very cold for {first}. Is the column in °C?"
        elif T.min() > 520 and np.allclose(T - 2 * 273.15, np.round(T - 2 * 273.15), 0, 1e-6):
            yield f"T = {T.min():g} K is {T.min() - 273.15:g} °C. Is the column in K?"
        yield from _end_points(points, index, first, second)
        yield from _bubble_pressures(points, index, first, second)
    is_liquid = np.isin(points["kind"], ("he", "ve", "density")) & (points["component2"] != "")
    P = column(points, "P")[is_liquid]
    if len(P) and (P < _VACUUM).all():
        yield f"P = {P.max():g} Pa is very low for a liquid mixture. Check its unit."
    for name, (low, high) in _USUAL.items():
        sizes = np.abs(points.get(name, np.array([])))
        sizes = sizes[sizes > 0]
        if len(sizes) and (
            sizes.max() > high or (sizes.max() < low and (len(sizes) > 2 or name == "rho"))
        ):
            largest = with_unit(sizes.max(), name)
            yield f"{name} reaches {largest}, which is unusual. Check its unit."


def _end_points(points: Points, index: np.ndarray, first: str, second: str) -> Iterator[str]:
    if "P" not in points or "x1" not in points:
        return
    boiling = index[np.isin(points["kind"][index], ("vle", "saturation"))]
    T, P, x1 = (column(points, name)[boiling] for name in ("T", "P", "x1"))
    for name, other, at_end in ((first, second, x1 == 1), (second, first, x1 == 0)):
        if not at_end.any():
            continue
        known = vapor_pressure(name, T[at_end])
        # Correlations are poor, and gauges too, at the lowest pressures.
        misfit = np.abs(np.log(P[at_end] / known)) / np.where(known < 1e3, 5, 1)
        if (misfit > np.log(_END_POINT_FACTOR)).any():
            worst = np.nanargmax(misfit)
            T_end, P_end = T[at_end][worst], P[at_end][worst]
            fits_other = abs(np.log(P_end / vapor_pressure(other, T_end))) < 0.05
            cause = (
                "The components may be swapped."
                if fits_other
                else "Check the units and the components' order."
            )
            yield (
                f"pure {name} at {T_end:g} K has P = {P_end / 1e3:.4g} kPa, but its known vapour "
                f"pressure is {known[worst] / 1e3:.4g} kPa. {cause}"
            )


def _bubble_pressures(points: Points, index: np.ndarray, first: str, second: str) -> Iterator[str]:
    """A mixture boils neither far above the sum of its pure pressures nor far below the lower."""
    boiling = index[points["kind"][index] == "vle"]
    if len(boiling) < 3:
        return
    T, P = points["T"][boiling], points["P"][boiling]
    pure = np.array([vapor_pressure(name, T) for name in (first, second)])
    is_odd = (_MIXTURE_FACTOR * pure.sum(axis=0) < P) | (pure.min(axis=0) / _MIXTURE_FACTOR > P)
    if is_odd.mean() > 0.5:
        odd = is_odd.argmax()
        low, high = np.sort(pure[:, odd]) / 1e3
        yield (
            f"P = {P[odd] / 1e3:.4g} kPa at {T[odd]:g} K is far from the pure vapour pressures, "
            f"{low:.4g} and {high:.4g} kPa. Check the units, and that these are bubble points."
        )


def vapor_pressure(name: str, T: np.ndarray) -> np.ndarray:
    """Return a substance's vapour pressure in Pa, or NaN where none is known."""
    table, member = _correlations(), homologue(name)
    rows = (
        table[table.index == member.cas] if member else table[table["name"] == canonical_name(name)]
    )
    if rows.empty:
        return np.full(np.shape(T), np.nan)
    c = rows.iloc[0]
    T = np.where((c.Tmin <= T) & (c.Tmax >= T), T, np.nan)
    return np.exp(c.C1 + c.C2 / T + c.C3 * np.log(T) + c.C4 * T**c.C5)


@cache
def _correlations() -> pd.DataFrame:
    """Return table 2-8 of Perry's Handbook, from `chemicals`, without loading its other tables."""
    from chemicals.data_reader import data_source

    table = data_source("Table 2-8 Vapor Pressure of Inorganic and Organic Liquids.tsv")
    return table.assign(name=[canonical_name(name) for name in table["Chemical"]])
