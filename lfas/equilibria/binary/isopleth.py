"""The phase envelope of one overall composition, read from a row of isotherms."""

from itertools import pairwise
from math import exp, log
from typing import NamedTuple

import numpy as np

from lfas.equilibria.binary.critical_lines import critical_lines, critical_point
from lfas.equilibria.binary.points import boundaries
from lfas.equilibria.binary.section import map_section
from lfas.equilibria.saturation import saturation
from lfas.kernels.system import System
from lfas.numerics.composition import PURE, logit
from lfas.numerics.phases import LN_T, Phases, two_phases
from lfas.properties.density import LIQUID, VAPOR
from lfas.properties.pseudocritical import pseudocritical

_FINEST, _MOST_ISOTHERMS = 2e-3, 1000  # K; absurd parameters can bend a curve everywhere
HIGHEST_P = 100e6


class _Crossings(NamedTuple):
    """Where an isotherm meets the envelope; NaN where it does not."""

    bubble: Phases
    retrograde_bubble: Phases
    dew: Phases
    retrograde_dew: Phases

    @property
    def is_open(self) -> bool:
        return sum(not point.failed for point in self) == 1


class EnvelopePoint(NamedTuple):
    state: Phases
    side: int  # which phase has the overall composition
    branch: int


class Envelope(NamedTuple):
    points: list[EnvelopePoint]  # up the bubble curve and down the dew curve
    critical: Phases
    open_at: list[float]  # the temperatures at which no curve bounds it from above


def _crossings(system: System, T: float, s: float) -> _Crossings:
    if abs(s) == PURE:
        boiling = saturation(system, LN_T, log(T), s)[0]
        return _Crossings(boiling, Phases(), boiling, Phases())
    section = map_section(system, LN_T, log(T), True)
    found = (at for side in (LIQUID, VAPOR) for at in boundaries(section, s, side).first)
    return _Crossings(*(at if at.p < log(HIGHEST_P) else Phases() for at in found))


def _isotherms(system: System, s: float, T_min: float) -> dict[float, _Crossings]:
    """Crossings by rising T, refined wherever a curve bends, ends or meets a third phase."""
    hottest = [point.t for line in critical_lines(system) for point in line.points]
    T_max = 1.01 * exp(
        max([*hottest, pseudocritical(system, 0.0).t, pseudocritical(system, 1.0).t])
    )
    found = {T: _crossings(system, T, s) for T in np.linspace(T_min, T_max, 40).tolist()}
    P_scale = max((exp(at.p) for row in found.values() for at in row if not at.failed), default=1.0)
    pending = list(pairwise(found)) if T_min < T_max else []
    while pending and len(found) < _MOST_ISOTHERMS:
        low, high = pending.pop(0)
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
    return {T: found[T] for T in sorted(found) if T_min <= T}


def envelope(system: System, x: float, T_min: float) -> Envelope:
    isotherms, critical = _isotherms(system, logit(x), T_min), critical_point(system, x)[0]
    if not critical.t > log(T_min):
        critical = Phases()
    points: list[EnvelopePoint] = []

    def add(curve: list[Phases], side: int) -> None:
        for before, state in pairwise([Phases(), *curve]):
            if not state.failed:
                last = points[-1] if points else EnvelopePoint(state, side, 0)
                near = abs(state.t - last.state.t) < 2e-3 and abs(state.p - last.state.p) < 0.05
                points.append(
                    EnvelopePoint(state, side, last.branch + (before.failed and not near))
                )

    warming = list(isotherms.values())
    cooling = warming[::-1]
    add([row.bubble for row in warming], LIQUID)
    add([row.retrograde_bubble for row in cooling], LIQUID)
    add([two_phases(critical.p, critical.t, critical.a, critical.a)], LIQUID)
    add([row.retrograde_dew for row in warming], VAPOR)
    add([row.dew for row in cooling], VAPOR)
    # Right beside the critical point a crossing may be too fine to resolve, which leaves no hole.
    open_at = [
        T for T, row in isotherms.items() if row.is_open and not abs(T - exp(critical.t)) < 0.1
    ]
    return Envelope(points, critical, open_at)
