"""Finding a miscibility gap without being told where it is."""

from math import inf, isnan, log

from lfas.equilibria.flash import are_liquids, stable_split
from lfas.equilibria.stability import is_stable
from lfas.kernels.language import compiled
from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import System
from lfas.numerics.brackets import golden_section
from lfas.numerics.phases import Phases
from lfas.properties.criticality import hessian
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
    UNSOLVED,
)

_NODES, _SPACING = 47, 0.4  # in s, so x1 runs from 1e-4 to 1 − 1e-4
_SHALLOW = 0.2  # a dip of the curvature that stays above this on the grid has no gap in it
_UNRESOLVED = -1e-3  # a curvature; the gap that goes with it gains too little to be found


@compiled
def _curvature(at: tuple[System, float, float], s: float) -> float:
    system, p, t = at
    curvature = hessian(gibbs(system, p, t, phase_at(system, p, t, s, LIQUID))).curvature
    return inf if isnan(curvature) else curvature


@pointwise
def two_liquids(system: System, T: float, P: float, stable: bool) -> tuple[Phases, int]:
    """Return the two liquids, lower x1 first. Every gap holds a dip where G(x) curves downward."""
    if isnan(T + P):
        return Phases(), MISSING_INPUT
    p, t, status = log(P), log(T), NO_LIQUID
    before = here = inf
    for node in range(_NODES + 1):
        s = (node - (_NODES - 1) / 2) * _SPACING
        after = _curvature((system, p, t), s) if node < _NODES else inf
        if here < before and here <= after:
            status = MISCIBLE if status == NO_LIQUID else status
            bracket, rounds = (s - 2 * _SPACING, s - _SPACING, s), 20 if here < _SHALLOW else 0
            dip, least = golden_section(_curvature, (system, p, t), bracket, here, 0.0, rounds)
            if least < 0:
                pair = stable_split(system, p, t, phase_at(system, p, t, dip, LIQUID), True).phases
                if are_liquids(system, pair):
                    if not stable or is_stable(system, pair, False):
                        return pair, OK
                    status = LIQUIDS_BOIL
                elif pair.number == 2:
                    status = NEITHER_LIQUID_NOR_VAPOR
                elif max(before, after) < inf:  # a true dip, and not the end of the liquid
                    status = TOO_NEAR_CRITICAL if least > _UNRESOLVED else UNSOLVED
        before, here = here, after
    return Phases(), status
