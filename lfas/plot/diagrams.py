"""Diagrams against composition: P-x-y, T-x-y, y-x and the miscibility gap."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lfas.plot.overlay import measured_on
from lfas.plot.series import Markers, add_key, branches, inks, require, title_and_labels, values_in
from lfas.plot.style import (
    BLACK,
    BLUE,
    GREEN,
    GREY,
    SCALES,
    VERMILION,
    Scale,
    add_legend,
    panel,
    pressure_scale,
)

_FAR_APART = 50.0  # the highest isotherm over the lowest, from which P is logarithmic
_SAME_POINT = 1e-4  # in x1
CRITICAL = {"linestyle": "none", "marker": "*", "markersize": 9, "markeredgewidth": 0, "zorder": 4}
# By legend entry: the colour of a diagram that is drawn alone, and the style.
LOOKS: dict[str, tuple[str, dict[str, Any]]] = {
    "bubble points": (BLUE, {"linestyle": "-"}),
    "dew points": (VERMILION, {"linestyle": "--"}),
    "two liquids": (GREEN, {"linestyle": "-."}),
    "liquidus": (BLUE, {"linestyle": "-", "clip_on": False}),
    "both solids": (BLACK, {"linewidth": 0.9}),
    "eutectic": (BLACK, {"linestyle": "none", "marker": "v", "markersize": 6, "clip_on": False}),
    "the liquid would freeze": (GREY, {"linewidth": 6, "alpha": 0.3, "zorder": 1}),
    "three phases": (BLACK, {"linewidth": 0.9, "marker": "|", "markersize": 5}),
    "boiling two liquids": (GREEN, {"linestyle": ":", "linewidth": 2}),
    "azeotrope": (BLACK, {"linestyle": "none", "marker": "x", "markersize": 6, "zorder": 4}),
    "critical point": (BLACK, CRITICAL),
}


class Pen(NamedTuple):
    """Draws a diagram's features: each in its own colour, or all in `ink` among other diagrams."""

    ax: Axes
    ink: Any
    used: set[str]

    def color(self, feature: str) -> Any:
        return self.ink or LOOKS[feature][0]

    def draw(self, feature: str, x: Any, y: Any) -> None:
        self.used.add(feature)
        self.ax.plot(x, y, color=self.color(feature), **LOOKS[feature][1])

    def mark_frozen(self, branch: xr.Dataset, x: Any, y: Any, prefix: str = "") -> None:
        if f"{prefix}frozen" in branch and (frozen := branch[f"{prefix}frozen"].values).any():
            self.draw("the liquid would freeze", x, np.where(frozen, y, np.nan))

    def fill(self, feature: str, left: Any, right: Any, y: np.ndarray) -> None:
        x, y = np.r_[left, right[::-1]], np.r_[y, y[::-1]]
        self.ax.fill(x, y, color=self.color(feature), alpha=0.07, linewidth=0)


def pens(ax: Axes, diagrams: Sequence[xr.Dataset], *held: str) -> list[Pen]:
    """Title the panel, and return a pen for each diagram."""
    labels, used = title_and_labels(ax, diagrams, *held), set[str]()
    if len(diagrams) == 1:
        return [Pen(ax, None, used)]
    for label, ink in zip(labels, inks(len(labels)), strict=True):
        add_key(ax, label, color=ink, linewidth=3)
    return [Pen(ax, ink, used) for ink in inks(len(labels))]


def add_feature_keys(pen: Pen) -> None:
    for feature, (own, style) in LOOKS.items():
        if feature in pen.used:
            add_key(pen.ax, feature, color=GREY if pen.ink else own, **style)


def pxy(
    *diagrams: xr.Dataset, data: xr.Dataset | None = None, ax: Axes | None = None, log: bool = False
) -> Figure:
    """Draw isotherms: the pressure against the compositions of liquid and vapour.

    Parameters
    ----------
    *diagrams : xarray.Dataset
        From `Mixture.pxy`.
    data : xarray.Dataset, optional
        Measurements. Those made at the conditions of a diagram are drawn on it.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default in a new figure.
    log : bool
        Make the pressure axis logarithmic. It is anyway if the isotherms lie very far apart.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> mix = lfas.Mixture("ethanol", "heptane")
    >>> figure = pxy(mix.pxy(313.15), mix.pxy(333.15))
    """
    require(diagrams, "pxy")
    figure, ax = panel(ax)
    tops = [float(d["P"].max()) for d in diagrams if d.sizes["point"]]
    if log or (tops and max(tops) > _FAR_APART * min(tops)):
        ax.set_yscale("log")
    draw_sections(ax, diagrams, "P", data)
    add_legend(ax)
    return figure


def txy(*diagrams: xr.Dataset, data: xr.Dataset | None = None, ax: Axes | None = None) -> Figure:
    """Draw isobars: the temperature against the compositions of liquid and vapour.

    Parameters
    ----------
    *diagrams : xarray.Dataset
        From `Mixture.txy`.
    data : xarray.Dataset, optional
        Measurements. Those made at the conditions of a diagram are drawn on it.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default in a new figure.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> figure = txy(lfas.Mixture("ethanol", "heptane").txy(101325.0))
    """
    require(diagrams, "txy")
    figure, ax = panel(ax)
    draw_sections(ax, diagrams, "T", data)
    add_legend(ax)
    return figure


def lle_diagram(
    *diagrams: xr.Dataset, data: xr.Dataset | None = None, ax: Axes | None = None
) -> Figure:
    """Draw miscibility gaps: the temperature against the compositions of the two liquids.

    Parameters
    ----------
    *diagrams : xarray.Dataset
        From `Mixture.lle_diagram`.
    data : xarray.Dataset, optional
        Measurements. Those made at the conditions of a diagram are drawn on it.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default in a new figure.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> figure = lle_diagram(lfas.Mixture("methanol", "hexane").lle_diagram())
    """
    require(diagrams, "lle_diagram")
    figure, ax = panel(ax)
    draw_sections(ax, diagrams, "T", data)
    ax.set_xlabel(SCALES["x1"].label)
    add_legend(ax)
    return figure


def yx(*diagrams: xr.Dataset, data: xr.Dataset | None = None, ax: Axes | None = None) -> Figure:
    """Draw the vapour's composition against the liquid's.

    Parameters
    ----------
    *diagrams : xarray.Dataset
        From `Mixture.pxy`, or from `Mixture.txy`.
    data : xarray.Dataset, optional
        Measurements. Those made at the conditions of a diagram are drawn on it.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default in a new figure.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> figure = yx(lfas.Mixture("ethanol", "heptane").pxy(333.15))
    """
    require(diagrams, "pxy", "txy")
    require(diagrams, diagrams[0].attrs["diagram"])
    figure, ax = panel(ax)
    held = "T" if diagrams[0].attrs["diagram"] == "pxy" else "P"
    markers = Markers(ax)
    ax.plot([0, 1], [0, 1], color=GREY, linewidth=0.6)
    for diagram, pen in zip(diagrams, drawing := pens(ax, diagrams, held), strict=True):
        for branch in branches(diagram):
            ax.plot(branch["x1"], branch["y1"], color=pen.color("bubble points"))
            pen.mark_frozen(branch, branch["x1"], branch["y1"])
        for left, right, y1, _ in _triples(diagram, held):
            pen.draw("three phases", [left, right], [y1, y1])
        for feature, name in (("azeotrope", "azeotrope_x1"), ("critical point", "critical_x1")):
            # Where two liquids merge is no part of this diagram.
            if name in diagram and (x1 := _among(diagram[name], diagram["y1"])).size:
                pen.draw(feature, x1, x1)
        if data is not None:
            points = measured_on(data, diagram)
            markers.add(
                points, points["x1"].values, points["y1"].values, pen.color("bubble points")
            )
    if len(diagrams) == 1:
        add_key(ax, "model", color=BLUE)
    add_feature_keys(drawing[0])
    markers.draw()
    ax.set(xlim=(0, 1), ylim=(0, 1), xlabel=SCALES["x1"].label, ylabel=SCALES["y1"].label)
    add_legend(ax)
    return figure


def _among(values: xr.DataArray, others: xr.DataArray) -> np.ndarray:
    return values.values[
        np.isclose(values.values[:, None], others.values, atol=_SAME_POINT).any(axis=1)
    ]


def _triples(diagram: xr.Dataset, height: str) -> np.ndarray:
    """Rows of the two liquids' and the vapour's compositions, and the T or P where they lie."""
    if "vlle_T" not in diagram:
        return np.empty((0, 4))
    return np.column_stack([diagram[f"vlle_{name}"] for name in ("x1_I", "x1_II", "y1", height)])


def draw_sections(
    ax: Axes, diagrams: Sequence[xr.Dataset], height: str, data: xr.Dataset | None
) -> Scale:
    """Draw all but the legend, and return the scale of the vertical axis: "T" or "P"."""
    heights = np.concatenate([values_in(diagram, height) for diagram in diagrams])
    scale = pressure_scale(heights) if height == "P" else SCALES["T"]
    markers, drawing = Markers(ax), pens(ax, diagrams, "T" if height == "P" else "P")
    for diagram, pen in zip(diagrams, drawing, strict=True):
        _draw_section(pen, diagram, height, scale)
        if data is not None:
            points = measured_on(data, diagram)
            for name, feature in _MEASURED.items():
                x, y = points[name].values, scale(points[height])
                markers.add(points, x, y, pen.color(feature), vapor=name == "y1")
    add_feature_keys(drawing[0])
    markers.draw()
    ax.set(xlim=(0, 1), xlabel="$x_1$, $y_1$", ylabel=scale.label)
    if height == "P" and ax.get_ylim()[0] < 0:
        ax.set_ylim(bottom=0)
    return scale


_MEASURED = {
    "x1": "bubble points",
    "y1": "dew points",
    "x1_I": "two liquids",
    "x1_II": "two liquids",
}


def _draw_section(pen: Pen, diagram: xr.Dataset, height: str, scale: Scale) -> None:
    with_vapor = "y1" in diagram
    for branch in branches(diagram) if with_vapor else ():
        x1, y1, y = branch["x1"].values, branch["y1"].values, scale(branch[height])
        pen.fill("bubble points", x1, y1, y)
        pen.draw("bubble points", x1, y)
        pen.draw("dew points", y1, y)
        pen.mark_frozen(branch, x1, y)
    draw_liquids(pen, diagram, "lle_" if with_vapor else "", height, scale)


def draw_liquids(pen: Pen, diagram: xr.Dataset, prefix: str, height: str, scale: Scale) -> None:
    """Draw the miscibility gaps, which are the part with this prefix, and the special points."""
    for branch in branches(diagram, prefix):
        left, right = branch["x1_I"].values, branch["x1_II"].values
        y = scale(branch[prefix + height])
        pen.fill("two liquids", left, right, y)
        for x1 in (left, right):
            pen.draw("two liquids", x1, y)
            pen.mark_frozen(branch, x1, y, prefix)
    for left, right, y1, y in _triples(diagram, height):
        phases = sorted([left, right, y1]) if prefix else [left, right]
        pen.draw("three phases", phases, scale([y] * len(phases)))
    for feature, part in (("azeotrope", "azeotrope"), ("critical point", "critical")):
        if f"{part}_x1" in diagram:
            pen.draw(feature, diagram[f"{part}_x1"], scale(diagram[f"{part}_{height}"]))
