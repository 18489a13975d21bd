"""Telling several datasets in one panel apart, and finding the measurements that go with each."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from lfas.errors import InputError
from lfas.plot.style import (
    COLORS,
    GREY,
    color,
    literal,
    points_style,
    pressure_scale,
    set_title,
    title_of,
)

MOST_DIAGRAMS = 1000  # in one figure
_MOST_KEYS = 12  # of diagrams; of more, the legend names only some
_MOST_SOURCES = 4  # that the legend names one by one


def refuse_too_many(count: int) -> None:
    if count > MOST_DIAGRAMS:
        raise InputError(
            f"A figure of {count:,} diagrams could not be read. Ask for at most {MOST_DIAGRAMS}, "
            "or write their numbers with lfas.write_table or --out FILE.csv."
        )


def require(datasets: Sequence[xr.Dataset], *kinds: str) -> None:
    """Refuse what is not a diagram of one of these kinds."""
    refuse_too_many(len(datasets))
    for dataset in datasets or [None]:  # type: ignore[list-item]
        if not isinstance(dataset, xr.Dataset) or dataset.attrs.get("diagram") not in kinds:
            calls = " or ".join(f"Mixture.{kind}" for kind in kinds)
            raise InputError(f"This plot takes one or more datasets from {calls}.")


def system_of(dataset: xr.Dataset) -> str:
    return title_of([dataset.attrs["component1"], dataset.attrs["component2"]])


def values_in(dataset: xr.Dataset, name: str) -> np.ndarray:
    """Return the distinct values of a variable, from all parts and attributes of a diagram."""
    found = [
        dataset.variables[key].values.ravel() for key in (name, f"lle_{name}") if key in dataset
    ]
    values = np.concatenate([*found, np.ravel(dataset.attrs.get(name, []))])
    return np.unique(values[np.isfinite(values)])


def condition_of(dataset: xr.Dataset, name: str) -> str:
    values = values_in(dataset, name)
    scale = pressure_scale(values)
    numbers = ", ".join(f"{value:.6g}" for value in (scale(values) if name == "P" else values))
    units = {"T": "K", "P": scale.unit}
    fraction = f"{name.replace('1', '₁')} = {numbers}"
    return numbers and (f"{numbers} {units[name]}" if name in units else fraction)


def title_and_labels(ax: Axes, datasets: Sequence[xr.Dataset], *held: str) -> list[str]:
    """Title the panel with what the datasets share, and return a label of what each does not."""
    facets = [
        [system_of(dataset) for dataset in datasets],
        *([condition_of(dataset, name) for dataset in datasets] for name in held),
        *([str(dataset.attrs.get(key)) for dataset in datasets] for key in ("model", "parameters")),
    ]
    set_title(ax, ", ".join(f[0] for f in facets[:-2] if f[0] and len(set(f)) == 1))
    distinct = [facet for facet in facets if len(set(facet)) > 1]
    keyed = set(np.linspace(0, len(datasets) - 1, _MOST_KEYS).round())
    return [  # a legend hides what starts with "_"
        literal(", ".join(facet[i] for facet in distinct)) if i in keyed else "_unnamed"
        for i in range(len(datasets))
    ]


def inks(count: int) -> list[Any]:
    """Return a colour for each series: from the palette, or a dark-to-light ramp for many."""
    if count <= len(COLORS):
        return [color(index) for index in range(count)]
    from matplotlib import colormaps

    return list(map(tuple, colormaps["viridis"](np.linspace(0, 0.85, count))))


def branches(dataset: xr.Dataset, prefix: str = "") -> Iterator[xr.Dataset]:
    """Yield each continuous curve of the main part, or of the part with this prefix."""
    numbers = dataset[f"{prefix}branch"].values if f"{prefix}branch" in dataset else np.empty(0)
    for number in np.unique(numbers):
        yield dataset.isel({f"{prefix}point": numbers == number})


def add_key(ax: Axes, label: str, color: Any = GREY, **style: Any) -> None:
    """Add a legend entry that stands for many lines or points."""
    ax.plot([], [], label=label, color=color, **style)


class Markers:
    """Draws measured points with one marker for each source, and keys them in the legend."""

    def __init__(self, ax: Axes) -> None:
        self._ax = ax
        self._series: list[tuple[str, np.ndarray, np.ndarray, Any, bool]] = []

    def add(
        self, points: xr.Dataset, x: np.ndarray, y: np.ndarray, ink: Any, vapor: bool = False
    ) -> None:
        sources = points["source"].values
        known = np.isfinite(x) & np.isfinite(y)
        for source in dict.fromkeys(sources[known]):
            own = known & (sources == source)
            self._series.append((source, x[own], y[own], ink, vapor))

    def draw(self) -> None:
        """The vapour's points are open, and all others filled."""
        sources = list(dict.fromkeys(source for source, *_ in self._series))
        named = 1 < len(sources) <= _MOST_SOURCES
        for source, x, y, ink, vapor in self._series:
            style = points_style(sources.index(source) if named else 0, ink, not vapor)
            if len(sources) > _MOST_SOURCES:
                style["markersize"] = 3
            self._ax.plot(x, y, clip_on=False, **style)
        ink, vapor_ink = self._key_ink(False), self._key_ink(True)
        for index, source in enumerate(sources if named else ()):
            name = source if len(source) <= 34 else f"{source[:33].rstrip()}…"
            add_key(self._ax, literal(name or "measured"), **points_style(index, ink, True))
        if not named and ink:
            label = f"measured, {len(sources)} sources" if len(sources) > 1 else "measured"
            add_key(self._ax, label, **points_style(0, ink, True))
        if vapor_ink:
            add_key(self._ax, "measured vapour", **points_style(0, vapor_ink))

    def _key_ink(self, of_vapor: bool) -> Any:
        used = {ink for *_, ink, vapor in self._series if vapor == of_vapor}
        return GREY if len(used) > 1 else next(iter(used), None)
