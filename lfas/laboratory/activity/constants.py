"""The pure components' constants: Wilson's volumes, UNIQUAC's r and q, and vapour pressures."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from thermo.unifac import UNIFAC_RQ, UNIFAC_group_assignment_DDBST

from lfas.errors import InputError, quietly
from lfas.fluid import Fluid
from lfas.laboratory.activity.equations import Constants, Equation
from lfas.laboratory.vapor_pressures import VaporPressure
from lfas.substances.handbooks import liquid_densities
from lfas.substances.locking import one_thread_at_a_time
from lfas.substances.lookup import cas_number

KEYWORDS = {"V": "volumes", "r": "r", "q": "q"}
_ROOM = 298.15  # K: DWSIM takes Wilson's volumes there
_MARGIN = 5.0  # K beyond the measured temperatures
_LARGEST_VOLUME = 0.01  # m³/mol: a larger number was meant in cm³/mol


def constants_of(
    equation: Equation, fluids: Mapping[str, Fluid | None], given: Mapping[str, Any]
) -> Constants:
    """Return what the equation needs of each substance, from what is given or else looked up."""
    found = {}
    for key, keyword in KEYWORDS.items():
        if key not in equation.constants:
            if given[key] is not None:
                raise InputError(f"{equation.title} has no use for `{keyword}`.")
        elif given[key] is not None:
            found[key] = _checked(key, given[key], list(fluids))
        else:
            found[key] = [_looked_up(key, name, fluid) for name, fluid in fluids.items()]
    return found


def _checked(key: str, values: Any, names: Sequence[str]) -> list[float]:
    numbers = np.asarray(values)
    most = _LARGEST_VOLUME if key == "V" else np.inf
    is_valid = numbers.shape == (len(names),) and numbers.dtype.kind in "iuf"
    if not is_valid or not ((numbers > 0) & (numbers < most)).all():
        raise InputError(
            f"`{KEYWORDS[key]}` must hold a positive number{', in m³/mol,' * (key == 'V')} for "
            f"each of {', '.join(names)}; got {values!r:.60}."
        )
    return numbers.astype(float).tolist()


def _looked_up(key: str, name: str, fluid: Fluid | None) -> float:
    cas, value = cas_number(name) or "", np.nan
    if key != "V":
        with one_thread_at_a_time():
            groups = cas and UNIFAC_group_assignment_DDBST(cas, "UNIFAC")
        if groups:
            value = UNIFAC_RQ(groups)["rq".index(key)]
    elif books := [book for book in liquid_densities(cas).values() if book.T_max > _ROOM]:
        value = 1 / books[0](_ROOM)
    elif fluid:
        with quietly():
            value = float(fluid.saturation(_ROOM).liquid_volume)
    if np.isnan(value):
        what = f"liquid volume at {_ROOM} K" if key == "V" else "UNIQUAC r and q"
        keywords = "volumes" if key == "V" else "r` and `q"
        raise InputError(f"No {what} of {name} can be found. Give `{keywords}` for each component.")
    return float(f"{float(value):.6g}")


class VaporPressureEquation(NamedTuple):
    """ln(P/Pa) = C1 + C2/T + C3 ln T + C4 T, which is short enough to print.

    It holds only over its `span` of T. Beyond that the curve that it was fitted to takes over, and
    is NaN where the substance has no liquid.
    """

    curve: VaporPressure
    coefficients: tuple[float, ...] = (0.0,) * 4
    span: tuple[float, float] = (0.0, 0.0)

    def ln(self, T: np.ndarray) -> np.ndarray:
        found = _terms(T) @ self.coefficients
        if (beyond := (self.span[0] > T) | (self.span[1] < T)).any():
            found[beyond] = np.log(self.curve(T[beyond]))
        return found


def _terms(T: np.ndarray) -> np.ndarray:
    return np.stack([np.ones_like(T), 1 / T, np.log(T), T], axis=-1)


def vapor_pressure_equation(curve: VaporPressure, T: np.ndarray) -> VaporPressureEquation:
    """Fit the curve around these temperatures, at all of which it must be known."""
    if not len(T):
        return VaporPressureEquation(curve)
    grid = np.append(np.linspace(T.min() - _MARGIN, T.max() + _MARGIN, 41), [T.min(), T.max()])
    ln_P = np.log(curve(grid))
    grid, ln_P = grid[~np.isnan(ln_P)], ln_P[~np.isnan(ln_P)]
    # Over a short range, more terms would be large and cancel one another.
    for size in range(1, 5):
        coefficients = np.linalg.lstsq(_terms(grid)[:, :size], ln_P)[0]
        if np.abs(_terms(grid)[:, :size] @ coefficients - ln_P).max() < 3e-4:
            break
    rounded = [float(f"{value:.7g}") for value in coefficients]
    return VaporPressureEquation(curve, (*rounded, *[0.0] * (4 - size)), (grid.min(), grid.max()))
