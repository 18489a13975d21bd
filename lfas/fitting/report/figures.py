"""Handing results to `lfas.plot`, which knows datasets and nothing of fitting."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import xarray as xr

from lfas.data.points import to_points
from lfas.fitting.comparison import deviations_of
from lfas.fitting.residuals.matching import assign
from lfas.fitting.residuals.observations import Observations
from lfas.fitting.subjects import Subject, title_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from lfas.plot.fits import Calculator

_MOST_FIGURES = 16


def curves_of(subjects: Sequence[Subject]) -> "Calculator":
    """Return what calculates a model's lines. They may well run out of answers, without a word."""

    def calculate(grid: xr.Dataset, compared: str) -> xr.Dataset:
        matched = assign(subjects, to_points(grid))
        return deviations_of(
            Observations(matched, "T" if compared == "T" else "P"),
            matched.subjects,
            nearest_root=False,
        )

    return calculate


def draw_fit(deviations: xr.Dataset, subjects: Sequence[Subject]) -> "Figure":
    from lfas.plot.fits import comparison

    return comparison({"fitted": deviations}, {"fitted": curves_of(subjects)})


def each_system(
    deviations: xr.Dataset, subjects: Sequence[Subject], owner: np.ndarray
) -> dict[str, "Figure"]:
    """Return a figure for each of the first systems that have answers, by its title."""
    numbers = list(dict.fromkeys(owner[deviations["status"].values == "ok"]))
    figures: dict[str, Figure] = {}
    for number in numbers[:_MOST_FIGURES]:
        title = f"Fit and residuals of {title_of(subjects[number])}"
        if len(numbers) > _MOST_FIGURES:
            title += f" ({len(figures) + 1} of {len(numbers)} systems; {_MOST_FIGURES} are drawn)"
        figures[title] = draw_fit(deviations.isel(point=owner == number), subjects)
    return figures
