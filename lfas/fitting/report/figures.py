"""Handing results to `lfas.plot`, which knows datasets and nothing of fitting."""

import warnings
from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import xarray as xr

from lfas.errors import LfasWarning
from lfas.fitting.comparison import deviations_of
from lfas.fitting.residuals.observations import Observations
from lfas.fitting.subjects import Subject, match, title_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_FIGURES = 16


def _calculate(subjects: Sequence[Subject], grid: xr.Dataset, compared: str) -> xr.Dataset:
    """A curve may well run out of answers, and that is no cause for a warning."""
    with warnings.catch_warnings(action="ignore", category=LfasWarning):
        matched = match(subjects, grid)
    return deviations_of(Observations(matched, "T" if compared == "T" else "P"), matched.subjects)


def draw(deviations: Mapping[str, xr.Dataset], models: Mapping[str, Sequence[Subject]]) -> "Figure":
    """Draw each model's deviations and curves under its label."""
    from lfas.plot.fits import comparison

    return comparison(
        deviations, {label: partial(_calculate, own) for label, own in models.items()}
    )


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
        figures[title] = draw(
            {"fitted": deviations.isel(point=owner == number)}, {"fitted": subjects}
        )
    return figures
