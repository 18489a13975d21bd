"""Checking what users pass, and turning it into SI float64."""

import math
import sys
from collections.abc import Mapping
from typing import Any

import numpy as np

from lfas.errors import InputError, unknown
from lfas.models.contract import Parameter
from lfas.numerics.phases import LN_P, LN_T
from lfas.properties.density import LIQUID, STABLE, VAPOR

_UNITS = {"T": "K", "P": "Pa"}
_SIGNED = {"H": "J/mol", "S": "J/(mol K)"}
_SIDES = {"liquid": LIQUID, "vapor": VAPOR, "vapour": VAPOR, "stable": STABLE}


def is_labelled(value: Any) -> bool:
    xarray = sys.modules.get("xarray")  # if it was never imported, nothing can be of its types
    return isinstance(value, getattr(xarray, "DataArray", ()))


def as_floats(name: str, value: Any, unit: str, or_else: str = ", or an array of them") -> Any:
    if hasattr(value, "m_as"):  # a Pint quantity
        try:
            value = value.m_as(unit)
        except TypeError:
            raise InputError(
                f"{name} is in {value.units}, which does not convert to {unit!r}."
            ) from None
    try:
        array = np.asarray(value)
        if array.dtype.kind == "O" and all(hasattr(item, "__float__") for item in array.flat):
            array = array.astype(float)
    except (TypeError, ValueError):
        array = np.asarray(None)
    if array.dtype.kind not in "iuf":
        in_unit = f" in {unit}" if unit else ""
        raise InputError(f"{name} must be a number{in_unit}{or_else}, not {value!r:.60}.")
    array = array.astype(float, copy=False)
    if np.ma.isMaskedArray(value) if "numpy.ma" in sys.modules else False:
        array = np.where(np.ma.getmaskarray(value), np.nan, array)
    return array if array.ndim else float(array)


def checked(name: str, value: Any) -> Any:
    """Return T, P, H, S or a mole fraction as a float or as an array of them."""
    if name in _SIGNED:
        return value if type(value) is float else as_floats(name, value, _SIGNED[name])
    unit = _UNITS.get(name[0], "")
    value = float(value) if isinstance(value, float) else as_floats(name, value, unit)
    wrong = (value <= 0) | (value == math.inf) if unit else (value < 0) | (value > 1)
    if not (wrong if type(wrong) is bool else wrong.any()):
        return value
    culprit = np.extract(wrong, value)[0]
    if unit:
        raise InputError(f"{name} must be positive and finite, in {unit}; got {culprit:g}.")
    raise InputError(f"{name} is a mole fraction and must lie between 0 and 1; got {culprit}.")


def check_labels(name: str, value: Any) -> None:
    """Refuse a DataArray whose own attribute says that it is not in SI units."""
    wanted = _SIGNED.get(name) or _UNITS.get(name[0])
    stated = value.attrs.get("units", wanted)
    if wanted and stated not in (wanted, {"K": "kelvin", "Pa": "pascal"}.get(wanted)):
        raise InputError(f"{name} is labelled as being in {stated}; convert it to {wanted}.")


def check_shapes(inputs: Mapping[str, Any], values: list[Any]) -> None:
    try:
        np.broadcast(*values)
    except ValueError:
        shapes = ", ".join(f"{name} {np.shape(v)}" for name, v in zip(inputs, values, strict=True))
        raise InputError(f"These shapes do not broadcast together: {shapes}.") from None


def flattened(inputs: Mapping[str, Any]) -> dict[str, Any]:
    """Return the arguments checked, broadcast together and laid out along one axis."""
    values = dict(inputs)
    if labelled := [name for name, value in inputs.items() if is_labelled(value)]:
        for name in labelled:
            check_labels(name, inputs[name])
        by_dimension = sys.modules["xarray"].broadcast(*(inputs[name] for name in labelled))
        values |= dict(zip(labelled, by_dimension, strict=True))
    numbers = [checked(name, value) for name, value in values.items()]
    check_shapes(inputs, numbers)
    return {n: v.flatten() for n, v in zip(inputs, np.broadcast_arrays(*numbers), strict=True)}


def single(name: str, value: Any) -> float:
    """Return an argument that must be one number, such as the temperature of a diagram."""
    if is_labelled(value):
        check_labels(name, value)
    number = checked(name, value)
    if type(number) is not float or math.isnan(number):
        raise InputError(f"{name} must be a single number here, not {value!r:.60}.")
    return number


def checked_name(name: Any) -> str:
    if not isinstance(name, str) or not name.strip():
        raise InputError(f"A substance is named by text, such as 'ethanol', not by {name!r}.")
    return name


def side_of(phase: str) -> int:
    if not isinstance(phase, str) or phase not in _SIDES:
        raise unknown("phase", phase, ["liquid", "vapor", "stable"])
    return _SIDES[phase]


def one_of(T: Any, P: Any) -> tuple[dict[str, Any], int]:
    """Return whichever of T and P is given, and the unknown that it holds."""
    if (T is None) == (P is None):
        raise InputError("Give either T or P, and not both.")
    return ({"T": T}, LN_T) if P is None else ({"P": P}, LN_P)


def parameter_values(given: Mapping[str, Any], known: Mapping[str, Parameter]) -> dict[str, float]:
    """Return keyword parameters as floats, having checked their names and their values."""
    values = {}
    for name, value in given.items():
        if name not in known:
            raise unknown("parameter", name, known)
        unit = known[name].unit
        if known[name].switch and isinstance(value, bool | np.bool_):
            value = float(value)
        values[name] = number = as_floats(
            name, value, "" if unit == "1" else unit.replace("m3", "m**3"), or_else=""
        )
        if type(number) is not float or not math.isfinite(number):
            raise InputError(f"{name} must be one finite number, not {value!r:.60}.")
        if known[name].switch and number not in (0, 1):
            raise InputError(f"{name} must be True or False, not {value!r}.")
        if known[name].positive and number <= 0:
            raise InputError(f"{name} must be positive; got {number:g}.")
        if unit == "m3/mol" and abs(number) > 1:
            raise InputError(f"{name} is in m³/mol. For {number:g} cm³/mol, write {number:g}e-6.")
        least, most = known[name].least, known[name].most
        if not least <= number <= most:
            limit = f"at least {least:g}" if number < least else f"at most {most:g}"
            in_unit = "" if unit == "1" else f", in {unit}"
            raise InputError(f"{name} must be {limit}{in_unit}; got {number:g}.")
    return values
