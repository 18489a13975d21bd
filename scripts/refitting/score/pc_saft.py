"""PC-SAFT through feos on the same points, with one k_ij fitted to each system."""

from collections.abc import Callable
from functools import cache
from types import SimpleNamespace
from typing import Any

import feos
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
from si_units import KELVIN, PASCAL

from refitting.fit.objective import CLASSES
from refitting.fit.optimizer import loss
from refitting.measurements import SYSTEM
from refitting.score.mixtures import SCORES, VARIABLES, deviations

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
    return deviations(points, pd.DataFrame(rows, points.index, VARIABLES, dtype=float))


def _fitted_k_ij(pair: tuple[str, str], points: pd.DataFrame) -> float:
    """With the uncertainties, the weights and the loss of our own fit, on 15 points of a kind."""
    points = points.groupby("kind").sample(frac=1, random_state=0).groupby("kind").head(15)
    sigma = pd.Series({score: CLASSES[v][0] * factor for score, (v, factor, _) in SCORES.items()})
    share = pd.Series({score: CLASSES[v][1] for score, (v, *_) in SCORES.items()})

    def objective(k_ij: float) -> float:
        return (loss(_deviations(pair, k_ij, points)[list(SCORES)] / sigma).mean() * share).sum()

    return minimize_scalar(objective, bounds=(-0.06, 0.1), options={"xatol": 3e-4}).x


def mixture_deviations(scored: pd.DataFrame, each_kind: bool = False) -> pd.DataFrame:
    """Where PC-SAFT has constants. If `each_kind` has its own k_ij, that is its best case."""
    return pd.concat(
        _deviations(key[:2], _fitted_k_ij(key[:2], points), points)
        for key, points in scored.groupby(SYSTEM + ["kind"] * each_kind)
        if set(key[:2]) <= set(PC_SAFT)
    )


class PureFluid:
    """PC-SAFT with the calls of a `Fluid`."""

    def __init__(self, name: str):
        self._model = pc_saft((name,))

    def saturation(self, T: np.ndarray) -> SimpleNamespace:
        liquids = [feos.PhaseEquilibrium.pure(self._model, t * KELVIN) for t in T.tolist()]
        return SimpleNamespace(
            P=np.array([point.vapor.pressure() / PASCAL for point in liquids]),
            liquid_volume=np.array([MOL_PER_M3 / point.liquid.density for point in liquids]),
        )

    def critical_point(self) -> SimpleNamespace:
        point = feos.State.critical_point(self._model)
        return SimpleNamespace(T=point.temperature / KELVIN, P=point.pressure() / PASCAL)

    def molar_volume(self, T: np.ndarray, P: np.ndarray) -> np.ndarray:
        states = zip(T.tolist(), P.tolist(), strict=True)
        return np.array([MOL_PER_M3 / self._liquid(*state).density for state in states])

    def _liquid(self, T: float, P: float) -> feos.State:
        start = {"density_initialization": "liquid"}
        return feos.State(self._model, T * KELVIN, pressure=P * PASCAL, **start)

    def expansivity(self, T: np.ndarray, P: np.ndarray) -> np.ndarray:
        return np.log(self.molar_volume(T + 0.5, P) / self.molar_volume(T - 0.5, P))

    def compressibility(self, T: np.ndarray, P: np.ndarray) -> np.ndarray:
        return np.log(self.molar_volume(T, P - 5e4) / self.molar_volume(T, P + 5e4)) / 1e5
