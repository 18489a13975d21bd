"""One column's numbers as one of the dataset's variables, in SI."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lfas.data.components import molar_masses, mole_fraction, stands_for
from lfas.data.io.syntax.headers import Header, parse_header, stated_meaning
from lfas.data.points import Points, column, component_counts, count, relabelled
from lfas.data.schema import COMPONENTS, FRACTIONS, SECOND, TWINS, VARIABLES
from lfas.data.validation import ROUNDING
from lfas.errors import InputError
from lfas.units import Conversion, conversion, usual_units

PER_COMPONENT = (*FRACTIONS, *TWINS)


class NumberColumn(NamedTuple):
    """A column's values in SI, with their standard uncertainties."""

    header: Header
    values: np.ndarray
    spread: np.ndarray | None = None


def given_a_unit(header: Header, others: list[Header], units: Mapping[str, str]) -> Header:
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
                value = given_a_unit(other, [], units)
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
    si = "m3/mol" if header.name == "V" else VARIABLES[header.name].units
    if si == "1" or header.relative:
        if header.unit not in ("", "%"):
            raise InputError(f"It is a pure number, and cannot be in {header.unit!r}.")
        return Conversion(0.01 if header.unit else 1.0)
    if not header.unit:
        example = re.split(", | or ", usual_units(si))[0]
        raise InputError(
            f"It has no unit. Add one ({usual_units(si)}) as in "
            f"'{header.text} ({example})', or give units= (--units {header.name}={example})."
        )
    found = conversion(header.unit, "mol/m3" if is_molar_density(header) else si)
    return found._replace(offset=0.0) if header.uncertainty else found


def in_si(header: Header, numbers: np.ndarray) -> np.ndarray:
    """Return a column's numbers in SI."""
    factor, offset = unit_conversion(header)
    values = numbers / 100 if header.unit == "%" else numbers * factor
    values = values / (abs(header.scale) * header.coverage if header.uncertainty else header.scale)
    values = values + offset
    return np.exp(values) if header.logarithm and not header.uncertainty else values


def owners(header: Header, rows: Points) -> np.ndarray:
    """Return for each row which component a per-component column is about: 0, 1 or 2."""
    if header.owner in ("", "1", "2") or (header.owner == "3" and any(rows["component3"])):
        return np.full(count(rows), int(header.owner or 1) - 1)
    is_owner = np.array(
        [
            relabelled(rows[label], lambda name: "yes" * stands_for(header.owner, name)) == "yes"
            for label in COMPONENTS
        ]
    )
    if (unclear := is_owner.sum(axis=0) != 1).any():
        names = filter(None, (rows[label][unclear.argmax()] for label in COMPONENTS))
        raise InputError(
            f"{header.owner!r} is not one of the components, {' and '.join(names)}. Name all of "
            "up to three, and head mole or mass fractions x1, x2, w1 or w2."
        )
    return is_owner.argmax(axis=0)


def masses(rows: Points, stated: Mapping[str, float]) -> np.ndarray:
    """Return the molar masses, by component and row. That of an absent component is 1."""
    found = np.array(
        [np.where(rows[c] == "", 1.0, molar_masses(rows[c], stated)) for c in COMPONENTS]
    )
    for component, row in np.argwhere(np.isnan(found))[:1]:
        name = rows[COMPONENTS[component]][row]
        raise InputError(
            f"The molar mass of {name!r} is unknown. Add a line '# molar mass: {name} = "
            "... g/mol', or give mole fractions and mass densities instead."
        )
    return found


def variables(data: NumberColumn, rows: Points, stated_masses: Mapping[str, float]) -> Points:
    """Return the variables that a column stands for. A ternary's fractions are left blank."""
    (header, values, spread), name = data, data.header.name
    if name in TWINS:
        owner, found = owners(header, rows), {}
        for own, where in ((name, owner == 0), (TWINS[name], owner != 0)):
            if where.any():
                found[own] = np.where(where, values, np.nan)
                if spread is not None:
                    found[f"u_{own}"] = np.where(where, spread, np.nan)
        return found
    slope: np.ndarray | float = 1.0
    if name in FRACTIONS:
        owner, is_ternary = owners(header, rows), component_counts(rows) == 3
        if ((owner == 2) & ~is_ternary & (values > 0)).any():
            raise InputError("Some rows have a fraction of component 3, but do not name it.")
        values = np.where(is_ternary | (owner == 2), np.nan, values)
        # An impossible fraction stays as it is, for the message that refuses it.
        is_possible = (values >= 0) & (values <= 1)
        values = np.where((owner == 1) & is_possible, 1 - values, values)
        if header.by_mass:
            M1, M2, _ = masses(rows, stated_masses)
            slope = M1 * M2 / (values * M2 + (1 - values) * M1) ** 2
            values = np.where(is_possible, mole_fraction(values, M1, M2), values)
    elif name == "V" or is_molar_density(header):
        M1, M2, M3 = masses(rows, stated_masses)
        size = component_counts(rows)
        x1 = np.where(size == 1, 1.0, column(rows, "x1"))
        x3 = np.where(size == 3, 1 - x1 - column(rows, "x2"), 0.0)
        mass = x1 * M1 + (1 - x1 - x3) * M2 + x3 * M3
        rho = mass / values if name == "V" else mass * values
        name, slope, values = "rho", rho / values, rho
    return {name: values} if spread is None else {name: values, f"u_{name}": spread * slope}


def ternary_fractions(
    columns: list[NumberColumn], rows: Points, stated_masses: Mapping[str, float]
) -> Points:
    """Return one phase's first two mole fractions, from any two or three columns of one basis."""
    header, index = columns[0].header, np.arange(count(rows))
    x, u = np.full((2, 3, count(rows)), np.nan)
    for own, values, spread in columns:
        at = owners(own, rows), index
        if (np.abs(x[at] - values) > ROUNDING).any():
            raise InputError(f"Another column gives different values from {own.text!r}.")
        x[at], u[at] = values, np.nan if spread is None else spread
    total, missing = np.nansum(x, axis=0), np.isnan(x).sum(axis=0)
    is_off = (total > 1 + ROUNDING) | ((missing == 0) & (total < 1 - ROUNDING))
    for row in np.flatnonzero(is_off & (component_counts(rows) == 3))[:1]:
        raise InputError(f"The fractions of row {row + 1} add up to {total[row]:.4g}, not to 1.")
    is_rest = np.isnan(x) & (missing == 1)
    u_rest = np.sqrt(np.where(is_rest, 0.0, u**2).sum(axis=0))
    x, u = np.where(is_rest, np.maximum(1 - total, 0.0), x), np.where(is_rest, u_rest, u)
    if header.by_mass:
        M = masses(rows, stated_masses)
        moles = (x / M).sum(axis=0)
        x = x / M / moles
        u = u / M / moles * (1 - x * (1 - M / M[2]))  # at the expense of component 3
    names = header.name, SECOND[header.name]
    return dict(zip((*names, *(f"u_{name}" for name in names)), (*x[:2], *u[:2]), strict=True))
