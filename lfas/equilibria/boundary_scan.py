"""Bubble and dew points of more than two components."""

from typing import Any

from lfas.equilibria.bubble_dew import direct_boundary
from lfas.kernels.system import System
from lfas.numerics.phases import Phases
from lfas.status import UNSOLVED, unless_nan


def boundary(
    system: System, specified: int, value: Any, x: Any, side: int, stable: bool, retrograde: bool
) -> tuple[Phases, Any]:
    if retrograde:
        value = value * float("nan")
    found = direct_boundary(system, specified, value, x, side, stable)
    return found, unless_nan(found.p, UNSOLVED)
