"""Which of two coexisting liquids is which: liquid I is the one poor in component 1."""

import re

import numpy as np

from lfas.data.points import Points, column, count, exchanged, groups, repeated
from lfas.data.schema import COMPONENTS

_DILUTE = 0.1  # a curve that stays this near a pure component is one branch


def liquids_exchanged(points: Points, where: np.ndarray) -> Points:
    """Return points in which liquids I and II trade places where the mask is true."""
    return exchanged(exchanged(points, "x1_I", "x1_II", where), "x2_I", "x2_II", where)


def order_liquids(rows: Points) -> Points:
    """Return rows in which x1_I is the lower of two coexisting compositions."""
    if "x1_I" not in rows or "x1_II" not in rows:
        return rows
    backward = rows["x1_I"] > rows["x1_II"]
    if backward.any() and not (rows["x1_I"] < rows["x1_II"]).any():
        backward[:] = True  # The columns are the other way round, for lone liquids too.
    return liquids_exchanged(rows, backward)


def on_rich_branch(T: np.ndarray, x1: np.ndarray) -> np.ndarray:
    """Tell for each point of one curve whether it is the liquid rich in component 1.

    The branches meet at the top of the curve, or at the bottom of one that opens upward.
    """
    if x1.max() < _DILUTE or x1.min() > 1 - _DILUTE or np.ptp(T) == 0:
        return x1 > 0.5
    ends = T[[x1.argmin(), x1.argmax()]]
    rise, fall = T.max() - ends.max(), ends.min() - T.min()
    if max(rise, fall) > 0:
        return x1 > x1[T.argmax() if rise >= fall else T.argmin()]
    return np.full(len(x1), ends[0] > ends[1])


def unlabelled_liquids(rows: Points) -> Points:
    """Return rows in which two liquids are told apart by their compositions, not their headers."""
    given = [name for name in ("x1_I", "x1_II") if name in rows and not np.isnan(rows[name]).all()]
    if len(given) == 2 and np.nanmean(rows["x1_I"]) > np.nanmean(rows["x1_II"]):
        return liquids_exchanged(rows, np.array(True))
    if len(given) == 1 and "x1" not in rows and (rows["kind"] != "vlle").all():
        liquid = given[0].removeprefix("x1")
        rows = {re.sub(f"{liquid}$", "", name): values for name, values in rows.items()}
        return rows | {"kind": repeated("lle", count(rows))}
    return rows


def cloud_points(rows: Points) -> Points:
    """Return rows in which the x1 of stated LLE data has moved to x1_I or x1_II."""
    T, x1 = rows["T"], column(rows, "x1")
    lone = ~np.isnan(x1 + T) & (rows["kind"] == "lle")
    if not lone.any():
        return rows
    lone &= np.isnan(column(rows, "x1_I")) & np.isnan(column(rows, "x1_II"))
    rich = np.zeros(len(x1), dtype=bool)
    for (is_lone, *_), index in groups(rows | {"lone": lone}, "lone", *COMPONENTS, "source"):
        if is_lone:
            rich[index] = on_rich_branch(T[index], x1[index])
    for name in ("x1", "x2"):
        rows = exchanged(rows, name, f"{name}_I", lone & ~rich)
        rows = exchanged(rows, name, f"{name}_II", lone & rich)
    return rows
