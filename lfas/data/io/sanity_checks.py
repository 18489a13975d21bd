"""Noticing values that are possible, but more likely a slip."""

from collections.abc import Iterator
from functools import cache

import numpy as np
import pandas as pd

from lfas.data.components import molar_mass
from lfas.data.points import Points, column, groups, take
from lfas.data.schema import COMPONENTS, KINDS, VARIABLES
from lfas.data.validation import in_words
from lfas.substances import canonical_name, homologue
from lfas.substances.locking import one_thread_at_a_time

_CRYOGENS = ("helium", "hydrogen", "deuterium", "neon", "nitrogen", "argon", "oxygen", "methane")
_USED = ("T", "P", "x1", "rho", "kind")
_MOST_POINTS = 100_000  # of one system; a slip of unit or order shows in a sample as well
_CELSIUS_ZERO = 273.15  # K
_COLD, _HOT = 150.0, 520.0  # K
_VACUUM = 2e3  # Pa
_MIXTURE_FACTOR = 3.0  # how far a bubble pressure may lie outside the pure vapour pressures
_END_POINT_FACTOR = 1.15  # several times the error of the vapour pressure correlations
_LOW_PRESSURE, _LOW_PRESSURE_SLACK = 1e3, 5  # below 1 kPa, correlations and gauges are poor
_MATCH = 0.05  # in ln P: a vapour pressure this near is that of the substance
_DENSITY_MISFIT = 0.03  # in ln rho: more than excess volume and compression account for
_FAR_BETTER = 3.0  # the ratio of two misfits
_STIFF_T, _STIFF_P = 0.85, 1e7  # below this T/Tc and this P in Pa, a liquid is hardly compressed


def doubts(points: Points) -> Iterator[str]:
    """Yield a sentence for each doubt about one file's points."""
    liquid_pressures = [np.empty(0)]
    for names, index in groups(points, *COMPONENTS):
        index = index[:: 1 + len(index) // _MOST_POINTS]
        own = take({name: points[name] for name in _USED if name in points}, index)
        T, (first, second, third) = own["T"], names
        as_celsius = T - 2 * _CELSIUS_ZERO
        if T.min() < _COLD and not any(canonical_name(name) in _CRYOGENS for name in names):
            yield f"T = {T.min():g} K is very cold for {first}. Is the column in °C?"
        elif T.min() > _HOT and np.allclose(as_celsius, np.round(as_celsius), 0, 1e-6):
            yield f"T = {T.min():g} K is {T.min() - _CELSIUS_ZERO:g} °C. Is the column in K?"
        for (kind,), of_kind in groups(own, "kind"):
            T, P, x1, rho = (column(own, name)[of_kind] for name in _USED[:-1])
            if kind in ("vle", "saturation") and not third:
                yield from _end_points(T, P, x1, first, second)
            if kind == "vle":
                yield from _bubble_pressures(T, P, tuple(filter(None, names)))
            if kind == "density" and second and not third:
                yield from _densities(T, P, x1, rho, first, second)
            if second and KINDS[kind].phases == "L" and "x1" in KINDS[kind].needs:
                liquid_pressures.append(P)
    P = np.concatenate(liquid_pressures)
    if len(P) and (P < _VACUUM).all():
        yield f"P = {P.max():g} Pa is very low for a liquid mixture. Check its unit."
    for name in filter(points.__contains__, VARIABLES):
        (low, high), sizes = VARIABLES[name].usual, np.abs(points[name])
        sizes = sizes[sizes > 0]
        # One or two small values may be those of dilute mixtures, if the variable can vanish.
        is_telling = len(sizes) > 2 or (name != "P" and VARIABLES[name].bounds[0] == 0)
        if len(sizes) and (sizes.max() > high or (sizes.max() < low and is_telling)):
            largest = in_words(sizes.max(), name)
            yield f"{name} reaches {largest}, which is unusual. Check its unit."


def _end_points(
    T: np.ndarray, P: np.ndarray, x1: np.ndarray, first: str, second: str
) -> Iterator[str]:
    for name, other, at_end in ((first, second, x1 == 1), (second, first, x1 == 0)):
        if not at_end.any():
            continue
        known = vapor_pressure(name, T[at_end])
        misfit = np.abs(np.log(P[at_end] / known)) / np.where(
            known < _LOW_PRESSURE, _LOW_PRESSURE_SLACK, 1
        )
        if (misfit > np.log(_END_POINT_FACTOR)).any():
            worst = np.nanargmax(misfit)
            T_end, P_end = T[at_end][worst], P[at_end][worst]
            fits_other = abs(np.log(P_end / vapor_pressure(other, T_end))) < _MATCH
            cause = (
                "The components may be swapped."
                if fits_other
                else "Check the units and the components' order."
            )
            yield (
                f"pure {name} at {T_end:g} K has P = {P_end / 1e3:.4g} kPa, but its known vapour "
                f"pressure is {known[worst] / 1e3:.4g} kPa. {cause}"
            )


def _bubble_pressures(T: np.ndarray, P: np.ndarray, names: tuple[str, ...]) -> Iterator[str]:
    """A mixture boils neither far above the sum of its pure pressures nor far below the lowest."""
    if len(T) < 3:
        return
    pure = np.array([vapor_pressure(name, T) for name in names])
    is_odd = (_MIXTURE_FACTOR * pure.sum(axis=0) < P) | (pure.min(axis=0) / _MIXTURE_FACTOR > P)
    if is_odd.mean() > 0.5:
        odd = is_odd.argmax()
        low, *_, high = np.sort(pure[:, odd]) / 1e3
        yield (
            f"P = {P[odd] / 1e3:.4g} kPa at {T[odd]:g} K is far from the pure vapour pressures, "
            f"{low:.4g} and {high:.4g} kPa. Check the units, and that these are bubble points."
        )


def _densities(
    T: np.ndarray, P: np.ndarray, x1: np.ndarray, rho: np.ndarray, first: str, second: str
) -> Iterator[str]:
    """Hold densities against ideal mixing of the known liquids, in both orders."""
    v1, v2 = liquid_volume(first, T), liquid_volume(second, T)
    usable = ~np.isnan(v1 + v2) & ~(P > _STIFF_P)
    if not usable.any():
        return
    M1, M2 = molar_mass(first), molar_mass(second)
    ideal, mirrored = ((x * M1 + (1 - x) * M2) / (x * v1 + (1 - x) * v2) for x in (x1, 1 - x1))
    misfit, other_misfit = (np.abs(np.log(rho / known))[usable] for known in (ideal, mirrored))
    if misfit.max() > _DENSITY_MISFIT and misfit.mean() > _FAR_BETTER * other_misfit.mean():
        worst = np.flatnonzero(usable)[misfit.argmax()]
        yield (
            f"rho = {rho[worst]:.4g} kg/m3 at x1 = {x1[worst]:g}, but {first} + {second} has about "
            f"{ideal[worst]:.3g} kg/m3 there. The components look swapped."
        )


def vapor_pressure(name: str, T: np.ndarray) -> np.ndarray:
    """Return a substance's vapour pressure in Pa, or NaN where none is known."""
    c = _coefficients("Table 2-8 Vapor Pressure of Inorganic and Organic Liquids.tsv", name)
    T = np.where((c.Tmin <= T) & (c.Tmax >= T), T, np.nan)
    return np.exp(c.C1 + c.C2 / T + c.C3 * np.log(T) + c.C4 * T**c.C5)


def liquid_volume(name: str, T: np.ndarray) -> np.ndarray:
    """Return a liquid's molar volume in m3/mol, or NaN if it is unknown or near-critical."""
    c = _coefficients("Perry Parameters 105.tsv", name)
    T = np.where((c.Tmin <= T) & (_STIFF_T * c.C3 >= T), T, np.nan)
    return c.C2 ** (1 + (1 - T / c.C3) ** c.C4) / c.C1


def _coefficients(file: str, name: str) -> pd.Series:
    """Return a substance's row in a table of Perry's Handbook, all NaN if it has none."""
    table, member = _handbook(file), homologue(name)
    rows = table[table.index == member.cas if member else table["name"] == canonical_name(name)]
    return pd.Series(np.nan, table.columns) if rows.empty else rows.iloc[0]


@cache
@one_thread_at_a_time()
def _handbook(file: str) -> pd.DataFrame:
    """Return one table from `chemicals`, without loading its others."""
    from chemicals.data_reader import data_source

    table = data_source(file)
    return table.assign(name=[canonical_name(name) for name in table["Chemical"]])
