"""Fitting one pair, with lmfit, and judging where it splits."""

from collections.abc import Callable
from typing import NamedTuple

import lmfit
import numpy as np
import xarray as xr

from lfas.data.series import held_variables, series_of
from lfas.errors import InputError
from lfas.laboratory.activity.equations import Binary, Constants, Equation
from lfas.laboratory.activity.targets import LIQUIDS, Target
from lfas.status import MISCIBLE, REASONS

_USUAL_ALPHA, _ALPHAS = 0.3, (0.1, 0.6)
_ALPHAS_WITH_GAP = (0.1, 0.4)  # beyond, NRTL tends to make two gaps of one
_WIDE = 15.0  # K: series so far apart show how the interactions change with T
_LARGEST = 15.0  # θ, or its slope
_FAILED = 1e6  # the residuals of parameters that overflow
_ROUGH = {"ftol": 1e-3, "max_nfev": 200}  # enough to compare the starts
_RESTRAINT = 0.03  # on each variable: it settles only what the data leave open
# `one_liquid` holds the scaled TPD above a margin, at a few temperatures and these compositions.
_GUARDED, _GUARDED_X1, _MARGIN, _PENALTY = 4, np.linspace(0.04, 0.96, 24), 0.01, 2e-4
_UNDETERMINED, _STEP = 1.0, 1e-5  # in ln γ∞, and in a variable
_WRONG_GAP = 0.1  # in x1
_SEARCHED = 25  # temperatures, for a false split


class PairFit(NamedTuple):
    """A fitted pair."""

    binary: Binary
    target: Target
    deviations: xr.Dataset
    lmfit_result: lmfit.minimizer.MinimizerResult
    one_liquid: bool
    spread: float  # the standard error of the less certain ln γ∞

    @property
    def names(self) -> tuple[str, str]:
        return self.target.points["component1"][0], self.target.points["component2"][0]


def fit_pair(
    equation: Equation,
    constants: Constants,
    target: Target,
    isobaric: np.ndarray,
    slopes: bool | None,
    alpha: float | None,
    one_liquid: bool,
) -> PairFit:
    """Vary θ₁₂ and θ₂₁ at the mean T, and their slopes in 1/T: a and b would be too correlated."""
    by_kind, points = target.by_kind(), target.points
    title = f"{points['component1'][0]} + {points['component2'][0]}"
    if not by_kind.keys() - ({"he"} if equation.can_split else {"he", "lle"}):
        raise InputError(
            f"{equation.title} cannot be fitted to these data of {title}. It needs bubble points"
            + (
                ", limiting activity coefficients or two liquids."
                if equation.can_split
                else " or limiting activity coefficients: it cannot split."
            )
        )
    T_mean = float(np.mean(points["T"][np.concatenate(list(by_kind.values()))]))
    if slopes is None:
        # DWSIM has no place for Wilson's slopes.
        slopes = "V" not in constants and _shows_slopes(target, by_kind)
    if not slopes:
        # With bᵢⱼ alone, G^E fixes H^E. Heats would be met only by spoiling the phase equilibria.
        by_kind.pop("he", None)
    ln_ratio = np.log(constants["V"][1] / constants["V"][0]) if "V" in constants else 0.0

    unsplit = _unsplit_temperatures(target, _GUARDED * (one_liquid and equation.can_split))
    guarded = np.repeat(unsplit, len(_GUARDED_X1)), np.tile(_GUARDED_X1, len(unsplit))

    def binary_of(parameters: lmfit.Parameters) -> Binary:
        values = parameters.valuesdict()
        theta = np.array([values["theta12"], values["theta21"]])
        a = theta - [values["slope12"], values["slope21"]] if slopes else [ln_ratio, -ln_ratio]
        a12, a21, b12, b21 = (float(value) + 0.0 for value in (*a, *(theta - a) * T_mean))
        return Binary(equation, constants, (a12, a21), (b12, b21), float(values.get("alpha", 0.0)))

    def residuals(parameters: lmfit.Parameters) -> np.ndarray:
        # The 1 makes the tolerance absolute, or a nearly ideal pair would be polished for ever.
        restraints = [1.0, *(_RESTRAINT * parameter.value for parameter in parameters.values())]
        try:
            with np.errstate(all="ignore"):
                binary = binary_of(parameters)
                found = target.residuals(binary, by_kind)
                penalties = np.minimum(binary.stability(*guarded) - _MARGIN, 0) / _PENALTY
        except (OverflowError, ZeroDivisionError):
            return np.full(size + len(guarded[0]) + len(restraints), _FAILED)
        whole = np.concatenate([found, penalties, restraints])
        return np.where(np.isfinite(whole), whole, _FAILED)

    # Limits at infinite dilution and tie lines give two numbers at each T: none is left for α.
    free_alpha = alpha is None and bool(by_kind.keys() & {"vle", "liquid"})
    alphas = (_ALPHAS_WITH_GAP if "lle" in by_kind else _ALPHAS) * free_alpha
    starts = [_start(equation, own, slopes, alpha, alphas) for own in equation.starts]
    size = len(target.residuals(binary_of(starts[0]), by_kind))
    if size < (free := sum(parameter.vary for parameter in starts[0].values())):
        remedies = ["Add data", *["hold alpha"] * free_alpha, *["do without slopes"] * bool(slopes)]
        raise InputError(
            f"There are fewer data points than parameters: {size} values of {title}, for the "
            f"{free} of {equation.title}. {', or '.join(remedies)}."
        )
    surveyed = [lmfit.minimize(residuals, own, "least_squares", **_ROUGH) for own in starts]
    best = lmfit.minimize(
        residuals, min(surveyed, key=lambda r: r.chisqr).params, "least_squares", ftol=1e-7
    )
    binary = binary_of(best.params)
    spread = _spread_of_limits(best, binary_of, T_mean)
    return PairFit(binary, target, target.deviations(binary, isobaric), best, one_liquid, spread)


def _spread_of_limits(
    result: lmfit.minimizer.MinimizerResult,
    binary_of: Callable[[lmfit.Parameters], Binary],
    T: float,
) -> float:
    """The larger standard error of the two ln γ∞. Those of the parameters would say little."""

    def limits(name: str, step: float) -> np.ndarray:
        moved = result.params.copy()
        moved[name].set(value=moved[name].value + step, min=-np.inf, max=np.inf)
        return binary_of(moved).ln_gammas(np.array([T]), np.array([[0.0, 1.0]]))[:, 0].diagonal()

    slopes = [(limits(name, _STEP) - limits(name, 0.0)) / _STEP for name in result.var_names]
    jacobian = np.asarray(result.jac @ np.eye(result.nvarys))
    return float(np.linalg.norm(np.linalg.pinv(jacobian).T @ slopes, axis=0).max())


def _shows_slopes(target: Target, by_kind: dict[str, np.ndarray]) -> bool:
    """One isobar does not: along it, T and x1 change together."""
    points = target.points
    on_isobar = held_variables(points) == "P"
    index = np.concatenate(list(by_kind.values()))
    isobars = index[on_isobar[index]]
    levels = [np.median(points["T"][isobars[own]]) for own in series_of("P", points["P"][isobars])]
    return (
        "he" in by_kind or float(np.ptp([*levels, *points["T"][index[~on_isobar[index]]]])) >= _WIDE
    )


def _start(
    equation: Equation,
    thetas: tuple[float, float],
    slopes: bool,
    alpha: float | None,
    alphas: tuple[float, ...],
) -> lmfit.Parameters:
    parameters = lmfit.Parameters()
    for prefix in ("theta", "slope")[: 1 + slopes]:
        for pair, theta in zip(("12", "21"), thetas, strict=True):
            parameters.add(prefix + pair, theta, min=-_LARGEST, max=_LARGEST)
    if equation.name == "nrtl":
        parameters.add("alpha", alpha or _USUAL_ALPHA, bool(alphas), *alphas)
    return parameters


def _unsplit_temperatures(target: Target, most: int) -> np.ndarray:
    """Return some of those at which the source shows no gap, with the lowest and the highest."""
    T, by_kind = target.points["T"], target.by_kind()
    own, split = T[np.concatenate(list(by_kind.values()))], T[by_kind.get("lle", [])]
    # A model was asked at each T. A gap that was measured is taken to persist below.
    found = np.unique(
        own[~np.isin(own, split) if "liquid" in by_kind else own > split.max(initial=0)]
    )
    return found[np.linspace(0, len(found) - 1, min(len(found), most)).astype(int)]


def doubts(fit: PairFit) -> list[str]:
    """Say where the model splits and its source does not, or the reverse; and the like."""
    found, equation = fit.deviations, fit.binary.equation
    predicted, title = "gamma1" in found, " + ".join(fit.names)
    source = "the model" if predicted else "the data"
    searched = _unsplit_temperatures(fit.target, _SEARCHED * equation.can_split)
    false = [T for T in searched if not np.isnan(fit.binary.gap(T)[0])]
    missed = found["T"].values[found["status"].values == REASONS[MISCIBLE]]
    messages = []
    if false:
        messages.append(
            f"{equation.title} splits {title} into two liquids {_span(false)}, where {source} "
            f"show{'s' * bool(predicted)} no split."
            + " one_liquid=True prevents that."
            * (not fit.one_liquid)
        )
    if len(missed):
        verb = "does not" if equation.can_split else "cannot"
        messages.append(
            f"{equation.title} {verb} split {title} into two liquids, as {source} "
            f"do{'es' * bool(predicted)} {_span(missed)}."
        )
    misses = np.abs([found[f"{name}_dev"].values for name in LIQUIDS])
    if np.isfinite(misses).any() and (miss := np.nanmean(misses)) > _WRONG_GAP:
        messages.append(
            f"{equation.title} misses the two liquids of {title} by {miss:.2f} in x1, on average. "
            "For a decanter, fit it to LLE alone."
        )
    if fit.spread > _UNDETERMINED:
        messages.append(
            f"The data do not determine {equation.title} for {title} across the whole range of "
            "x1. Add points on the side that has none."
        )
    if not fit.lmfit_result.success:
        messages.append(f"The fit of {equation.title} to {title} did not converge.")
    return messages


def _span(T: np.ndarray | list[float]) -> str:
    return f"at {min(T):.5g} K" if min(T) == max(T) else f"from {min(T):.5g} to {max(T):.5g} K"
