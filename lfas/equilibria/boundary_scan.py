"""Bubble and dew points of more than two components, where the direct way is not enough.

The feed is flashed all along the free P or T. Steps are divided where its state changes, and where
the incipient phase's TPD or the feed's curvature dips towards 0, since a narrow region may hide
there. Newton's method then polishes each change of state.
"""

from math import inf, isnan, log, nan
from typing import Any, NamedTuple

import numpy as np

from lfas import status as codes
from lfas.equilibria.bubble_dew import direct_boundary, with_two_liquids
from lfas.equilibria.coexistence import coexist, is_retrograde
from lfas.equilibria.flash import STATES, equilibrium
from lfas.equilibria.incipient import Boundary, incipient_trial
from lfas.equilibria.saturation import LOWEST_LN_P, conditions, free_value, saturation
from lfas.equilibria.stability import is_stable
from lfas.kernels.kernel import Floats
from lfas.kernels.language import Ratios
from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import System
from lfas.numerics.composition import PURE
from lfas.numerics.phases import LN_T, S_A, Phase, Phases, distance, failure, swapped, two_phases
from lfas.properties.curvature import least_curvature
from lfas.properties.density import LIQUID, STABLE, phase_at
from lfas.properties.gibbs import gibbs
from lfas.properties.pseudocritical import is_second_liquid, pseudocritical

_LN_P = np.r_[
    np.linspace(LOWEST_LN_P, log(1e5), 24, endpoint=False), np.log(np.geomspace(1e5, 1e9, 56))
]
_CRUSHING = log(1e8)  # only a region that begins below this pressure is followed beyond it
_COLDEST, _COLD_GAS, _HOTTEST = 0.25, 0.6, 1.5  # of the feed's, least and highest critical T
_STEP_IN_LN_T = 0.02
_PARTS, _MOST_ROUNDS, _MOST_POINTS = 4, 14, 3000
_FINEST = 1e-7  # of a step in the free variable
_NEAR = 1e-4  # in the free variable: a polished point must lie this near its step
_SHALLOW = 3.0  # a dip is left alone if it lies this many times its depth above 0
_ANOTHER_PHASE, _NEAR_CRITICAL = 0.03, 0.3  # distances between phases


class Scanned(NamedTuple):
    """A boundary, as liquid and vapour or as two liquids and vapour; or NaN, and the reason."""

    free: float
    phases: Phases
    retrograde: bool = False
    status: int = codes.OK


def boundary(
    system: System, specified: int, value: Any, x: Floats, side: int, stable: bool, retrograde: bool
) -> tuple[Phases, Any]:
    """Bubble points of a LIQUID or dew points of a VAPOR, as `binary.points.boundary` has them."""
    found: Any = direct_boundary(
        system, specified, nan * value if retrograde else value, x, side, stable
    )
    if type(found.p) is float:
        if found.failed:
            return first_boundary(system, specified, value, x, side, stable, retrograde)
        return found, codes.OK
    status = np.zeros(found.p.shape, np.int8)
    values, *fractions = (np.broadcast_to(given, status.shape) for given in (value, *x))
    for at in map(tuple, np.argwhere(np.isnan(found.p))):
        feed = np.array([share[at] for share in fractions])
        point, status[at] = first_boundary(
            system, specified, float(values[at]), feed, side, stable, retrograde
        )
        for whole, part in zip(found, point, strict=True):
            whole[(..., *at)] = part
    return found, status


def first_boundary(
    system: System,
    specified: int,
    value: float,
    x: Floats,
    side: int,
    stable: bool,
    retrograde: bool,
) -> tuple[Phases, int]:
    """The first normal point from the bulk's side, or else the first retrograde one."""
    ln_x = np.maximum(np.log(np.maximum(x, 1e-300)), -PURE)
    s = ln_x[:-1] - ln_x[-1]
    if isnan(value + x.sum()):
        return failure(s), codes.MISSING_INPUT
    if np.count_nonzero(x) == 1:
        if retrograde:
            return failure(s), codes.NO_RETROGRADE_POINT
        return saturation(system, specified, value, s)
    scan = _Scan(system, Boundary(specified, value, s, side), x, stable)
    every = sorted(scan.boundaries(), key=lambda point: -side * point.free)
    counted = [point for point in every if point.status != codes.ONLY_A_SECOND_LIQUID]
    # A point that is in doubt may be of either kind.
    normal, reverse = ([p for p in counted if p.status or p.retrograde == k] for k in (False, True))
    if wanted := reverse if retrograde else normal or reverse:
        return wanted[0].phases, wanted[0].status
    if normal or every:
        return failure(s), codes.NO_RETROGRADE_POINT if normal else codes.ONLY_A_SECOND_LIQUID
    return failure(s), scan.why_none()


@pointwise
def _bulk(system: System, p: float, t: float, s: Ratios, side: int) -> Phase:
    """Near a critical point, the phase that boils may be thinner than pseudocritical."""
    own = phase_at(system, p, t, s, side)
    return phase_at(system, p, t, s, STABLE) if isnan(own.u) else own


@pointwise
def _probe(system: System, free: float, asked: Boundary) -> tuple[Phases, float, float]:
    """The bulk with its incipient phase, that phase's TPD, and the bulk's curvature."""
    p, t = conditions(asked.specified, asked.value, free)
    bulk = _bulk(system, p, t, asked.s, asked.side)
    G = gibbs(system, p, t, bulk)
    trial, _ = incipient_trial(system, p, t, G, asked)
    # A thin gas is its own incipient vapour, with a TPD that is all rounding.
    tpd = trial.tpd if abs(bulk.u - trial.phase.u) > _ANOTHER_PHASE else inf
    return two_phases(p, t, bulk, trial.phase), tpd, least_curvature(G)


def _dips(values: Floats) -> Any:
    """Which steps lie beside a minimum of a value's size that may reach 0 between the points."""
    size = np.abs(values)
    before, here, after = size[:-2], size[1:-1], size[2:]
    lowest = (
        (here < before) & (here <= after) & (here < _SHALLOW * (np.maximum(before, after) - here))
    )
    return np.r_[lowest, False] | np.r_[False, lowest]


class _Scan:
    """One feed's states along the free variable, which rises towards the denser phase."""

    def __init__(self, system: System, asked: Boundary, x: Floats, stable: bool) -> None:
        self.system, self.asked, self.x, self.stable = system, asked, x, stable
        self.free, self.kind, self.tpd = self._refined()

    def _grid(self) -> Floats:
        if self.asked.specified == LN_T:
            crushed = _LN_P[_LN_P > _CRUSHING]
            whole = np.isin(self._flashed(crushed)[1], [STATES.index("L"), STATES.index("V")])
            return _LN_P[crushed[whole].min(initial=inf) >= _LN_P]
        pure = pseudocritical(self.system, np.eye(len(self.x))[:, self.x > 0]).t
        coldest = pseudocritical(self.system, self.x).t + log(_COLDEST)
        coldest = min(coldest, pure.min() + log(_COLD_GAS))
        return np.arange(-pure.max() - log(_HOTTEST), -coldest, _STEP_IN_LN_T)

    def _flashed(self, free: Any) -> tuple[Any, Any]:
        p, t = conditions(self.asked.specified, self.asked.value, free)
        return equilibrium(self.system, np.exp(t), np.exp(p), self.x)

    def _refined(self) -> tuple[Floats, Any, Floats]:
        """Return the points that the flash could answer, each with its state and its TPD."""
        table, new = np.empty((4, 0)), self._grid()
        for _ in range(_MOST_ROUNDS):
            rows = np.array([new, self._flashed(new)[1], *_probe(self.system, new, self.asked)[1:]])
            table = np.hstack([table, rows[:, rows[1] > 0]])
            free, kind, tpd, curvature = table = table[:, np.argsort(table[0])]
            if not 2 < len(free) < _MOST_POINTS:
                break
            with np.errstate(invalid="ignore"):
                split = (np.diff(kind) != 0) | np.diff(tpd < 0) | _dips(tpd) | _dips(curvature)
            steps = np.flatnonzero(split & (np.diff(free) > _FINEST))
            if not steps.size:
                break
            shares = np.arange(1, _PARTS)[:, None] / _PARTS
            new = (free[steps] + shares * np.diff(free)[steps]).ravel()
        return table[0], table[1].astype(int), table[2]

    def boundaries(self) -> list[Scanned]:
        found: list[Scanned | None] = []
        for i in np.flatnonzero((np.diff(self.kind) != 0) | np.diff(self.tpd < 0)).tolist():
            ends = sorted((len(STATES[self.kind[k]]), STATES[self.kind[k]], k) for k in (i, i + 1))
            (few, _, _), (many, _, inside) = ends
            step = self.free[i], self.free[i + 1]
            with_vapor = [k for _, state, k in ends if "V" in state]
            if few == 1 and many == 2:
                found.append(self._from_flash(self.free[inside], step))
            elif few > 1 and len(with_vapor) == 1 and self.stable and self.asked.side == LIQUID:
                found.append(self._of_split_liquid(with_vapor[0], 2 * i + 1 - with_vapor[0], step))
            elif few == 1 or not self.stable:
                # The region is too narrow for the flash, as at an azeotrope, or is metastable.
                start = _probe(self.system, self.free[i + (self.tpd[i] >= 0)], self.asked)[0]
                pair = self._polished(start, step)
                point = None if pair.failed else self._classified(pair)
                if not point and many == 3 and self.stable and with_vapor:
                    point = self._doubt(step, codes.UNSOLVED)
                found.append(point)
        return [point for point in found if point]

    def _doubt(self, step: tuple[float, float], reason: int) -> Scanned:
        return Scanned(step[0], failure(self.asked.s), status=reason)

    def _polished(self, start: Phases, step: tuple[float, float]) -> Phases:
        pair = coexist(self.system, start._replace(sa=self.asked.s), self.asked.specified, S_A)
        near = step[0] - _NEAR < free_value(pair, self.asked.specified) < step[1] + _NEAR
        holds = near and (not self.stable or is_stable(self.system, pair, False))
        return pair if holds else failure(self.asked.s)

    def _classified(self, pair: Phases) -> Scanned | None:
        """What a bulk and its incipient phase mean for the question."""
        specified, _, s, side = self.asked
        if side * (pair.ua - pair.ub) <= 0:
            return None
        ordered, free = pair if side == LIQUID else swapped(pair), free_value(pair, specified)
        if not is_second_liquid(self.system, pair.t, ordered.b):
            return Scanned(free, ordered, is_retrograde(self.system, pair, specified))
        if side == LIQUID:
            return Scanned(free, failure(s), status=codes.ONLY_A_SECOND_LIQUID)
        return None

    def _from_flash(self, inside: float, step: tuple[float, float]) -> Scanned | None:
        """Just inside a region of two phases, the feed is nearly all in one of them."""
        split, kind = self._flashed(inside)
        start = split.phases if split.amounts[0] > 0.5 else swapped(split.phases)
        for guess in start, swapped(start):
            if not (pair := self._polished(guess, step)).failed:
                return self._classified(pair)
        if "V" not in STATES[kind]:
            return None
        if distance(start.a, start.b) < _NEAR_CRITICAL:
            return self._doubt(step, codes.TOO_NEAR_CRITICAL)
        ours = self.asked.side * (start.ua - start.ub) > 0
        return self._doubt(step, codes.UNSOLVED) if ours else None

    def _of_split_liquid(
        self, boiling: int, liquid: int, step: tuple[float, float]
    ) -> Scanned | None:
        """A step between liquids alone and a state with a vapour."""
        (hot, _), (cold, kind) = self._flashed(self.free[boiling]), self._flashed(self.free[liquid])
        vapor = hot.phases.phase(hot.phases.number - 1)
        liquids = (cold.phases.phase(k) for k in range(cold.phases.number))
        if min(distance(vapor, phase) for phase in liquids) < _ANOTHER_PHASE:
            return None  # a liquid has thinned until it counts as a vapour
        if STATES[kind] == "LLL":
            return self._doubt(step, codes.TOO_MANY_PHASES)
        p, t = cold.phases.p, cold.phases.t
        start = two_phases(p, t, _bulk(self.system, p, t, self.asked.s, LIQUID), vapor)
        triple = with_two_liquids(self.system, self.asked.specified, start)
        free = free_value(triple, self.asked.specified)
        if step[0] - _NEAR < free < step[1] + _NEAR:
            return Scanned(free, triple, retrograde=boiling > liquid and hot.phases.number == 3)
        return self._doubt(step, codes.UNSOLVED)

    def why_none(self) -> int:
        states = [STATES[kind] for kind in self.kind]
        if not states:
            return codes.UNSOLVED
        too_dense = "V" not in states[0] if self.asked.side == LIQUID else states[0] != "V"
        if too_dense and self.asked.specified == LN_T:
            return codes.TOO_COLD
        if self.asked.side != LIQUID:
            return codes.NO_DEW_POINT
        undissolved = "LV" in states and len(states[-1]) > 1 and "L" not in states
        return codes.NEVER_DISSOLVES if undissolved else codes.NO_BUBBLE_POINT
