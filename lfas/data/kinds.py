"""Sorting rows into points, each of one kind."""

import re
from collections.abc import Iterable
from functools import reduce

import numpy as np

from lfas.data.points import Points, column, component_counts, count, distinct, take
from lfas.data.schema import ATMOSPHERE, KINDS, MEASURED, SECOND, VARIABLES, Kind
from lfas.errors import InputError

_ONE_PRESSURE = 0.03  # in ln P: the weather
_ONE_TEMPERATURE = 1e-5  # in 1/T: about a kelvin
_STRAIGHT = -0.98  # the correlation of ln P with 1/T along a vapour pressure curve


def kind_named(text: str) -> str:
    """Return our name for a stated kind; nothing stays nothing."""
    word = re.sub(r"[\W_]", "", text.casefold())
    if not word:
        return ""
    for name, kind in KINDS.items():
        if word == name.replace("_", "") or re.fullmatch(kind.spellings, word):
            return name
    raise InputError(f"Data of the kind {text!r} cannot be read. The kinds are {', '.join(KINDS)}.")


def requirement(kind: str, components: int) -> str:
    """Return what a point of a kind needs, for a message."""
    record = KINDS[kind]
    if components not in record.components:
        return f"{' or '.join(map(str, record.components))} components, not {components}"
    values = f", with {' or '.join(record.names)}" * (record.phases == "L")
    needs = " and ".join(["T", *record.needs]).replace("|", " or ")
    return needs + values + ("; a ternary needs two fractions" if components == 3 else "")


def split_by_kind(rows: Points, by_columns: bool = False) -> tuple[Points, np.ndarray]:
    """Return one point for each kind of measurement in each row, and the row of each point.

    A row that holds no whole measurement gives no point. With `by_columns`, even an empty column
    tells what the rows are about.
    """
    masks = {name: mask for name, mask in _masks(rows, by_columns).items() if mask.any()}
    row, code = np.nonzero(np.column_stack([*masks.values(), np.zeros(count(rows), bool)]))
    points = take(rows, row)
    points["kind"] = np.array(list(masks), dtype=object)[code]
    is_binary = component_counts(points) < 3 if points.keys() & SECOND.values() else None
    first_of = {second: first for first, second in SECOND.items()}
    for name, values in points.items():
        variable = name.removeprefix("u_")
        if variable in first_of:
            values[is_binary], variable = np.nan, first_of[variable]
        if variable in MEASURED:
            keeps = [variable in KINDS[kind].names + KINDS[kind].borrows for kind in masks]
            values[~np.array(keeps, dtype=bool)[code]] = np.nan
    return points, row


def _masks(rows: Points, by_columns: bool) -> dict[str, np.ndarray]:
    nowhere, size = np.zeros(count(rows), dtype=bool), component_counts(rows)
    has = {name: ~np.isnan(rows[name]) if name in rows else nowhere for name in VARIABLES}
    for first, second in SECOND.items():
        has[first] = has[first] & (has[second] | (size < 3))
    codes, named = distinct(column(rows, "kind"))
    stated = {kind: (named == kind)[codes] if kind in named else nowhere for kind in ("", *KINDS)}
    borrowers = [kind for kind in KINDS.values() if kind.borrows and kind.name in named]

    def any_of(names: Iterable[str]) -> np.ndarray:
        return reduce(np.logical_or, (has[name] for name in names if name in rows), nowhere)

    def indicated(kind: Kind) -> np.ndarray:
        if not kind.variables:
            return stated[kind.name]
        # The vapour of a three-phase point is no VLE point of its own.
        lenders = (stated[k.name] for k in borrowers if set(k.borrows) & set(kind.names))
        return any_of(kind.names) & ~reduce(np.logical_or, lenders, nowhere)

    masks = {name: indicated(kind) for name, kind in KINDS.items()}
    # T, P and x1 alone are a bubble point, or for a pure fluid its vapour pressure.
    other, pure = any_of(MEASURED - {"y1"}), size == 1
    bare = stated[""] & has["P"] & has["x1"] & ~(pure | other | has["y1"])
    masks["vle"] = masks["vle"] | stated["vle"] | _bubble_points(rows, bare, other, by_columns)
    compressed = stated["density"] | _off_saturation(
        rows, pure & stated[""] & has["T"] & has["P"] & has["rho"]
    )
    # Beside another property of a pure fluid, P is only its condition.
    elsewhere = any_of(MEASURED - {"rho", "y1"}) & ~has["rho"] & ~stated["saturation"]
    named_other = reduce(np.logical_or, (stated[k] for k in KINDS if not KINDS[k].variables))
    masks["saturation"] = pure & ~(compressed | elsewhere | named_other)
    masks["density"] = masks["density"] & ~masks["saturation"]
    for name, kind in KINDS.items():
        if masks[name].any():
            masks[name] = masks[name] & has["T"] & np.isin(size, kind.components)
            for need in kind.needs:
                masks[name] &= any_of(need.split("|"))
    return masks


def _bubble_points(
    rows: Points, bare: np.ndarray, other: np.ndarray, by_columns: bool
) -> np.ndarray:
    """Tell which `bare` rows, of T, P and x1 alone, are not `other` rows that miss their value."""
    if not bare.any():
        return bare
    if not other.any():
        about_other = not MEASURED.isdisjoint(rows)
        return bare & (not by_columns or "y1" in rows or not about_other)
    P, x1 = rows["P"], rows["x1"][bare]
    others_P = P[other & (column(rows, "component2") != "")]
    if not np.isnan(column(rows, "y1")).all():
        return bare & ~np.isin(P, others_P)
    # A pressure that is written only beside a blank pure end is that of the whole table.
    return bare & np.isnan(others_P).all() & ((x1 > 0) & (x1 < 1)).any()


def _off_saturation(rows: Points, where: np.ndarray) -> np.ndarray:
    """Tell which of a pure fluid's densities are not along its vapour pressure curve."""
    result = np.zeros(len(where), dtype=bool)
    for name in set(rows["component1"][where]):
        own = where & (rows["component1"] == name)
        x, y = 1 / rows["T"][own], np.log(rows["P"][own])
        if np.ptp(y) < _ONE_PRESSURE:
            result[own] = (
                np.ptp(x) > _ONE_TEMPERATURE or abs(y[0] - np.log(ATMOSPHERE)) < _ONE_PRESSURE
            )
        else:
            result[own] = np.ptp(x) == 0 or np.corrcoef(x, y)[0, 1] > _STRAIGHT
    return result
