"""The `activity_model` call: from measurements or a model to each pair's points."""

from collections.abc import Sequence
from itertools import combinations
from numbers import Real
from typing import Any

import numpy as np
import xarray as xr

from lfas.blend import Blend
from lfas.data.dataset import checked_points, of_system
from lfas.data.points import Points, groups, take
from lfas.data.series import held_variables, same
from lfas.errors import DataWarning, InputError, ParameterWarning, listed, warn
from lfas.fluid import Fluid
from lfas.interface.arguments import checked
from lfas.laboratory.activity.constants import (
    VaporPressureEquation,
    constants_of,
    vapor_pressure_equation,
)
from lfas.laboratory.activity.equations import equation_named
from lfas.laboratory.activity.regression import fit_pair
from lfas.laboratory.activity.result import ActivityModel
from lfas.laboratory.activity.targets import Target, predictions_of, usable
from lfas.laboratory.models import models_for
from lfas.laboratory.reduction import pure_ends
from lfas.laboratory.vapor_pressures import vapor_pressure
from lfas.mixture import Mixture
from lfas.substances import canonical_name

_HIGH_PRESSURE = 1e6  # Pa: an ideal vapour is then wrong by 10 % or more


def activity_model(
    source: xr.Dataset | Mixture | Blend,
    model: str = "nrtl",
    T: Sequence[float] | float | None = None,
    *,
    slopes: bool | None = None,
    alpha: float | None = None,
    one_liquid: bool = False,
    r: Sequence[float] | None = None,
    q: Sequence[float] | None = None,
    volumes: Sequence[float] | None = None,
) -> ActivityModel:
    """Fit NRTL, Wilson or UNIQUAC to measurements or to predictions, for a process simulator.

    It warns if the fitted model splits into two liquids where its source does not, or the reverse.

    Parameters
    ----------
    source : xarray.Dataset, Mixture or Blend
        Measurements, whose bubble points, H^E, γ∞ and LLE are fitted with an ideal vapour. Or a
        model, whose activity coefficients and miscibility gap are. Each pair is fitted alone.
    model : {"nrtl", "wilson", "uniquac"}
        The equation.
    T : (float, float) or float, optional
        The lowest and highest temperature, in K. A model needs it; of measurements it selects.
    slopes : bool, optional
        Fit both terms of aᵢⱼ + bᵢⱼ/T, and not bᵢⱼ alone. By default if there are heats of mixing
        or series 15 K apart; but never for Wilson, since DWSIM could not take that.
    alpha : float, optional
        Hold NRTL's non-randomness. By default it is fitted, between 0.1 and 0.6, or 0.4 if the
        source splits. With only γ∞ and LLE it is held at 0.3.
    one_liquid : bool
        Keep it from splitting at the temperatures at which its source shows no split.
    r, q : sequence of float, optional
        UNIQUAC's constants of each component. By default, the sums over UNIFAC's groups.
    volumes : sequence of float, optional
        Wilson's molar volumes, in m³/mol. By default, those of the liquids at 298.15 K.

    Returns
    -------
    ActivityModel
        With `parameters`, `deviations` and `to_thermo`. Print it for the simulators' forms.

    Examples
    --------
    >>> nrtl = lfas.activity_model(lfas.read_data(lfas.sample_path("vle.csv")), "nrtl")
    >>> list(nrtl.parameters)
    ['a12', 'a21', 'b12', 'b21', 'alpha12']
    >>> np.round(nrtl.to_thermo(333.15, 0.5).gammas(), 1)
    array([1.7, 1.8])
    """
    equation, span = equation_named(model), _span(T)
    if alpha is not None and equation.name != "nrtl":
        raise InputError(f"{equation.title} has no use for `alpha`.")
    if alpha is not None and not (isinstance(alpha, Real) and 0 < float(alpha) <= 1):
        raise InputError(f"alpha must lie above 0 and not above 1; got {alpha!r}.")
    if isinstance(source, xr.Dataset):
        measured = _within(checked_points(source), span)
        fluids, pairs = _measured(measured, span)
    else:
        fluids, pairs = _predicted(source, span)
        measured = next(iter(pairs.values()))  # with no pure ends among them
    pressures = _vapor_pressures(fluids, pairs, measured)
    constants = constants_of(equation, fluids, {"V": volumes, "r": r, "q": q})
    names, fits = list(fluids), []
    for pair, points in pairs.items():
        own = {key: [values[names.index(n)] for n in pair] for key, values in constants.items()}
        target = Target(points, [pressures[name] for name in pair])
        _tell_of_lacking_liquids(target, pair)
        isobaric = held_variables(points) == "P"
        fits.append(fit_pair(equation, own, target, isobaric, slopes, alpha, one_liquid))
    result = ActivityModel(equation, names, fits, constants, pressures)
    for message in result.warnings:
        warn(message, ParameterWarning)
    return result


def _span(T: Any) -> tuple[float, float] | None:
    if T is None:
        return None
    ends = np.ravel(checked("T", T))
    if len(ends) not in (1, 2) or not ends[0] <= ends[-1]:
        raise InputError(f"T must be the lowest and the highest temperature, in K; got {T!r:.60}.")
    return float(ends[0]), float(ends[-1])


Fluids = dict[str, Fluid | None]
Pairs = dict[tuple[str, str], Points]


def _predicted(source: Any, span: tuple[float, float] | None) -> tuple[Fluids, Pairs]:
    if not isinstance(source, Mixture | Blend):
        raise InputError(
            "The first argument must be measurements from read_data, a Mixture or a Blend, not "
            f"a {type(source).__name__}. Of a fit, give its mixture."
        )
    if span is None:
        raise InputError("Give the range of temperature to fit over, in K, as T=(300, 360).")
    mixtures = (
        [source]
        if isinstance(source, Mixture)
        else [source.pair(*pair) for pair in combinations(source.names, 2)]
    )
    for mixture in mixtures:
        mixture._caution()
    fluids: Fluids = dict(zip(source.names, source.fluids, strict=True))
    return fluids, {mixture.names: predictions_of(mixture, *span) for mixture in mixtures}


def _within(points: Points, span: tuple[float, float] | None) -> Points:
    return take(points, same("T", points["T"], np.clip(points["T"], *span))) if span else points


def _measured(points: Points, span: tuple[float, float] | None) -> tuple[Fluids, Pairs]:
    binary = usable(points)
    if not binary.any():
        raise InputError(
            "An activity model is fitted to a binary's bubble points, heats of mixing, limiting "
            "activity coefficients or LLE, and the data hold none"
            + (f" from {span[0]:g} to {span[1]:g} K." if span else ".")
        )
    if (unused := ~binary & (points["kind"] != "saturation")).any():
        kinds = listed(list(dict.fromkeys(points["kind"][unused])))
        warn(
            f"An activity model is not fitted to {unused.sum()} points ({kinds}): it takes a "
            "binary's bubble points, H^E, γ∞ and LLE.",
            DataWarning,
        )
    is_vle = binary & (points["kind"] == "vle")
    if (points["P"][is_vle] > _HIGH_PRESSURE).any():
        warn(
            "Above 1 MPa the vapour is far from the ideal gas that this fit takes it for. The "
            "parameters make up for that, so they serve only with an ideal vapour.",
            ParameterWarning,
        )
    spelled: dict[str, str] = {}
    found = [
        [spelled.setdefault(canonical_name(name), name) for name in labels]
        for labels, _ in groups(take(points, binary), "component1", "component2")
    ]
    systems = [(a, b) for a, b in combinations(spelled.values(), 2) if {a, b} in map(set, found)]
    pairs, fluids = (
        {pair: of_system(points, pair) for pair in systems},
        dict.fromkeys(spelled.values()),
    )
    for pair, mixture in models_for(systems).items():
        fluids |= zip(pair, mixture.fluids, strict=True) if mixture else ()
    return fluids, pairs


def _vapor_pressures(
    fluids: Fluids, pairs: Pairs, measured: Points
) -> dict[str, VaporPressureEquation]:
    """Each curve goes through the measured ends, and is fitted where its pairs have liquids."""
    boiling = {pair: p["T"][usable(p) & (p["kind"] == "vle")] for pair, p in pairs.items()}

    def of(name: str) -> np.ndarray:
        return np.concatenate([T for pair, T in boiling.items() if name in pair])

    curves = {n: vapor_pressure(n, own, of(n), pure_ends(measured, n)) for n, own in fluids.items()}
    for (one, other), T in boiling.items():
        boiling[one, other] = T[~np.isnan(curves[one](T) + curves[other](T))]
    return {name: vapor_pressure_equation(curve, of(name)) for name, curve in curves.items()}


def _tell_of_lacking_liquids(target: Target, pair: Sequence[str]) -> None:
    if len(T := target.points["T"][target.without_liquid()]):
        curves = zip(pair, target.vapor_pressures, strict=True)
        names = " and ".join(name for name, own in curves if np.isnan(own.ln(T)).any())
        text = (
            f"An activity model is not fitted to {len(T)} bubble points from {T.min():g} to "
            f"{T.max():g} K. It needs the vapour pressure of {names}, which is unknown there or "
            "has ended at the critical point."
        )
        if not target.by_kind():
            raise InputError(text)
        warn(text, DataWarning)
