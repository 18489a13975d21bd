"""Special points: bubble and dew points, azeotropes, three phases and critical solution points.

Each function returns Phases and a status. Two phases come as liquid and vapour, and three as two
liquids by rising x1 and the vapour. `value` is the ln T or ln P that is `specified`.
"""

from collections.abc import Callable
from math import exp, isnan
from typing import Any

import numpy as np

from lfas import status as codes
from lfas.equilibria.binary.section import Section, map_two_liquids, shared_section
from lfas.equilibria.bubble_dew import quick_boundary
from lfas.equilibria.coexistence import is_retrograde
from lfas.equilibria.saturation import saturation
from lfas.equilibria.tracing.curves import ON_TARGET
from lfas.kernels.system import System
from lfas.numerics.newton import LN_T, S_A, S_B, Phases, two_phases
from lfas.properties.density import LIQUID
from lfas.properties.gibbs import PURE, logit
from lfas.properties.pseudocritical import is_second_liquid, pseudocritical

Answer = tuple[Phases, Any]
_COLD_START = Phases()


def each(solve: Callable[..., Answer], *arguments: Any) -> Answer:
    """Apply a solver of single points to arguments that may be arrays."""
    if np.ndarray not in map(type, arguments):
        return solve(*arguments)
    grid = np.broadcast(*arguments)
    answers = [solve(*map(float, point)) for point in grid]
    columns = np.array([phases for phases, _ in answers]).reshape(-1, 8).T
    status = np.array([status for _, status in answers], dtype=np.int8)
    return Phases(*columns.reshape(8, *grid.shape)), status.reshape(grid.shape)


def boundary(
    system: System,
    specified: int,
    value: Any,
    x: Any,
    side: int,
    stable: bool = True,
    retrograde: bool = False,
    start: Phases = _COLD_START,
) -> Answer:
    """Bubble points of a LIQUID or dew points of a VAPOR; `start` may be an earlier answer."""

    def from_section(value: float, x: float) -> Answer:
        return _boundary_on_section(system, specified, value, x, side, stable, retrograde)

    if retrograde:
        return each(from_section, value, x)
    phases = quick_boundary(system, specified, value, x, side, stable, start)
    if type(phases.p) is float:
        return from_section(value, x) if phases.failed else (phases, codes.OK)
    missed = np.isnan(phases.p)
    status = np.zeros(missed.shape, np.int8)
    if missed.any():
        values, xs = (np.broadcast_to(a, missed.shape)[missed] for a in (value, x))
        order = np.argsort(values)  # points of one section follow each other
        found, reasons = each(from_section, values[order], xs[order])
        for column, part in zip((*phases, status), (*found, reasons), strict=True):
            column[missed] = np.asarray(part)[np.argsort(order)]
    return phases, status


def _swapped(pair: Phases) -> Phases:
    return two_phases(pair.p, pair.t, pair.b, pair.a)


def _liquid_first(pair: Phases) -> Phases:
    return pair if pair.ua > pair.ub else _swapped(pair)


def _has_vapor(system: System, state: Phases) -> bool:
    return not is_second_liquid(system, state.t, state.c if state.number == 3 else state.b)


def _nothing(section: Section, reason: int) -> Answer:
    return Phases(), section.status or reason


def boundary_candidates(section: Section, s: float, side: int) -> tuple[Phases, Phases, bool]:
    """Return the normal and the retrograde point, or NaN, and whether one may have been missed."""
    system, specified = section.system, section.specified
    ties = [  # with the bulk first
        tie if index == S_A else _swapped(tie)
        for region in section.regions
        for index in (S_A, S_B)
        for tie in region.crossings(index, s)
    ]
    normal: list[Phases] = []
    reverse: list[Phases] = []
    for tie in ties:
        if side * (tie.ua - tie.ub) > 0 and _has_vapor(system, _liquid_first(tie)):
            (reverse if is_retrograde(system, tie, specified) else normal).append(
                _liquid_first(tie)
            )
    if side == LIQUID:
        normal += [t for t in section.triples if t.sa <= s <= t.sb and _has_vapor(system, t)]

    def first_met(found: list[Phases]) -> Phases:
        return max(
            found, key=lambda at: side * (at.p if specified == LN_T else -at.t), default=Phases()
        )

    return first_met(normal), first_met(reverse), any(tie.failed for tie in ties)


def _boundary_on_section(
    system: System,
    specified: int,
    value: float,
    x: float,
    side: int,
    stable: bool,
    retrograde: bool,
) -> Answer:
    if isnan(value + x):
        return Phases(), codes.MISSING_INPUT
    s = logit(x)
    if abs(s) == PURE and retrograde:
        return Phases(), codes.NO_RETROGRADE_POINT
    if abs(s) == PURE:
        return saturation(system, specified, value, s)
    section = shared_section(system, specified, value, stable)
    normal, reverse, in_doubt = boundary_candidates(section, s, side)
    found = reverse if retrograde or (normal.failed and not in_doubt) else normal
    if not found.failed:
        return found, codes.OK
    if in_doubt:
        return found, codes.TOO_NEAR_CRITICAL
    if not normal.failed:
        return _nothing(section, codes.NO_RETROGRADE_POINT)
    return _nothing(section, codes.NO_BUBBLE_POINT if side == LIQUID else codes.NO_DEW_POINT)


def azeotropes(section: Section) -> list[Phases]:
    """Every tie line whose vapour has the composition of its liquid, or of its two liquids."""
    found = [triple for triple in section.triples if triple.sa < triple.sc < triple.sb]
    for region in section.regions:
        gaps = region.table[:, S_A] - region.table[:, S_B]
        for i in np.flatnonzero(gaps[:-1] * gaps[1:] < 0):
            point = region.root(region.points[i], region.points[i + 1], lambda at: at.sa - at.sb)
            if abs(point.sa - point.sb) < ON_TARGET:
                found.append(_liquid_first(point._replace(sb=point.sa)))
    return [point for point in found if _has_vapor(section.system, point)]


def azeotrope(system: System, specified: int, value: float, stable: bool) -> Answer:
    if isnan(value):
        return Phases(), codes.MISSING_INPUT
    section = shared_section(system, specified, value, stable)
    found = azeotropes(section)
    return (found[0], codes.OK) if found else _nothing(section, codes.NO_AZEOTROPE)


def three_phases(system: System, specified: int, value: float) -> Answer:
    if isnan(value):
        return Phases(), codes.MISSING_INPUT
    section = shared_section(system, specified, value, True)
    found = [triple for triple in section.triples if _has_vapor(system, triple)]
    return (found[0], codes.OK) if found else _nothing(section, codes.NO_THREE_PHASES)


def upper_critical_solution_point(system: System, P: float, stable: bool) -> Answer:
    """The first point at which two liquids merge on warming.

    A superheated liquid may split once more, in a small loop beside its spinodal.
    """
    if isnan(P):
        return Phases(), codes.MISSING_INPUT
    T_min = 0.3 * exp(min(pseudocritical(system, x).t for x in (0.0, 1.0)))
    section = map_two_liquids(system, P, T_min, stable)
    ends = [
        end
        for region in section.regions
        for end, beside in (region.points[:2], region.points[:-3:-1])
        if end.a == end.b and end.t > beside.t - 1e-9 and is_second_liquid(system, end.t, end.a)
    ]
    if not ends:
        return Phases(), codes.NO_SOLUTION_POINT
    return Phases(*min(ends, key=lambda end: end.t)[:4]), codes.OK
