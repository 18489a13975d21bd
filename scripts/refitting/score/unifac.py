"""Modified UNIFAC (Dortmund, the public matrix of 2016) through `thermo`, on the same points.

It takes the reference vapour pressures. Its vapour has Tsonopoulos' second virial coefficients,
with his terms for alkanols, and its liquid the Poynting factor.
"""

from functools import cache

import chemicals
import numpy as np
import pandas as pd
from chemicals.virial import BVirial_Tsonopoulos_extended
from thermo import unifac

from lfas.models.contract import GAS_CONSTANT as R
from refitting.fluids import FLUIDS, associates
from refitting.measurements import SYSTEM
from refitting.pure_fluids import saturated
from refitting.score import ternaries
from refitting.score.mixtures import VARIABLES

Names = tuple[str, ...]


@cache
def _model(names: Names) -> unifac.UNIFAC:
    groups = [unifac.UNIFAC_group_assignment_DDBST(FLUIDS[n].cas, "MODIFIED_UNIFAC") for n in names]
    x = [1 / len(names)] * len(names)
    return unifac.UNIFAC.from_subgroups(298.15, x, groups, unifac.DOUFSG, unifac.DOUFIP2016, 1)


def _liquid(names: Names, T: float, x: np.ndarray) -> unifac.UNIFAC:
    return _model(names).to_T_xs(float(T), [float(share) for share in x])


@cache
def _constants(name: str) -> tuple[float, ...]:
    """Tc, Pc, Vc, ω, and Tsonopoulos' polar a and b."""
    cas, (Tc, Pc) = FLUIDS[name].cas, saturated(name)[-2:]
    dipole = chemicals.dipole_moment(cas) or 1.65
    b = 0.0525 if name == "methanol" else 0.00908 + 69.57 * dipole**2 * Pc / 101325 / Tc**2
    polar = (0.0878, b) if associates(name) else (0.0, 0.0)
    return Tc, Pc, chemicals.Vc(cas), chemicals.omega(cas), *polar


@cache
def _cross_constants(first: str, second: str) -> tuple[float, ...]:
    Tc, Pc, Vc, omega, a, b = np.transpose([_constants(first), _constants(second)])
    T12 = np.sqrt(Tc.prod())
    P12 = T12 * (Pc * Vc / Tc).mean() / np.cbrt(Vc).mean() ** 3
    return T12, P12, omega.mean(), *((a.mean(), b.mean()) if a.all() else (0.0, 0.0))


def _vapor_pressure(name: str, T: float) -> float:
    """Above Tc, ln P goes on as a straight line in 1/T."""
    curve = saturated(name)
    if (near := 0.98 * curve.Tc) > T:
        return curve.pressure(T)
    slope = np.log(curve.pressure(near) / curve.Pc) / (1 / near - 1 / curve.Tc)
    return curve.Pc * np.exp(slope * (1 / T - 1 / curve.Tc))


def _bubble_point(names: Names, T: float, x: np.ndarray) -> tuple[float, float]:
    """P and y₁."""
    pure = np.array([_vapor_pressure(name, T) for name in names])
    B = [[BVirial_Tsonopoulos_extended(T, *_cross_constants(i, j)) for j in names] for i in names]
    Tc, Pc, Vc = np.transpose([_constants(name)[:3] for name in names])
    volumes = Vc * (Pc * Vc / (R * Tc)) ** (np.maximum(1 - T / Tc, 0) ** (2 / 7))  # Rackett
    B, partial = np.array(B), (ideal := x * _liquid(names, T, x).gammas() * pure)
    for _ in range(100):
        P, y = partial.sum(), partial / partial.sum()
        ln_phi = (2 * B @ y - y @ B @ y) * P - np.diag(B) * pure
        partial = ideal * np.exp((volumes * (P - pure) - ln_phi) / (R * T))
        if abs(partial.sum() / P - 1) < 1e-7:
            return P, y[0]
    return np.nan, np.nan


def calculated(points: pd.DataFrame) -> pd.DataFrame:
    """Its values at binary points. It has no volumes."""
    rows = []
    for *pair, kind, T, x1 in points[[*SYSTEM, "kind", "T", "x1"]].itertuples(index=False):
        names, x, row = tuple(pair), np.array([x1, 1 - x1]), {}
        if kind == "vle":
            row["P"], row["y1"] = _bubble_point(names, T, x)
        elif kind == "he":
            row["HE"] = _liquid(names, T, x).HE()
        elif kind == "gamma_inf":
            row["gamma1_inf"] = _liquid(names, T, [0, 1]).gammas()[0]
            row["gamma2_inf"] = _liquid(names, T, [1, 0]).gammas()[1]
        rows.append(row)
    return pd.DataFrame(rows, points.index, VARIABLES, dtype=float)


def _tie_line(names: Names, T: float, feed: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """By successive substitution from the measured ends; NaN if the feed does not split."""
    for _ in range(500):
        K = np.divide(*(_liquid(names, T, x).gammas() for x in ends))
        if not K.min() < 0.99 < 1.01 < K.max():
            return np.full_like(ends, np.nan)
        share, *found = chemicals.flash_inner_loop(list(np.maximum(feed, 1e-12)), list(K))
        ends, change = np.array(found), np.abs(found - ends).max()
        if change < 1e-6:
            break
    return ends if 0 < share < 1 else np.full_like(ends, np.nan)


def _ternary_deviation(names: Names, kind: str, points: pd.DataFrame) -> float:
    T = points["T"].to_numpy()
    if kind == "lle":
        measured = np.stack([ternaries.compositions(points, liquid=s).T for s in ("_I", "_II")], 1)
        ends = [_tie_line(names, t, e.mean(axis=0), e) for t, e in zip(T, measured, strict=True)]
        return ternaries.tie_line_deviation(points, np.moveaxis(ends, 0, -1))
    states = list(zip(T, ternaries.compositions(points).T, strict=True))
    if kind == "vle":
        return 100 * np.abs([_bubble_point(names, *at)[0] for at in states] / points.P - 1).mean()
    return np.abs([_liquid(names, *at).HE() for at in states] - points.HE).mean()


def ternary_deviations(table: pd.DataFrame) -> pd.Series:
    groups = table[table.kind != "density"].groupby(["kind", *ternaries.COMPONENTS])
    return pd.Series(
        {
            (kind, " + ".join(names)): _ternary_deviation(tuple(names), kind, points)
            for (kind, *names), points in groups
        }
    )
