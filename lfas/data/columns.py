"""One column's numbers as one of the dataset's variables, in SI."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from lfas.data.headers import Header, parse_header, stated_meaning
from lfas.data.names import molar_masses, mole_fraction, relabelled, stands_for
from lfas.data.schema import FRACTIONS, VARIABLES, Points
from lfas.errors import InputError
from lfas.units import QUANTITIES, Conversion, conversion

_OF_COMPONENT_2 = {"gamma1_inf": "gamma2_inf", "V1E_inf": "V2E_inf"}
PER_COMPONENT = (*FRACTIONS, *_OF_COMPONENT_2)


def with_unit(header: Header, others: list[Header], units: Mapping[str, str]) -> Header:
    """Return the header with a unit from the caller, or an uncertainty with its value's."""
    if header.unit or header.relative:
        return header
    by_name = (
        unit
        for key, unit in units.items()
        if (named := parse_header(key))
        and (named.name, named.uncertainty) == (header.name, header.uncertainty)
    )
    unit = stated_meaning(header.text, units) or next(by_name, "")
    if unit and header.name in FRACTIONS:
        stated = parse_header(f"x ({unit})")
        if not stated or stated.owner:
            raise InputError(f"{unit!r} is no unit of a fraction. Use %, mol% or wt%.")
        return replace(header, unit=stated.unit, by_mass=header.by_mass or stated.by_mass)
    if not unit and header.uncertainty:
        for other in others:
            if (other.name, other.uncertainty) == (header.name, False):
                value = with_unit(other, [], units)
                scale = (
                    value.scale
                    if header.scale == 1 and value.name not in FRACTIONS
                    else header.scale
                )
                return replace(header, unit=value.unit, scale=scale)
    return replace(header, unit=unit)


def is_molar_density(header: Header) -> bool:
    return header.name == "rho" and "mol" in header.unit.casefold()


def unit_conversion(header: Header) -> Conversion:
    """Return how a column's numbers become SI, apart from its power of ten."""
    quantity = "molar_volume" if header.name == "V" else VARIABLES[header.name].quantity
    if quantity is None or header.relative:
        if header.unit not in ("", "%"):
            raise InputError(f"It is a pure number, and cannot be in {header.unit!r}.")
        return Conversion(0.01 if header.unit else 1.0)
    if not header.unit:
        example = QUANTITIES[quantity][1].split(",")[0].split()[0]
        raise InputError(
            f"It has no unit. Add one ({QUANTITIES[quantity][1]}) as in "
            f"'{header.text} ({example})', or give units= (--units {header.name}={example})."
        )
    found = conversion(header.unit, "molar_density" if is_molar_density(header) else quantity)
    return found._replace(offset=0.0) if header.uncertainty else found


def in_si(header: Header, numbers: np.ndarray) -> np.ndarray:
    """Return a column's numbers in SI."""
    factor, offset = unit_conversion(header)
    values = numbers / 100 if header.unit == "%" else numbers * factor
    values = values / (abs(header.scale) * header.coverage if header.uncertainty else header.scale)
    values = values + offset
    return np.exp(values) if header.logarithm and not header.uncertainty else values


def of_component_2(header: Header, rows: Points) -> np.ndarray:
    """Tell for each row whether a per-component column is about component 2."""
    if header.owner in ("", "1", "2"):
        return np.full(len(rows["component1"]), header.owner == "2")
    first, second = (
        relabelled(rows[label], lambda name: "yes" * stands_for(header.owner, name)) == "yes"
        for label in ("component1", "component2")
    )
    if (first == second).any():
        row = int((first == second).argmax())
        raise InputError(
            f"{header.owner!r} is not one of the components, {rows['component1'][row]} and "
            f"{rows['component2'][row]}. Only binary mixtures are read, in mole or mass "
            "fractions. Head the column x1, x2, w1 or w2."
        )
    return second


def masses(rows: Points) -> tuple[np.ndarray, np.ndarray]:
    """Return the molar masses of both components. A pure fluid's absent second has 1."""
    found = []
    for names in (rows["component1"], rows["component2"]):
        found.append(np.where(names == "", 1.0, molar_masses(names)))
        if np.isnan(found[-1]).any():
            raise InputError(
                f"The molar mass of {names[np.isnan(found[-1])][0]!r} is unknown. Give mole "
                "fractions and mass densities instead."
            )
    return found[0], found[1]


def variables(
    header: Header, values: np.ndarray, spread: np.ndarray | None, rows: Points
) -> Points:
    """Return the variables that a column and its uncertainty stand for."""
    name = header.name
    if name in _OF_COMPONENT_2:
        second = of_component_2(header, rows)
        found = {}
        for own, where in ((name, ~second), (_OF_COMPONENT_2[name], second)):
            if where.any():
                found[own] = np.where(where, values, np.nan)
                if spread is not None:
                    found[f"u_{own}"] = np.where(where, spread, np.nan)
        return found
    slope: np.ndarray | float = 1.0
    if name in FRACTIONS:
        # An impossible fraction stays as it is, for the message that refuses it.
        is_possible = (values >= 0) & (values <= 1)
        values = np.where(of_component_2(header, rows) & is_possible, 1 - values, values)
        if header.by_mass:
            M1, M2 = masses(rows)
            slope = M1 * M2 / (values * M2 + (1 - values) * M1) ** 2
            values = np.where(is_possible, mole_fraction(values, M1, M2), values)
    elif name == "V" or is_molar_density(header):
        M1, M2 = masses(rows)
        x1 = np.where(rows["component2"] == "", 1.0, rows.get("x1", np.nan))
        mass = x1 * M1 + (1 - x1) * M2
        rho = mass / values if name == "V" else mass * values
        name, slope, values = "rho", rho / values, rho
    return {name: values} if spread is None else {name: values, f"u_{name}": spread * slope}
