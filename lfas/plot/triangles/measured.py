"""Measurements of three components: alone, over a diagram, or beside a model's values."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from lfas.data import isobaric, select_system
from lfas.data.schema import ATMOSPHERE, COMPONENTS, KINDS
from lfas.data.series import same, series_of
from lfas.errors import DataWarning, warn
from lfas.plot.style import BLACK, GREY, Scale, color, literal, points_style, scale_of
from lfas.plot.triangles.axes import add_colorbar, add_legend, dress, triangles

_MOST_PANELS = 24
_DRAWN_ON = {"ternary_lle": ("lle", "vle"), "bubble_surface": ("vle",), "residue_curves": ("vle",)}
_TIES = {"lle": (("x", "_I"), ("x", "_II")), "vle": (("x", ""), ("y", ""))}


def fractions(points: xr.Dataset, letter: str, ending: str = "") -> np.ndarray:
    """Return three rows of mole fractions, from variables named as `x1_I` and `x2_I` are."""
    first, second = (points[f"{letter}{number}{ending}"].values for number in (1, 2))
    return np.array([first, second, np.maximum(1 - first - second, 0)])


def measured_on(data: xr.Dataset, diagram: xr.Dataset, quantity: str = "") -> xr.Dataset:
    """Return the points that were measured at the conditions of a diagram."""
    points = select_system(data, *(diagram.attrs[name] for name in COMPONENTS))
    kinds = _DRAWN_ON.get(diagram.attrs["diagram"])
    keep = np.isin(points["kind"], kinds or ("he", "ve", "cpe"))
    if quantity and not kinds:
        keep &= points[quantity].notnull().values if quantity in points else False
    boils = points["kind"].values == "vle"
    if "T" in diagram.attrs:
        keep = keep & same("T", points["T"].values, diagram.attrs["T"])
    if "P" in diagram.attrs:
        P, held = points["P"].fillna(ATMOSPHERE).values, diagram.attrs["P"]
        keep = keep & np.where(boils, same("P", P, held), same("P", P, held, liquid=True))
    return points.isel(point=keep)


def draw_points(
    ax: Any, points: xr.Dataset, quantity: str, shading: tuple[Scale, Normalize] | None
) -> None:
    """Draw points in the colour of their value, or else with their tie lines."""
    if shading and points.sizes["point"]:
        scale, norm = shading
        style = {"edgecolors": BLACK, "linewidths": 0.6, "s": 22, "zorder": 4, "clip_on": False}
        values = scale(points[quantity])
        return ax.scatter(*fractions(points, "x"), c=values, norm=norm, label="measured", **style)
    for kind in np.intersect1d(points["kind"], list(_TIES)):
        _draw_ties(ax, points.isel(point=points["kind"].values == kind), "measured", BLACK)
    return None


def _draw_ties(ax: Any, points: xr.Dataset, label: str, ink: str, suffix: str = "") -> None:
    kind = points["kind"].values[0]
    ends = [fractions(points, letter, ending + suffix) for letter, ending in _TIES[kind]]
    broken = np.stack([*ends, np.nan * ends[0]], axis=2).reshape(3, -1)
    ax.plot(*broken, color=ink, linewidth=0.7, linestyle="-" if suffix else "--")
    for (letter, _), end in zip(_TIES[kind], ends, strict=True):
        style = points_style(int(bool(suffix)), ink, filled=letter == "x") | {"markersize": 3.5}
        if np.isfinite(end).any():
            own = f"{label}, vapour" if letter == "y" else label
            ax.plot(*end, label=own, clip_on=False, **style)


def triangle_panels(data: xr.Dataset) -> Iterator[tuple[str, np.ndarray]]:
    """Yield a title and the indices of each system's points of one kind, at one T or P."""
    labels = list(zip(*(data[name].values for name in (*COMPONENTS, "kind")), strict=True))
    along_isobar = data["isobaric"].values if "isobaric" in data else isobaric(data)
    for key in dict.fromkeys(key for key in labels if key[2]):
        own = np.array([label == key for label in labels])
        for name, held in ("T", own & ~along_isobar), ("P", own & along_isobar):
            values, scale = data[name].values[held], scale_of([name], data.isel(point=held))
            for series in series_of(name, values) if held.any() else ():
                where = f"{scale(np.median(values[series])):.6g} {scale.unit}"
                yield f"{KINDS[key[3]].label} at {where}", np.flatnonzero(held)[series]


def on_triangles(data: xr.Dataset, models: Mapping[str, xr.Dataset] | None = None) -> Figure:
    """Draw every series of three components. `models` are comparisons with the same points."""
    panels = list(triangle_panels(data))
    if len(panels) > _MOST_PANELS:
        warn(f"Drew the first {_MOST_PANELS} of {len(panels)} panels. Pick a system.", DataWarning)
    figure, axes = triangles(min(len(panels), _MOST_PANELS))
    for ax, (title, index) in zip(axes, panels, strict=False):
        own = {label: model.isel(point=index) for label, model in (models or {}).items()}
        draw_panel(ax, title, data.isel(point=index), own)
    return figure


def draw_panel(
    ax: Any, title: str, points: xr.Dataset, models: Mapping[str, xr.Dataset] | None = None
) -> None:
    """Draw one series. Of `models`, tie lines are drawn too, or else the first one's deviations."""
    kind, models = points["kind"].values[0], models or {}
    names = [name for name in KINDS[kind].names if name[0] not in "xy"]
    if kind == "vle":
        in_T = points["isobaric"].values[0] if models else np.ptp(points["T"].values) > 0.1
        names = ["T" if in_T else "P"]
    dress(ax, [points[name].values[0] for name in COMPONENTS], title[0].upper() + title[1:])
    if kind in _TIES and not (kind == "vle" and models):
        _draw_ties(ax, points, "measured", GREY if names else BLACK)
        for index, (label, own) in enumerate(models.items()):
            _draw_ties(ax, own, literal(label), color(index), "_calc")
    if names or kind not in _TIES:
        name = names[0] if names else "T"
        scale, style = scale_of([name], points), dict[str, Any](cmap="viridis")
        values, label = scale(points[name]), scale.label
        for model, own in list(models.items())[:1]:
            values, label = scale(own[f"{name}_dev"]), f"{label}: {literal(model)} − measured"
            reach = np.nanmax(np.abs(values), initial=0) or 1
            style = {"cmap": "RdBu_r", "vmin": -reach, "vmax": reach}
        style |= {"edgecolors": BLACK, "linewidths": 0.5, "s": 26, "zorder": 4, "clip_on": False}
        add_colorbar(ax, ax.scatter(*fractions(points, "x"), c=values, **style), label)
    add_legend(ax)
