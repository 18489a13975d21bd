"""What an instrument would see in each kind of experiment, with derivatives by the parameters.

Every function takes a trial model, the measured states and the options, and returns a Prediction.
With those of `three_phases`, these are all the calls that a fit makes to the solvers.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy.special import expit

from lfas import status as codes
from lfas.equilibria.binary import points
from lfas.equilibria.binary.critical_lines import critical_point
from lfas.equilibria.binary.lle import two_liquids
from lfas.equilibria.binary.scaled_tpd import scaled_tpd
from lfas.equilibria.binary.section import shared_section
from lfas.equilibria.bubble_dew import direct_boundary
from lfas.equilibria.flash import liquid_split
from lfas.equilibria.saturation import saturation
from lfas.errors import InputError
from lfas.fitting.residuals.sensitivities import (
    TrialModel,
    boundary_response,
    chord,
    tie_line_response,
)
from lfas.fitting.subjects import Subject, fluids_of, molar_mass, usual_change
from lfas.interface.handbook import heat_capacity_of
from lfas.kernels.kernel import Floats
from lfas.kernels.system import System
from lfas.numerics.composition import PURE
from lfas.numerics.phases import LN_P, LN_T, Phase, Phases
from lfas.properties import bulk, caloric
from lfas.properties.density import LIQUID, STABLE, VAPOR, density_root
from lfas.properties.ideal_gas import ideal_gases

_DIFFERENCE_STEP = 1e-4  # of a parameter's usual change
# A feed has several boundaries only near a critical point, or with a gas dissolved in it.
_SEVERAL_BOUNDARIES_ABOVE = 5e5  # Pa
_FAR_MISS = {"p": 0.1, "t": 0.02}  # in ln P and ln T: the point may lie on another boundary


class MeasuredStates(NamedTuple):
    """Where measurements were made."""

    T: Floats
    P: Floats
    x: Floats

    def only(self, where: np.ndarray) -> "MeasuredStates":
        return MeasuredStates(*(column[where] for column in self))


class SolveOptions(NamedTuple):
    splits: bool = True  # whether a liquid may split
    thorough: bool = True  # whether to go on looking when the quick solver finds nothing
    start: Phases = Phases()  # an earlier answer
    nearest_root: bool = True  # false where the measured value is only a stand-in


class Prediction(NamedTuple):
    """For each of an experiment's outputs, its values and their derivatives by the parameters.

    What is fitted in per cent (pressures, densities, activity coefficients) is a logarithm.
    """

    values: list[Floats]
    slopes: list[Floats]  # a row for each point, and a column for each parameter
    status: Any
    split: Any = False  # which points lie in a miscibility gap
    phases: Phases = Phases()


Calculate = Callable[[TrialModel, MeasuredStates, SolveOptions], Prediction]
Variables = tuple[dict[str, Floats], Any, Any]  # a dataset's, in SI units; the status; the splits


def by_differences(solve: Callable[[TrialModel, MeasuredStates], tuple]) -> Calculate:
    """Make an experiment of any function that returns its outputs and then a status."""

    def calculate(trial: TrialModel, at: MeasuredStates, options: SolveOptions) -> Prediction:
        *values, status = solve(trial, at)
        slopes = np.zeros((len(values), len(at.T), len(trial.names)))
        for column, name in enumerate(() if np.isnan(values).all() else trial.names):
            value, step = trial.subject.parameters[name], usual_change(trial.subject, name)
            step = _DIFFERENCE_STEP * (step if np.isfinite(step) else 1.0)
            limits = trial.subject.potential.parameters[name]
            ends = min(value + step, limits.most), max(value - step, limits.least)
            up, down = (solve(TrialModel(trial.subject.with_values({name: e})), at) for e in ends)
            slopes[:, :, column] = np.subtract(up[:-1], down[:-1]) / (ends[0] - ends[1])
        return Prediction(values, list(slopes), status)

    return calculate


def boundary(
    trial: TrialModel, at: MeasuredStates, options: SolveOptions, dew: bool = False, free: str = "p"
) -> Prediction:
    """Bubble or dew points: ln P or T, as "p" or "t" is `free`, and the new phase's x1."""
    held, value = (LN_T, np.log(at.T)) if free == "p" else (LN_P, np.log(at.P))
    state: Any  # Phases, with arrays for numbers
    problem = trial.system, held, value, at.x, VAPOR if dew else LIQUID, options.splits
    if options.thorough:
        state, status = points.boundary(*problem, start=options.start)
    else:
        state = direct_boundary(*problem, options.start)
        status = codes.unless_nan(state.p, codes.UNSOLVED)
    if options.nearest_root:
        state = _as_measured(state, at, free, *problem)
    split = ~np.isnan(state.uc)
    vapor = Phase(*np.where(split, state.c, state.b))
    phases = (vapor, state.a) if dew else (state.a, vapor)
    old, new = (trial.phase(state.p, state.t, phase) for phase in phases)
    tilt = old["x" + free], old["xθ"]
    if split.any():  # the two liquids fix the tangent between them
        other = trial.phase(state.p, state.t, state.b)
        for slope, order in zip(tilt, (free, "θ"), strict=True):
            slope[split] = chord(old, other, order)[split]
    change, dx = boundary_response(old, new, free, tilt)
    found = state.p if free == "p" else np.exp(state.t)
    slope = change if free == "p" else found[:, None] * change
    is_pure = (at.x % 1 == 0) & ~np.isnan(found)  # a logit only comes near to these
    return Prediction(
        [found, np.where(is_pure, at.x, new["x1"][:, 0])], [slope, dx], status, split, state
    )


def _as_measured(
    state: Any,
    at: MeasuredStates,
    free: str,
    system: System,
    held: int,
    value: Floats,
    x: Floats,
    side: int,
    stable: bool,
) -> Phases:
    """Take another of a feed's boundaries, such as the retrograde one, if it is twice as near."""
    measured = np.log(at.P if free == "p" else at.T)
    miss = np.abs(getattr(state, free) - measured)
    doubtful = (miss > _FAR_MISS[free]) & (at.P > _SEVERAL_BOUNDARIES_ABOVE)
    table = np.array(state)
    for i in sorted(np.flatnonzero(doubtful), key=value.__getitem__):  # a section at a time
        found, _ = points.every_boundary(system, held, float(value[i]), float(x[i]), side, stable)
        misses = [abs(getattr(other, free) - measured[i]) for other in found]
        if found and min(misses) < miss[i] / 2:
            table[:, i] = found[np.argmin(misses)]
    return Phases(*table)


def azeotropy(trial: TrialModel, at: MeasuredStates, options: SolveOptions) -> Prediction:
    """ln P and y1 − x1 at the bubble point. They exist even if the model has no azeotrope."""
    found = boundary(trial, at, options)
    return found._replace(values=[found.values[0], found.values[1] - at.x])


def azeotrope(trial: TrialModel, at: MeasuredStates) -> Variables:
    """The model's own azeotrope at the measured T; of several, the nearest in x1."""

    def y1(point: Any) -> Floats:
        return expit(np.where(np.isnan(point.uc), point.sb, point.sc))

    def nearest(t: float, x: float) -> points.Answer:
        section = shared_section(trial.system, LN_T, t, True)
        if found := points.azeotropes(section):
            return min(found, key=lambda point: float(abs(y1(point) - x))), codes.OK
        return Phases(), section.status or codes.NO_AZEOTROPE

    state, status = points.each(nearest, np.log(at.T), at.x)
    return {"P": np.exp(state.p), "x1": y1(state)}, status, ~np.isnan(state.uc)


def _critical_point(trial: TrialModel, at: MeasuredStates) -> tuple:
    state, status = points.each(lambda x: critical_point(trial.system, x), at.x)
    return np.exp(state.t), state.p, status


# T and ln P at the measured x1. Exact slopes would take the fourth derivatives of g.
critical = by_differences(_critical_point)


def pure_saturation(trial: TrialModel, at: MeasuredStates, options: SolveOptions) -> Prediction:
    """The vapour pressure, and the density of the boiling liquid."""
    state, status = saturation(trial.system, LN_T, np.log(at.T), PURE)
    liquid, vapor = (
        trial.derivatives(("p", "pp"), ("", "p"), at.T, np.exp(state.p), 1.0, u)
        for u in (state.ua, state.ub)
    )
    dp = (liquid["θ"] - vapor["θ"]) / (vapor["p"] - liquid["p"])
    volume = liquid["p"][:, 0] * trial.system.gas_constant * at.T / np.exp(state.p)
    slope = dp - (liquid["pθ"] + liquid["pp"] * dp) / liquid["p"]
    ln_density = np.log(molar_mass(trial.subject, at.x) / volume)
    return Prediction([state.p, ln_density], [dp, slope], status)


def density(
    trial: TrialModel, at: MeasuredStates, options: SolveOptions, liquid: bool = True
) -> Prediction:
    """Of the liquid, or else of the more stable homogeneous phase."""
    u, volume = density_root(trial.system, *at, LIQUID if liquid else STABLE)
    g = trial.derivatives(("p",), ("p",), *at, u)
    ln_density = np.log(molar_mass(trial.subject, at.x) / volume)
    return Prediction([ln_density], [-g["pθ"] / g["p"]], codes.unless_nan(u, codes.NO_LIQUID))


def has_heat_capacities(subject: Subject) -> bool:
    try:
        return all(heat_capacity_of(f) and f.known_molar_mass() for f in fluids_of(subject))
    except InputError:
        return False


def _speed_of_sound(trial: TrialModel, at: MeasuredStates, side: int) -> tuple:
    fluids = fluids_of(trial.subject)
    gases = ideal_gases([heat_capacity_of(fluid).coefficients for fluid in fluids])
    known = [fluid.molar_mass for fluid in fluids], gases
    speed, status = caloric.speed_of_sound(trial.system, *at, side, *known)
    if (absent := status == codes.NO_LIQUID).any():  # a compressed or a light gas is fast too
        gas = caloric.speed_of_sound(trial.system, *at.only(absent), STABLE, *known)
        speed[absent], status[absent] = gas
    return np.log(speed), status


sound_in_liquid = by_differences(partial(_speed_of_sound, side=LIQUID))
sound_in_fluid = by_differences(partial(_speed_of_sound, side=STABLE))


def _of_one_liquid(function: Callable[..., tuple]) -> Calculate:
    """Make an experiment of a function of `properties.bulk` that is linear in g."""

    def calculate(trial: TrialModel, at: MeasuredStates, options: SolveOptions) -> Prediction:
        table, status = trial.linear(function, *at)
        return Prediction([table[0]], [table[1:].T], status[0])

    return calculate


def _from_g(order: str, trial: TrialModel, at: MeasuredStates) -> Floats:
    """What turns g into ln γ, g_t into H and g_p into V."""
    RT = trial.system.gas_constant * at.T
    return {"": np.ones_like(RT), "t": -RT, "p": RT / at.P}[order]


def _by_lever_rule(function: Callable[..., tuple], order: str) -> Calculate:
    """The same, but in a gap for two liquids, whose amounts and compositions follow parameters."""
    whole = _of_one_liquid(function)

    def calculate(trial: TrialModel, at: MeasuredStates, options: SolveOptions) -> Prediction:
        found = whole(trial, at, options)
        gap = liquid_split(trial.system, *at) if options.splits else Phases()
        if not (split := ~np.isnan(gap.p)).any():
            return found
        gap, at = Phases(*(column[split] for column in gap)), at.only(split)  # type: ignore[index]
        a, b = (trial.phase(gap.p, gap.t, phase) for phase in (gap.a, gap.b))
        share = (at.x[:, None] - a["x1"]) / (b["x1"] - a["x1"])
        found.values[0][split] = found.slopes[0][split] = 0.0
        for g, amount, dx in zip((a, b), (1 - share, share), tie_line_response(a, b), strict=True):
            own = whole(trial, at._replace(x=g["x1"][:, 0]), options)
            tilt = _from_g(order, trial, at)[:, None] * (g["x" + order] - chord(a, b, order))
            found.values[0][split] += amount[:, 0] * own.values[0]
            found.slopes[0][split] += amount * (own.slopes[0] + tilt * dx)
        return found._replace(status=np.where(split, codes.OK, found.status), split=split)

    return calculate


excess_enthalpy = _by_lever_rule(bulk.excess_enthalpy, "t")
excess_volume = _by_lever_rule(bulk.excess_volume, "p")
excess_gibbs_energy = _of_one_liquid(bulk.excess_gibbs_energy)
excess_heat_capacity = _of_one_liquid(bulk.excess_heat_capacity)


def infinite_dilution(
    trial: TrialModel, at: MeasuredStates, options: SolveOptions, order: str = ""
) -> Prediction:
    """Each component's limiting activity coefficient, or for "p" its excess partial volume."""
    found = _from_g(order, trial, at) * trial.linear(bulk.dilute_limits, [order], at.T, at.P)[0]
    status = codes.unless_nan(found[0, 0], codes.NO_PURE_LIQUID)
    return Prediction([own[0] for own in found], [own[1:].T for own in found], status)


def tangent_plane_distance(
    trial: TrialModel, at: MeasuredStates, options: SolveOptions
) -> Prediction:
    """The liquid's scaled TPD. It is a minimum over the trial phase, which may so stay put."""
    found, ideal_distance, liquid, other = scaled_tpd(trial.system, *at)
    here, there = (trial.phase(np.log(at.P), np.log(at.T), phase) for phase in (liquid, other))
    rise = there["θ"] - here["θ"] - (expit(other.s) - at.x)[:, None] * here["xθ"]
    status = codes.unless_nan(found, codes.NO_LIQUID)
    return Prediction([found], [rise / ideal_distance[:, None]], status)


def instability_penalty(trial: TrialModel, at: MeasuredStates, options: SolveOptions) -> Prediction:
    """The scaled TPD where it is negative, and zero elsewhere."""
    values, slopes = np.zeros(len(at.x)), np.zeros((len(at.x), len(trial.names)))
    if (split := ~np.isnan(liquid_split(trial.system, *at).p)).any():
        inside = tangent_plane_distance(trial, at.only(split), options)
        values[split], slopes[split] = inside.values[0], inside.slopes[0]
    return Prediction([values], [slopes], np.zeros(len(at.x), np.int8))


def tie_line(trial: TrialModel, at: MeasuredStates) -> Variables:
    """The model's own two liquids at the measured T and P."""
    pair, status = two_liquids(trial.system, at.T, at.P, False)
    return {"x1_I": expit(pair.sa), "x1_II": expit(pair.sb)}, status, status == codes.OK


def liquid_curvature(trial: TrialModel, at: MeasuredStates) -> Floats:
    """x1 x2 ∂²(G/nRT)/∂x1², which is 1 in an ideal mixture and zero on the spinodal."""
    return 1 + at.x * (1 - at.x) * bulk.derivatives(trial.system, ["xx"], *at, LIQUID)[0]
