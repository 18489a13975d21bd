"""Phase diagrams, as rows of Phases."""

from dataclasses import dataclass, field
from math import exp, inf, log
from typing import NamedTuple

import numpy as np

from lfas.equilibria.binary.critical_lines import critical_lines
from lfas.equilibria.binary.lle import two_liquids
from lfas.equilibria.binary.points import azeotropes
from lfas.equilibria.binary.section import (
    Section,
    explore_gaps,
    free_of,
    map_section,
    map_two_liquids,
)
from lfas.equilibria.flash import are_liquids
from lfas.equilibria.tracing.sampling import cropped, resampled, runs
from lfas.kernels.kernel import Floats
from lfas.kernels.system import System
from lfas.numerics.phases import LN_P, LN_T, NO_VARIABLE, S_A, S_B, U_A, U_B, U_C, Phases
from lfas.status import OK

_SWAP = [LN_P, LN_T, U_B, S_B, U_A, S_A, 6, 7]
_OPEN_LN_P = log(100e6)  # a region that reaches beyond is taken never to close


@dataclass
class Diagram:
    """Curves are arrays with a row for each point."""

    vapor_liquid: list[Floats] = field(default_factory=list)  # liquid first
    liquid_liquid: list[Floats] = field(default_factory=list)  # lower x1 first
    triples: list[Phases] = field(default_factory=list)
    azeotropes: list[Phases] = field(default_factory=list)
    critical_points: list[Phases] = field(default_factory=list)
    status: int = OK  # else why a part may be lacking


def _fraction(s: Floats) -> Floats:
    return 0.5 + 0.5 * np.tanh(s / 2)


class _Stretches(NamedTuple):
    with_vapor: list[Floats]
    liquids: list[Floats]


def _by_kind(section: Section, low: float, high: float) -> _Stretches:
    """Return the stretches within limits that hold a vapour, and those that hold two liquids."""
    with_vapor, liquids = found = _Stretches([], [])
    for region in section.regions:
        for rows in cropped(region, free_of(section.specified), low, high):
            dense = are_liquids(section.system, Phases(*rows.T))
            for start, stop in runs(dense):
                part = rows[max(start - 1, 0) : stop]  # a region that changes kind stays joined
                if len(part) > 1:
                    first, second = (S_A, S_B) if dense[start] else (U_B, U_A)
                    in_order = (part[:, second] - part[:, first]).sum() > 0
                    (liquids if dense[start] else with_vapor).append(
                        part if in_order else part[:, _SWAP]
                    )
    return found


def _sampled(section: Section, stretches: list[Floats], count: int, along: int) -> list[Floats]:
    free = free_of(section.specified)

    def drawing(rows: Floats) -> Floats:
        lines = np.empty((2, len(rows), 2))
        lines[..., 0], lines[..., 1] = _fraction(rows.T[S_A:U_C:2]), np.exp(rows[:, free])
        return lines

    rising = [rows if rows[0, along] < rows[-1, along] else rows[::-1] for rows in stretches]
    rising.sort(key=lambda rows: rows[0, along])
    return resampled(section.system, section.specified, rising, drawing, count)


def _diagram(
    section: Section,
    low: float,
    high: float,
    vapor: int,
    liquid: int,
    whole: _Stretches | None = None,
) -> Diagram:
    """Crop a section, and place so many points on its curves with a vapour and without.

    `whole` has its stretches before cropping, if they are known.
    """
    free = free_of(section.specified)
    columns = [region.table[:, free] for region in section.regions]
    within = all(low <= column.min() and column.max() <= high for column in columns)
    with_vapor, liquids = whole if whole and within else _by_kind(section, low, high)
    with_vapor = with_vapor if vapor else []
    ends = [Phases(*rows[i].tolist()) for rows in with_vapor + liquids for i in (0, -1)]
    return Diagram(
        _sampled(section, with_vapor, vapor, S_A),
        _sampled(section, liquids, liquid, free),
        [triple for triple in section.triples if low <= triple[free] <= high],
        [point for point in azeotropes(section) if low <= point[free] <= high] if vapor else [],
        [end for end in ends if end.a == end.b],
        section.status,
    )


def _natural_limit(specified: int, with_vapor: list[Floats]) -> float:
    """The highest ln P, or the lowest ln T, to show: a little beyond the last vapour."""
    rows = np.vstack(with_vapor)
    if specified == LN_T:
        top = rows[:, LN_P].max()
        return top + log(1.25) if top < _OPEN_LN_P else _OPEN_LN_P - log(2)
    T = np.exp(rows[:, LN_T])
    return log(max(T.min() - max(20, np.ptp(T) / 4), T.min() / 2))


def section_diagram(
    system: System, specified: int, given: float, limit: float | None, count: int
) -> Diagram:
    """P-x-y up to a pressure `limit`, or T-x-y down to a temperature `limit`."""
    section = map_section(system, specified, log(given), True)
    # A miscibility gap that never meets the vapour is joined to no region so far.
    whole = None
    if limit is None:
        whole = _by_kind(section, -inf, inf)
        if not whole.with_vapor:
            return Diagram(status=section.status)
        edge = _natural_limit(specified, whole.with_vapor)  # so close by that a gap would reach it
        T, P = (given, exp(edge)) if specified == LN_T else (exp(edge), given)
        pair, status = two_liquids(system, T, P, True)
        if status == OK:
            section.explore_liquids(pair)
            whole = None
    else:
        edge = log(limit)
        explore_gaps(section, given, limit)
    low, high = (-inf, edge) if specified == LN_T else (edge, inf)
    diagram = _diagram(section, low, high, count, max(count // 2, 2), whole)
    for point in diagram.azeotropes:
        _pin(diagram.vapor_liquid, point)
    return diagram


def _pin(curves: list[Floats], point: Phases) -> None:
    """Move the inner point that is nearest to a homogeneous azeotrope onto it."""
    for rows in curves:
        if point.number == 2 and len(rows) > 2 and rows[0, S_A] < point.sa < rows[-1, S_A]:
            inner = rows[1:-1]
            inner[np.argmin(np.abs(inner[:, : S_B + 1] - point[: S_B + 1]).sum(axis=1))] = point


def liquid_diagram(system: System, P: float, T_min: float, count: int, stable: bool) -> Diagram:
    return _diagram(map_two_liquids(system, P, T_min, stable), log(T_min), inf, 0, count)


def critical_curves(system: System, P_max: float, count: int) -> list[Floats]:
    stretches = [
        rows for line in critical_lines(system) for rows in cropped(line, LN_P, -inf, log(P_max))
    ]

    def drawing(rows: Floats) -> Floats:
        P, T = np.exp(rows[:, [LN_P, LN_T]]).T
        return np.stack([np.column_stack([x, P]) for x in (_fraction(rows[:, S_A]), T / T_span)])

    T_span = np.ptp(np.exp(np.vstack(stretches)[:, LN_T])) if stretches else 1.0
    return resampled(system, NO_VARIABLE, stretches, drawing, count)
