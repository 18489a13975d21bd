"""Redlich–Kister fits, activity coefficients and the consistency tests, against x1."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lfas.data.points import Points
from lfas.data.schema import ATMOSPHERE
from lfas.data.series import series_of
from lfas.errors import DataWarning, InputError, warn
from lfas.plot.series import add_key, inks
from lfas.plot.style import (
    BLUE,
    GREY,
    SCALES,
    SHADE,
    VERMILION,
    add_legend,
    new_figure,
    points_style,
    pressure_scale,
    set_title,
    title_of,
)

_MOST_ROWS, _MOST_SERIES = 8, 7


class ConsistencyRow(NamedTuple):
    """One tested set of VLE."""

    condition: str
    verdict: str
    reduced: Points  # with gamma1 and gamma2
    tested: Points  # x1, ln_ratio, y1_dev and P_dev
    ln_ratio: tuple[np.ndarray, np.ndarray]  # smoothed, against x1


def _rows_of(items: Sequence[Any], columns: int) -> tuple[Figure, list[tuple[Any, list[Axes]]]]:
    """Return a figure, and each item with its row of panels."""
    if len(items) > _MOST_ROWS:
        warn(f"The figure shows {_MOST_ROWS} of {len(items)} sets; choose a system.", DataWarning)
    items = items[:_MOST_ROWS]
    figure, axes = new_figure(len(items) * columns, columns)
    for ax in axes:
        ax.set(xlim=(0, 1), xlabel=SCALES["x1"].label)
    return figure, [(item, axes[at * columns :][:columns]) for at, item in enumerate(items)]


def _system(points: Any) -> str:
    return title_of([np.asarray(points[name])[0] for name in ("component1", "component2")])


def _zero_line(ax: Axes) -> None:
    ax.axhline(0, color=GREY, linewidth=0.6)


def _thinned(series: Sequence[Any]) -> tuple[list[Any], str]:
    """Return as many series as can be told apart, and the words for a title if that is not all."""
    places = np.unique(np.linspace(0, len(series) - 1, _MOST_SERIES).round().astype(int))
    words = f"; {len(places)} of {len(series)} series" * (len(places) < len(series))
    return [series[at] for at in places], words


def _conditions(series: Sequence[Points]) -> list[str]:
    """Label each series by its T, and by its P or its source's number where those differ."""
    pressures = [np.median(np.nan_to_num(own["P"], nan=ATMOSPHERE)) for own in series]
    scale, sources = pressure_scale(pressures), list(dict.fromkeys(s["source"][0] for s in series))
    several = len(series_of("P", pressures, liquid=True)) > 1
    return [
        f"{np.median(own['T']):.5g} K"
        + f", {scale(P):.4g} {scale.unit}" * several
        + f", source {sources.index(own['source'][0]) + 1}" * (len(sources) > 1)
        for own, P in zip(series, pressures, strict=True)
    ]


def expansions(series: Sequence[tuple[str, Points, Points]]) -> Figure:
    """Draw each property's name, points and curve, with a row for each system and property."""
    groups: dict[tuple[str, str], list[tuple[Points, Points]]] = {}
    for name, points, curve in series:
        groups.setdefault((_system(points), name), []).append((points, curve))
    figure, rows = _rows_of(list(groups.items()), 3)
    for ((system, name), members), (values, deviations, partials) in rows:
        scale, (members, words) = SCALES[name], _thinned(members)
        labels, has_model = _conditions([points for points, _ in members]), False
        for at, ((points, curve), ink) in enumerate(zip(members, inks(len(members)), strict=True)):
            dots = points_style(at, ink, filled=True)
            values.plot(points["x1"], scale(points[name]), label=labels[at], **dots)
            values.plot(curve["x1"], scale(curve[f"{name}_calc"]), color=ink, linewidth=1.1)
            deviations.plot(points["x1"], scale(points[f"{name}_dev"]), **dots)
            for key in (f"{name[:-1]}1E", f"{name[:-1]}2E"):
                partials.plot(curve["x1"], scale(curve[key]), color=ink, linewidth=1.1)
                partials.plot(curve["x1"], scale(curve[f"{key}_model"]), "--", color=ink, lw=0.9)
                has_model |= not np.isnan(curve[f"{key}_model"]).all()
        for text, x1 in (("$i$ = 1", 0.15), ("$i$ = 2", 0.85)):
            height = np.interp(x1, curve["x1"], scale(curve[f"{name[:-1]}{text[-1]}E"]))
            partials.annotate(text, (x1, height), (0, 12), textcoords="offset points", ha="center")
        add_key(partials, "Redlich–Kister")
        if has_model:
            add_key(partials, "model", linestyle="--")
        indexed = scale.symbol.replace("_p^", "_{p,i}^") if name == "CpE" else f"{scale.symbol}_i"
        for ax, symbol, title in (
            (values, scale.symbol, system + words),
            (deviations, rf"\Delta {scale.symbol}", "fitted − measured"),
            (partials, indexed, "partial molar values"),
        ):
            ax.set_ylabel(scale._replace(symbol=symbol).label)
            _zero_line(ax)
            set_title(ax, title)
            add_legend(ax, edgecolor=GREY)
    return figure


def _draw_gammas(ax: Axes, points: Points, number: int = 0, ink: Any = BLUE) -> None:
    for name, filled in (("gamma1", True), ("gamma2", False)):
        ax.plot(points["x1"], np.log(points[name]), **points_style(number, ink, filled))
    ax.set_ylabel(r"ln $\gamma_1$ (filled), ln $\gamma_2$ (open)")
    _zero_line(ax)


def reduced_vle(sets: Sequence[tuple[str, Points]]) -> Figure:
    """Draw the activity coefficients and G^E of each labelled set, with a row for each system."""
    groups: dict[str, list[tuple[str, Points]]] = {}
    for label, points in sets:
        if not np.isnan(points["gamma1"] + points["gamma2"]).all():
            groups.setdefault(_system(points), []).append((label, points))
    if not groups:
        raise InputError("There is no activity coefficient of a mixture to draw.")
    figure, rows = _rows_of(list(groups.items()), 2)
    for (system, members), (gammas, energies) in rows:
        members, words = _thinned(members)
        for at, ((label, points), ink) in enumerate(zip(members, inks(len(members)), strict=True)):
            _draw_gammas(gammas, points, at, ink)
            energies.plot(points["x1"], points["GE"], label=label, **points_style(at, ink, True))
        energies.set_ylabel(SCALES["GE"].label)
        _zero_line(energies)
        set_title(gammas, system + words)
        add_legend(energies, edgecolor=GREY)
    return figure


def consistency_tests(sets: Sequence[ConsistencyRow], limit: float) -> Figure:
    """Draw a row for each set. `limit` is the point test's, on the mean deviation of y1."""
    if not sets:
        raise InputError("No set could be tested, so there is nothing to draw.")
    figure, rows = _rows_of(sets, 3)
    for own, (gammas, area, point) in rows:
        x1 = own.tested["x1"]
        _draw_gammas(gammas, own.reduced)
        set_title(gammas, f"{_system(own.reduced)}, {own.condition}\n{own.verdict}")
        area.fill_between(*own.ln_ratio, facecolor=SHADE, edgecolor=GREY, linewidth=0.8)
        area.plot(x1, own.tested["ln_ratio"], **points_style(filled=True))
        area.set_ylabel(r"ln($\gamma_1/\gamma_2$)")
        set_title(area, "area test: the two areas should be equal")
        point.axhspan(-limit, limit, color=SHADE, label="limit of the mean size")
        point.plot(x1, own.tested["y1_dev"], label=r"$\Delta y_1$", **points_style(filled=True))
        point.plot(x1, own.tested["P_dev"], label=r"$\Delta P/P$", **points_style(1, VERMILION))
        point.set_ylabel("calculated − measured")
        largest = np.nanmax(np.abs([limit, *own.tested["y1_dev"], *own.tested["P_dev"]]))
        point.set_ylim(-1.15 * largest, 1.5 * largest)  # with room for the legend
        _zero_line(point)
        set_title(point, "point test: from a fit to P alone")
        add_legend(point, loc="upper center", ncols=3, edgecolor=GREY)
    return figure


def activity_coefficients(pairs: Sequence[xr.Dataset], label: str) -> Figure:
    """Draw an activity model's lines through the predictions that it was fitted to."""
    figure, rows = _rows_of(pairs, 3)
    for dataset, (gammas, deviations, heats) in rows:
        liquid = dataset.isel(point=dataset["kind"].values == "liquid")
        isotherms = series_of("T", liquid["T"].values)
        shown = [isotherms[at] for at in sorted({0, len(isotherms) // 2, len(isotherms) - 1})]
        for at, (index, ink) in enumerate(zip(shown, inks(len(shown)), strict=True)):
            own = {str(name): v.values[index] for name, v in liquid.variables.items()}
            _draw_gammas(gammas, own, at, ink)
            for name, filled in (("gamma1", True), ("gamma2", False)):
                gammas.plot(own["x1"], np.log(own[f"{name}_calc"]), color=ink, linewidth=1.1)
                relative = 100 * own[f"{name}_dev"] / own[name]
                deviations.plot(own["x1"], relative, **points_style(at, ink, filled))
            dots = points_style(at, ink, filled=True)
            heats.plot(own["x1"], own["HE"], **dots)
            heats.plot(own["x1"], own["HE_calc"], color=ink, linewidth=1.1)
            add_key(gammas, f"{own['T'][0]:.5g} K", **dots)
        add_key(gammas, label)
        deviations.set_ylabel(r"$\Delta\gamma_i$ / %")
        heats.set_ylabel(SCALES["HE"].label)
        _zero_line(deviations)
        set_title(gammas, f"{_system(liquid)}; the points are predicted")
        set_title(deviations, f"{label} − predicted")
        set_title(heats, "heat of mixing, which was not fitted")
        add_legend(gammas, edgecolor=GREY)
    return figure
