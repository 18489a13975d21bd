"""Checking, completing and rearranging datasets."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import ArrayLike

from lfas.data.headers import parse_header
from lfas.data.kinds import NEEDS, kind_named, split_by_kind
from lfas.data.names import component_name, component_pair, relabelled
from lfas.data.plausibility import refuse_impossible
from lfas.data.schema import (
    FRACTIONS,
    KINDS,
    LABELS,
    NUMBERS,
    VARIABLES,
    Points,
    column,
    count,
    take,
    to_dataset,
    to_points,
)
from lfas.errors import DataWarning, InputError, warn
from lfas.substances import canonical_name
from lfas.units import conversion

_PAIRS = (("gamma1_inf", "gamma2_inf"), ("V1E_inf", "V2E_inf"), ("x1_I", "x1_II"))
_SAME_T, _SAME_LN_P = 0.06, 3e-3  # the drift of a thermostat in K, and of a manostat
_SAME_X = 1e-6  # one filling of a cell


def as_dataset(data: xr.Dataset, components: Sequence[str] | None = None) -> xr.Dataset:
    """Return a checked, complete copy of a dataset that was sliced, joined or built by hand.

    The copy has every variable and label along `point`, in SI, and each point is of one kind.
    A variable without a `units` attribute is taken as SI. `components` names the substances
    of points that do not name their own. Other variables are left out, and so, with a warning,
    are points that hold no whole measurement.
    """
    if not isinstance(data, xr.Dataset):
        raise InputError(
            f"Measurements must be an xarray.Dataset, not a {type(data).__name__}. "
            "Make one with lfas.read_data."
        )
    return to_dataset(checked_points(data, components, "The dataset"))


def checked_points(data: xr.Dataset, components: Sequence[str] | None, title: str) -> Points:
    """Return the points of `as_dataset`. Messages begin with `title`."""
    try:
        rows = _flattened(data)
        rows["kind"] = relabelled(column(rows, "kind"), kind_named)
        _name_components(rows, components)
    except InputError as error:
        raise InputError(f"{title}: {error}") from None
    refuse_impossible(rows, lambda row: f"{title}, point {row}")
    points, origins = split_by_kind(order_liquids(rows))
    # Points masked by `where` are blank throughout, and are no loss.
    lost = ~np.all([np.isnan(rows[name]) for name in rows if name in NUMBERS], axis=0)
    lost[origins] = False
    if lost.any():
        first = int(lost.argmax())
        needs = NEEDS.get(rows["kind"][first], "T, x1 and a measured value")
        problem = f"no whole measurement; point {first} needs {needs}."
        if not count(points):
            raise InputError(f"{title} holds {problem}")
        warn(f"{title}: left out {lost.sum()} points that hold {problem}", DataWarning)
    return points


def _flattened(data: xr.Dataset) -> Points:
    names = [name for name in (*NUMBERS, *LABELS) if name in data.variables]
    if "T" not in names:
        raise InputError(f"There is no variable T. Use the names {', '.join(VARIABLES)}.")
    sizes = {dim: size for name in names for dim, size in data[name].sizes.items()}
    _check_dimensions(data, names, {dim for dim, size in sizes.items() if size > 1})
    rows = {}
    for name in names:
        variable = data.variables[name]
        values = (variable if variable.dims == tuple(sizes) else variable.set_dims(sizes)).values
        if name in LABELS:
            rows[name] = relabelled(values.astype(object).ravel(), str)
        else:
            rows[name] = _in_si(name, values.ravel(), stated_unit(variable))
    return rows


def _check_dimensions(data: xr.Dataset, names: list[str], dims: set) -> None:
    """A grid is fine, but unrelated dimensions would pair each value with every condition."""
    partial = [name for name in names if not dims <= set(data[name].dims)]
    measured = [n for n in partial if data[n].dims and any(n in own for own in KINDS.values())]
    if measured or partial == names:
        raise InputError(
            f"{(measured or names)[0]} does not run along all of {sorted(map(str, dims))}, so its "
            "points are unclear. Give the variables one dimension, as in T=('point', values)."
        )


def stated_unit(variable: xr.Variable) -> str:
    """Return the unit in a variable's attributes, or nothing."""
    return str(variable.attrs.get("units") or variable.attrs.get("unit") or "")


def _in_si(name: str, values: np.ndarray, unit: str) -> np.ndarray:
    try:
        numbers = values.astype(float)
    except (TypeError, ValueError):
        raise InputError(f"{name} must hold numbers. Use NaN for a missing value.") from None
    quantity = VARIABLES[name.removeprefix("u_")].quantity
    if quantity and unit:
        factor, offset = conversion(unit, quantity)
        return numbers * factor + (0.0 if name.startswith("u_") else offset)
    basis = parse_header(f"x ({unit})" if unit not in ("", "1", "dimensionless") else "x")
    if not basis or basis.owner or basis.by_mass:
        raise InputError(f"{name} cannot be in {unit!r}. Give mole fractions, and pure numbers.")
    return numbers / 100 if basis.unit else numbers


def _name_components(rows: Points, components: Sequence[str] | None) -> None:
    for name in ("component1", "component2"):
        rows[name] = relabelled(column(rows, name), component_name)
    measured = ~np.isnan(rows["T"])
    unnamed = (rows["component1"] == "") & measured
    if unnamed.any():
        if components is None:
            raise InputError("Its components are not named. Set component1 and component2.")
        rows["component1"][unnamed], rows["component2"][unnamed] = component_pair(components)
    complete_pure_fluids(rows, measured)


def complete_pure_fluids(rows: Points, where: np.ndarray | bool = True) -> None:
    """Set x1 = 1 in the rows that name one component."""
    if (twice := (rows["component1"] == rows["component2"]) & (rows["component2"] != "")).any():
        raise InputError(f"Both components are {rows['component1'][twice][0]}. Name the other.")
    pure = (rows["component2"] == "") & where
    if pure.any():
        if (column(rows, "x1")[pure] < 1).any():
            raise InputError("There are mixtures, but only one component is named. Name both.")
        rows["x1"] = np.where(pure, 1.0, column(rows, "x1"))


def order_liquids(rows: Points) -> Points:
    """Return rows in which x1_I is the lower of two coexisting compositions."""
    if "x1_I" not in rows or "x1_II" not in rows:
        return rows
    backward = rows["x1_I"] > rows["x1_II"]
    if backward.any() and not (rows["x1_I"] < rows["x1_II"]).any():
        backward[:] = True  # The columns are the other way round, for lone liquids too.
    return rows | _exchanged(rows, "x1_I", "x1_II", backward)


def _exchanged(points: Points, first: str, second: str, where: np.ndarray) -> Points:
    changes = {}
    for prefix in ("",) if first in LABELS else ("", "u_"):
        one, other = column(points, prefix + first), column(points, prefix + second)
        changes[prefix + first] = np.where(where, other, one)
        changes[prefix + second] = np.where(where, one, other)
    return changes


def mirrored(points: Points, where: np.ndarray) -> Points:
    """Return points with the components exchanged where the mask is true."""
    points = points | {
        name: np.where(where, 1 - points[name], points[name])
        for name in FRACTIONS
        if name in points
    }
    for first, second in (("component1", "component2"), *_PAIRS):
        points |= _exchanged(points, first, second, where)
    return points


def mirror(data: xr.Dataset, where: ArrayLike | None = None) -> xr.Dataset:
    """Return the dataset with its components exchanged, everywhere or where a mask is true.

    Mole fractions become their complements, and per-component variables trade places with their
    uncertainties. x1_I stays the lower liquid. Points of a pure fluid stay as they are.
    """
    data = _complete(data)
    points = to_points(data)
    mask = np.asarray(True if where is None else where)
    if mask.dtype != bool or mask.shape not in ((), (count(points),)):
        raise InputError(f"`where` must hold True or False for each of the {count(points)} points.")
    result = data.copy()
    for name, values in mirrored(points, mask & (points["component2"] != "")).items():
        result[name] = data.variables[name].copy(data=values)
    return result


def systems(data: xr.Dataset) -> list[tuple[str, str]]:
    """Return the binary systems of a dataset, each once, in the order that first appears."""
    points = to_points(_complete(data))
    found: dict[frozenset[str], tuple[str, str]] = {}
    for (first, second), _ in groups(points, "component1", "component2"):
        if second:
            found.setdefault(frozenset(map(canonical_name, (first, second))), (first, second))
    return list(found.values())


def select_system(data: xr.Dataset, first: str, second: str = "") -> xr.Dataset:
    """Return the points of one system or pure fluid, mirrored so that `first` is component 1."""
    points = to_points(_complete(data))
    one, two = (relabelled(points[name], canonical_name) for name in ("component1", "component2"))
    wanted = canonical_name(first), canonical_name(second)
    backward = (one == wanted[1]) & (two == wanted[0])
    keep = backward | ((one == wanted[0]) & (two == wanted[1]))
    return to_dataset(mirrored(take(points, keep), backward[keep]))


def isobaric(data: xr.Dataset) -> np.ndarray:
    """Tell for each point whether it is a VLE point that was measured along an isobar.

    It is if more points of its system and source share its pressure than its temperature,
    unless it lies on an isopleth.
    """
    return held_variables(to_points(_complete(data))) == "P"


def held_variables(points: Points) -> np.ndarray:
    """Return for each VLE point what its series keeps constant: "T", "P" or "x1"."""
    held = np.full(count(points), "", dtype="U2")
    x = np.where(np.isnan(points["x1"]), points["y1"], points["x1"])
    for (kind, *_), index in groups(points, "kind", "component1", "component2", "source"):
        if kind == "vle":
            at_P = _neighbours(np.log(points["P"][index]), _SAME_LN_P)
            at_T = _neighbours(points["T"][index], _SAME_T)
            held[index] = np.where((at_P > at_T) & (at_P >= min(3, len(index))), "P", "T")
            # Isopleths share a T or a P by chance; in a grid of isotherms or isobars, all do.
            at_x = _neighbours(x[index], _SAME_X) >= 3
            if (np.maximum(at_P, at_T)[at_x] >= 3).sum() < 0.8 * at_x.sum():
                held[index[at_x]] = "x1"
    return held


def _neighbours(values: np.ndarray, within: float) -> np.ndarray:
    ordered = np.sort(values)
    return ordered.searchsorted(values + within, "right") - ordered.searchsorted(values - within)


def groups(points: Points, *names: str) -> Iterator[tuple[tuple, np.ndarray]]:
    """Yield each combination of the named labels with its points' index, as they first appear."""
    key = np.zeros(count(points), dtype=np.int64)
    for name in names:
        codes, distinct = pd.factorize(points[name], use_na_sentinel=False)
        key = pd.factorize(key * len(distinct) + codes)[0]
    if len(key):
        for index in np.split(key.argsort(kind="stable"), np.bincount(key).cumsum()[:-1]):
            yield tuple(points[name][index[0]] for name in names), index


def _complete(data: xr.Dataset) -> xr.Dataset:
    """Return the dataset itself if it has our layout, so that its points keep their positions."""
    if isinstance(data, xr.Dataset) and all(
        name in data.variables and data.variables[name].dims == ("point",)
        for name in (*NUMBERS, *LABELS)
    ):
        return data
    return as_dataset(data)
