"""Where a curve of two phases meets a third."""

from math import nan

from lfas.equilibria.coexistence import coexist
from lfas.equilibria.flash import in_order, lightest, settled, unsplit
from lfas.equilibria.splits import Split
from lfas.equilibria.stability import is_stable
from lfas.equilibria.trial_phases import Trial
from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import System
from lfas.numerics.composition import fraction_difference
from lfas.numerics.phases import LN_T, NO_VARIABLE, Phase, Phases, distance, three_phases
from lfas.properties.gibbs import gibbs, tangent_plane_distance
from lfas.status import OK


@pointwise
def three_phase_point(system: System, pair: Phases, trial: Phase, specified: int) -> Phases:
    """From two phases and a trial phase below their tangent, find where all three are stable.

    The two liquids come by rising x1, and then the lightest phase.
    """
    p, t, a, b = pair.p, pair.t, pair.a, pair.b
    near, far = (a, b) if distance(a, trial) < distance(b, trial) else (b, a)
    tpd = tangent_plane_distance(gibbs(system, p, t, near).plane, gibbs(system, p, t, trial))
    two = settled(system, near, unsplit(p, t, near), Trial(tpd, trial)).phases
    for attempt in range(2):
        a, b = (two.a, two.b) if attempt == 0 else (near, trial)
        triple = coexist(system, three_phases(p, t, a, b, far), specified, NO_VARIABLE)
        if not triple.failed and triple.number == 3 and is_stable(system, triple, False):
            return in_order(system, Split(triple, (nan, nan, nan), OK), lightest(triple).u).phases
    return Phases()


@pointwise
def third_phase_rise(system: System, triple: Phases, specified: int) -> float:
    """How fast `c` rises above the common tangent of `a` and `b` with the free ln P or ln T."""
    p, t = triple.p, triple.t
    A, B = gibbs(system, p, t, triple.a), gibbs(system, p, t, triple.b)
    C = gibbs(system, p, t, triple.c)
    share = fraction_difference(triple.sc, triple.sa) / fraction_difference(triple.sb, triple.sa)
    if specified == LN_T:
        return C.g_p - A.g_p - share * (B.g_p - A.g_p)
    return C.g_t - A.g_t - share * (B.g_t - A.g_t)
