"""Whether a pure solid would form in a liquid of any number of components."""

from collections.abc import Mapping
from math import inf, log
from typing import Any

import numpy as np

from lfas.equilibria.flash import liquid_split
from lfas.kernels.language import Fractions, Vector
from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import System
from lfas.models.solid import Solid
from lfas.numerics.composition import ratios_of
from lfas.numerics.phases import Phase, Phases, one_phase
from lfas.properties.density import LIQUID, density_root
from lfas.properties.gibbs import gibbs

_SATURATED = 1e-6  # a supersaturation up to this is rounding


@pointwise
def _potentials(system: System, state: Phases) -> Vector:
    return gibbs(system, state.p, state.t, state.a).plane


@pointwise
def _melt(system: System, T: float, P: float, x: Fractions) -> tuple[float, float]:
    u, volume = density_root(system, T, P, x, LIQUID)
    return gibbs(system, log(P), log(T), Phase(u, ratios_of(x))).g, volume


def melt(system: System, component: int, T: Any, P: Any) -> tuple[Any, Any]:
    """Return ln(f/Pa) and the molar volume of a pure liquid."""
    return _melt(
        system, T, P, np.eye(system.count)[component] if system.count > 2 else 1.0 - component
    )


@pointwise
def settled_liquid(system: System, T: float, P: float, x: Fractions) -> Phases:
    """The liquid, or the liquids that it splits into."""
    liquids = liquid_split(system, T, P, x)
    if not liquids.failed:
        return liquids
    return one_phase(log(P), log(T), Phase(density_root(system, T, P, x, LIQUID)[0], ratios_of(x)))


def supersaturation(system: System, solid: Solid, component: int, state: Phases) -> Any:
    """ln of the fluid's fugacity over the solid's; the solid forms where it is positive."""
    fluid = _potentials(system, state)[component]
    return fluid - solid.ln_fugacity(np.exp(state.t), np.exp(state.p))


def freezes(system: System, solid: Solid, component: int, state: Phases) -> Any:
    """Whether the solid would form in these stable fluid phases."""
    cold = np.exp(state.t) < solid.hottest(np.exp(state.p))
    return cold & (supersaturation(system, solid, component, state) > _SATURATED)


def liquid_freezes(system: System, solids: Mapping[int, Solid], T: Any, P: Any, x: Any) -> Any:
    """Whether any of these components' solids would form, once the liquid has split if it does."""
    coldest = np.fmin.reduce(T, None, float, initial=inf)
    highest = np.fmax.reduce(P, None, float, initial=0.0)
    possible = {at: solid for at, solid in solids.items() if solid.hottest(highest) > coldest}
    if not possible:
        return False
    state = settled_liquid(system, T, P, x)
    return np.any([freezes(system, solid, at, state) for at, solid in possible.items()], axis=0)
