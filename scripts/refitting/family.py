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

Pair = tuple[str, str]
Family = dict[Pair, Mixture]

SIGMA = {
    "P": 0.01,
    "y1": 0.012,
    "HE": 25.0,
    "VE": 0.015e-6,
    "rho": 0.01,
    "gamma1_inf": 0.08,
    "gamma2_inf": 0.04,
    "x1_I": 0.004,
    "x1_II": 0.004,
    "one_liquid": 0.0003,
    "P_sat": 0.02,
    "rho_sat": 0.015,
}

# Each constant's start and the width of its prior.
BOND = {
    "E_H": (-25100.0, 5000.0),
    "S_H": (-26.5, 15.0),
    "V_H": (-5.6e-6, 5e-6),
    "E_first": (10000.0, 10000.0),
    "S_first": (15.0, 30.0),
}

# The logarithm of a pure constant is a cubic in ln(n/8), plus a little of each fluid's own. That
# must stay tiny in the energies, since 0.1 % there moves a miscibility gap by several kelvin.
# Here are the widths of the priors on the cubic, on a fluid's own part, and on methanol's.
_PURE = {
    "T_star": (0.3, 0.0003, 0.2),
    "v_star": (0.3, 0.003, 0.2),
    "r": (0.3, 0.003, 0.2),
    "hole_contacts": (0.05, 0.0001, 0.06),
}
# Where they start: the value for eight carbons, and the power of n.
_SERIES = {
    "alkanol": {"T_star": (550.0, 0.12), "v_star": (15e-6, 0.17), "r": (9.8, 0.57)},
    "alkane": {"T_star": (500.0, 0.26), "v_star": (13.5e-6, 0.32), "r": (10.3, 0.52)},
}

# The trends are not those of ζ, ξ and q, which act together, but of what each kind of data sees.
# So where one kind is missing, the others cannot bend its trend.
#   heat:  the exchange energy T X₁₂, in K
#   gibbs: X₁₂ − q₁₂ at 298.15 K
#   bulk:  the excess of the unlike segment volume over the mean of the like ones
_UNLIKE = "(2 * sqrt(T_star1 * T_star2 / surface_ratio))"
_BINARY = {
    "zeta12": f"(T_star1 + T_star2 / surface_ratio - heat) / {_UNLIKE}",
    "q12": "heat / 298.15 - gibbs",
    "xi12": "(1 + bulk) * 4 * (v_star1 + v_star2) / (v_star1 ** (1/3) + v_star2 ** (1/3)) ** 3",
}
# Each is a polynomial in these two, which level off for long chains.
_A, _B = "(2 / (n1 + 1) - 0.5)", "(1 - 12 / (n2 + 4))"
# Its neutral value, its degree, and the widths of the priors on it and on a step for methanol.
_TRENDS = {
    "heat": (0.0, 2, 30.0, 30.0),
    "gibbs": (0.0, 3, 0.2, 0.1),
    "bulk": (0.0, 2, 0.02, 0.001),
    "surface_ratio": (1.0, 1, 0.3, 0.3),
    "q12_slope": (0.0, 1, 3e-4, 3e-4),
    "xi12_slope": (0.0, 1, 5e-5, 1e-6),
}
# How far a pair may leave each trend, if it has data of these kinds.
CORRECTIONS = {
    "heat": (1.0, {"he"}),
    "gibbs": (0.003, {"vle", "gamma_inf", "lle"}),
    "bulk": (0.001, {"ve"}),
    "xi12_slope": (1e-5, {"ve"}),
}
_GAP_WEIGHT = 100.0
FOLDS = 5


def _pure_vary(without: Collection[str]) -> dict[str, Any]:
    vary: dict[str, Any] = {}
    for series, starts in _SERIES.items():
        for name, (width, own_width, methanol_width) in _PURE.items():
            if name in without:
                continue
            stem, (value, power) = f"{series}_{name}", starts.get(name, (1.05, 0.0))
            terms = [f"{stem}_{k}" + k * " * log(n / 8)" for k in range(4)]
            vary[f"{name}_{series}"] = (
                f"{value} * (n / 8) ** {power} * exp({' + '.join(terms)} + {stem}_own)"
            )
            vary |= {f"{stem}_{k}": Vary(0.0, prior=(0.0, width / (1 + k))) for k in range(4)}
            vary[f"{stem}_own"] = Vary(0.0, per="substance", prior=(0.0, own_width))
            if series == "alkanol":
                vary[f"{stem}_own_methanol"] = Vary(0.0, prior=(0.0, methanol_width))
    return vary


def _trend_vary() -> dict[str, Any]:
    vary: dict[str, Any] = dict(_BINARY)
    for name, (neutral, degree, width, step_width) in _TRENDS.items():
        terms = {
            f"trend_{name}_{i}{j}": " * ".join(["1", *i * [_A], *j * [_B]])
            for i in range(degree + 1)
            for j in range(degree + 1 - i)
        }
        terms[f"trend_{name}_methanol"] = "(1 if n1 < 2 else 0)"
        vary[name] = " + ".join([str(neutral), *(f"{c} * {term}" for c, term in terms.items())])
        vary |= dict.fromkeys(terms, Vary(0.0, prior=(0.0, width)))
        vary[f"trend_{name}_methanol"] = Vary(0.0, prior=(0.0, step_width))
    return vary


def _pure_points() -> pd.DataFrame:
    tables = []
    for fluid in BANK_ALKANOLS + BANK_ALKANES:
        table = saturation_table(fluid)
        # Most mixtures are measured, and used, between these temperatures.
        weight = np.where(table["T"].between(280, 430), 4.0, 2.0) * np.where(table.judged, 1, 0.03)
        labels = {"component1": fluid.name, "component2": "", "source": "chemicals"}
        tables.append(table.assign(**labels, kind="saturation", weight=weight, one_liquid=False))
    return pd.concat(tables)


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
    pure, vary = _pure_points(), _pure_vary(without)
    start = _fit(fluids.values(), pure, vary)
    for name in start.varied:
        settings = vary.get(name) or vary[name.rpartition("_")[0]]
        vary[name] = Vary(start.values[name], prior=settings.prior)
    vary |= {name: Vary(start, prior=width) for name, (start, width) in bond.items()}
    mixtures = [
        Mixture(fluids[alkanol.name], fluids[alkane.name], q12=0.0)
        for alkanol in BANK_ALKANOLS
        for alkane in BANK_ALKANES
    ]
    result = _fit(mixtures, pd.concat([pure, points]), vary | _trend_vary())
    if not result.success:
        raise RuntimeError(f"The fit of the trends failed. {result.ending}")
    return result.mixtures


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
    top = mixture.upper_critical_solution_point(stable=False)
    point = dict(zip(SYSTEM, mixture.names, strict=True)) | {"kind": "lle", "source": "the trend"}
    point |= {"T": top.T, "P": top.P, "x1_I": top.x1, "weight": _GAP_WEIGHT, "one_liquid": False}
    return pd.DataFrame([point]).query("T > 180")


def corrected(mixture: Mixture, points: pd.DataFrame) -> Mixture:
    """Let a pair leave the trend as far as its own points demand.

    A gap is so sensitive that one stray γ∞ would move it by 50 K, so it stays where the trend has
    it unless its top was measured.
    """
    kinds = set(points.kind[points.weight > 0])
    free = {name: bool(kinds & needed) for name, (_, needed) in CORRECTIONS.items()}
    if not any(free.values()):
        return mixture
    if solution_temperatures(points).empty and mixture.names[1] not in ("propane", "butane"):
        points = pd.concat([points, _gap_of(mixture)])
    vary: dict[str, Any] = {
        "zeta12": f"{mixture.zeta12} - heat / {_UNLIKE}",
        "q12": f"{mixture.q12} + heat / 298.15 - gibbs",
        "xi12": f"{mixture.xi12} + bulk",
    }
    vary |= {name: Vary(vary=free[name], prior=CORRECTIONS[name][0]) for name in free}
    return _fit(mixture, points, vary, loss="cauchy", loss_scale=2.0).mixture


def with_corrections(family: Family, points: pd.DataFrame) -> Family:
    return family | {pair: corrected(family[pair], own) for pair, own in points.groupby(SYSTEM)}
