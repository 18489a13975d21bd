"""Diagrams of pressure against temperature: phase envelopes and critical lines."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lfas.plot.diagrams import Pen, add_feature_keys, pens
from lfas.plot.overlay import NEAR_FRACTION, measured_on, near
from lfas.plot.series import (
    Markers,
    add_key,
    branches,
    inks,
    require,
    title_and_labels,
    values_in,
)
from lfas.plot.style import (
    BLACK,
    SCALES,
    Scale,
    add_legend,
    literal,
    new_figure,
    panel,
    points_style,
    pressure_scale,
)

_FEATURES = {"bubble": "bubble points", "dew": "dew points", "three-phase": "boiling two liquids"}


def isopleth(
    *diagrams: xr.Dataset, data: xr.Dataset | None = None, ax: Axes | None = None, log: bool = False
) -> Figure:
    """Draw phase envelopes: the pressure against the temperature, at fixed compositions.

    Parameters
    ----------
    *diagrams : xarray.Dataset
        From `Mixture.isopleth`.
    data : xarray.Dataset, optional
        Measurements. Those made at the conditions of a diagram are drawn on it.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default in a new figure.
    log : bool
        Make the pressure axis logarithmic.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> figure = isopleth(lfas.Mixture("ethanol", "heptane").isopleth(0.3))
    """
    require(diagrams, "isopleth")
    figure, ax = panel(ax)
    if log:
        ax.set_yscale("log")
    draw_envelopes(ax, diagrams, data)
    add_legend(ax)
    return figure


def draw_envelopes(ax: Axes, diagrams: Sequence[xr.Dataset], data: xr.Dataset | None) -> Scale:
    """Draw all but the legend, and return the scale of pressure."""
    scale = pressure_scale(np.concatenate([diagram["P"].values for diagram in diagrams]))
    markers, drawing = Markers(ax), pens(ax, diagrams, "z1")
    for diagram, pen in zip(diagrams, drawing, strict=True):
        for branch in branches(diagram):
            _draw_branch(pen, branch, scale)
            pen.mark_frozen(branch, branch["T"], scale(branch["P"]))
        if "critical_T" in diagram:
            pen.draw("critical point", diagram["critical_T"], scale(diagram["critical_P"]))
        if data is not None:
            points = measured_on(data, diagram)
            for name, feature in (("x1", "bubble points"), ("y1", "dew points")):
                own = near(points[name].values, values_in(diagram, "z1"), NEAR_FRACTION)
                T = np.where(own, points["T"], np.nan)
                markers.add(points, T, scale(points["P"]), pen.color(feature), name == "y1")
    add_feature_keys(drawing[0])
    markers.draw()
    ax.set(xlabel=SCALES["T"].label, ylabel=scale.label)
    if ax.get_yscale() == "linear":
        ax.set_ylim(bottom=0)
    return scale


def _draw_branch(pen: Pen, branch: xr.Dataset, scale: Scale) -> None:
    start = 0
    for kind, run in groupby(branch["kind"].values):
        stop = start + len(list(run))
        part = branch.isel(point=slice(max(start - 1, 0), stop))  # joined to the stretch before
        pen.draw(_FEATURES[kind], part["T"], scale(part["P"]))
        start = stop


def critical_line(
    *diagrams: xr.Dataset, axes: Sequence[Axes] | None = None, data: xr.Dataset | None = None
) -> Figure:
    """Draw critical lines in two panels: P against T, and T against x1.

    Parameters
    ----------
    *diagrams : xarray.Dataset
        From `Mixture.critical_line`.
    axes : two matplotlib.axes.Axes, optional
        Where to draw; by default in a new figure.
    data : xarray.Dataset, optional
        Measurements, of which the critical points are drawn.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> figure = critical_line(lfas.Mixture("ethanol", "heptane").critical_line())
    """
    require(diagrams, "critical_line")
    left, right = new_figure(2)[1] if axes is None else axes
    scale = pressure_scale(np.concatenate([diagram["P"].values for diagram in diagrams]))
    labels = title_and_labels(left, diagrams)
    title_and_labels(right, diagrams)
    pure: dict[str, int] = {}
    markers = Markers(left), Markers(right)
    for diagram, label, ink in zip(diagrams, labels, inks(len(labels)), strict=True):
        for branch in branches(diagram):
            left.plot(branch["T"], scale(branch["P"]), color=ink)
            right.plot(branch["x1"], branch["T"], color=ink)
        if data is not None:
            points = measured_on(data, diagram)
            markers[0].add(points, points["T"].values, scale(points["P"]), ink)
            markers[1].add(points, points["x1"].values, points["T"].values, ink)
        add_key(left, label or "critical line", color=ink)
        for x1, key in ((1, "component1"), (0, "component2")):
            end, name = diagram.isel(point=diagram["x1"].values == x1), diagram.attrs[key]
            style = points_style(pure.setdefault(name, len(pure)), BLACK)
            if end.sizes["point"]:
                left.plot(end["T"], scale(end["P"]), label=literal(name), **style)
                right.plot(end["x1"], end["T"], clip_on=False, **style)
    for own in markers:
        own.draw()
    left.set(xlabel=SCALES["T"].label, ylabel=scale.label)
    right.set(xlim=(0, 1), xlabel=SCALES["x1"].label, ylabel=SCALES["T"].label)
    add_legend(left)
    return panel(left)[0]
