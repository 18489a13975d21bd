"""Special points: bubble and dew points, azeotropes, three phases and critical solution points.

Each function returns Phases and a status. Two phases come as liquid and vapour, and three as two
liquids by rising x1 and the vapour. `value` is the ln T or ln P that is `specified`.
"""

from collections.abc import Callable
from itertools import pairwise
from math import exp, isnan
from typing import Any, NamedTuple

import numpy as np

from lfas import status as codes
from lfas.equilibria.binary.section import Section, map_two_liquids, shared_section
from lfas.equilibria.bubble_dew import direct_boundary
from lfas.equilibria.coexistence import is_retrograde
from lfas.equilibria.saturation import free_value, saturation
from lfas.equilibria.tracing.continuation import MERGING
from lfas.equilibria.tracing.curves import ON_TARGET
from lfas.errors import LfasWarning, warn
from lfas.kernels.system import System
from lfas.numerics.composition import PURE, logit
from lfas.numerics.phases import LN_T, S_A, S_B, Phases, swapped
from lfas.properties.density import LIQUID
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
    phases: Any = direct_boundary(system, specified, value, x, side, stable, start)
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


def _liquid_first(pair: Phases) -> Phases:
    return pair if pair.ua > pair.ub else swapped(pair)


def _has_vapor(system: System, state: Phases) -> bool:
    return not is_second_liquid(system, state.t, state.c if state.number == 3 else state.b)


def _nothing(section: Section, reason: int) -> Answer:
    return Phases(), section.status or reason


def _tie_lines(section: Section, s: float) -> list[Phases]:
    """Those that have a phase of this composition, with that phase first; NaN if unresolved."""
    return [
        tie if index == S_A else swapped(tie)
        for region in section.regions
        for index in (S_A, S_B)
        for tie in region.crossings(index, s)
    ]


class Boundaries(NamedTuple):
    """Every bubble point of a liquid, or dew point of a vapour, as they are met from its side."""

    normal: list[Phases]
    retrograde: list[Phases]
    in_doubt: bool  # whether one may have been missed

    @property
    def first(self) -> tuple[Phases, Phases]:
        """The first normal and the first retrograde point, or NaN."""
        return next(iter(self.normal), Phases()), next(iter(self.retrograde), Phases())


def boundaries(section: Section, s: float, side: int) -> Boundaries:
    system, specified, ties = section.system, section.specified, _tie_lines(section, s)
    normal: list[Phases] = []
    reverse: list[Phases] = []
    for tie in ties:
        if side * (tie.ua - tie.ub) > 0 and _has_vapor(system, _liquid_first(tie)):
            (reverse if is_retrograde(system, tie, specified) else normal).append(
                _liquid_first(tie)
            )
    if side == LIQUID:
        normal += [t for t in section.triples if t.sa <= s <= t.sb and _has_vapor(system, t)]
    for found in (normal, reverse):
        found.sort(key=lambda at: -side * free_value(at, specified))
    return Boundaries(normal, reverse, any(tie.failed for tie in ties))


def _why_no_bubble_point(section: Section, s: float) -> int:
    """What keeps a composition from boiling, as told by the regions that lie over it."""
    for tie in _tie_lines(section, s):
        if tie.ua > tie.ub:  # it does split off a lighter phase, but that is no vapour
            return codes.ONLY_A_SECOND_LIQUID
    ends = [region.points[end] for region in section.regions for end in (0, -1)]
    closes = any(end.separation < 10 * MERGING for end in ends)
    return codes.NO_BUBBLE_POINT if closes or not ends else codes.NEVER_DISSOLVES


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
    every = boundaries(section, s, side)
    (normal, reverse), in_doubt = every.first, every.in_doubt
    found = reverse if retrograde or (normal.failed and not in_doubt) else normal
    if not found.failed:
        return found, codes.OK
    if in_doubt:
        return found, codes.TOO_NEAR_CRITICAL
    if not normal.failed:
        return _nothing(section, codes.NO_RETROGRADE_POINT)
    reason = _why_no_bubble_point(section, s) if side == LIQUID else codes.NO_DEW_POINT
    return _nothing(section, reason)


def every_boundary(
    system: System, specified: int, value: float, x: float, side: int, stable: bool
) -> tuple[list[Phases], int]:
    """All bubble or dew points by rising P or T, and why one may be lacking."""
    if isnan(value + x) or abs(logit(x)) == PURE:
        point, _ = _boundary_on_section(system, specified, value, x, side, stable, False)
        return [] if point.failed else [point], codes.OK
    section = shared_section(system, specified, value, stable)
    normal, reverse, in_doubt = boundaries(section, logit(x), side)
    found = sorted(normal + reverse, key=lambda at: at.p + at.t)
    # A point that falls on a traced one is found in the steps before and after it.
    distinct = [b for a, b in pairwise([Phases(), *found]) if not _same_point(a, b)]
    return distinct, section.status or (codes.TOO_NEAR_CRITICAL if in_doubt else codes.OK)


def _same_point(one: Phases, other: Phases) -> bool:
    return abs(one.p - other.p) + abs(one.t - other.t) < 1e-9


def azeotropes(section: Section) -> list[Phases]:
    """Every tie line whose vapour has the composition of its liquid, or of its two liquids.

    They come by rising y1.
    """
    found = [triple for triple in section.triples if triple.sa < triple.sc < triple.sb]
    for region in section.regions:
        offsets = region.table[:, S_A] - region.table[:, S_B]
        for i in np.flatnonzero(offsets[:-1] * offsets[1:] < 0):
            point = region.root(region.points[i], region.points[i + 1], lambda at: at.sa - at.sb)
            if abs(point.sa - point.sb) < ON_TARGET:
                found.append(_liquid_first(point._replace(sb=point.sa)))
    with_vapor = [point for point in found if _has_vapor(section.system, point)]
    return sorted(with_vapor, key=lambda at: at.sc if at.number == 3 else at.sb)


def azeotrope(system: System, specified: int, value: float, stable: bool) -> Answer:
    if isnan(value):
        return Phases(), codes.MISSING_INPUT
    section = shared_section(system, specified, value, stable)
    found = azeotropes(section)
    if len(found) > 1:
        where = f"{exp(value):.6g} {'K' if specified == LN_T else 'Pa'}"
        warn(
            f"There are {len(found)} azeotropes at {where}. This is the one of lowest x1; "
            "azeotropes() gives them all.",
            LfasWarning,
        )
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
