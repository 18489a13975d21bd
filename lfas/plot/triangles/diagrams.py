"""Tie lines, contours and residue curves."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from matplotlib.tri import Triangulation

from lfas.data.schema import COMPONENTS
from lfas.errors import InputError, unknown
from lfas.plot.diagrams import CRITICAL, LOOKS
from lfas.plot.style import BLACK, BLUE, GREEN, ORANGE, VERMILION, Scale, scale_of
from lfas.plot.triangles.axes import add_colorbar, add_legend, dress, triangle, triangles
from lfas.plot.triangles.measured import draw_points, fractions, measured_on

_TIE_SPACING = 0.05  # in mole fraction, between the tie lines that are drawn
_FROZEN = "the liquid would freeze"
_CONTOURED = {"bubble_surface": ("T", "P"), "excess_surface": ("HE", "GE", "VE", "CpE")}
_TITLES = {
    "ternary_lle": "Coexisting phases",
    "bubble_surface": "Bubble points",
    "excess_surface": "Excess properties",
    "residue_curves": "Residue curves",
}
_SINGULAR = {
    "stable node": {"marker": "o", "markerfacecolor": BLACK},
    "saddle": {"marker": "D", "markerfacecolor": ORANGE},
    "unstable node": {"marker": "o", "markerfacecolor": "white"},
    "azeotrope": {"marker": "X", "markerfacecolor": "white"},
}


def ternary(
    diagram: xr.Dataset,
    quantity: str | None = None,
    *,
    data: xr.Dataset | None = None,
    ax: Axes | None = None,
) -> Figure:
    """Draw a diagram of three components on their triangle.

    Parameters
    ----------
    diagram : xarray.Dataset
        From `Blend.lle_diagram`, `bubble_surface`, `excess_surface` or `residue_curves`.
    quantity : {"HE", "GE", "VE", "CpE"}, optional
        Which excess property gets contours; by default HE.
    data : xarray.Dataset, optional
        Measurements. Those made at the diagram's conditions are drawn on it, and on contours in
        the colour of their value.
    ax : matplotlib.axes.Axes, optional
        Where to draw, made with `projection="ternary"`; by default in a new figure.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="published")
    >>> figure = ternary(blend.excess_surface(298.15, points=21), "VE")
    """
    kind = diagram.attrs.get("diagram") if isinstance(diagram, xr.Dataset) else None
    if kind not in _TITLES:
        raise InputError(
            "This plot takes a dataset from a Blend's lle_diagram, bubble_surface, excess_surface "
            "or residue_curves."
        )
    choices = [name for name in _CONTOURED.get(kind, ()) if name not in diagram.attrs]
    if quantity is not None and quantity not in choices:
        raise unknown("quantity", quantity, choices or ["None"])
    quantity = quantity or next(iter(choices), "")
    figure, ax = triangle(ax)
    held = (scale_of([name], diagram.attrs) for name in ("T", "P") if name in diagram.attrs)
    values = (diagram.attrs[name] for name in ("T", "P") if name in diagram.attrs)
    where = " and ".join(f"{s(v):.6g} {s.unit}" for s, v in zip(held, values, strict=True))
    dress(ax, [diagram.attrs[name] for name in COMPONENTS], f"{_TITLES[kind]} at {where}")
    shading, points = None, None if data is None else measured_on(data, diagram, quantity)
    if kind == "ternary_lle":
        _draw_section(ax, diagram)
    elif kind == "residue_curves":
        _draw_residue_curves(ax, diagram)
    else:
        shading = _draw_contours(ax, diagram, quantity, points)
    _draw_singular_points(ax, diagram)
    if points is not None:
        draw_points(ax, points, quantity, shading)
    add_legend(ax)
    return figure


def excess_properties(surface: xr.Dataset, data: xr.Dataset | None) -> Figure:
    """Draw the contours of GE, HE and VE side by side."""
    figure, axes = triangles(3)
    for ax, quantity in zip(axes, ("GE", "HE", "VE"), strict=True):
        ternary(surface, quantity, data=data, ax=ax)
    return figure


def with_feeds(section: xr.Dataset, flashes: xr.Dataset, data: xr.Dataset | None) -> Figure:
    """Draw feeds, each joined to its phases, on the `lle_diagram` of their T and P."""
    figure = ternary(section, data=data)
    ax: Any = figure.axes[0]
    for feed, phases in zip(flashes["z"].values.T, flashes["x"].values.T, strict=True):
        for phase in phases.T:
            ax.plot(*np.c_[feed, phase], color=BLACK, marker=".", linewidth=0.9, clip_on=False)
        ax.plot(*feed, "s", color=BLACK, markerfacecolor="white", label="feed", clip_on=False)
    add_legend(ax)
    return figure


def _branches(diagram: xr.Dataset) -> Iterator[xr.Dataset]:
    for branch in np.unique(diagram["branch"]):
        yield diagram.isel(point=diagram["branch"].values == branch)


def _arc_length(*curves: np.ndarray) -> np.ndarray:
    steps = np.mean([np.linalg.norm(np.diff(curve), axis=0) for curve in curves], axis=0)
    return np.r_[0, np.cumsum(steps)]


def _mark_frozen(ax: Any, branch: xr.Dataset, x: np.ndarray) -> None:
    if "frozen" in branch and (frozen := branch["frozen"].values).any():
        ink, style = LOOKS[_FROZEN]
        ax.plot(*np.where(frozen, x, np.nan), color=ink, label=_FROZEN, **style)


def _draw_section(ax: Any, diagram: xr.Dataset) -> None:
    for region in _branches(diagram):
        one, other = fractions(region, "x", "_I"), fractions(region, "x", "_II")
        liquids = region["state"].values[0] == "LL"
        looks = [("two liquids", GREEN, "-")] * 2
        if not liquids:
            looks = [("bubble points", BLUE, "-"), ("dew points", VERMILION, "--")]
        ink = looks[0][1]
        ax.fill(*np.hstack([one, other[:, ::-1]]), color=ink, alpha=0.08, linewidth=0)
        for curve, (label, color, dashes) in zip((one, other), looks, strict=True):
            ax.plot(*curve, color=color, linestyle=dashes, label=label)
        for liquid in (one, other)[: 1 + liquids]:
            _mark_frozen(ax, region, liquid)
        length = _arc_length(one, other)
        count = max(round(length[-1] / _TIE_SPACING), 4)
        for at in np.searchsorted(length, (np.arange(count) + 0.5) / count * length[-1]):
            ax.plot(*np.c_[one[:, at], other[:, at]], color=ink, linewidth=0.6)
    if "triangle_state" in diagram:
        corners = np.array([fractions(diagram, "triangle_x", end) for end in ("_I", "_II", "_III")])
        for own in corners.T:
            ax.fill(*own, facecolor=(ORANGE, 0.3), edgecolor=BLACK, label="three phases")
    if "critical_x1" in diagram:
        points = fractions(diagram, "critical_x")
        ax.plot(*points, color=BLACK, label="plait point", clip_on=False, **CRITICAL)


def _draw_contours(
    ax: Any, diagram: xr.Dataset, quantity: str, measured: xr.Dataset | None
) -> tuple[Scale, Normalize] | None:
    from scipy.spatial import Delaunay

    scale, x = scale_of([quantity], diagram), fractions(diagram, "x")
    values = scale(diagram[quantity])
    if np.count_nonzero(known := np.isfinite(values)) < 3:
        return None
    plane = ax.transProjection.transform(x.T)
    cells = Delaunay(plane).simplices
    # Rounding leaves slivers along the edges.
    cells = cells[known[cells].all(axis=1) & (x[:, cells].max(axis=2) > 0).all(axis=0)]
    if not len(cells):
        return None
    shown = np.r_[values, scale(measured.get(quantity, []) if measured else [])]
    levels = MaxNLocator(14).tick_values(np.nanmin(shown), np.nanmax(shown))
    on_mesh = {"levels": levels, "transform": ax.transData}
    mesh = Triangulation(plane[:, 0], plane[:, 1], cells)
    filled = ax.tricontourf(mesh, np.nan_to_num(values), cmap="viridis", **on_mesh)
    ax.tricontour(
        mesh, np.nan_to_num(values), colors="white", linewidths=0.4, linestyles="-", **on_mesh
    )
    add_colorbar(ax, filled, scale.label)
    if "split" in diagram:
        marked = [("two liquids", "///", diagram["split"].values)]
        marked += [(_FROZEN, "xx", diagram["frozen"].values)] if "frozen" in diagram else []
    else:
        marked = [
            (f"the liquid {case}", hatch, diagram["liquid"].values == case)
            for case, hatch in (("splits", "///"), ("boils", "..."), ("freezes", "xx"))
        ]
    for label, hatch, where in marked:
        if where.any():
            style = {"colors": "none", "hatches": [hatch], "transform": ax.transData}
            ax.tricontourf(mesh, where.astype(float), levels=[0.5, 1.5], **style)
            ax.fill(*np.full((3, 3), 1 / 3), fill=False, hatch=hatch, linewidth=0, label=label)
    return scale, filled.norm


def _draw_residue_curves(ax: Any, diagram: xr.Dataset) -> None:
    for curve in _branches(diagram):
        x, parts = fractions(curve, "x"), curve["boundary"].values[0]
        ink, label = (VERMILION, "boundary") if parts else (BLUE, "residue curve")
        ax.plot(*x, color=ink, linewidth=1.8 if parts else 0.9, label=label)
        if (split := curve["split"].values).any():
            style = {"color": GREEN, "alpha": 0.35, "linewidth": 3.5, "zorder": 1.5}
            ax.plot(*np.where(split, x, np.nan), label="two liquids", **style)
        _mark_frozen(ax, curve, x)
        length = _arc_length(x)
        tail, head = (
            [np.interp(share * length[-1], length, row) for row in x] for share in (0.495, 0.505)
        )
        tail, head = ax.transProjection.transform([tail, head])
        arrow = {"arrowstyle": "-|>", "color": ink, "shrinkA": 0, "shrinkB": 0, "linewidth": 0}
        ax.annotate("", head, tail, arrowprops=arrow | {"mutation_scale": 12})


def _draw_singular_points(ax: Any, diagram: xr.Dataset) -> None:
    for part in (part for part in ("pure", "azeotrope") if f"{part}_x1" in diagram):
        x = fractions(diagram, f"{part}_x")
        kinds = diagram[f"{part}_kind"].values if f"{part}_kind" in diagram else [part] * x.shape[1]
        for point, kind in zip(x.T, kinds, strict=True):
            style = {"linestyle": "none", "color": BLACK, "clip_on": False, "zorder": 5}
            ax.plot(*point, label=kind, **style, **_SINGULAR[kind])
