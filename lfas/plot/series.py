"""Telling several datasets in one panel apart, and finding the measurements that go with each."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from lfas.errors import InputError
from lfas.plot.style import COLORS, GREY, color, literal, points_style, pressure_scale, set_title

_MOST_SOURCES = 4  # that the legend names one by one


def require(datasets: Sequence[xr.Dataset], *kinds: str) -> None:
    """Refuse what is not a diagram of one of these kinds, or mixes systems' axes."""
    for dataset in datasets or [None]:  # type: ignore[list-item]
        if not isinstance(dataset, xr.Dataset) or dataset.attrs.get("diagram") not in kinds:
            calls = " or ".join(f"Mixture.{kind}" for kind in kinds)
            raise InputError(f"This plot takes one or more datasets from {calls}.")


def system_of(dataset: xr.Dataset) -> str:
    return f"{dataset.attrs['component1']} (1) + {dataset.attrs['component2']} (2)"


def held_values(dataset: xr.Dataset, name: str) -> np.ndarray:
    """Return the distinct values of a variable that is held constant, in any part of a diagram."""
    found = [dataset[key].values.ravel() for key in (name, f"lle_{name}") if key in dataset]
    return np.unique(np.concatenate(found or [np.ravel(dataset.attrs[name])]))


def condition_of(dataset: xr.Dataset, name: str) -> str:
    values = held_values(dataset, name)
    scale = pressure_scale(values)
    numbers = ", ".join(f"{value:.6g}" for value in (scale(values) if name == "P" else values))
    units = {"T": "K", "P": scale.label.split()[-1]}
    return numbers and (f"{numbers} {units[name]}" if name in units else f"{name} = {numbers}")


def title_and_labels(ax: Axes, datasets: Sequence[xr.Dataset], *held: str) -> list[str]:
    """Title the panel with what the datasets share, and return a label of what each does not."""
    facets = [
        [system_of(dataset) for dataset in datasets],
        *([condition_of(dataset, name) for dataset in datasets] for name in held),
        *([str(dataset.attrs.get(key)) for dataset in datasets] for key in ("model", "parameters")),
    ]
    set_title(ax, ", ".join(f[0] for f in facets[:-2] if f[0] and len(set(f)) == 1))
    distinct = [facet for facet in facets if len(set(facet)) > 1]
    return [literal(", ".join(facet[i] for facet in distinct)) for i in range(len(datasets))]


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


def add_key(ax: Axes, label: str, **style: Any) -> None:
    """Add a legend entry that stands for many lines or points."""
    ax.plot([], [], label=label, **{"color": GREY} | style)


class Markers:
    """Draws measured points with one marker for each source, and keys them in the legend."""

    def __init__(self, ax: Axes) -> None:
        self._ax = ax
        self._sources: list[str] = []

    def draw(
        self, points: xr.Dataset, x: np.ndarray, y: np.ndarray, ink: Any, filled: bool = True
    ) -> None:
        sources = points["source"].values
        known = np.isfinite(x) & np.isfinite(y)
        for source in dict.fromkeys(sources[known]):
            if source not in self._sources:
                self._sources.append(source)
            own = known & (sources == source)
            style = points_style(self._sources.index(source), ink, filled)
            self._ax.plot(x[own], y[own], clip_on=False, **style)

    def add_keys(self) -> None:
        if len(self._sources) > _MOST_SOURCES:
            add_key(self._ax, f"measured, {len(self._sources)} sources", **points_style(0, GREY))
            return
        for index, source in enumerate(self._sources):
            name = source if len(source) <= 34 else f"{source[:33].rstrip()}…"
            label = literal(name) if name and len(self._sources) > 1 else "measured"
            add_key(self._ax, label, **points_style(index, GREY))
