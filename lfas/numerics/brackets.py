"""Searches in one variable, within a bracket."""

from collections.abc import Callable
from typing import Any

from lfas.kernels.language import compiled

_GOLDEN = 0.3819660112501051


@compiled
def within(low: float, high: float, proposal: float) -> float:
    """Return the proposal, or the middle of the bracket if it falls outside."""
    return proposal if low < proposal < high else (low + high) / 2


@compiled
def golden_section(
    function: Callable[[Any, float], float],
    context: Any,
    bracket: tuple[float, float, float],
    least: float,
    low_enough: float,
    rounds: int,
) -> tuple[float, float]:
    """Close in on a minimum of `function(context, at)`; it is `least` in the bracket's middle."""
    low, best, high = bracket
    for _ in range(rounds):
        if least < low_enough:
            break
        probe = best + _GOLDEN * (high - best if high - best > best - low else low - best)
        value = function(context, probe)
        if value < least:
            best, probe, least = probe, best, value
        low, high = (probe, high) if probe < best else (low, probe)
    return best, least
