"""The P-T projection: vapour pressures, critical lines, three-phase lines and their ends."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lfas.plot.series import branches, require, system_of
from lfas.plot.style import (
    BLACK,
    BLUE,
    GREEN,
    GREY,
    PURPLE,
    SCALES,
    VERMILION,
    Scale,
    add_legend,
    new_figure,
    points_style,
    pressure_scale,
    set_title,
)

_THREE_FLUIDS = "liquid-liquid-vapor"
_SHORT = 0.1  # of the whole range of T; a shorter three-phase line gets a panel of its own


def _point(marker: str, ink: str, filled: bool = True) -> dict[str, Any]:
    return points_style(0, ink, filled) | {"marker": marker, "markersize": 5.5, "zorder": 4}


# By kind, the label and the look.
_LOOKS: dict[str, tuple[str, dict[str, Any]]] = {
    "vapor pressure 1": ("vapour pressure of 1", {"color": BLACK, "linewidth": 1}),
    "vapor pressure 2": ("vapour pressure of 2", {"color": GREY, "linestyle": "--", "lw": 1}),
    "critical": ("critical line", {"color": BLUE}),
    _THREE_FLUIDS: ("two liquids + vapour", {"color": VERMILION, "linewidth": 2, "zorder": 2.5}),
    "solid-liquid-vapor": ("solid + liquid + vapour", {"color": GREEN}),
    "melting": ("melting of the pure solid", {"color": PURPLE, "linestyle": "-.", "lw": 1}),
    "pure critical point": ("pure critical point", _point("o", BLACK, filled=False)),
    "lower critical end point": ("lower critical end point", _point("v", VERMILION)),
    "upper critical end point": ("upper critical end point", _point("^", VERMILION)),
    "triple point": ("triple point", _point("s", GREEN)),
}


def pt_projection(diagram: xr.Dataset, ax: Axes | None = None) -> Figure:
    """Draw vapour pressures, critical lines and three-phase lines in the P-T plane.

    Parameters
    ----------
    diagram : xarray.Dataset
        From `Mixture.pt_projection`.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default in a new figure, where a short three-phase line is enlarged too.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> figure = pt_projection(lfas.Mixture("methanol", "hexane").pt_projection(21))
    """
    require([diagram], "pt_projection")
    if ax is not None:
        draw_whole(ax, diagram)
        add_legend(ax)
        return ax.figure.figure
    figure, (whole, *details) = new_figure(2 if _has_short_line(diagram) else 1)
    draw_whole(whole, diagram)
    for detail in details:
        line, scale = _warmest_line(diagram), draw_lines(detail, diagram)
        detail.set(xlim=_around(line["T"].values), ylim=_around(scale(line["P"])))
        set_title(detail, "Detail: two liquids + vapour")
    # The lines leave no corner of a panel free.
    entries = dict(zip(*whole.get_legend_handles_labels()[::-1], strict=True))
    if entries:
        layout: dict[str, Any] = {"ncols": 5 if details else 2, "fontsize": 8, "frameon": False}
        figure.legend(entries.values(), entries.keys(), loc="outside lower center", **layout)
        figure.set_figheight(figure.get_figheight() + (0.4 if details else 0.7))
    return figure


def draw_whole(ax: Axes, diagram: xr.Dataset) -> Scale:
    """Draw all but the legend, and return the scale of pressure."""
    scale = draw_lines(ax, diagram)
    ax.set_ylim(bottom=-0.02 * ax.get_ylim()[1])  # so that what lies at P ≈ 0 shows
    set_title(ax, f"{system_of(diagram)}, {diagram.attrs['model']}")
    return scale


def draw_lines(ax: Axes, diagram: xr.Dataset) -> Scale:
    scale = pressure_scale(diagram["P"])
    for kind, (label, look) in _LOOKS.items():
        for branch in branches(_of_kind(diagram, kind)):
            ax.plot(branch["T"], scale(branch["P"]), label=label, **look)
    ax.set(xlabel=SCALES["T"].label, ylabel=scale.label)
    return scale


def _of_kind(diagram: xr.Dataset, kind: str) -> xr.Dataset:
    return diagram.isel(point=diagram["kind"].values == kind)


def _warmest_line(diagram: xr.Dataset) -> xr.Dataset:
    return max(branches(_of_kind(diagram, _THREE_FLUIDS)), key=lambda line: float(line["T"].max()))


def _has_short_line(diagram: xr.Dataset) -> bool:
    if _THREE_FLUIDS not in diagram["kind"].values:
        return False
    return bool(0 < np.ptp(_warmest_line(diagram)["T"].data) < _SHORT * np.ptp(diagram["T"].data))


def _around(values: np.ndarray) -> tuple[float, float]:
    margin = 0.4 * np.ptp(values)
    return max(values.min() - margin, 0), values.max() + margin
