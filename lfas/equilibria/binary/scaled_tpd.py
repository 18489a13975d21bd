"""How near a liquid is to splitting: a measure that exists whether or not there is a gap."""

from math import inf, isnan, log, nan
from typing import NamedTuple

from lfas.kernels.language import Vector, compiled
from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import System
from lfas.numerics.brackets import golden_section
from lfas.numerics.composition import log_logistic, logistic, logit
from lfas.numerics.phases import Phase
from lfas.properties.density import LIQUID, phase_at
from lfas.properties.gibbs import gibbs, tangent_plane_distance

_REACH = 12  # nodes on either side of x1 = 0.5
_NEAREST = 0.02  # in s; nearer than this, the scaled TPD is 0/0 to rounding


class _Liquid(NamedTuple):
    system: System
    p: float
    t: float
    s: float
    plane: Vector


@compiled
def _node(index: int) -> float:
    return 0.5 * index + 0.004 * index * index * index


@compiled
def _apart(other: float, s: float) -> float:
    return s + _NEAREST if abs(other - s) < _NEAREST else other


@compiled
def _ideal_tpd(other: float, s: float) -> float:
    """What an ideal mixture's G/nRT at `other` lies above its tangent at s."""
    first = logistic(other) * (log_logistic(other) - log_logistic(s))
    return first + logistic(-other) * (log_logistic(-other) - log_logistic(-s))


@compiled
def _ratio(liquid: _Liquid, other: float) -> float:
    system, p, t, s, plane = liquid
    other = _apart(other, s)
    G = gibbs(system, p, t, phase_at(system, p, t, other, LIQUID))
    ratio = tangent_plane_distance(plane, G) / _ideal_tpd(other, s)
    return inf if isnan(ratio) else ratio


@pointwise
def scaled_tpd(system: System, T: float, P: float, x: float) -> tuple[float, float, Phase, Phase]:
    """Return the scaled TPD, the ideal TPD in it, the liquid and the trial phase that gives it.

    It is the least TPD of another liquid from this one, over the same TPD in an ideal mixture: 1 in
    an ideal mixture, 0 on the binodal and negative inside. In a regular solution it is
    1 − T(cloud)/T.
    """
    p, t, s = log(P), log(T), logit(x)
    phase = phase_at(system, p, t, s, LIQUID)
    liquid = _Liquid(system, p, t, s, gibbs(system, p, t, phase).plane)
    least, best = inf, 0
    for index in range(-_REACH, _REACH + 1):
        ratio = _ratio(liquid, _node(index))
        if ratio < least:
            least, best = ratio, index
    bracket = _node(best - 1), _node(best), _node(best + 1)
    other, least = golden_section(_ratio, liquid, bracket, least, -inf, 28)
    other = _apart(other, s)
    trial = phase_at(system, p, t, other, LIQUID)
    return least if least < inf else nan, _ideal_tpd(other, s), phase, trial
