"""What an instrument would see in each kind of experiment, with exact derivatives by parameters."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy.special import expit

from lfas import status as codes
from lfas.equilibria import points
from lfas.equilibria.boundary import quick_boundary
from lfas.equilibria.saturation import saturation
from lfas.fitting.residuals.sensitivities import Trial, boundary_response, chord, tie_line_response
from lfas.fitting.residuals.tangent_plane import gap_around, stability_margin
from lfas.kernels.kernel import Floats
from lfas.properties.density import LIQUID, STABLE, VAPOR, density_root
from lfas.properties.gibbs import PURE, Phase
from lfas.properties.newton import LN_P, LN_T, Phases


class States(NamedTuple):
    """Where measurements were made."""

    T: Floats
    P: Floats
    x: Floats


class Manner(NamedTuple):
    """How to solve."""

    splits: bool = True  # whether a liquid may split
    thorough: bool = True  # whether to go on looking when the quick solver finds nothing
    start: Phases = Phases()  # an earlier answer


class Prediction(NamedTuple):
    """For each of an experiment's outputs, its values and their derivatives by the parameters.

    Pressures, densities and activity coefficients are logarithms, and densities are molar.
    """

    values: list[Floats]
    slopes: list[Floats]
    status: Any
    split: Any = False  # which points lie in a miscibility gap
    phases: Phases = Phases()


Experiment = Callable[[Trial, States, Manner], Prediction]


def _only(state: Any, where: Any) -> Phases:
    return Phases(*(column[where] for column in state))


def boundary(held: int, side: int, trial: Trial, at: States, manner: Manner) -> Prediction:
    """Bubble or dew points: ln P or T, whichever is free, and the new phase's x1."""
    value, free = (np.log(at.T), "p") if held == LN_T else (np.log(at.P), "t")
    state: Any  # Phases, with arrays for numbers
    problem = trial.system, held, value, at.x, side, manner.splits
    if manner.thorough:
        state, status = points.boundary(*problem, start=manner.start)
    else:
        state = quick_boundary(*problem, manner.start)
        status = codes.unless_nan(state.p, codes.UNSOLVED)
    split = ~np.isnan(state.uc)
    vapor = Phase(*np.where(split, state.c, state.b))
    phases = (state.a, vapor) if side == LIQUID else (vapor, state.a)
    bulk, new = (trial.phase(state.p, state.t, phase) for phase in phases)
    tilt = bulk["x" + free], bulk["xθ"]
    if split.any():  # the two liquids fix the tangent between them
        other = trial.phase(state.p, state.t, state.b)
        for slope, order in zip(tilt, (free, "θ"), strict=True):
            slope[split] = chord(bulk, other, order)[split]
    change, dx = boundary_response(bulk, new, free, tilt)
    found = state.p if held == LN_T else np.exp(state.t)
    slope = change if held == LN_T else found[:, None] * change
    return Prediction([found, new["x1"][:, 0]], [slope, dx], status, split, state)


def pure_saturation(trial: Trial, at: States, manner: Manner) -> Prediction:
    """The vapour pressure, and the density of the boiling liquid."""
    state, status = saturation(trial.system, LN_T, np.log(at.T), PURE)
    liquid, vapor = (
        trial.derivatives(("p", "pp"), ("", "p"), at.T, np.exp(state.p), 1.0, u)
        for u in (state.ua, state.ub)
    )
    dp = (liquid["θ"] - vapor["θ"]) / (vapor["p"] - liquid["p"])
    density = state.p - np.log(liquid["p"][:, 0] * trial.system.gas_constant * at.T)
    slope = dp - (liquid["pθ"] + liquid["pp"] * dp) / liquid["p"]
    return Prediction([state.p, density], [dp, slope], status)


def density(side: int, trial: Trial, at: States, manner: Manner) -> Prediction:
    """Of one homogeneous phase."""
    u, volume = density_root(trial.system, *at, side)
    g = trial.derivatives(("p",), ("p",), *at, u)
    status = codes.unless_nan(u, codes.NO_LIQUID)
    return Prediction([-np.log(volume)], [-g["pθ"] / g["p"]], status)


def _liquid(trial: Trial, orders: tuple[str, ...], T: Floats, P: Floats, x: Any) -> list[Floats]:
    """For each order, a liquid's derivative of g in the first column and its slopes in the rest."""
    g = trial.derivatives(orders, orders, T, P, x, density_root(trial.system, T, P, x, LIQUID)[0])
    return [np.hstack([g[order], g[order + "θ"]]) for order in orders]


def _by_lever_rule(trial: Trial, order: str, gap: Phases, x: Floats) -> Floats:
    """The same for two liquids, whose amounts and compositions both follow the parameters."""
    a, b = (trial.phase(gap.p, gap.t, phase) for phase in (gap.a, gap.b))
    share = (x[:, None] - a["x1"]) / (b["x1"] - a["x1"])
    total = np.zeros((len(x), 1 + len(trial.names)))
    for g, amount, dx in zip((a, b), (1 - share, share), tie_line_response(a, b), strict=True):
        (own,) = _liquid(trial, (order,), np.exp(gap.t), np.exp(gap.p), g["x1"][:, 0])
        own[:, 1:] += (g["x" + order] - chord(a, b, order)) * dx
        total += amount * own
    return total


def _unit(order: str, trial: Trial, at: States) -> Any:
    """What turns g into ln γ, g_t into H and g_p into V."""
    RT = (trial.system.gas_constant * at.T)[:, None]
    return {"": 1.0, "t": -RT, "p": RT / at.P[:, None]}[order]


def excess(order: str, trial: Trial, at: States, manner: Manner) -> Prediction:
    """The excess enthalpy ("t") or volume ("p")."""
    compositions = np.concatenate([at.x, np.ones_like(at.x), np.zeros_like(at.x)])
    (table,) = _liquid(trial, (order,), np.tile(at.T, 3), np.tile(at.P, 3), compositions)
    mixed, first, second = np.split(table, 3)
    split: Any = False
    if manner.splits:
        gap = gap_around(trial.system, *at)
        if (split := ~np.isnan(gap.p)).any():
            mixed[split] = _by_lever_rule(trial, order, _only(gap, split), at.x[split])
    x = at.x[:, None]
    ideal = np.where(x == 0, 0, x * first) + np.where(x == 1, 0, (1 - x) * second)
    found = _unit(order, trial, at) * (mixed - ideal)
    reason = np.where(np.isnan(mixed[:, 0]), codes.NO_LIQUID, codes.NO_PURE_LIQUID)
    return Prediction([found[:, 0]], [found[:, 1:]], codes.unless_nan(found[:, 0], reason), split)


def infinite_dilution(order: str, trial: Trial, at: States, manner: Manner) -> Prediction:
    """Each component's limiting activity coefficient ("") or excess partial volume ("p")."""
    (one, one_x), (two, two_x) = (
        _liquid(trial, (order, "x" + order), at.T, at.P, x) for x in (1.0, 0.0)
    )
    found = _unit(order, trial, at) * np.stack([two + two_x - one, one - one_x - two])
    status = codes.unless_nan(found[0, :, 0], codes.NO_PURE_LIQUID)
    return Prediction(list(found[:, :, 0]), list(found[:, :, 1:]), status)


def margin(trial: Trial, at: States, manner: Manner) -> Prediction:
    """The liquid's margin of stability. It is a minimum over the rival, which may so stay put."""
    found, ideal_height, liquid, rival = stability_margin(trial.system, *at)
    here, there = (trial.phase(np.log(at.P), np.log(at.T), phase) for phase in (liquid, rival))
    rise = there["θ"] - here["θ"] - (expit(rival.s) - at.x)[:, None] * here["xθ"]
    status = codes.unless_nan(found, codes.NO_LIQUID)
    return Prediction([found], [rise / ideal_height[:, None]], status)


def shortfall(trial: Trial, at: States, manner: Manner) -> Prediction:
    """The margin where it is negative, and zero elsewhere."""
    values, slopes = np.zeros(len(at.x)), np.zeros((len(at.x), len(trial.names)))
    if (split := ~np.isnan(gap_around(trial.system, *at).p)).any():
        inside = margin(trial, States(*(column[split] for column in at)), manner)
        values[split], slopes[split] = inside.values[0], inside.slopes[0]
    return Prediction([values], [slopes], np.zeros(len(at.x), np.int8))


EXPERIMENTS: dict[str, Experiment] = {
    "bubble pressure": partial(boundary, LN_T, LIQUID),
    "bubble temperature": partial(boundary, LN_P, LIQUID),
    "dew pressure": partial(boundary, LN_T, VAPOR),
    "dew temperature": partial(boundary, LN_P, VAPOR),
    "saturation": pure_saturation,
    "liquid density": partial(density, LIQUID),
    "fluid density": partial(density, STABLE),
    "excess enthalpy": partial(excess, "t"),
    "excess volume": partial(excess, "p"),
    "limiting activity": partial(infinite_dilution, ""),
    "limiting volume": partial(infinite_dilution, "p"),
    "margin": margin,
    "shortfall": shortfall,
}

_STEEPNESS = 7.0  # −d ln P/d(1/T) of a boiling liquid, in units of its critical temperature


def from_nearby(name: str, trial: Trial, at: States, retreat: float) -> Prediction:
    """A stand-in for points without an answer: that of a state further from the critical region.

    Its residual pulls the parameters to where the measured state has an answer again.
    """
    cooling, fall = np.exp(-retreat), _STEEPNESS * retreat
    at_pressure = name.endswith("temperature")
    nearby = at._replace(P=at.P * np.exp(-fall)) if at_pressure else at._replace(T=at.T * cooling)
    found = EXPERIMENTS[name](trial, nearby, Manner(splits=False, thorough=False))
    if at_pressure:
        found.values[0], found.slopes[0] = found.values[0] / cooling, found.slopes[0] / cooling
    elif name.endswith("pressure") or name == "saturation":
        found.values[0] = found.values[0] + fall
    return found
