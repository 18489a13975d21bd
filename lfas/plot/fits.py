"""Measurements under a model's lines, each panel with its deviations beside it."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lfas.data.points import to_points
from lfas.data.schema import ATMOSPHERE, VARIABLES
from lfas.data.series import held_variables
from lfas.errors import DataWarning, InputError, warn
from lfas.plot import style
from lfas.plot.overlay import SAME_LN_P, SAME_T
from lfas.plot.series import add_key
from lfas.plot.style import GREY, SCALES, Scale, literal, points_style

# The model's values at other points of a system: it takes a dataset, and "P" or "T" for its VLE.
Calculator = Callable[[xr.Dataset, str], xr.Dataset]

_MOST_ROWS, _MOST_SERIES, _MOST_SOURCES = 12, 6, 5
_SAME_LIQUID_P = 4e5  # Pa: a liquid hardly feels a few bar
_SAME_X = 1e-5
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
    Chart("vle", ("P",), "T", ("x1",)),
    Chart("vle", ("T",), "P", ("x1",)),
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
        series = _series(chart, data.isel(point=where))
        if too_many := len(series) > _MOST_SERIES:
            title += f"; {_MOST_SERIES} of {len(series)} series"
            series = [series[round(at)] for at in np.linspace(0, len(series) - 1, _MOST_SERIES)]
        _draw_values(left, chart, series, not too_many, own, calculators or {})
        style.set_title(left, title)
        _draw_deviations(right, chart, series, own)
    return figure


def _rows(data: xr.Dataset) -> Iterator[tuple[str, Chart, np.ndarray]]:
    first, second, kind = (data[name].values for name in ("component1", "component2", "kind"))
    kind = np.where(np.isnan(data["VE"].values), kind, "ve")  # densities may have been fitted so
    on_isopleth = held_variables(to_points(data)) == "x1"
    for one, two in dict.fromkeys(zip(first, second, strict=True)):
        system = (first == one) & (second == two)
        if not any(data[f"{name}_calc"][system].notnull().any() for name in VARIABLES):
            continue
        for chart in _CHARTS:
            where = (
                system
                & (kind == chart.kind)
                & (data["isobaric"].values == (chart.compared == ("T",)))
                & (on_isopleth == (chart.held == ("x1",)))
            )
            where &= np.any([data[name].notnull().values for name in chart.compared], axis=0)
            if chart.kind == "density" and where.any() and np.ptp(data["x1"].values[where]) == 0:
                chart = chart._replace(along="T", held=("P",))
            elif chart.kind == "density" and np.isin(data["x1"].values[where], (0, 1)).all():
                continue  # the ends of excess volumes
            if where.any():
                yield f"{one} (1) + {two} (2)" if two else one, chart, where


def _held(data: xr.Dataset, name: str) -> np.ndarray:
    """A condition at each point. A dew point's composition is its vapour's."""
    return data[name].fillna(data["y1"] if name == "x1" else ATMOSPHERE).values


def _series(chart: Chart, data: xr.Dataset) -> list[np.ndarray]:
    """Masks of the points that share the held variables, in rising order of those."""
    key = np.zeros(data.sizes["point"], int)
    for name in chart.held:
        values = _held(data, name)
        same_P = SAME_LN_P if chart.kind == "vle" else _SAME_LIQUID_P
        within = {"T": SAME_T, "P": same_P, "x1": _SAME_X}[name]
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


def _across(chart: Chart, data: xr.Dataset) -> Scale:
    return style.pressure_scale(data["P"].values) if chart.along == "P" else SCALES[chart.along]


def _grid(chart: Chart, data: xr.Dataset) -> xr.Dataset:
    """Many points along a series. What would be measured holds a stand-in."""
    T, P = data["T"].values, _held(data, "P")
    span = {
        "P": np.geomspace(0.98 * P.min(), 1.02 * P.max(), 200),
        "T": T.min() - 2 + (np.ptp(T) + 4 + 30 * (chart.kind == "lle")) * np.linspace(0, 1, 400),
        "x1": _GRID,
    }[chart.along]
    typical = {
        name: data[name].median().item()
        for name in ("T", "P", "x1", *chart.compared)
        if data[name].count()
    }
    if chart.held == ("x1",) and "x1" not in typical:
        typical["y1"] = data["y1"].median().item()
    typical |= {"x1_I": 0.4, "x1_II": 0.6} if chart.kind == "lle" else {}
    columns = {name: np.full(len(span), value) for name, value in typical.items()} | {
        chart.along: span
    }
    labels = {name: data[name].values[0] for name in ("component1", "component2")}
    return xr.Dataset(
        {name: ("point", values) for name, values in columns.items()}, labels | {"kind": chart.kind}
    )


def _dots(number: int, ink: Any, count: int) -> dict[str, Any]:
    look = points_style(number, ink, filled=True) | {"markersize": 4 if count < 60 else 3}
    return look | {"zorder": 2.5} if ink == GREY else look


def _trace(
    ax: Axes,
    chart: Chart,
    scales: tuple[Scale, Scale],
    data: xr.Dataset,
    suffix: str,
    name: str,
    **look: Any,
) -> None:
    """Draw one variable, measured or calculated, with the vapour beside a liquid."""
    along, values = scales[0](data[chart.along]), scales[1](data[name + suffix])
    if chart.kind == "vle" and chart.along == "x1":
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
    if chart.held == ("x1",):
        return f"${'x' if data['x1'].count() else 'y'}_1$ = {_held(data, 'x1')[0]:.4g}"
    P = data["P"].fillna(ATMOSPHERE).median().item()
    scale = style.pressure_scale([P])
    parts = {
        "T": f"{data['T'].median().item():.5g} K",
        "P": f"{scale(P):.4g} {scale.label.split()[-1]}",
    }
    return ", ".join(parts[held] for held in chart.held[: 1 + several_pressures])


def _inked(
    chart: Chart, data: xr.Dataset, series: list[np.ndarray], with_rest: bool = True
) -> Iterator[tuple[np.ndarray, str, int, Any]]:
    """Yield the points, variable, number and colour of each series; of all others, in grey."""
    rest = ~np.any([np.zeros(data.sizes["point"], bool), *series], axis=0)
    for number, where in enumerate([*series, rest] if with_rest and rest.any() else series):
        for index, name in enumerate(chart.compared):
            if chart.kind == "lle" or data[name][where].count():
                shade = number if chart.held else index
                yield where, name, shade, GREY if where is rest else style.color(shade)


def _draw_values(
    ax: Axes,
    chart: Chart,
    series: list[np.ndarray],
    with_rest: bool,
    models: Mapping[str, xr.Dataset],
    calculators: Mapping[str, Calculator],
) -> None:
    data = next(iter(models.values()))
    scales = _across(chart, data), _scale(chart, data)
    several_pressures = np.ptp(_held(data, "P")) > _SAME_LIQUID_P
    keys: dict[str, dict[str, Any]] = {}
    for where, name, shade, ink in _inked(chart, data, series, with_rest):
        own, look = data.isel(point=where), _dots(shade, ink, where.sum())
        _trace(ax, chart, scales, own, "", name, **look)
        label = "other states" if ink == GREY else _label(chart, own, name, several_pressures)
        add_key(ax, label, **look)
        for at, (label, model) in enumerate(models.items()):
            if label in calculators and ink != GREY:
                found = calculators[label](_grid(chart, own), chart.compared[0])
                key, look = literal(label), {"linestyle": _DASHES[at % 4], "linewidth": 1.2}
            else:
                found, key = model.isel(point=where), f"{literal(label)}, at a point"
                look = {"marker": "+x12"[at % 4], "linestyle": "none", "ms": 4, "mew": 0.7}
            _trace(ax, chart, scales, found, "_calc", name, color=ink, **look)
            keys[key] = look
    for key, look in keys.items():
        add_key(ax, key, **look)
    if chart.kind == "vle" and chart.along == "x1" and data["y1"].count():
        add_key(ax, "vapour", **points_style(0, GREY))
    _label_axes(ax, chart, scales, data)
    style.add_legend(ax)


def _label_axes(ax: Axes, chart: Chart, scales: tuple[Scale, Scale], data: xr.Dataset) -> None:
    along = "$x_1$, $y_1$" if (chart.kind, chart.along) == ("vle", "x1") else scales[0].label
    xlabel, ylabel = (scales[1].label, along) if chart.kind == "lle" else (along, scales[1].label)
    ax.set(xlabel=xlabel, ylabel=ylabel)
    if chart.along == "x1" or chart.kind == "lle":
        ax.set_xlim(0, 1)
    values = np.concatenate([data[name].values for name in chart.compared])
    if chart.compared[0] in _RELATIVE and np.nanmax(values) > 20 * np.nanmin(values):
        ax.set_yscale("log")


def _shortened(label: str, labels: Iterable[str]) -> str:
    """Keep the end too of a label that begins like another, as two tables of one article do."""
    alike = sum(other[:23] == label[:23] for other in labels) > 1
    short = f"{label[:12]}…{label[-12:]}" if alike else f"{label[:23]}…"
    return literal(label if len(label) <= 24 else short) or "not named"


def _draw_deviations(
    ax: Axes, chart: Chart, series: list[np.ndarray], models: Mapping[str, xr.Dataset]
) -> None:
    """In the colours of the panel beside it. Markers tell models apart, or one model's sources."""
    data = next(iter(models.values()))
    across, scale, sources = _across(chart, data), _scale(chart, data), data["source"].values
    sets = {label: (own, np.ones(len(sources), bool)) for label, own in models.items()}
    if len(models) == 1 and 1 < len(set(sources)) <= _MOST_SOURCES:
        sets = {source: (data, sources == source) for source in dict.fromkeys(sources)}
    relative, along = chart.compared[0] in _RELATIVE, across(_held(data, chart.along))
    for number, (label, (own, members)) in enumerate(sets.items()):
        hollow: dict[str, Any] = {"markerfacecolor": "white"} if number % 2 else {}
        for where, name, shade, ink in _inked(chart, data, series):
            deviation, shown = own[f"{name}_dev"].values, where & members
            deviation = 100 * deviation / own[name].values if relative else scale(deviation)
            look = _dots(number if len(sets) > 1 else shade, ink, where.sum())
            ax.plot(along[shown], deviation[shown], **look | hollow)
            if "outlier" in own and (far := shown & own["outlier"].values).any():
                ax.plot(
                    along[far], deviation[far], "ko", ms=9, mfc="none", mew=0.8, label="outlier"
                )
        if len(sets) > 1:
            add_key(ax, _shortened(label, sets), **_dots(number, GREY, 0) | hollow)
    ax.axhline(0, color=GREY, linewidth=0.8)
    symbol, _, unit = scale.label.partition(" / ")
    unit = "%" if relative else unit
    ax.set(xlabel=across.label, ylabel=f"Δ{symbol}" + f" / {unit}" * bool(unit))
    if chart.along == "x1":
        ax.set_xlim(0, 1)
    style.set_title(ax, "calculated − measured")
    style.add_legend(ax)
