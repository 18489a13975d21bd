"""The freezing point against composition."""

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lfas.plot.diagrams import Pen, add_feature_keys, draw_liquids, pens
from lfas.plot.overlay import measured_on
from lfas.plot.series import Markers, branches, require
from lfas.plot.style import GREY, SCALES, add_legend, literal, panel

_ROOM_FOR_A_NAME = 0.25  # in x1


def sle_diagram(
    *diagrams: xr.Dataset, data: xr.Dataset | None = None, ax: Axes | None = None
) -> Figure:
    """Draw the liquidus of each solid, their eutectic, and any miscibility gap above them.

    Parameters
    ----------
    *diagrams : xarray.Dataset
        From `Mixture.sle_diagram`.
    data : xarray.Dataset, optional
        Measurements. Those made at the conditions of a diagram are drawn on it.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default in a new figure.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> figure = sle_diagram(lfas.Mixture("octanol", "dodecane").sle_diagram())
    """
    require(diagrams, "sle_diagram")
    figure, ax = panel(ax)
    markers, drawing = Markers(ax), pens(ax, diagrams, "P")
    for diagram, pen in zip(diagrams, drawing, strict=True):
        for branch in branches(diagram):
            pen.draw("liquidus", branch["x1"], branch["T"])
        draw_liquids(pen, diagram, "lle_", "T", SCALES["T"])
        if "eutectic_T" in diagram:
            _draw_eutectic(pen, diagram)
        if data is not None:
            points = measured_on(data, diagram)
            for name in ("x1", "x1_I", "x1_II"):
                ink = pen.color("liquidus" if name == "x1" else "two liquids")
                markers.add(points, points[name].values, points["T"].values, ink)
    add_feature_keys(drawing[0])
    markers.draw()
    ax.set(xlim=(0, 1), xlabel=SCALES["x1"].label, ylabel=SCALES["T"].label)
    add_legend(ax)
    return figure


def _draw_eutectic(pen: Pen, diagram: xr.Dataset) -> None:
    """A diagram that is drawn alone names the solid below each liquidus."""
    x1, T = diagram["eutectic_x1"].item(), diagram["eutectic_T"].item()
    pen.draw("both solids", [0, 1], [T, T])
    pen.draw("eutectic", x1, T)
    for branch in branches(diagram) if pen.ink is None else ():
        x, y = branch["x1"].values, branch["T"].values
        pen.ax.fill_between(x, T, y, color=pen.color("liquidus"), alpha=0.07, linewidth=0)
        if np.ptp(x) > _ROOM_FOR_A_NAME:
            first = bool(x.mean() > x1)
            pen.ax.annotate(
                literal(f"liquid +\nsolid {branch['solid'].item(0)}"),
                (float(first), T),
                (-6 if first else 6, 6),
                textcoords="offset points",
                ha="right" if first else "left",
                fontsize=8,
                color=GREY,
            )
