"""Measurements under a model's lines, each panel with its deviations beside it."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lfas.data.schema import ATMOSPHERE, VARIABLES
from lfas.errors import DataWarning, InputError, warn
from lfas.plot import style
from lfas.plot.overlay import SAME_LN_P, SAME_T
from lfas.plot.series import add_key, inks
from lfas.plot.style import GREY, SCALES, Scale, literal, points_style

# The model's values at other points of a system: it takes a dataset, and "P" or "T" for its VLE.
Calculator = Callable[[xr.Dataset, str], xr.Dataset]

_MOST_ROWS, _MOST_SERIES, _MOST_SOURCES = 12, 6, 5
_SAME_LIQUID_P = 4e5  # Pa: a liquid hardly feels a few bar
_DASHES = ("-", "--", ":", "-.")
_RELATIVE = ("P", "rho", "gamma1_inf", "gamma2_inf")
_GRID = 0.5 - 0.5 * np.cos(np.linspace(0, np.pi, 121))  # dense at the ends, where curves bend


class Chart(NamedTuple):
    """How one sort of point is drawn. Points that share the variables `held` make a series."""

    kind: str
    compared: tuple[str, ...]
    along: str = "x1"
    held: tuple[str, ...] = ("T", "P")


_CHARTS = (
    Chart("vle", ("P",), held=("T",)),
    Chart("vle", ("T",), held=("P",)),
    Chart("he", ("HE",)),
    Chart("ve", ("VE",)),
    Chart("density", ("rho",)),
    Chart("gamma_inf", ("gamma1_inf", "gamma2_inf"), "T", ()),
    Chart("volume_inf", ("V1E_inf", "V2E_inf"), "T", ()),
    Chart("lle", ("x1_I", "x1_II"), "T", ("P",)),
    Chart("saturation", ("P",), "T", ()),
    Chart("saturation", ("rho",), "T", ()),
)


def comparison(
    deviations: Mapping[str, xr.Dataset], calculators: Mapping[str, Calculator] | None = None
) -> Figure:
    """Draw what `lfas.compare` returned for the same data, under each model's label.

    A model with a calculator is drawn as lines; any other, as crosses at the measured states.
    """
    data = next(iter(deviations.values()))
    rows = list(_rows(data))
    if not rows:
        raise InputError("There are no compared points to draw.")
    if len(rows) > _MOST_ROWS:
        warn(f"The figure shows {_MOST_ROWS} of {len(rows)} sets; choose a system.", DataWarning)
    rows = rows[:_MOST_ROWS]
    figure, axes = style.new_figure(2 * len(rows), 2)
    for (title, chart, where), left, right in zip(rows, axes[::2], axes[1::2], strict=True):
        own = {label: dataset.isel(point=where) for label, dataset in deviations.items()}
        _draw_values(left, title, chart, own, calculators or {})
        _draw_deviations(right, chart, own)
    return figure


def _rows(data: xr.Dataset) -> Iterator[tuple[str, Chart, np.ndarray]]:
    first, second, kind = (data[name].values for name in ("component1", "component2", "kind"))
    kind = np.where(np.isnan(data["VE"].values), kind, "ve")  # densities may have been fitted so
    for one, two in dict.fromkeys(zip(first, second, strict=True)):
        system = (first == one) & (second == two)
        if not any(data[f"{name}_calc"][system].notnull().any() for name in VARIABLES):
            continue
        for chart in _CHARTS:
            where = (
                system
                & (kind == chart.kind)
                & (data["isobaric"].values == (chart.compared == ("T",)))
            )
            where &= np.any([data[name].notnull().values for name in chart.compared], axis=0)
            if chart.kind == "density" and where.any() and np.ptp(data["x1"].values[where]) == 0:
                chart = chart._replace(along="T", held=("P",))
            elif chart.kind == "density" and np.isin(data["x1"].values[where], (0, 1)).all():
                continue  # the ends of excess volumes
            if where.any():
                yield f"{one} (1) + {two} (2)" if two else one, chart, where


def _series(chart: Chart, data: xr.Dataset) -> list[np.ndarray]:
    """Masks of the points that share the held variables, in rising order of those."""
    key = np.zeros(data.sizes["point"], int)
    for name in chart.held:
        values = data[name].fillna(ATMOSPHERE).values
        within = SAME_T if name == "T" else SAME_LN_P if chart.kind == "vle" else _SAME_LIQUID_P
        values = np.log(values) if name == "P" and chart.kind == "vle" else values
        firsts = [values.min()]
        for value in np.unique(values):
            firsts += [value] * bool(value > firsts[-1] + within)
        key = key * len(firsts) + np.searchsorted(firsts, values, "right") - 1
    found = [key == code for code in np.unique(key)]
    return [series for series in found if series.sum() >= 3 or len(found) <= _MOST_SERIES]


def _scale(chart: Chart, data: xr.Dataset) -> Scale:
    name = chart.compared[0]
    if name == "P":
        return style.pressure_scale(data["P"].values)
    scale = SCALES["x1" if chart.kind == "lle" else name]
    return scale if chart.kind == "lle" else scale._replace(label=scale.label.replace("_1", "_i"))


def _grid(chart: Chart, data: xr.Dataset) -> xr.Dataset:
    """Many points along a series. What would be measured holds a stand-in."""
    T = data["T"].values
    span = {
        "T": T.min() - 2 + (np.ptp(T) + 4 + 30 * (chart.kind == "lle")) * np.linspace(0, 1, 400),
        "x1": _GRID,
    }[chart.along]
    typical = {
        name: data[name].median().item()
        for name in ("T", "P", "x1", *chart.compared)
        if data[name].count()
    }
    typical |= {"x1_I": 0.4, "x1_II": 0.6} if chart.kind == "lle" else {}
    columns = {name: np.full(len(span), value) for name, value in typical.items()} | {
        chart.along: span
    }
    labels = {name: data[name].values[0] for name in ("component1", "component2")}
    return xr.Dataset(
        {name: ("point", values) for name, values in columns.items()}, labels | {"kind": chart.kind}
    )


def _dots(number: int, ink: Any, count: int) -> dict[str, Any]:
    return points_style(number, ink, filled=True) | {"markersize": 4 if count < 60 else 3}


def _trace(
    ax: Axes, chart: Chart, scale: Scale, data: xr.Dataset, suffix: str, name: str, **look: Any
) -> None:
    """Draw one variable, measured or calculated, with the vapour beside a liquid."""
    values, along = scale(data[name + suffix]), data[chart.along].values
    if chart.kind == "vle":
        vapor = data["y1"].values
        if suffix:
            along = np.where(np.isnan(along), data["x1_calc"], along)
            vapor = np.where(np.isnan(data["y1_calc"]), vapor, data["y1_calc"])
        hollow: dict[str, Any] = {} if suffix else {"markerfacecolor": "white"}
        ax.plot(vapor, values, **look | hollow)
    ax.plot(*((values, along) if chart.kind == "lle" else (along, values)), **look)


def _label(chart: Chart, data: xr.Dataset, name: str, several_pressures: bool) -> str:
    if not chart.held:
        return f"$i$ = {chart.compared.index(name) + 1}" if len(chart.compared) > 1 else "measured"
    P = data["P"].fillna(ATMOSPHERE).median().item()
    scale = style.pressure_scale([P])
    parts = {
        "T": f"{data['T'].median().item():.5g} K",
        "P": f"{scale(P):.4g} {scale.label.split()[-1]}",
    }
    return ", ".join(parts[held] for held in chart.held[: 1 + several_pressures])


def _draw_values(
    ax: Axes,
    title: str,
    chart: Chart,
    models: Mapping[str, xr.Dataset],
    calculators: Mapping[str, Calculator],
) -> None:
    data = next(iter(models.values()))
    scale, series = _scale(chart, data), _series(chart, data)
    rest = ~np.any([np.zeros(data.sizes["point"], bool), *series], axis=0)
    if len(series) > _MOST_SERIES:
        title += f"; {_MOST_SERIES} of {len(series)} series"
        series = [series[round(at)] for at in np.linspace(0, len(series) - 1, _MOST_SERIES)]
        rest[:] = False
    several_pressures = np.ptp(data["P"].fillna(ATMOSPHERE).values) > _SAME_LIQUID_P
    crossed = []
    for number, where in enumerate([*series, rest] if rest.any() else series):
        own, lined = data.isel(point=where), calculators if where is not rest else {}
        curves = {
            label: calculate(_grid(chart, own), chart.compared[0])
            for label, calculate in lined.items()
        }
        for index, name in enumerate(chart.compared):
            if chart.kind != "lle" and not own[name].count():
                continue
            shade = number if chart.held else index
            ink = GREY if where is rest else inks(_MOST_SERIES)[shade]
            look = _dots(shade, ink, where.sum())
            _trace(ax, chart, scale, own, "", name, **look)
            add_key(
                ax,
                "other states" if where is rest else _label(chart, own, name, several_pressures),
                **look,
            )
            for at, (label, model) in enumerate(models.items()):
                if label in curves:
                    _trace(
                        ax,
                        chart,
                        scale,
                        curves[label],
                        "_calc",
                        name,
                        color=ink,
                        linestyle=_DASHES[at % 4],
                        linewidth=1.2,
                    )
                else:
                    cross = {
                        "marker": "+x12"[at % 4],
                        "linestyle": "none",
                        "markersize": 4,
                        "markeredgewidth": 0.7,
                    }
                    _trace(
                        ax, chart, scale, model.isel(point=where), "_calc", name, color=ink, **cross
                    )
                    crossed.append((f"{literal(label)}, at a point", cross))
    for at, label in enumerate(models):
        if label in calculators and series:
            add_key(ax, literal(label), linestyle=_DASHES[at % 4], linewidth=1.2)
    for label, cross in crossed:
        add_key(ax, label, **cross)
    if chart.kind == "vle" and data["y1"].count():
        add_key(ax, "vapour", **points_style(0, GREY))
    _label_axes(ax, chart, scale, data)
    style.set_title(ax, title)
    style.add_legend(ax)


def _label_axes(ax: Axes, chart: Chart, scale: Scale, data: xr.Dataset) -> None:
    along = "$x_1$, $y_1$" if chart.kind == "vle" else SCALES[chart.along].label
    ax.set(
        **dict(
            zip(
                ("xlabel", "ylabel"),
                (along, scale.label)[:: -1 if chart.kind == "lle" else 1],
                strict=True,
            )
        )
    )
    if chart.along == "x1" or chart.kind == "lle":
        ax.set_xlim(0, 1)
    values = np.concatenate([data[name].values for name in chart.compared])
    if chart.compared[0] in _RELATIVE and np.nanmax(values) > 20 * np.nanmin(values):
        ax.set_yscale("log")


def _draw_deviations(ax: Axes, chart: Chart, models: Mapping[str, xr.Dataset]) -> None:
    """One model's deviations by source, or several models' by model."""
    data = next(iter(models.values()))
    scale, sources = _scale(chart, data), data["source"].values
    sets = dict(models)
    if len(models) == 1 and 1 < len(set(sources)) <= _MOST_SOURCES:
        sets = {source: data.isel(point=sources == source) for source in dict.fromkeys(sources)}
    relative = chart.compared[0] in _RELATIVE
    for number, (label, own) in enumerate(sets.items()):
        along = own[chart.along].fillna(own["y1"]).values
        look = _dots(number, None, len(along))
        for name in chart.compared:
            deviation = own[f"{name}_dev"].values
            shown = 100 * deviation / own[name].values if relative else scale(deviation)
            ax.plot(along, shown, **look)
            if "outlier" in own and (far := own["outlier"].values).any():
                ax.plot(along[far], shown[far], "ko", ms=9, mfc="none", mew=0.8, label="outlier")
        if len(sets) > 1:
            add_key(
                ax, literal(label if len(label) <= 24 else label[:23] + "…") or "not named", **look
            )
    ax.axhline(0, color=GREY, linewidth=0.8)
    symbol, _, unit = scale.label.partition(" / ")
    unit = "%" if relative else unit
    ax.set(xlabel=SCALES[chart.along].label, ylabel=f"Δ{symbol}" + f" / {unit}" * bool(unit))
    if chart.along == "x1":
        ax.set_xlim(0, 1)
    style.set_title(ax, "calculated − measured")
    style.add_legend(ax)
