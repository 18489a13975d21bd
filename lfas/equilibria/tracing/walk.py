"""Step after step along a curve, until it ends or meets a new phase."""

from math import isnan, log
from typing import NamedTuple

from lfas.equilibria.saturation import LOWEST_LN_P
from lfas.equilibria.tracing.continuation import LONGEST_STEP, MERGING, Step, step
from lfas.kernels.language import Vector, compiled, load, store, zeros
from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import System
from lfas.numerics.composition import PURE, composition
from lfas.numerics.phases import Phases, unpack
from lfas.properties.pseudocritical import pseudocritical

HIGHEST_LN_P = log(1e9)
NEARLY_PURE = 14.0  # in s; beyond it a curve runs straight to the pure component
_COLDEST = log(0.25)  # relative to the lower pure critical temperature
_PACKED = 15.0  # in u; a model whose pressure stays finite at η = 1 ends here
_SHORTEST_STEP = 1e-6
_STEPS, _NUMBERS = 10, 8  # in one stretch; in `Phases`

_PURE_END, _CRITICAL, _, _UNSTABLE, _LIMIT, _LOST, GOES_ON = range(7)


class Stretch(NamedTuple):
    rows: Vector  # for each of the steps, its end and the tangent there
    steps: int
    last: Step  # which may have failed, or met a new phase
    length: float  # to try next
    ending: int


@compiled
def _ending(system: System, taken: Step) -> int:
    end = taken.end
    if taken.closing and end.separation < MERGING:
        return _CRITICAL
    first, second = composition(PURE).x, composition(-PURE).x
    coldest = min(pseudocritical(system, first).t, pseudocritical(system, second).t) + _COLDEST
    # max and min pass over the NaN of an absent phase, which does not come first.
    packed = max(end.ua, end.ub, end.uc) > _PACKED
    if packed or not (LOWEST_LN_P < end.p < HIGHEST_LN_P and end.t > coldest):
        return _LIMIT
    outward = 1.0 if taken.tangent.sa > 0 else -1.0
    nearly_pure = min(outward * end.sa, outward * end.sb, outward * end.sc) > NEARLY_PURE
    return _PURE_END if nearly_pure else GOES_ON


@pointwise
def walk(
    system: System, here: Phases, tangent: Phases, specified: int, length: float, stable: bool
) -> Stretch:
    """Take some steps, halving one that fails and doubling the next after one that does not."""
    rows, work = zeros(2 * _NUMBERS * _STEPS), zeros(_NUMBERS)
    steps, ending = 0, GOES_ON
    for _ in range(_STEPS):
        taken = step(system, here, tangent, specified, length, stable)
        unstable = not isnan(taken.trial.u)
        if taken.end.failed or unstable:
            length = taken.length / 2
            if not length > _SHORTEST_STEP:
                merging = taken.closing and here.separation < 10 * MERGING
                ending = _UNSTABLE if unstable else _CRITICAL if merging else _LOST
        else:
            here, tangent, length = taken.end, taken.tangent, min(2 * taken.length, LONGEST_STEP)
            for part in range(2):
                unpack(tangent if part else here, work)
                store(rows, (2 * steps + part) * _NUMBERS, load(work, 0, _NUMBERS))
            steps, ending = steps + 1, _ending(system, taken)
        if unstable or ending != GOES_ON:
            break
    return Stretch(load(rows, 0, 2 * _NUMBERS * _STEPS), steps, taken, length, ending)
