"""The pure liquids' vapour pressures: from a handbook, or else the model, and through the ends."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from lfas.data.series import same
from lfas.errors import quietly
from lfas.fluid import Fluid
from lfas.substances.handbooks import Correlation, vapor_pressures
from lfas.substances.lookup import cas_number

Curve = Callable[[np.ndarray], np.ndarray]  # in Pa, and NaN outside its range


class VaporPressure(NamedTuple):
    """A reference curve, times the factor that takes it through the measured points."""

    reference: Curve
    origin: str
    factor: float = 1.0

    def __call__(self, T: np.ndarray) -> np.ndarray:
        return self.factor * self.reference(T)


def handbooks_of(name: str) -> dict[str, Curve]:
    """The VDI's comes first: Wagner's equation holds better toward the triple point."""
    found = vapor_pressures(cas_number(name) or "")
    return {book: partial(_in_range, found[book]) for book in sorted(found, reverse=True)}


def _in_range(correlation: Correlation, T: np.ndarray) -> np.ndarray:
    inside = (correlation.T_min <= T) & (correlation.T_max >= T)
    return np.where(inside, correlation(np.where(inside, T, correlation.T_max)), np.nan)


def _of_model(fluid: Fluid, T: np.ndarray) -> np.ndarray:
    with quietly():
        return np.asarray(fluid.saturation(T).P)


def vapor_pressure(
    name: str, fluid: Fluid | None, T: np.ndarray, ends: tuple[np.ndarray, np.ndarray]
) -> VaporPressure:
    """Return the curve that covers most of these T. `ends` are the pure liquid's T and P.

    Of a substance that nobody knows, the measured ends alone serve their own temperature.
    """
    curves = handbooks_of(name) | ({"the model": partial(_of_model, fluid)} if fluid else {})
    if not curves and len(ends[0]):
        return VaporPressure(partial(_at_own_temperature, *ends), "measured")
    if not curves:
        return VaporPressure(partial(np.full_like, fill_value=np.nan), "unknown")
    origin = min(curves, key=lambda book: np.isnan(curves[book](T)).sum())
    ratios = ends[1] / curves[origin](ends[0]) if len(ends[0]) else ends[0]
    if np.isnan(ratios).all():
        return VaporPressure(curves[origin], origin)
    return VaporPressure(curves[origin], "measured", float(np.nanmedian(ratios)))


def _at_own_temperature(T_end: np.ndarray, P_end: np.ndarray, T: np.ndarray) -> np.ndarray:
    return np.where(same("T", T, np.median(T_end)), np.median(P_end), np.nan)
