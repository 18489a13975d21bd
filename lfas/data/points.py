"""Points as plain arrays, which is how the package works on them between two datasets."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress

import numpy as np
import pandas as pd
import xarray as xr

from lfas.data.schema import COMPONENTS, FORMAT_VERSION, LABELS, NUMBERS, VARIABLES

# Equally long arrays by name: floats in SI for NUMBERS, objects for LABELS. Any may be absent.
Points = dict[str, np.ndarray]


def count(points: Mapping[str, np.ndarray]) -> int:
    """Return the number of points."""
    return len(next(iter(points.values()), ()))


def repeated(text: str, length: int) -> np.ndarray:
    """Return a label for `length` points, which all share the one string."""
    labels = np.empty(length, dtype=object)
    labels.fill(text)
    return labels


def column(points: Mapping[str, np.ndarray], name: str) -> np.ndarray:
    """Return a variable or label, blank if it is absent."""
    if name in points:
        return points[name]
    return repeated("", count(points)) if name in LABELS else np.full(count(points), np.nan)


def completed(points: Points) -> Points:
    """Return points with every variable and label."""
    return {name: column(points, name) for name in (*NUMBERS, *LABELS)}


def component_counts(points: Points) -> np.ndarray:
    """Return for each point whether it has 1, 2 or 3 components."""
    counts = np.ones(count(points), dtype=np.int8)
    for label in filter(points.__contains__, COMPONENTS[1:]):
        codes, names = distinct(points[label])
        counts += np.append(names != "", False)[codes]
    return counts


def take(points: Points, index: np.ndarray) -> Points:
    """Return the points at an index or mask."""
    return {name: values[index] for name, values in points.items()}


def joined(parts: Sequence[Points]) -> Points:
    """Return several sets of points, one after another."""
    if len(parts) == 1:
        return parts[0]
    names = dict.fromkeys(name for part in parts for name in part)
    return {name: np.concatenate([column(part, name) for part in parts]) for name in names}


def exchanged(points: Points, first: str, second: str, where: np.ndarray) -> Points:
    """Return points in which two variables, with their uncertainties, trade places in a mask."""
    changes: Points = {}
    for one, other in ((first, second), (f"u_{first}", f"u_{second}")):
        if one in points or other in points:
            a, b = column(points, one), column(points, other)
            changes |= {one: np.where(where, b, a), other: np.where(where, a, b)}
    return points | changes


def distinct(labels: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return each label's place among the distinct ones (-1 if it is missing), and those."""
    if len(labels) and _all_same_text(labels):
        return np.zeros(len(labels), dtype=np.intp), labels[:1]  # ten times as quick
    return pd.factorize(labels)


def _all_same_text(labels: np.ndarray) -> bool:
    with suppress(TypeError):  # pandas' NA cannot be compared
        return isinstance(labels[0], str) and labels.tolist().count(labels[0]) == len(labels)
    return False


def relabelled(labels: np.ndarray, change: Callable[[str], str]) -> np.ndarray:
    """Return labels as text, with `change` applied once to each distinct one."""
    codes, found = distinct(labels)
    texts = [text.decode(errors="replace") if isinstance(text, bytes) else text for text in found]
    return np.array([*(change(str(text)) for text in texts), ""], dtype=object)[codes]


def groups(points: Points, *names: str) -> Iterator[tuple[tuple, np.ndarray]]:
    """Yield each combination of the named labels with its points' index, as they first appear."""
    key = np.zeros(count(points), dtype=np.int64)
    labels = [column(points, name) for name in names]
    for values in labels:
        codes, found = distinct(values)
        if codes.any():
            key = pd.factorize(key * (len(found) + 1) + codes + 1)[0]
    if len(key):
        for index in np.split(key.argsort(kind="stable"), np.bincount(key).cumsum()[:-1]):
            yield tuple(values[index[0]] for values in labels), index


def along_point(values: np.ndarray, **attributes: str) -> xr.Variable:
    """Without `fastpath`, xarray inspects every string in search of dates, and loads Dask."""
    return xr.Variable("point", values, attributes, fastpath=True)


def to_dataset(points: Points, **further: xr.Variable) -> xr.Dataset:
    """Return points as a dataset with every variable and label."""
    variables = {}
    for name in NUMBERS:
        variable = VARIABLES[name.removeprefix("u_")]
        long_name = "uncertainty of the " * name.startswith("u_") + variable.long_name
        variables[name] = along_point(
            column(points, name), units=variable.units, long_name=long_name
        )
    labels = {name: along_point(column(points, name)) for name in LABELS}
    return xr.Dataset(variables | further, labels, {"lfas_data_format": FORMAT_VERSION})


def to_points(data: xr.Dataset) -> Points:
    """Return the arrays of a dataset of our layout, without copying them."""
    points = {name: data.variables[name].values for name in (*NUMBERS, *LABELS) if name in data}
    # Masking with `where`, or joining with a dataset of format 1, leaves labels NaN.
    gaps = (name for name in LABELS if name in points and distinct(points[name])[0].min(initial=0))
    return completed(points | {name: relabelled(points[name], str) for name in gaps})
