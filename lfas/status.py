"""Why a point has no answer. Solvers return these codes; users read the reasons."""

from typing import Any

import numpy as np

(
    OK,
    MISSING_INPUT,
    UNSOLVED,
    NO_LIQUID,
    NO_VAPOR,
    NO_PURE_LIQUID,
    SUPERCRITICAL,
    TOO_COLD,
    NO_BUBBLE_POINT,
    NO_DEW_POINT,
    NO_RETROGRADE_POINT,
    TOO_NEAR_CRITICAL,
    NO_AZEOTROPE,
    MISCIBLE,
    LIQUIDS_BOIL,
    NO_THREE_PHASES,
    NO_CRITICAL_POINT,
    NO_SOLUTION_POINT,
    NO_SOLID,
    UNSTABLE_BESIDE_SOLID,
    NEITHER_LIQUID_NOR_VAPOR,
    NEVER_DISSOLVES,
    ONLY_A_SECOND_LIQUID,
    TOO_MANY_PHASES,
    NO_SUCH_STATE,
    NO_SOUND,
    NO_EUTECTIC,
    OTHER_SOLID_FIRST,
) = range(28)

REASONS = {
    OK: "ok",
    MISSING_INPUT: "the input is NaN",
    UNSOLVED: "the solver did not converge",
    NO_LIQUID: "no liquid exists at this state",
    NO_VAPOR: "no vapour exists at this state",
    NO_PURE_LIQUID: "a pure component has no liquid at this T and P to refer to",
    SUPERCRITICAL: "the fluid is above its critical point",
    TOO_COLD: "too cold: the vapour pressure is below 1e-40 Pa",
    NO_BUBBLE_POINT: "no bubble point: the state lies beyond the critical line",
    NO_DEW_POINT: "no dew point: the state lies beyond the vapour–liquid region",
    NO_RETROGRADE_POINT: "there is no second, retrograde point",
    TOO_NEAR_CRITICAL: "too near a critical point to tell the phases apart",
    NO_AZEOTROPE: "there is no azeotrope",
    MISCIBLE: "the liquid does not split",
    LIQUIDS_BOIL: "the two liquids would boil; raise P, or pass stable=False",
    NO_THREE_PHASES: "there is no three-phase point",
    NO_CRITICAL_POINT: "this composition has no stable vapour–liquid critical point",
    NO_SOLUTION_POINT: "no miscibility gap closes on warming while the mixture is liquid",
    NO_SOLID: "no liquid is saturated with the solid at this state",
    UNSTABLE_BESIDE_SOLID: "the liquid would boil or split before it freezes",
    NEITHER_LIQUID_NOR_VAPOR: "the phase that splits off counts as a dense vapour; see flash",
    NEVER_DISSOLVES: "no bubble point: this much of the gas never dissolves in the liquid",
    ONLY_A_SECOND_LIQUID: "no bubble point: what splits off counts as a second liquid; see flash",
    TOO_MANY_PHASES: "more than three phases are stable",
    NO_SUCH_STATE: "no state from a tenth of the critical temperature to 5000 K has this H or S",
    NO_SOUND: "the phase is thermally unstable, and carries no sound",
    NO_EUTECTIC: "no liquid is saturated with both solids at once",
    OTHER_SOLID_FIRST: "the other component freezes first",
}


def unless_nan(value: Any, reason: Any) -> Any:
    """Return OK where the value is a number, and the reason elsewhere."""
    if isinstance(value, float):
        return OK if value == value else int(reason)
    return np.where(np.isnan(value), reason, OK).astype(np.int8)
