"""The whole phase diagram at one temperature or at one pressure.

Each two-phase region is a curve of tie lines. It ends on a pure component, on a critical point,
on a three-phase line, or at the edge of the range. Three regions meet on a three-phase line. So
starting from the pure components and the critical points, and branching at each three-phase
line, reaches every region that has a vapour in it.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from math import copysign, isnan, log
from typing import NamedTuple

import numpy as np

from lfas.equilibria.binary.critical_lines import critical_lines
from lfas.equilibria.binary.lle import two_liquids
from lfas.equilibria.coexistence import coexist
from lfas.equilibria.saturation import saturation
from lfas.equilibria.stability import is_stable
from lfas.equilibria.tracing.continuation import tangent_at
from lfas.equilibria.tracing.curves import Curve, trace
from lfas.equilibria.tracing.three_phase_point import third_phase_rise
from lfas.equilibria.tracing.walk import NEARLY_PURE
from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import System
from lfas.numerics.composition import PURE
from lfas.numerics.phases import (
    LN_P,
    LN_T,
    S_A,
    S_B,
    U_A,
    Phase,
    Phases,
    distance,
    swapped,
    two_phases,
)
from lfas.properties.criticality import hessian, lowest_mode
from lfas.properties.gibbs import gibbs
from lfas.properties.pseudocritical import pseudocritical
from lfas.status import OK, SUPERCRITICAL, UNSOLVED

_SAME = 1e-4  # in any variable: two ends this close are one


def free_of(specified: int) -> int:
    return LN_P if specified == LN_T else LN_T


class _Seed(NamedTuple):
    origin: Phases  # the end of a region
    start: Phases  # a point at or near it, from which to trace
    by: int
    sign: float


def _same(one: Phases, other: Phases) -> bool:
    if (apart := abs(one.p - other.p) + abs(one.t - other.t)) > _SAME:
        return False
    straight = max(distance(one.a, other.a), distance(one.b, other.b))
    crossed = max(distance(one.a, other.b), distance(one.b, other.a))
    return apart + min(straight, crossed) < _SAME


@pointwise
def beside_critical_point(system: System, point: Phases) -> tuple[Phases, int]:
    """Two phases a little apart along the lowest mode, and the variable that parts them most."""
    H = hessian(gibbs(system, point.p, point.t, point.a))
    mode = lowest_mode(H)
    size = copysign(0.01, mode.du) / max(abs(mode.du), 4 * abs(mode.ds * H.dx_ds))
    a = Phase(point.ua + size * mode.du, point.sa + size * mode.ds)
    b = Phase(point.ua - size * mode.du, point.sa - size * mode.ds)
    return two_phases(point.p, point.t, a, b), U_A if abs(mode.du) > abs(mode.ds) / 2 else S_A


@dataclass
class Section:
    """The regions at the `value` of ln T or ln P. Unless `stable`, no liquid is split."""

    system: System
    specified: int
    value: float
    stable: bool
    regions: list[Curve] = field(default_factory=list)
    triples: list[Phases] = field(default_factory=list)
    status: int = OK  # else why a region may be lacking, so that a missing answer proves nothing

    def _is_known(self, end: Phases) -> bool:
        return any(_same(end, region.points[i]) for region in self.regions for i in (0, -1))

    def explore(self, seed: _Seed) -> None:
        """Trace the seed's region, unless it is known, and all regions that join it."""
        if self._is_known(seed.origin):
            return
        region = self._trace(seed.start, seed.by, seed.sign)
        if seed.origin != seed.start:
            region.points.insert(0, seed.origin)
            region.tangents.insert(0, region.tangents[0])
        self.regions.append(region)
        self._branch(region.triple)

    def explore_liquids(self, pair: Phases) -> None:
        """Add the region that holds these two liquids, unless it is known."""
        free = free_of(self.specified)
        if any(_same(pair, tie) for r in self.regions for tie in r.crossings(free, pair[free])):
            return
        down, up = self._trace(pair, free, -1.0), self._trace(pair, free, 1.0)
        up.points[:0] = down.points[:0:-1]
        up.tangents[:0] = [Phases(*(-np.array(tangent))) for tangent in down.tangents[:0:-1]]
        self.regions.append(up)
        self._branch(down.triple)
        self._branch(up.triple)

    def _trace(self, start: Phases, by: int, sign: float) -> Curve:
        tangent = tangent_at(self.system, start, by, sign, self.specified)
        region = trace(self.system, start, tangent, self.specified, self.stable)
        if region.ending == "pure":
            end = copysign(PURE, region.points[-1].sa)
            pure, status = saturation(self.system, self.specified, self.value, end)
            if status == OK:
                flipped = region.points[-1].ua < region.points[-1].ub
                region.add(swapped(pure) if flipped else pure)
        if region.ending in ("lost", "unstable"):
            self.status = UNSOLVED
        return region

    def _branch(self, triple: Phases) -> None:
        if triple.failed or any(np.allclose(triple, known, 0, _SAME) for known in self.triples):
            return
        self.triples.append(triple)
        p, t, a, b, c = triple.p, triple.t, triple.a, triple.b, triple.c
        for one, other, absent in ((a, c, b), (b, c, a), (a, b, c)):
            rise = third_phase_rise(
                self.system, Phases(p, t, *one, *other, *absent), self.specified
            )
            pair = two_phases(p, t, one, other)
            self.explore(_Seed(pair, pair, free_of(self.specified), rise))

    def pure_seeds(self) -> Iterator[_Seed]:
        for end in (-PURE, PURE):
            pure, status = saturation(self.system, self.specified, self.value, end)
            if status == OK and self._is_known(pure):
                continue
            if status == OK and (seed := self._off_pure(pure, end)):
                yield seed
            elif status != SUPERCRITICAL:
                self.status = status or UNSOLVED

    def _off_pure(self, pure: Phases, end: float) -> _Seed | None:
        """Add a trace of the other component, so little that no second liquid forms yet."""
        by = S_A if abs(pure.sa) < abs(pure.sb) else S_B
        for dilution in (1, 2, 4, 8):
            shift = copysign(dilution * NEARLY_PURE, end) - pure[by]
            guess = pure._replace(sa=pure.sa + shift, sb=pure.sb + shift)
            start = coexist(self.system, guess, self.specified, by)
            if self._admits(start):
                return _Seed(pure, start, by, -end)
        return None

    def critical_seeds(self) -> Iterator[_Seed]:
        if self.value < min(pseudocritical(self.system, x)[self.specified] for x in (0.0, 1.0)):
            return  # every vapour is then joined to a pure component's
        for line in critical_lines(self.system):
            for point in line.crossings(self.specified, self.value):
                guess, by = beside_critical_point(self.system, point)
                start = coexist(self.system, guess, self.specified, by)
                if self._admits(start):
                    origin = two_phases(point.p, point.t, point.a, point.a)
                    yield _Seed(origin, start, by, start[by] - point[by])

    def _admits(self, pair: Phases) -> bool:
        return not pair.failed and (not self.stable or is_stable(self.system, pair, False))


def map_section(system: System, specified: int, value: float, stable: bool) -> Section:
    """Return every region that holds a vapour, and every region joined to one."""
    mapped = Section(system, specified, value, stable)
    if not isnan(value):
        for seeds in (mapped.pure_seeds(), mapped.critical_seeds()):
            for seed in seeds:
                mapped.explore(seed)
    return mapped


# For callers that only read it: the points of one array often share a temperature.
shared_section = lru_cache(maxsize=64)(map_section)


def explore_gaps(section: Section, given: float, limit: float) -> None:
    """Add the miscibility gaps met in steps of 2 K above a T `limit`, or of 10 % below a P one."""
    system, stable = section.system, section.stable
    if section.specified == LN_T:
        pairs, status = two_liquids(system, given, limit * 0.9 ** np.arange(100), stable)
    else:
        hottest = np.exp(max(pseudocritical(system, x).t for x in (0.0, 1.0)))
        pairs, status = two_liquids(system, np.arange(limit, hottest, 2.0), given, stable)
    found = np.flatnonzero(status == OK)
    for run in np.split(found, np.flatnonzero(np.diff(found) > 1) + 1) if found.size else ():
        section.explore_liquids(Phases(*(float(column[run[len(run) // 2]]) for column in pairs)))


def map_two_liquids(system: System, P: float, T_min: float, stable: bool) -> Section:
    """Return every miscibility gap at a pressure that spans more than 2 K above T_min."""
    mapped = Section(system, LN_P, log(P), stable)
    explore_gaps(mapped, P, T_min)
    return mapped
