"""The fits: the pure fluids, then the trends of the whole family, then each measured pair."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
import pandas as pd

from lfas.fitting import FitResult, Vary, fit
from lfas.fluid import Fluid
from lfas.mixture import Mixture
from lfas.parameters.refit import BANK_ALKANES, BANK_ALKANOLS
from refitting.measurements import CARBONS, SYSTEM, as_data, solution_temperatures
from refitting.pure_fluids import saturation_table
from refitting.unknowns import BOND, correction_vary, pure_vary, trend_vary

Pair = tuple[str, str]
Family = dict[Pair, Mixture]

SIGMA = {
    "P": 0.01,
    "y1": 0.012,
    "HE": 12.0,
    "VE": 0.015e-6,
    "rho": 0.01,
    "gamma1_inf": 0.05,
    "gamma2_inf": 0.02,
    "x1_I": 0.004,
    "x1_II": 0.004,
    "one_liquid": 0.0003,
    "P_sat": 0.015,
    "rho_sat": 0.01,
}

FOLDS = 5
_GAP_WEIGHT = 100.0
_SPAN = 30.0  # K


def _pure_points() -> pd.DataFrame:
    tables = []
    for fluid in BANK_ALKANOLS + BANK_ALKANES:
        table = saturation_table(fluid)
        # Most mixtures are measured, and used, between these temperatures.
        weight = np.where(table["T"].between(280, 430), 10, 4)
        table = table.assign(component1=fluid.name, weight=weight)
        # Below 1 kPa the vapour pressures are uncertain. The densities are those most used.
        cold = table[~table.judged]
        tables += [
            table[table.judged],
            cold.assign(rho=np.nan, weight=0.03 * cold.weight),
            cold.assign(P=np.nan, weight=4 * cold.weight),
        ]
    labels = {"component2": "", "source": "chemicals", "kind": "saturation", "one_liquid": False}
    return pd.concat(tables).assign(**labels)


def _fit(subjects: Any, points: pd.DataFrame, vary: Mapping[str, Any], **options: Any) -> FitResult:
    return fit(
        subjects,
        as_data(points),
        vary,
        weights=points.weight.to_numpy(float),
        one_liquid=points.one_liquid.to_numpy(bool),
        sigma=SIGMA,
        vle="P",
        progress=False,
        **{"loss": "soft_l1", "tolerance": 1e-5, "detour": False} | options,
    )


def _converged(result: FitResult, what: str) -> FitResult:
    if not result.success:
        raise RuntimeError(f"The fit of the {what} did not converge. {result.ending}")
    return result


def _starting_fluids(bond: Mapping[str, float]) -> dict[str, Fluid]:
    """Placeholders that owe nothing to the present refit bank; expressions set their constants."""
    constants = {"T_star": 500, "v_star": 1e-5, "r": 10, "ideal_gas_limit": True, **bond}
    return {
        fluid.name: Fluid(fluid.name, parameters="published", **constants)
        for fluid in BANK_ALKANOLS + BANK_ALKANES
    }


def fit_trends(points: pd.DataFrame, without: Collection[str] = ()) -> Family:
    """Fit the pure constants, the bond and the trends at once. Each call starts afresh.

    The constants named in `without` keep their neutral values.
    """
    bond = {name: prior for name, prior in BOND.items() if name not in without}
    fluids = _starting_fluids({name: start for name, (start, _) in bond.items()})
    pure, vary = _pure_points(), pure_vary(without)
    start = _converged(_fit(fluids.values(), pure, vary), "pure fluids")
    for name in start.varied:
        settings = vary.get(name) or vary[name.rpartition("_")[0]]
        vary[name] = Vary(start.values[name], prior=settings.prior)
    vary |= {name: Vary(start, prior=width) for name, (start, width) in bond.items()}
    mixtures = [
        Mixture(fluids[alkanol.name], fluids[alkane.name], q12=0.0)
        for alkanol in BANK_ALKANOLS
        for alkane in BANK_ALKANES
    ]
    result = _fit(mixtures, pd.concat([pure, points]), vary | trend_vary())
    return _converged(result, "trends").mixtures


def left_out(points: pd.DataFrame, without: Collection[str] = ()) -> Family:
    """Each pair as predicted by a fit that saw no point of it, nor of the rest of its fold."""

    def fold_of(alkanol: str, alkane: str) -> int:
        return (2 * CARBONS[alkanol] + CARBONS[alkane]) % FOLDS

    folds, predicted = np.array(list(map(fold_of, points.component1, points.component2))), {}
    for fold in range(FOLDS):
        family = fit_trends(points[folds != fold], without)
        predicted |= {pair: family[pair] for pair in family if fold_of(*pair) == fold}
    return predicted


def _gap_of(mixture: Mixture) -> pd.DataFrame:
    """The top of the trend's miscibility gap as a cloud point, if it has one worth keeping."""
    top = mixture.upper_critical_solution_point(5e5, stable=False)
    point = dict(zip(SYSTEM, mixture.names, strict=True)) | {"kind": "lle", "source": "the trend"}
    point |= {"T": top.T, "P": top.P, "x1_I": top.x1, "weight": _GAP_WEIGHT, "one_liquid": False}
    return pd.DataFrame([point]).query("T < 500")


def corrected(mixture: Mixture, points: pd.DataFrame) -> Mixture:
    """Let a pair leave the trend as far as its own points demand.

    A gap is so sensitive that one stray γ∞ would move it by 50 K, so it stays where the trend has
    it unless its top was measured.
    """
    # Beyond the scored range, a deviation is mostly the pure fluids'.
    kinds = set(points.kind[points.scored.eq(True) | (points.kind == "lle")])
    # On one isotherm, a change with T would only soak up that source's error, and extrapolate it.
    heats = points["T"][points.scored.eq(True) & (points.kind == "he")]
    if heats.max() - heats.min() >= _SPAN:
        kinds.add("he over T")
    if not (vary := correction_vary(mixture, kinds)):
        return mixture
    if solution_temperatures(points).empty and mixture.names[1] != "propane":
        points = pd.concat([points, _gap_of(mixture)])
    return _fit(mixture, points, vary, loss="cauchy", loss_scale=2.0).mixture


def with_corrections(family: Family, points: pd.DataFrame) -> Family:
    return family | {pair: corrected(family[pair], own) for pair, own in points.groupby(SYSTEM)}
