"""Critical lines, traced from the critical points of the pure components."""

from functools import lru_cache
from math import copysign, isnan

from lfas.equilibria.tracing.continuation import correct, tangent_at
from lfas.equilibria.tracing.curves import Curve, trace
from lfas.equilibria.tracing.walk import NEARLY_PURE
from lfas.kernels.system import System
from lfas.numerics.composition import PURE, logistic, logit
from lfas.numerics.phases import NO_VARIABLE, S_A, Phases
from lfas.properties.pseudocritical import is_second_liquid, pseudocritical
from lfas.status import MISSING_INPUT, NO_CRITICAL_POINT, OK, UNSOLVED


def pure_critical_point(system: System, s: float) -> Phases:
    near = pseudocritical(system, logistic(s))
    return correct(system, Phases(near.p, near.t, near.u, s), S_A, NO_VARIABLE)


@lru_cache(maxsize=32)
def critical_lines(system: System) -> tuple[Curve, ...]:
    """One line if it joins the two pure fluids; else the stable part of the line from each."""
    lines: list[Curve] = []
    for end in (-PURE, PURE):
        pure = pure_critical_point(system, end)
        start = correct(system, pure._replace(sa=copysign(NEARLY_PURE, end)), S_A, NO_VARIABLE)
        if start.failed:
            continue
        line = trace(
            system, start, tangent_at(system, start, S_A, -end, NO_VARIABLE), NO_VARIABLE, True
        )
        line.points.insert(0, pure)
        line.tangents.insert(0, line.tangents[0])
        lines.append(line)
        if line.ending == "pure":
            line.add(pure_critical_point(system, -end))
            break
    return tuple(lines)


def critical_point(system: System, x: float) -> tuple[Phases, int]:
    """The vapour–liquid critical point of a composition; of several, that of lowest pressure."""
    if isnan(x):
        return Phases(), MISSING_INPUT
    s = logit(x)
    if abs(s) == PURE:
        point = pure_critical_point(system, s)
        return point, UNSOLVED if point.failed else OK
    lines = critical_lines(system)
    crossings = [point for line in lines for point in line.crossings(S_A, s)]
    found = [c for c in crossings if not c.failed and not is_second_liquid(system, c.t, c.a)]
    if found:
        return min(found), OK
    in_doubt = not lines or any(c.failed for c in crossings) or "lost" in [c.ending for c in lines]
    return Phases(), UNSOLVED if in_doubt else NO_CRITICAL_POINT
