"""What an activity model is fitted to, and what it gives at those points.

Measurements, and a model's predictions, are both `Points`. The predictions are of the kind
"liquid", with `gamma1`, `gamma2` and `HE`. The vapour is an ideal gas, as in a simulator's default.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import xarray as xr

from lfas.data.deviations import LEFT_OUT, side_by_side
from lfas.data.points import Points, completed, count, joined, repeated, take
from lfas.data.schema import ATMOSPHERE, VARIABLES
from lfas.errors import InputError, quietly
from lfas.laboratory.activity.constants import VaporPressureEquation
from lfas.laboratory.activity.equations import Binary
from lfas.laboratory.reduction import both
from lfas.mixture import Mixture
from lfas.status import MISCIBLE, REASONS, UNSOLVED

GAMMAS = ("gamma1", "gamma2")
LIQUIDS = ("x1_I", "x1_II")
# What each kind measures, with its uncertainty in a fit. They are the defaults of `lfas.fit`.
SIGMAS = {
    "vle": {"P": 0.01, "y1": 0.01},
    "he": {"HE": 25.0},
    "gamma_inf": {"gamma1_inf": 0.1, "gamma2_inf": 0.1},
    "liquid": dict.fromkeys(GAMMAS, 0.02),
    "lle": dict.fromkeys(LIQUIDS, 0.005),
}
RELATIVE = (*(name for name, variable in VARIABLES.items() if variable.relative), *GAMMAS)
_WIDENING = 0.05  # over x1 x2: a dilute liquid's tangent-plane distance is steep in x1
_TEMPERATURES, _COMPOSITIONS = 7, 21
_NEWTON_STEPS, _STEP = 12, 1e-4


def predictions_of(mixture: Mixture, low: float, high: float) -> Points:
    """Return the unsplit liquid on a grid of T and x1, and the two liquids of any gap."""
    isotherms = np.unique(np.linspace(low, high, _TEMPERATURES))
    with quietly():
        boiling = np.array([fluid.saturation(isotherms).P for fluid in mixture.fluids])
        if np.isnan(boiling).any():
            raise InputError(
                f"Activity coefficients refer to the pure liquids, and {' or '.join(mixture.names)}"
                f" has none at {isotherms[np.isnan(boiling).any(axis=0)][-1]:g} K. Give a T range "
                "in K, below both critical points."
            )
        pressures = np.maximum(boiling.sum(axis=0), ATMOSPHERE)  # where no mixture boils
        T, P = (np.repeat(values, _COMPOSITIONS) for values in (isotherms, pressures))
        x1 = np.tile(np.linspace(0, 1, _COMPOSITIONS), len(isotherms))
        liquid = {"T": T, "P": P, "x1": x1, "HE": np.asarray(mixture.excess_enthalpy(T, P, x1))}
        liquid |= dict(zip(GAMMAS, mixture.activity_coefficients(T, P, x1), strict=True))
        gaps = dict(zip(LIQUIDS, mixture.lle(isotherms, pressures, stable=False).x1, strict=True))
    gaps |= {"T": isotherms, "P": pressures, "kind": repeated("lle", len(isotherms))}
    liquid["kind"] = repeated("liquid", len(T))
    points = joined([liquid, take(gaps, ~np.isnan(gaps["x1_I"]))])
    source = f"calculated by {mixture.model}, with the {mixture.bank} bank"
    labels = zip(("component1", "component2", "source"), (*mixture.names, source), strict=True)
    points |= {name: repeated(text, count(points)) for name, text in labels}
    return completed(points) | points


def usable(points: Points) -> np.ndarray:
    """Tell which points an activity model can give. Dew points alone are not among them."""
    dew = (points["kind"] == "vle") & np.isnan(points["x1"])
    return np.isin(points["kind"], list(SIGMAS)) & ~dew & (points["component3"] == "")


class Target(NamedTuple):
    """The points of one pair, with the vapour pressures that its VLE needs."""

    points: Points
    vapor_pressures: Sequence[VaporPressureEquation]

    def without_liquid(self) -> np.ndarray:
        """Tell which points of VLE lie where a component has no known vapour pressure."""
        found = usable(self.points) & (self.points["kind"] == "vle")
        T = self.points["T"][found]
        found[found] = np.isnan(np.sum([own.ln(T) for own in self.vapor_pressures], axis=0))
        return found

    def by_kind(self) -> dict[str, np.ndarray]:
        """Return the index of the usable points of each kind that there is."""
        own = usable(self.points) & ~self.without_liquid()
        found = {kind: np.flatnonzero(own & (self.points["kind"] == kind)) for kind in SIGMAS}
        return {kind: index for kind, index in found.items() if len(index)}

    def residuals(self, binary: Binary, by_kind: dict[str, np.ndarray]) -> np.ndarray:
        """Return each deviation over its uncertainty. An isobar's are in P too."""
        parts = [np.zeros(0)]
        for kind, index in by_kind.items():
            T, x1 = self.points["T"][index], self.points["x1"][index]
            calculated = {} if kind == "lle" else self._one_liquid(binary, kind, T, x1)
            for name, sigma in SIGMAS[kind].items():
                measured = self.points[name][index]
                known = ~np.isnan(measured) & (x1 % 1 != 0 if kind in ("vle", "he") else True)
                if kind == "lle":
                    known &= (measured % 1 > 0) & binary.equation.can_split
                    x = measured[known]
                    parts.append(binary.stability(T[known], x) * x * (1 - x))
                    parts[-1] /= sigma * (x * (1 - x) + _WIDENING)
                elif name in RELATIVE:
                    parts.append(np.log(calculated[name][known] / measured[known]) / sigma)
                else:
                    parts.append((calculated[name] - measured)[known] / sigma)
        return np.concatenate(parts)

    def deviations(self, binary: Binary, isobaric: np.ndarray) -> xr.Dataset:
        """Return what `lfas.compare` does. VLE is that of the unsplit liquid."""
        points, size = self.points, count(self.points)
        names = [*VARIABLES, *(name for name in GAMMAS if name in points)]
        calculated = {name: np.full(size, np.nan) for name in names}
        status, split = repeated(LEFT_OUT, size), np.zeros(size, bool)
        for kind, index in self.by_kind().items():
            T, x1, status[index] = points["T"][index].copy(), points["x1"][index], "ok"
            if kind == "lle":
                gaps = {value: binary.gap(value) for value in set(T)}
                found = dict(zip(LIQUIDS, np.transpose([gaps[value] for value in T]), strict=True))
                status[index[np.isnan(found["x1_I"])]] = REASONS[MISCIBLE]
            elif kind == "vle":
                at_P = isobaric[index]
                T[at_P] = self._boiling(binary, T[at_P], points["P"][index][at_P], x1[at_P])
                found = self._one_liquid(binary, kind, T, x1)
                status[index[np.isnan(T)]] = REASONS[UNSOLVED]
                found |= {"P": np.where(at_P, np.nan, found["P"]), "T": np.where(at_P, T, np.nan)}
            else:
                found = self._one_liquid(binary, kind, T, x1)
                found |= {"HE": binary.excess_enthalpy(T, x1)} if kind == "liquid" else {}
            for name, values in found.items():
                calculated[name][index] = values
            if kind != "lle" and (mixed := (x1 % 1 > 0) & ~np.isnan(T)).any():
                split[index[mixed]] = binary.stability(T[mixed], x1[mixed]) < 0
        gammas = {name: calculated.pop(name) for name in GAMMAS if name in points}
        result = side_by_side(points, calculated, status, split, isobaric)
        for name, values in gammas.items():
            for suffix, own in (
                ("", points[name]),
                ("_calc", values),
                ("_dev", values - points[name]),
            ):
                result[name + suffix] = "point", own, {"units": "1"}
        return result.assign_attrs(model=binary.equation.name)

    def _one_liquid(self, binary: Binary, kind: str, T: np.ndarray, x1: np.ndarray) -> Points:
        if kind == "he":
            return {"HE": binary.excess_enthalpy(T, x1)}
        if kind == "gamma_inf":
            ends = np.exp(binary.ln_gammas(T, np.tile([0.0, 1.0], (len(T), 1))))
            return {"gamma1_inf": ends[0, :, 0], "gamma2_inf": ends[1, :, 1]}
        ln_gammas = binary.ln_gammas(T, x1)
        if kind == "liquid":
            return dict(zip(GAMMAS, np.exp(ln_gammas), strict=True))
        partial = both(x1) * np.exp(ln_gammas + [own.ln(T) for own in self.vapor_pressures])
        return {"P": partial.sum(axis=0), "y1": partial[0] / partial.sum(axis=0)}

    def _boiling(self, binary: Binary, T: np.ndarray, P: np.ndarray, x1: np.ndarray) -> np.ndarray:
        """Newton's method in 1/T, in which ln P is nearly straight."""

        def excess(T: np.ndarray) -> np.ndarray:
            return np.log(self._one_liquid(binary, "vle", T, x1)["P"] / P)

        for _ in range(_NEWTON_STEPS):
            here = excess(T)
            T = T / (1 + np.clip(_STEP * here / (here - excess(T / (1 + _STEP))), -0.1, 0.1))
        return np.where(np.abs(excess(T)) < 1e-8, T, np.nan)
