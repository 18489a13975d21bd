"""Excess properties against composition."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lfas.plot.overlay import measured_on
from lfas.plot.series import Markers, add_key, inks, title_and_labels
from lfas.plot.style import GREY, SCALES, color, new_figure

_PROPERTIES = ("GE", "HE", "VE")
_UNSTABLE = {"splits": ":", "boils": "--", "freezes": "-."}
_SHADE: dict[str, Any] = {"alpha": 0.12, "linewidth": 0}


def excess_properties(curves: Sequence[xr.Dataset], data: xr.Dataset | None = None) -> Figure:
    """Draw GE, HE and VE of each isotherm. `liquid` says where it is not "stable"."""
    figure, axes = new_figure(len(_PROPERTIES))
    keys: dict[str, Any] = {}
    for name, ax in zip(_PROPERTIES, axes, strict=True):
        labels, markers = title_and_labels(ax, curves, "T", "P"), Markers(ax)
        ax.axhline(0, color=GREY, linewidth=0.6)
        for curve, label, ink in zip(curves, labels, inks(len(curves)), strict=True):
            _draw(ax, curve, name, label or "model", ink)
            if data is not None and name in data:
                points = measured_on(data, curve)
                markers.add(points, points["x1"].values, SCALES[name](points[name]), ink)
        _add_stability_keys(ax, curves)
        markers.draw()
        ax.set(xlim=(0, 1), xlabel=SCALES["x1"].label, ylabel=SCALES[name].label)
        handles, texts = ax.get_legend_handles_labels()
        keys |= zip(texts, handles, strict=True)
    columns = min(len(keys), 6)
    figure.set_figheight(figure.get_figheight() + 0.25 * -(-len(keys) // columns))
    figure.legend(
        keys.values(), keys, loc="outside lower center", ncols=columns, fontsize=9, frameon=False
    )
    return figure


def _draw(ax: Axes, curve: xr.Dataset, name: str, label: str, ink: Any) -> None:
    x1, y, liquid = curve["x1"].values, SCALES[name](curve[name]), curve["liquid"].values
    ax.plot(x1, np.where(liquid == "stable", y, np.nan), color=ink, label=label)
    for state, linestyle in _UNSTABLE.items():
        if (liquid == state).any():
            joined = np.convolve(liquid == state, [1, 1, 1], "same") > 0
            ax.plot(x1, np.where(joined, y, np.nan), color=ink, linestyle=linestyle)
    if (liquid == "splits").any():
        shade: dict[str, Any] = {"color": ink, "transform": ax.get_xaxis_transform(), **_SHADE}
        ax.fill_between(x1, 0, 1, where=liquid == "splits", **shade)


def _add_stability_keys(ax: Axes, curves: Sequence[xr.Dataset]) -> None:
    ink = color(0) if len(curves) == 1 else GREY
    states = {state for curve in curves for state in curve["liquid"].values}
    if "splits" in states:
        ax.fill([], [], color=ink, label="the liquid would split", **_SHADE)
    for state, verb in (("boils", "boil"), ("freezes", "freeze")):
        if state in states:
            add_key(ax, f"the liquid would {verb}", color=ink, linestyle=_UNSTABLE[state])
