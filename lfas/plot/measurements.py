"""Measurements by themselves: one panel for each system and kind."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.figure import Figure

from lfas.data import as_dataset, isobaric, select_system, systems
from lfas.data.schema import FRACTIONS, KINDS
from lfas.data.series import series_of
from lfas.errors import DataWarning, InputError, warn
from lfas.plot.charts import charts_of
from lfas.plot.style import (
    COLORS,
    GREY,
    SCALES,
    Scale,
    add_legend,
    color,
    new_figure,
    points_style,
    scale_of,
    set_title,
    title_of,
)
from lfas.plot.triangles.axes import as_triangle
from lfas.plot.triangles.measured import draw_panel, on_triangles, triangle_panels

_WIDE = 30.0  # the highest pressure over the lowest, from which the axis is logarithmic
_MOST_PANELS = 24
_MOST_VECTOR_POINTS = 5000


class _Panel(NamedTuple):
    title: str
    points: xr.Dataset
    across: tuple[str, ...]
    up: tuple[str, ...]
    series: str = ""  # the condition that colour stands for


def measurements(data: xr.Dataset) -> Figure:
    """Plot measurements, with a panel for each system and kind, and a colour for each T or P.

    Parameters
    ----------
    data : xarray.Dataset
        As `read_data` returns it.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> figure = measurements(lfas.read_data(lfas.sample_path("vle.csv")))
    """
    data = as_dataset(data)
    ternary = data["component3"].values != ""
    on_a_triangle = list(triangle_panels(data)) if ternary.any() else []
    data, whole = data.isel(point=~ternary), data
    panels = [
        panel
        for panel in _panels(data)
        if all(_held(panel.points, own) for own in (panel.across, panel.up))
    ]
    if on_a_triangle and not panels:
        return on_triangles(whole)
    if not panels:
        raise InputError("There is no point to plot.")
    if (count := len(panels) + len(on_a_triangle)) > _MOST_PANELS:
        warn(f"Drew the first {_MOST_PANELS} of {count} panels. Pick a system.", DataWarning)
    figure, axes = new_figure(min(count, _MOST_PANELS))
    for ax, (title, index) in zip(axes[len(panels) :], on_a_triangle, strict=False):
        draw_panel(as_triangle(ax), title, whole.isel(point=index))
    for ax, panel in zip(axes, panels, strict=False):
        _draw(ax, panel)
    return figure


def _panels(data: xr.Dataset) -> Iterator[_Panel]:
    fluids = dict.fromkeys(data["component1"].values[data["component2"].values == ""])
    for first, second in (*systems(data), *((name, "") for name in fluids)):
        system = select_system(data, first, second)
        for kind in dict.fromkeys(system["kind"].values):
            points = system.isel(point=system["kind"].values == kind)
            title = title_of((first, second), kind)
            if kind == "vle":
                on_isobar = isobaric(points)
                yield _Panel(title, points.isel(point=~on_isobar), ("x1", "y1"), ("P",), "T")
                yield _Panel(title, points.isel(point=on_isobar), ("x1", "y1"), ("T",), "P")
            elif kind == "lle":
                yield _Panel(title, points, KINDS[kind].names, ("T",), "P")
            else:
                for compared, across, held, *_ in charts_of(kind):
                    if held:
                        across = _most_varied(points, ("x1", "P") if second else ("T", "P"))
                    series = ("P" if across == "T" else "T") if held else ""
                    yield _Panel(title, points, (across,), compared, series)


def _most_varied(points: xr.Dataset, names: tuple[str, str]) -> str:
    """Return the first name, unless every point has the second and it takes more values."""
    first, second = (len(np.unique(points[name].values)) for name in names)
    return names[second > first and not points[names[1]].isnull().any()]


def _held(points: xr.Dataset, names: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(name for name in names if points[name].notnull().any())


def _draw(ax: Axes, panel: _Panel) -> None:
    points = panel.points
    across, up = _held(points, panel.across), _held(points, panel.up)
    x_scale, y_scale = scale_of(across, points), scale_of(up, points)
    series = _series(points, panel.series)
    is_dense = points.sizes["point"] > _MOST_VECTOR_POINTS
    if len(series) > len(COLORS):
        _draw_shaded(ax, panel, across, x_scale, y_scale(points[up[0]]))
        series = {}
    for index, (label, where) in enumerate(series.items()):
        for x in across:
            for shift, y in enumerate(up):
                ax.plot(
                    x_scale(points[x])[where],
                    y_scale(points[y])[where],
                    label=f"${SCALES[y].symbol}$" if len(up) > 1 else label * (x == across[0]),
                    clip_on=False,
                    rasterized=is_dense,
                    **points_style(index + shift, color(index + shift), filled=x != "y1"),
                )
    both = across == ("x1", "y1")
    ax.set(xlabel="$x_1$ (filled), $y_1$ (open)" if both else x_scale.label, ylabel=y_scale.label)
    if up == ("P",) and points["P"].max() > _WIDE * points["P"].min():
        ax.set_yscale("log")
    if across[0] in FRACTIONS:
        ax.set_xlim(0, 1)
    is_lone = len(series) == len(up) == 1
    set_title(ax, ", ".join(filter(None, [panel.title, *(series if is_lone else ())])))
    if not is_lone:
        add_legend(ax, edgecolor=GREY)  # Without a frame, its markers would pass for points.


def _series(points: xr.Dataset, name: str) -> dict[str, np.ndarray]:
    """Return each isotherm's or isobar's points by its label, stopping once there are too many."""
    if not name or not _held(points, (name,)):
        return {"": np.ones(points.sizes["point"], dtype=bool)}
    values, scale = points[name].values, scale_of((name,), points)
    found = series_of(name, values, liquid=points["kind"].values[0] != "vle")[: len(COLORS) + 1]
    labelled = {f"{scale(np.median(values[index])):.6g} {scale.unit}": index for index in found}
    return labelled | ({f"{name} not given": np.isnan(values)} if np.isnan(values).any() else {})


def _draw_shaded(
    ax: Axes, panel: _Panel, across: tuple[str, ...], x_scale: Scale, y: np.ndarray
) -> None:
    """Draw points whose conditions are too many for a legend, with a colour bar."""

    scale = scale_of((panel.series,), panel.points)
    values, shades = scale(panel.points[panel.series]), ScalarMappable(cmap="viridis")
    shades.set_clim(np.nanmin(values), np.nanmax(values))
    shades.set_cmap(shades.cmap.with_extremes(bad=GREY))
    inks: Any = shades.to_rgba(values)
    for name in across:
        ax.scatter(
            x_scale(panel.points[name]),
            y,
            s=12,
            edgecolors=inks,
            facecolors="white" if name == "y1" else inks,
            linewidths=0.8,
            clip_on=False,
            rasterized=len(y) > _MOST_VECTOR_POINTS,
        )
    ax.figure.colorbar(shades, ax=ax, label=scale.label)
