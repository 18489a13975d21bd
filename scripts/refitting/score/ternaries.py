"""Ternary measurements against predictions from the binaries alone. They are never fitted."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
import pandas as pd

import lfas
from refitting.score.mixtures import Bank

COMPONENTS = ["component1", "component2", "component3"]


def compositions(points: pd.DataFrame, letter: str = "x", liquid: str = "") -> np.ndarray:
    """All three fractions, along the first axis."""
    two = points[[f"{letter}1{liquid}", f"{letter}2{liquid}"]].to_numpy().T
    three = np.vstack([two, np.maximum(1 - two.sum(axis=0), 0)])
    return three / three.sum(axis=0)


def tie_line_deviation(points: pd.DataFrame, ends: np.ndarray) -> float:
    """The mean over both liquids and all components. `ends` are by liquid, component and point."""
    measured = np.array([compositions(points, liquid=side) for side in ("_I", "_II")])
    # A feed that the model does not split is both of its own ends.
    ends = np.where(np.isnan(ends).any(axis=(0, 1)), measured.mean(axis=0), ends)
    either_way = [np.abs(order - measured).mean(axis=(0, 1)) for order in (ends, ends[::-1])]
    return np.min(either_way, axis=0).mean()


def middles(points: pd.DataFrame) -> np.ndarray:
    return (compositions(points, liquid="_I") + compositions(points, liquid="_II")) / 2


def _blend(bank: Bank, names: Sequence[str]) -> "lfas.Blend":
    pairs = [bank.get(pair) or bank[pair[::-1]] for pair in combinations(names, 2)]
    fluids = {fluid.name: fluid for pair in pairs for fluid in pair.fluids}
    return lfas.Blend(*(fluids[name] for name in names), pairs=pairs)


def _deviation(blend: "lfas.Blend", kind: str, points: pd.DataFrame) -> float:
    T, P = points["T"].to_numpy(), points.P.to_numpy()
    if kind == "lle":
        return tie_line_deviation(points, blend.flash(T, P, middles(points)).x[:2])
    x = compositions(points)
    if kind == "vle":
        return 100 * np.abs(blend.bubble_pressure(T, x).P / P - 1).mean()
    if kind == "he":
        return np.abs(blend.excess_enthalpy(T, P, x) - points.HE.to_numpy()).mean()
    return 100 * np.abs(blend.mass_density(T, P, x) / points.rho.to_numpy() - 1).mean()


def ternary_deviations(bank: Bank, table: pd.DataFrame) -> pd.Series:
    """By kind and system: P and densities in %, H^E in J/mol and tie lines in mole fraction."""
    return pd.Series(
        {
            (kind, " + ".join(names)): _deviation(_blend(bank, names), kind, points)
            for (kind, *names), points in table.groupby(["kind", *COMPONENTS])
        }
    )
