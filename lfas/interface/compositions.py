"""A blend's composition, from the forms that users give to the one that solvers take.

On the way it is one argument for each component, so that it broadcasts and keeps labels as T and P
do.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from lfas.errors import InputError, unknown
from lfas.interface.arguments import as_floats, checked, is_labelled
from lfas.substances import canonical_name

COMPOSITIONS = frozenset("xyz")  # the names of the arguments that hold one
_ROUNDING = 5.001e-4  # of a mole fraction that is written with three decimals
_NOISE = 1e-12  # 1 − 0.9 − 0.1 is not quite 0


def index_of(substance: Any, names: Sequence[str]) -> int:
    """Return the place of a component, which may be given by a synonym."""
    if substance in names:
        return names.index(substance)
    keys = [canonical_name(name) for name in names]
    if not isinstance(substance, str) or canonical_name(substance) not in keys:
        raise unknown("component", substance, names)
    return keys.index(canonical_name(substance))


def by_component(label: str, composition: Any, names: Sequence[str]) -> dict[str, Any]:
    """Return each component's mole fractions, under a name such as "x of ethanol"."""
    if is_labelled(composition):
        parts = _of_labelled(label, composition, names)
    elif hasattr(composition, "keys") and not _is_numbered(composition):
        parts = _of_named(
            label, [(key, composition[key]) for key in list(composition.keys())], names
        )
    elif isinstance(composition, list | tuple):
        parts = list(composition)
    else:
        numbers = as_floats(label, composition, "")
        parts = list(numbers) if np.ndim(numbers) else [numbers]
    if len(parts) != len(names):
        lying = parts and np.shape(parts[0])[-1:] == (len(names),)
        raise InputError(
            f"{label} must hold {len(names)} mole fractions, those of {', '.join(names)}; it has "
            f"{len(parts)}."
            + " The components go along the first axis: transpose it."
            * bool(lying)
        )
    return {f"{label} of {name}": part for name, part in zip(names, parts, strict=True)}


def _is_numbered(table: Any) -> bool:
    """A pandas Series or DataFrame without names is an array."""
    return not isinstance(table, Mapping) and table.keys().dtype.kind == "i"


def _of_labelled(label: str, array: Any, names: Sequence[str]) -> list[Any]:
    if "component" not in array.dims:
        raise InputError(f"{label} needs a dimension named 'component'; it has {array.dims}.")
    parts = [array.isel(component=i, drop=True) for i in range(array.sizes["component"])]
    keys = array["component"].values.tolist()
    if all(isinstance(key, str) for key in keys):
        return _of_named(label, list(zip(keys, parts, strict=True)), names)
    return parts


def _of_named(label: str, items: list[tuple[Any, Any]], names: Sequence[str]) -> list[Any]:
    """A component that is not named is absent."""
    found: dict[int, Any] = {}
    for key, values in items:
        if (index := index_of(key, names)) in found:
            raise InputError(f"{label} names {names[index]} twice.")
        found[index] = values
    return [found.get(index, 0.0) for index in range(len(names))]


def checked_fraction(name: str, value: Any) -> Any:
    """Return one component's mole fractions, checked, and without the noise of a difference."""
    if type(value) is not float:
        value = as_floats(name, value, "")
    if type(value) is float:
        return min(max(value, 0.0), 1.0) if -_NOISE < value < 1 + _NOISE else checked(name, value)
    clipped = value.clip(0, 1)
    return checked(name, np.where(abs(value - clipped) < _NOISE, clipped, value))


def gathered(label: str, parts: Sequence[Any]) -> Any:
    """Return checked mole fractions as a System takes them, scaled to a sum of exactly 1."""
    total = sum(parts)
    wrong = abs(total - 1) > _ROUNDING * len(parts)
    if wrong is not False and np.any(wrong):
        raise InputError(
            f"The mole fractions {label} must sum to 1, not to {np.extract(wrong, total)[0]:.6g}. "
            "The components go along the first axis; if these are amounts, divide by their sum."
        )
    if len(parts) == 2:
        return parts[0] / total
    return np.array([part / total for part in parts])
