"""Excess properties against composition."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lfas.plot.overlay import measured_on
from lfas.plot.series import Markers, inks, title_and_labels
from lfas.plot.style import GREY, SCALES, add_legend, new_figure

_PROPERTIES = ("GE", "HE", "VE")


def excess_properties(curves: Sequence[xr.Dataset], data: xr.Dataset | None = None) -> Figure:
    """Draw GE, HE and VE of each isotherm, shaded and dotted where `liquid` is "splits"."""
    figure, axes = new_figure(len(_PROPERTIES))
    for name, ax in zip(_PROPERTIES, axes, strict=True):
        labels, markers = title_and_labels(ax, curves, "T", "P"), Markers(ax)
        ax.axhline(0, color=GREY, linewidth=0.6)
        for curve, label, ink in zip(curves, labels, inks(len(curves)), strict=True):
            _draw(ax, curve, name, label or "model", ink)
            if data is not None and name in data:
                points = measured_on(data, curve)
                markers.draw(points, points["x1"].values, SCALES[name](points[name]), ink, False)
        if any((curve["liquid"] == "splits").any() for curve in curves):
            ax.fill([], [], color=GREY, alpha=0.2, linewidth=0, label="the liquid would split")
        markers.add_keys()
        ax.set(xlim=(0, 1), xlabel=SCALES["x1"].label, ylabel=SCALES[name].label)
        add_legend(ax)
    return figure


def _draw(ax: Axes, curve: xr.Dataset, name: str, label: str, ink: Any) -> None:
    x1, y = curve["x1"].values, SCALES[name](curve[name])
    splits = curve["liquid"].values == "splits"
    ax.plot(x1, np.where(splits, np.nan, y), color=ink, label=label)
    if splits.any():
        joined = np.convolve(splits, [1, 1, 1], "same") > 0
        ax.plot(x1, np.where(joined, y, np.nan), color=ink, linestyle=":")
        shade: dict[str, Any] = {"color": ink, "alpha": 0.1, "linewidth": 0}
        ax.fill_between(x1, 0, 1, where=splits, transform=ax.get_xaxis_transform(), **shade)
