"""Measurements under a model's lines, each panel with its deviations beside it."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lfas.data.deviations import LEFT_OUT
from lfas.data.points import Points, completed, groups, take, to_dataset
from lfas.data.schema import ATMOSPHERE, COMPONENTS, VARIABLES
from lfas.data.series import SHORTEST_SERIES, held_variables, series_of
from lfas.errors import DataWarning, InputError, warn
from lfas.plot import style
from lfas.plot.charts import Chart, charts_of
from lfas.plot.series import add_key
from lfas.plot.style import GREY, Scale, literal, points_style
from lfas.plot.triangles.measured import on_triangles

# The model's values at other points of a system: it takes a dataset, and "P" or "T" for its VLE.
Calculator = Callable[[xr.Dataset, str], xr.Dataset]

_MOST_ROWS, _MOST_SERIES, _MOST_SOURCES = 14, 6, 5
_CROWDED = 60  # points of a series; more are drawn smaller
_WIDE = 20.0  # the largest value over the smallest, from which an axis is logarithmic
_DASHES = ("-", "--", ":", "-.", (0, (8, 2)), (0, (5, 1, 1, 1, 1, 1)), (0, (1, 3)))
_TICKS = "+x1234|"


class _Row(NamedTuple):
    """One chart of one system, with each model's points."""

    title: str
    kind: str
    chart: Chart
    models: dict[str, Points]

    @property
    def measured(self) -> Points:
        return next(iter(self.models.values()))

    @property
    def is_relative(self) -> bool:
        return VARIABLES[self.chart.compared[0]].relative

    @property
    def with_vapor(self) -> bool:
        """Whether it is a P-x-y or a T-x-y diagram."""
        return (self.kind, self.chart.along) == ("vle", "x1") and self.chart.compared != ("y1",)

    @property
    def scales(self) -> tuple[Scale, Scale]:
        """Of the variable that it runs along, and of the compared ones."""
        along, compared = (self.chart.along,), self.chart.compared
        return style.scale_of(along, self.measured), style.scale_of(compared, self.measured)


def comparison(
    deviations: Mapping[str, xr.Dataset], calculators: Mapping[str, Calculator] | None = None
) -> Figure:
    """Draw what `lfas.compare` returned for the same data, under each model's label.

    A model with a calculator is drawn as lines; any other, as crosses at the measured states.
    """
    first = next(iter(deviations.values()))
    ternary = np.asarray(first.get("component3", "")) != ""
    if (ternary & (first["status"].values == "ok")).any():
        if not ternary.all():
            warn("The figure shows the ternaries alone; choose a system.", DataWarning)
        compared = ternary & (first["status"].values != LEFT_OUT)
        models = {label: own.isel(point=compared) for label, own in deviations.items()}
        return on_triangles(first.isel(point=compared), models)
    rows = list(_rows({label: _arrays(dataset) for label, dataset in deviations.items()}))
    if not rows:
        raise InputError("There are no compared points to draw.")
    if len(rows) > _MOST_ROWS:
        warn(f"The figure shows {_MOST_ROWS} of {len(rows)} sets; choose a system.", DataWarning)
    figure, axes = style.new_sheet(min(len(rows), _MOST_ROWS), 2)
    for row, left, right in zip(rows, axes[::2], axes[1::2], strict=False):
        series, title = _series(row), row.title
        if too_many := len(series) > _MOST_SERIES:
            title += f"; {_MOST_SERIES} of {len(series)} series"
            series = [series[round(at)] for at in np.linspace(0, len(series) - 1, _MOST_SERIES)]
        _draw_values(left, row, series, not too_many, calculators or {})
        style.set_title(left, title)
        _draw_deviations(right, row, series)
    style.trim_sheet(figure)
    return figure


def _arrays(dataset: xr.Dataset) -> Points:
    return {str(name): variable.values for name, variable in dataset.variables.items()}


def _known(values: np.ndarray) -> np.ndarray:
    return values[~np.isnan(values)]


def _rows(models: Mapping[str, Points]) -> Iterator[_Row]:
    data = next(iter(models.values()))
    on_isopleth, x1 = held_variables(data) == "x1", data["x1"]
    calculated: Any = ~np.isnan([m[f"{n}_calc"] for m in models.values() for n in VARIABLES]).all(
        axis=0
    )
    kinds = np.where(np.isnan(data["VE"]), data["kind"], "ve")  # densities may have been fitted so
    for (one, two, _), system in groups(data, *COMPONENTS):
        for kind in dict.fromkeys(kinds[system[calculated[system]]]):
            for chart in charts_of(kind):
                where = (kinds == kind) & (data["isobaric"] == chart.isobaric)
                where &= on_isopleth == (chart.held == ("x1",))
                where &= ~np.isnan([data[name] for name in chart.compared]).all(axis=0)
                where &= ~np.isnan(x1) | (chart.compared != ("y1",))
                where &= ~np.isnan(x1) | (chart.along != "x1") | (kind == "vle")
                if not len(index := system[where[system]]):
                    continue
                if chart.held == ("T", "P") and np.ptp(x1[index]) == 0:
                    chart = chart._replace(along="T", held=("P",))
                elif kind == "density" and np.isin(x1[index], (0, 1)).all():
                    continue  # the ends of excess volumes
                title = style.title_of((one, two), kind)
                yield _Row(title, kind, chart, {k: take(own, index) for k, own in models.items()})


def _condition(points: Points, name: str) -> np.ndarray:
    """A condition at each point. A dew point's composition is its vapour's."""
    absent = points["y1"] if name == "x1" else ATMOSPHERE
    return np.where(np.isnan(points[name]), absent, points[name])


def _series(row: _Row) -> list[np.ndarray]:
    """The index of the points that share the held variables, in rising order of those."""
    found = [np.arange(len(row.measured["T"]))]
    for name in row.chart.held:
        values, liquid = _condition(row.measured, name), row.kind != "vle"
        found = [own[part] for own in found for part in series_of(name, values[own], liquid)]
    return [
        series for series in found if len(series) >= SHORTEST_SERIES or len(found) <= _MOST_SERIES
    ]


def _grid(row: _Row, points: Points) -> xr.Dataset:
    """Many points along a series. What would be measured holds a stand-in."""
    chart, T, P = row.chart, points["T"], _condition(points, "P")
    span = {
        "P": np.geomspace(0.98 * P.min(), 1.02 * P.max(), chart.nodes),
        "T": np.linspace(T.min() - min(chart.overhang, 10), T.max() + chart.overhang, chart.nodes),
        "x1": np.sin(np.linspace(0, np.pi / 2, chart.nodes)) ** 2,  # curves bend at the ends
    }[chart.along]
    names = [name for name in ("T", "P", "x1", *chart.compared) if len(_known(points[name]))]
    names += ["y1"] * (chart.held == ("x1",) and "x1" not in names)
    columns = {name: np.full(len(span), np.nanmedian(points[name])) for name in names}
    if row.kind == "slve" and chart.along == "T":  # the liquid's composition follows
        columns.pop("x1", None)
    if row.kind == "lle":
        columns |= {"x1_I": np.full(len(span), 0.4), "x1_II": np.full(len(span), 0.6)}
    labels = {name: points[name][0] for name in COMPONENTS} | {"kind": row.kind}
    columns |= {name: np.full(len(span), label, dtype=object) for name, label in labels.items()}
    return to_dataset(completed(columns | {chart.along: span}))


def _dots(number: int, ink: Any, count: int) -> dict[str, Any]:
    look = points_style(number, ink, filled=True) | {"markersize": 4 if count < _CROWDED else 3}
    return look | {"zorder": 2.5} if ink == GREY else look


def _trace(ax: Axes, row: _Row, points: Points, name: str, suffix: str, **look: Any) -> None:
    """Draw one variable, measured or calculated, with the vapour beside a liquid."""
    across, up = row.scales
    along, values = across(points[row.chart.along]), up(points[name + suffix])
    if row.with_vapor:
        vapor = points["y1"]
        if suffix:
            along = np.where(np.isnan(along), points["x1_calc"], along)
            vapor = np.where(np.isnan(points["y1_calc"]), vapor, points["y1_calc"])
        hollow: dict[str, Any] = {} if suffix else {"markerfacecolor": "white"}
        ax.plot(vapor, values, **look | hollow)
    ax.plot(*((values, along) if row.kind == "lle" else (along, values)), **look)


def _label(row: _Row, points: Points, name: str) -> str:
    chart = row.chart
    if not chart.held:
        return f"$i$ = {chart.compared.index(name) + 1}" if len(chart.compared) > 1 else "measured"
    if chart.held == ("x1",):
        phase = "x" if len(_known(points["x1"])) else "y"
        return f"${phase}_1$ = {_condition(points, 'x1')[0]:.4g}"
    P = np.median(_condition(points, "P"))
    scale = style.pressure_scale([P])
    parts = {"T": f"{np.median(points['T']):.5g} K", "P": f"{scale(P):.4g} {scale.unit}"}
    several_pressures = len(series_of("P", _condition(row.measured, "P"), liquid=True)) > 1
    return ", ".join(parts[held] for held in chart.held[: 1 + several_pressures])


def _inked(
    row: _Row, series: list[np.ndarray], with_rest: bool = True
) -> Iterator[tuple[np.ndarray, str, int, Any]]:
    """Yield the points, variable, number and colour of each series; of all others, in grey."""
    rest = np.setdiff1d(np.arange(len(row.measured["T"])), np.concatenate([[], *series]))
    for number, index in enumerate([*series, rest] if with_rest and len(rest) else series):
        for at, name in enumerate(row.chart.compared):
            if row.kind == "lle" or len(_known(row.measured[name][index])):
                shade = number if row.chart.held else at
                yield index, name, shade, GREY if index is rest else style.color(shade)


def _draw_values(
    ax: Axes,
    row: _Row,
    series: list[np.ndarray],
    with_rest: bool,
    calculators: Mapping[str, Calculator],
) -> None:
    keys: dict[str, dict[str, Any]] = {}
    for index, name, shade, ink in _inked(row, series, with_rest):
        own, look = take(row.measured, index), _dots(shade, ink, len(index))
        _trace(ax, row, own, name, "", **look)
        add_key(ax, "other states" if ink == GREY else _label(row, own, name), **look)
        for at, (label, model) in enumerate(row.models.items()):
            if label in calculators and ink != GREY and row.chart.nodes:
                found = _arrays(calculators[label](_grid(row, own), "PT"[row.chart.isobaric]))
                key = literal(label)
                look = {"linestyle": _DASHES[at % len(_DASHES)], "linewidth": 1.2}
            else:
                found, key = take(model, index), f"{literal(label)}, at a point"
                look = {
                    "marker": _TICKS[at % len(_TICKS)],
                    "linestyle": "none",
                    "ms": 4,
                    "mew": 0.7,
                }
            _trace(ax, row, found, name, "_calc", color=ink, **look)
            if not np.isnan(model[f"{name}_calc"]).all():  # an activity model has no volumes
                keys[key] = look
    for key, look in keys.items():
        add_key(ax, key, **look)
    if row.with_vapor and len(_known(row.measured["y1"])):
        add_key(ax, "vapour", **points_style(0, GREY))

    labels = ["$x_1$, $y_1$" if row.with_vapor else row.scales[0].label, row.scales[1].label]
    xlabel, ylabel = labels[::-1] if row.kind == "lle" else labels
    ax.set(xlabel=xlabel, ylabel=ylabel)
    if row.chart.along == "x1" or row.kind == "lle":
        ax.set_xlim(0, 1)
    values = _known(np.concatenate([row.measured[name] for name in row.chart.compared]))
    if row.is_relative and values.max() > _WIDE * values.min():
        ax.set_yscale("log")
    is_liquidus = row.kind in ("sle", "slve") and row.chart.compared == ("T",)
    if is_liquidus and ax.dataLim.y0 < (lowest := values.min() - 10):
        ax.set_ylim(lowest, ax.dataLim.y1 + 2)  # it may plunge to the solvent's melting point
    style.add_legend_beside(ax)


def _shortened(label: str, labels: Iterable[str]) -> str:
    """Keep the end too of a label that begins like another, as two tables of one article do."""
    alike = sum(other[:23] == label[:23] for other in labels) > 1
    short = f"{label[:12]}…{label[-12:]}" if alike else f"{label[:23]}…"
    return literal(label if len(label) <= 24 else short) or "not named"


def _draw_deviations(ax: Axes, row: _Row, series: list[np.ndarray]) -> None:
    """In the colours of the panel beside it. Markers tell models apart, or one model's sources."""
    (across, scale), sources = row.scales, row.measured["source"]
    sets = {label: (own, np.ones(len(sources), bool)) for label, own in row.models.items()}
    if len(sets) == 1 and 1 < len(set(sources)) <= _MOST_SOURCES:
        sets = {source: (row.measured, sources == source) for source in dict.fromkeys(sources)}
    along = across(_condition(row.measured, row.chart.along))
    for number, (label, (own, members)) in enumerate(sets.items()):
        hollow: dict[str, Any] = {"markerfacecolor": "white"} if number % 2 else {}
        for index, name, shade, ink in _inked(row, series):
            deviation, shown = own[f"{name}_dev"], index[members[index]]
            deviation = 100 * deviation / own[name] if row.is_relative else scale(deviation)
            look = _dots(number if len(sets) > 1 else shade, ink, len(index))
            ax.plot(along[shown], deviation[shown], **look | hollow)
            if "outlying" in own and (
                far := [i for i in shown if name in own["outlying"][i].split()]
            ):
                ring: dict[str, Any] = {"ms": 9, "mfc": "none", "mew": 0.8, "label": "outlier"}
                ax.plot(along[far], deviation[far], "ko", **ring)
        if len(sets) > 1 and not np.isnan([own[f"{n}_dev"] for n in row.chart.compared]).all():
            add_key(ax, _shortened(label, sets), **_dots(number, GREY, 0) | hollow)
    ax.axhline(0, color=GREY, linewidth=0.8)
    symbol, _, unit = scale.label.partition(" / ")
    unit = "%" if row.is_relative else unit
    ax.set(xlabel=across.label, ylabel=f"Δ{symbol}" + f" / {unit}" * bool(unit))
    if row.chart.along == "x1":
        ax.set_xlim(0, 1)
    style.set_title(ax, "calculated − measured")
    style.add_legend_beside(ax)
