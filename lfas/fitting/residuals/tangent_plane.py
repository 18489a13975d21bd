"""Whether a measured liquid splits, and its tangent-plane distance (TPD) to the nearest split.

Every function here keeps to the compiled subset of Python.
"""

from math import inf, isnan, log, nan

from lfas.equilibria.flash import are_two_liquids, stable_state
from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import System
from lfas.properties.density import LIQUID, phase_at
from lfas.properties.gibbs import (
    Phase,
    Plane,
    gibbs,
    tangent_plane_distance,
    log_logistic,
    logistic,
    logit,
    tangent_plane,
)
from lfas.numerics.newton import Phases

_REACH = 12  # nodes on either side of x1 = 0.5
_NEAREST = 0.02  # in s; nearer than this, the scaled TPD is 0/0 to rounding
_GOLDEN = 0.3819660112501051


@pointwise
def gap_around(system: System, T: float, P: float, x: float) -> Phases:
    """The two liquids that this one splits into, or NaN."""
    p, t = log(P), log(T)
    state = stable_state(system, p, t, phase_at(system, p, t, logit(x), LIQUID), True)
    return state if state.number == 2 and are_two_liquids(system, state) else Phases()


def _node(index: int) -> float:
    return 0.5 * index + 0.004 * index * index * index


def _apart(other: float, s: float) -> float:
    return s + _NEAREST if abs(other - s) < _NEAREST else other


def _ideal_tpd(other: float, s: float) -> float:
    """What an ideal mixture's G/nRT at `other` lies above its tangent at s."""
    first = logistic(other) * (log_logistic(other) - log_logistic(s))
    return first + logistic(-other) * (log_logistic(-other) - log_logistic(-s))


def _ratio(system: System, p: float, t: float, plane: Plane, s: float, other: float) -> float:
    other = _apart(other, s)
    G = gibbs(system, p, t, phase_at(system, p, t, other, LIQUID))
    ratio = tangent_plane_distance(plane, G, other) / _ideal_tpd(other, s)
    return inf if isnan(ratio) else ratio


@pointwise
def scaled_tpd(system: System, T: float, P: float, x: float) -> tuple[float, float, Phase, Phase]:
    """Return the scaled TPD, the ideal TPD in it, the liquid and the trial phase that gives it.

    It is the least TPD of another liquid from this one, over the same TPD in an ideal mixture: 1 in
    an ideal mixture, 0 on the binodal and negative inside. It exists whether or not there is a gap.
    In a regular solution it is 1 − T(cloud)/T.
    """
    p, t, s = log(P), log(T), logit(x)
    liquid = phase_at(system, p, t, s, LIQUID)
    plane = tangent_plane(gibbs(system, p, t, liquid), s)
    least, best = inf, 0
    for index in range(2 * _REACH + 1):
        ratio = _ratio(system, p, t, plane, s, _node(index - _REACH))
        if ratio < least:
            least, best = ratio, index - _REACH
    low, other, high = _node(best - 1), _node(best), _node(best + 1)
    for _ in range(28):
        probe = other + _GOLDEN * (high - other if high - other > other - low else low - other)
        ratio = _ratio(system, p, t, plane, s, probe)
        if ratio < least:
            other, probe, least = probe, other, ratio
        low, high = (probe, high) if probe < other else (low, probe)
    other = _apart(other, s)
    trial = phase_at(system, p, t, other, LIQUID)
    return least if least < inf else nan, _ideal_tpd(other, s), liquid, trial
