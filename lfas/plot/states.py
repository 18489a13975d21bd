"""Flashed feeds, on the phase diagram that holds them."""

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lfas.plot.diagrams import draw_sections
from lfas.plot.envelopes import draw_envelopes
from lfas.plot.series import require
from lfas.plot.style import (
    BLACK,
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    SKY,
    VERMILION,
    add_legend,
    panel,
    points_style,
)

STATES = {
    "L": ("liquid", BLUE),
    "V": ("vapour", VERMILION),
    "LV": ("liquid and vapour", PURPLE),
    "LL": ("two liquids", GREEN),
    "LLV": ("two liquids and vapour", ORANGE),
    "LLL": ("three liquids", SKY),
}


def flash(
    states: xr.Dataset,
    diagram: xr.Dataset,
    data: xr.Dataset | None = None,
    ax: Axes | None = None,
) -> Figure:
    """Mark flashed feeds, with their tie lines, on a phase diagram.

    Parameters
    ----------
    states : xarray.Dataset
        From `Mixture.flash(...).to_xarray()`.
    diagram : xarray.Dataset
        From `Mixture.pxy`, `txy` or `isopleth`.
    data : xarray.Dataset, optional
        Measurements. Those made at the conditions of a diagram are drawn on it.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default in a new figure.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> mix = lfas.Mixture("ethanol", "heptane")
    >>> figure = flash(mix.flash(333.15, 5e4, [0.05, 0.5]).to_xarray(), mix.pxy(333.15))
    """
    require([diagram], "pxy", "txy", "isopleth")
    figure, ax = panel(ax)
    # The title and the pressure's unit must suit the feeds too: the diagram may be empty.
    diagram = diagram.assign_attrs(T=states["T"].values.ravel(), P=states["P"].values.ravel())
    if diagram.attrs["diagram"] == "isopleth":
        x, y = states["T"].values, draw_envelopes(ax, [diagram], data)(states["P"])
    else:
        height = "P" if diagram.attrs["diagram"] == "pxy" else "T"
        x, y = states["z1"].values, draw_sections(ax, [diagram], height, data)(states[height])
        ends = states["x1"].transpose("phase", ...).values.reshape(2, -1)
        split = np.isfinite(ends).all(axis=0)
        if split.any():
            left, right = ends[:, split]
            ax.hlines(np.ravel(y)[split], left, right, GREY, linewidth=0.8, label="tie line")
    x, y, found = (np.ravel(values) for values in (x, y, states["state"].values))
    for index, (state, (meaning, ink)) in enumerate(STATES.items()):
        if (own := found == state).any():
            style = points_style(index, ink, filled=True)
            ax.plot(x[own], y[own], label=f"feed: {meaning}", clip_on=False, mec=BLACK, **style)
    ax.autoscale(axis="y")
    if diagram.attrs["diagram"] != "txy" and ax.get_ylim()[0] < 0:
        ax.set_ylim(bottom=0)
    add_legend(ax)
    return figure
