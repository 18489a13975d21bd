"""Checking, completing and rearranging datasets."""

import re
from collections.abc import Sequence

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from lfas.data.components import component_name, component_names, padded
from lfas.data.kinds import kind_named, requirement, split_by_kind
from lfas.data.liquids import liquids_exchanged, order_liquids
from lfas.data.points import (
    Points,
    column,
    completed,
    component_counts,
    count,
    exchanged,
    groups,
    relabelled,
    take,
    to_dataset,
    to_points,
)
from lfas.data.schema import (
    COMPONENTS,
    FORMAT_1_NAMES,
    LABELS,
    MEASURED,
    NUMBERS,
    SECOND,
    TWINS,
    VARIABLES,
)
from lfas.data.series import held_variables
from lfas.data.validation import refuse_impossible
from lfas.errors import DataWarning, InputError, warn
from lfas.substances import canonical_name
from lfas.units import bare, conversion

_MOLE_BASIS = (
    r"1|-|dimensionless|mol/mol|(mol(e|ar)?[-._ ]*)?(frac(tions?|\.)?|(?P<percent>%|per ?cent|pct))"
)


def as_dataset(data: xr.Dataset, components: Sequence[str] | None = None) -> xr.Dataset:
    """Return a checked, complete copy of a dataset that was sliced, joined or built by hand.

    Parameters
    ----------
    data : xarray.Dataset
        Variables with our names, along one dimension or on a grid. One without a `units`
        attribute is taken as SI. Other variables are left out.
    components : sequence of str, optional
        The substances of points that do not name their own.

    Returns
    -------
    xarray.Dataset
        Every variable and label along `point`, in SI, with each point of one kind. Points that
        hold no whole measurement are left out, with a warning.

    Examples
    --------
    >>> heats = xr.Dataset({"T": 298.15, "x1": ("i", [0.2, 0.5]), "HE": ("i", [540, 580])})
    >>> as_dataset(heats, ("ethanol", "heptane")).kind.values.tolist()
    ['he', 'he']
    """
    return to_dataset(checked_points(data, components))


def checked_points(
    data: xr.Dataset, components: Sequence[str] | None = None, title: str = "The dataset"
) -> Points:
    """Return the points of `as_dataset`. Messages begin with `title`."""
    if not isinstance(data, xr.Dataset):
        raise InputError(
            f"Measurements must be an xarray.Dataset, not a {type(data).__name__}. "
            "Make one with lfas.read_data."
        )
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
        first, needs = int(lost.argmax()), "T, x1 and a measured value"
        if kind := rows["kind"][first]:
            needs = requirement(kind, component_counts(rows)[first])
        problem = f"no whole measurement; point {first} needs {needs}."
        if not count(points):
            raise InputError(f"{title} holds {problem}")
        warn(f"{title}: left out {lost.sum()} points that hold {problem}", DataWarning)
    return completed(points)


def _flattened(data: xr.Dataset) -> Points:
    names = [name for name in (*NUMBERS, *LABELS) if name in data.variables]
    if "T" not in names:
        raise InputError(f"There is no variable T. Use the names {', '.join(VARIABLES)}.")
    sizes = {dim: size for name in names for dim, size in data.variables[name].sizes.items()}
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
    partial = [name for name in names if not dims <= set(data.variables[name].dims)]
    measured = [n for n in partial if data.variables[n].dims and n in MEASURED]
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
    si = VARIABLES[name.removeprefix("u_")].units
    if not unit:
        return numbers
    if si != "1":
        factor, offset = conversion(unit, si)
        return numbers * factor + (0.0 if name.startswith("u_") else offset)
    basis = re.fullmatch(_MOLE_BASIS, bare(unit).casefold())
    if not basis:
        raise InputError(f"{name} cannot be in {unit!r}. Give mole fractions, and pure numbers.")
    return numbers / 100 if basis["percent"] else numbers


def _name_components(rows: Points, components: Sequence[str] | None) -> None:
    for label in COMPONENTS:
        rows[label] = relabelled(column(rows, label), component_name)
    measured = ~np.isnan(rows["T"])
    unnamed = (rows["component1"] == "") & measured
    if unnamed.any():
        if components is None:
            raise InputError("Its components are not named. Set component1 and component2.")
        for label, name in zip(COMPONENTS, padded(component_names(components)), strict=True):
            rows[label][unnamed] = name
    complete_pure_fluids(rows, measured)


def complete_pure_fluids(rows: Points, where: np.ndarray | bool = True) -> None:
    """Check the components' names, and set x1 = 1 in the rows that name one."""
    for names, index in groups(rows, *COMPONENTS):
        given = [name for name in names if name]
        if len(set(given)) < len(given):
            twice = max(given, key=given.count)
            raise InputError(f"Two components are both {twice}. Name the other.")
        if names[2] and not names[1]:
            raise InputError(f"{names[2]} is component 3, but there is no component 2. Name it.")
        if not names[1] and len(pure := index[np.broadcast_to(where, count(rows))[index]]):
            rows["x1"] = column(rows, "x1").copy()
            if (rows["x1"][pure] < 1).any():
                raise InputError("There are mixtures, but only one component is named. Name both.")
            rows["x1"][pure] = 1.0


def mirrored(points: Points, where: np.ndarray) -> Points:
    """Return points with components 1 and 2 exchanged where the mask is true."""
    ternary = where & (component_counts(points) == 3)
    binary = where & ~ternary
    for first, second in (COMPONENTS[:2], *TWINS.items()):
        points = exchanged(points, first, second, where)
    for first, second in SECOND.items():
        if first in points:
            points[first] = np.where(binary, 1 - points[first], points[first])
        if ternary.any():
            points = exchanged(points, first, second, ternary)
    backward = column(points, "x1_I") > column(points, "x1_II")
    return liquids_exchanged(points, binary | (ternary & backward))


def _rotated(points: Points, where: np.ndarray) -> Points:
    """Return ternary points whose component 3 has become 1, and 1 has become 2, in a mask."""
    points = exchanged(points, "component2", "component3", where)
    for first, second in SECOND.items():
        third = np.maximum(1 - points[first] - points[second], 0.0)
        spread = np.hypot(points[f"u_{first}"], points[f"u_{second}"])
        points[second] = np.where(where, third, points[second])
        points[f"u_{second}"] = np.where(where, spread, points[f"u_{second}"])
    return mirrored(points, where)


def mirror(data: xr.Dataset, where: ArrayLike | None = None) -> xr.Dataset:
    """Return the dataset with components 1 and 2 exchanged.

    Mole fractions become their complements, and per-component variables trade places with their
    uncertainties. x1_I stays the lower liquid. Points of a pure fluid stay as they are.

    Parameters
    ----------
    data : xarray.Dataset
    where : array of bool, optional
        The points to mirror. Default: all.

    Examples
    --------
    >>> heat = xr.Dataset({"T": 298.15, "x1": 0.25, "HE": 560.0})
    >>> other_way = mirror(as_dataset(heat, ("ethanol", "heptane")))
    >>> other_way.component1.item(), other_way.x1.item()
    ('heptane', 0.75)
    """
    data = _laid_out(data)
    points = to_points(data)
    mask = np.asarray(True if where is None else where)
    if mask.dtype != bool or mask.shape not in ((), (count(points),)):
        raise InputError(f"`where` must hold True or False for each of the {count(points)} points.")
    result = data.copy()
    for name, values in mirrored(points, mask & (points["component2"] != "")).items():
        if name in data.variables:
            result[name] = data.variables[name].copy(data=values)
    return result


def systems(data: xr.Dataset, components: int = 2) -> list[tuple[str, ...]]:
    """Return the systems of a dataset, each once, in the order that first appears.

    Parameters
    ----------
    data : xarray.Dataset
    components : int
        2 for the binaries, 3 for the ternaries, 1 for the pure fluids.

    Examples
    --------
    >>> heat = xr.Dataset({"T": 298.15, "x1": 0.25, "HE": 560.0})
    >>> systems(as_dataset(heat, ("ethanol", "n-heptane")))
    [('ethanol', 'heptane')]
    """
    found: dict[frozenset[str], tuple[str, ...]] = {}
    for labels, _ in groups(to_points(_laid_out(data)), *COMPONENTS):
        if len(names := tuple(filter(None, labels))) == components:
            found.setdefault(frozenset(map(canonical_name, names)), names)
    return list(found.values())


def select_system(data: xr.Dataset, first: str, second: str = "", third: str = "") -> xr.Dataset:
    """Return the points of one pure fluid, binary or ternary, with the components in this order.

    Parameters
    ----------
    data : xarray.Dataset
    first, second, third : str
        The substances, under any of their names.

    Examples
    --------
    >>> heat = xr.Dataset({"T": 298.15, "x1": 0.25, "x2": 0.5, "HE": 560.0})
    >>> ternary = as_dataset(heat, ("ethanol", "hexane", "heptane"))
    >>> select_system(ternary, "hexane", "heptane", "ethanol").x1.item()
    0.5
    """
    return to_dataset(of_system(to_points(_laid_out(data)), (first, second, third)))


def of_system(points: Points, names: Sequence[str]) -> Points:
    """Return the complete points of `select_system`."""
    wanted = padded([canonical_name(name) for name in names])
    keep = np.zeros(count(points), dtype=bool)
    for labels, index in groups(points, *COMPONENTS):
        keep[index] = sorted(map(canonical_name, labels)) == sorted(wanted)
    points = take(points, keep)
    for _ in range(2 if wanted[2] else 0):
        points = _rotated(points, relabelled(points["component3"], canonical_name) != wanted[2])
    return mirrored(points, relabelled(points["component1"], canonical_name) != wanted[0])


def isobaric(data: xr.Dataset) -> np.ndarray:
    """Tell for each point whether it is a VLE point that was measured along an isobar.

    It is if more points of its system and source share its pressure than its temperature,
    unless it lies on an isopleth.

    Parameters
    ----------
    data : xarray.Dataset

    Returns
    -------
    numpy.ndarray of bool

    Examples
    --------
    >>> boiling = {"P": 1e5, "T": ("i", [349.0, 345, 346]), "x1": ("i", [0.1, 0.4, 0.9])}
    >>> isobaric(as_dataset(xr.Dataset(boiling), ("ethanol", "heptane"))).tolist()
    [True, True, True]
    """
    return held_variables(to_points(_laid_out(data))) == "P"


def _laid_out(data: xr.Dataset) -> xr.Dataset:
    """Return the dataset itself if it has our layout, so that its points keep their positions."""
    if isinstance(data, xr.Dataset) and all(
        name in data.variables and data.variables[name].dims == ("point",)
        for name in FORMAT_1_NAMES
    ):
        return data
    return as_dataset(data)
