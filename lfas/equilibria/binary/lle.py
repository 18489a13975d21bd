"""Finding a miscibility gap without being told where it is."""

from math import inf, isnan, log

from lfas.equilibria.flash import are_two_liquids, stable_state
from lfas.equilibria.stability import is_stable
from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import System
from lfas.numerics.newton import Phases
from lfas.properties.density import LIQUID, phase_at
from lfas.properties.gibbs import gibbs
from lfas.status import (
    LIQUIDS_BOIL,
    MISCIBLE,
    MISSING_INPUT,
    NEITHER_LIQUID_NOR_VAPOR,
    NO_LIQUID,
    OK,
    TOO_NEAR_CRITICAL,
)

_NODES, _SPACING = 47, 0.4  # in s, so x1 runs from 1e-4 to 1 − 1e-4
_GOLDEN = 0.3819660112501051


def _curvature(system: System, p: float, t: float, s: float) -> float:
    curvature = gibbs(system, p, t, phase_at(system, p, t, s, LIQUID)).curvature
    return inf if isnan(curvature) else curvature


def _softest_near(
    system: System, p: float, t: float, s: float, least: float
) -> tuple[float, float]:
    """Close in on a dip of the curvature by golden section, until it is negative."""
    low, high = s - _SPACING, s + _SPACING
    for _ in range(20):
        if not 0 < least < 0.2:
            break
        probe = s + _GOLDEN * (high - s if high - s > s - low else low - s)
        value = _curvature(system, p, t, probe)
        if value < least:
            s, probe, least = probe, s, value
        low, high = (probe, high) if probe < s else (low, probe)
    return s, least


@pointwise
def two_liquids(system: System, T: float, P: float, stable: bool) -> tuple[Phases, int]:
    """Return the two liquids, lower x1 first. Every gap holds a dip where G(x) curves downward."""
    if isnan(T + P):
        return Phases(), MISSING_INPUT
    p, t, status = log(P), log(T), NO_LIQUID
    before = here = inf
    for node in range(_NODES + 1):
        s = (node - (_NODES - 1) / 2) * _SPACING
        after = _curvature(system, p, t, s) if node < _NODES else inf
        if here < before and here <= after:
            status = MISCIBLE if status == NO_LIQUID else status
            dip, least = _softest_near(system, p, t, s - _SPACING, here)
            if least < 0:
                pair = stable_state(system, p, t, phase_at(system, p, t, dip, LIQUID), True)
                if pair.number == 2 and are_two_liquids(system, pair):
                    if not stable or is_stable(system, pair, False):
                        return pair, OK
                    status = LIQUIDS_BOIL
                elif pair.number == 2:
                    status = NEITHER_LIQUID_NOR_VAPOR
                elif max(before, after) < inf and least > -1e-3:
                    status = TOO_NEAR_CRITICAL  # a true dip, too shallow to resolve
        before, here = here, after
    return Phases(), status
