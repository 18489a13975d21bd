"""The phase envelope of one overall composition, read from a row of isotherms."""

from itertools import pairwise
from math import exp, log
from typing import NamedTuple

import numpy as np

from lfas.equilibria.critical import critical_lines, critical_point
from lfas.equilibria.points import boundary_candidates
from lfas.equilibria.saturation import saturation
from lfas.equilibria.section import map_section
from lfas.kernels.system import System
from lfas.properties.density import LIQUID, VAPOR
from lfas.properties.gibbs import PURE, logit
from lfas.properties.landmarks import landmarks
from lfas.properties.newton import LN_T, Phases, two_phases

_FINEST = 2e-3  # K
_HIGHEST_P = 100e6
# The order of the envelope: normal and retrograde bubble points, retrograde and normal dew points.
_SIDES = (LIQUID, LIQUID, VAPOR, VAPOR)


class EnvelopePoint(NamedTuple):
    state: Phases
    side: int  # which phase has the overall composition
    branch: int


def _crossings(system: System, T: float, s: float) -> list[Phases]:
    if abs(s) == PURE:
        boiling = saturation(system, LN_T, log(T), s)[0]
        return [boiling, Phases(), Phases(), boiling]
    section = map_section(system, LN_T, log(T), True)
    bubble, dew = (boundary_candidates(section, s, side)[:2] for side in (LIQUID, VAPOR))
    return [at if at.p < log(_HIGHEST_P) else Phases() for at in (*bubble, *dew[::-1])]


def _isotherms(system: System, s: float, T_min: float) -> list[list[Phases]]:
    """Crossings by rising T, refined wherever a curve bends, ends or meets a third phase."""
    hottest = [point.t for line in critical_lines(system) for point in line.points]
    T_max = 1.01 * exp(max([*hottest, landmarks(system, 0.0).t, landmarks(system, 1.0).t]))
    found = {T: _crossings(system, T, s) for T in np.linspace(T_min, T_max, 40).tolist()}
    P_scale = max((exp(at.p) for row in found.values() for at in row if not at.failed), default=1.0)
    pending = list(pairwise(found)) if T_min < T_max else []
    while pending:
        low, high = pending.pop()
        if high - low < _FINEST or all(at.failed for at in found[low] + found[high]):
            continue
        middle = (low + high) / 2
        found[middle] = _crossings(system, middle, s)
        curves = zip(found[low], found[middle], found[high], strict=True)
        if any(
            not a.number == b.number == c.number
            or abs(exp(a.p) + exp(c.p) - 2 * exp(b.p)) > 2e-3 * P_scale
            for a, b, c in curves
        ):
            pending += [(low, middle), (middle, high)]
    return [found[T] for T in sorted(found) if T_min <= T]


def envelope(system: System, x: float, T_min: float) -> tuple[list[EnvelopePoint], Phases]:
    """Return the points up the bubble curve and down the dew curve, and the critical point."""
    isotherms, critical = _isotherms(system, logit(x), T_min), critical_point(system, x)[0]
    if not critical.t > log(T_min):
        critical = Phases()
    points: list[EnvelopePoint] = []

    def add(state: Phases, side: int, joined: bool) -> None:
        last = points[-1] if points else EnvelopePoint(state, side, 0)
        near = abs(state.t - last.state.t) < 2e-3 and abs(state.p - last.state.p) < 0.05
        points.append(EnvelopePoint(state, side, last.branch + (not (joined or near))))

    for curve, side in enumerate(_SIDES):
        if curve == 2 and not critical.failed:
            add(two_phases(critical.p, critical.t, critical.a, critical.a), LIQUID, False)
        states = [row[curve] for row in (isotherms[::-1] if curve % 2 else isotherms)]
        for before, state in pairwise([Phases(), *states]):
            if not state.failed:
                add(state, side, not before.failed)
    return points, critical
