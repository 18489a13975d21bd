"""PC-SAFT through feos on the same points, with one k_ij fitted to each system."""

from collections.abc import Callable, Collection
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from peer import (
    J_PER_MOL,
    MOL_PER_M3,
    PC_SAFT,
    RESIDUAL,
    Model,
    bubble_pressure,
    liquid,
    pc_saft,
)
from scipy.optimize import minimize_scalar
from si_units import PASCAL

from refitting.family import SIGMA
from refitting.measurements import SYSTEM
from refitting.scores import SCORES, deviations

# As shares of the greatest density. feos may answer with a vapour for a liquid, and the reverse.
_THINNEST_LIQUID, _DENSEST_VAPOR = 0.25, 0.5


def _values_at(model: Model) -> Callable[[Any], dict[str, float]]:
    @cache
    def state(T: float, P: float, x1: float) -> Any:
        found = liquid(model, T, P, x1)
        if found.density / model.max_density(x1) < _THINNEST_LIQUID:
            raise RuntimeError("no liquid")
        return found

    def values(point: Any) -> dict[str, float]:
        T, P, x1 = point.T, point.P, point.x1
        if point.kind == "vle":
            vapor = bubble_pressure(model, T, x1).vapor
            y1 = float(vapor.molefracs[0])
            is_vapor = vapor.density / model.max_density(y1) < _DENSEST_VAPOR
            return {"P": vapor.pressure() / PASCAL, "y1": y1} if is_vapor else {}
        if point.kind == "gamma_inf":
            ln_ratio = state(T, P, 0.0).ln_phi() - state(T, P, 1.0).ln_phi()
            return {"gamma1_inf": np.exp(ln_ratio[0]), "gamma2_inf": np.exp(-ln_ratio[1])}
        states = [(state(T, P, x), share) for x, share in ((x1, 1), (1.0, -x1), (0.0, x1 - 1))]
        return {
            "HE": sum(share * (s.molar_enthalpy(RESIDUAL) / J_PER_MOL) for s, share in states),
            "VE": sum(share * (MOL_PER_M3 / s.density) for s, share in states),
        }

    return values


def _deviations(pair: tuple[str, str], k_ij: float, points: pd.DataFrame) -> pd.DataFrame:
    values, rows = _values_at(pc_saft(pair, k_ij)), []
    for point in points.itertuples():
        try:
            rows.append(values(point))
        except RuntimeError:  # how feos says that it found no answer
            rows.append({})
    variables = [variable for variable, *_ in SCORES.values()]
    return deviations(points, pd.DataFrame(rows, points.index, variables, dtype=float))


def _fitted_k_ij(pair: tuple[str, str], points: pd.DataFrame) -> float:
    """With the weights, the uncertainties and the loss of our own fit."""
    sigma = {score: factor * SIGMA[variable] for score, (variable, factor, _) in SCORES.items()}

    def objective(k_ij: float) -> float:
        residuals = _deviations(pair, k_ij, points)[list(SCORES)] / pd.Series(sigma)
        return (np.sqrt(1 + residuals**2) - 1).sum(axis=1) @ points.weight

    return minimize_scalar(objective, bounds=(-0.05, 0.1), options={"xatol": 2e-4}).x


def pc_saft_by_system(
    fitted: pd.DataFrame, scored: pd.DataFrame, kinds: Collection[str]
) -> pd.DataFrame:
    """The deviations of each system that PC-SAFT has constants for, fitted to these kinds."""
    usable = fitted[fitted.scored.eq(True) & fitted.kind.isin(kinds)]
    own_points = dict(list(scored.groupby(SYSTEM)))
    parts = [
        _deviations(pair, _fitted_k_ij(pair, points), own_points[pair])
        for pair, points in usable.groupby(SYSTEM)
        if set(pair) <= PC_SAFT.keys()
    ]
    return pd.concat(parts).groupby(SYSTEM).mean()
