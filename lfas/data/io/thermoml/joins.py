"""Putting together the tables that ThermoML splits into one block for each property."""

import math
import re
from collections import defaultdict
from typing import Any

import numpy as np

from lfas.data.liquids import on_rich_branch
from lfas.data.schema import KINDS

Row = dict[str, Any]  # variables, labels, and the number of the "block"


def joined_blocks(series: list[list[Row]]) -> list[Row]:
    """Join the blocks into which a table of equilibria was split, on the values that they share."""
    tables: list[list[Row]] = []
    systems: dict[tuple, list[list[Row]]] = defaultdict(list)
    for rows in series:
        earlier = systems[tuple(rows[0][label] for label in ("kind", "component1", "component2"))]
        for table in reversed(earlier) if _is_equilibrium(rows[0]) else ():
            rows = rows and _absorb(table, rows)
        if rows:
            earlier.append(rows)
            tables.append(rows)
    for (kind, *_), found in systems.items():
        for table in found if "LL" in KINDS[kind].phases else ():
            _name_branches(table)
    return [row for table in tables for row in table]


def _is_equilibrium(row: Row) -> bool:
    return bool(row["component2"]) and len(KINDS[row["kind"]].phases) > 1


def _absorb(table: list[Row], rows: list[Row]) -> list[Row]:
    """Move values into the rows of `table` that they complete, and return the rows left over."""
    state = [name for name in ("T", "P", "x1", "y1", "x1_I", "x1_II") if name in rows[0]]
    waiting: dict[tuple, list[Row]] = defaultdict(list)
    for row in table:
        shared = tuple((name, row[name]) for name in state if name in row)
        # Two values fix a binary in two phases, one a point on a line; T nearly fixes two liquids.
        if (2 if row["kind"] in ("vle", "sle") else 1) <= len(shared) < len(state):
            waiting[shared].append(row)
    patterns = {tuple(name for name, _ in shared) for shared in waiting}
    left = []
    for row in rows:
        keys = (tuple((name, row.get(name)) for name in names) for names in patterns)
        if partners := next(filter(None, map(waiting.get, keys)), None):
            partner = partners.pop(0)
            partner.update(
                {k: v for k, v in row.items() if partner.get(k, math.nan) != partner.get(k)}
            )
        else:
            left.append(row)
    return left


def _name_branches(table: list[Row]) -> None:
    """Make x1_I the liquid poor in component 1: the file's labels do not say which is which."""
    gaps = [row["x1_I"] - row["x1_II"] for row in table if "x1_I" in row and "x1_II" in row]
    lone = [row for row in table if ("x1_I" in row) != ("x1_II" in row) and "T" in row]
    swap = [row for row in table if row.get("x1_I", 0) > row.get("x1_II", math.inf)]
    if gaps:
        swap += lone if sum(gaps) > 0 else []
    elif lone:
        T, x1 = np.array([(row["T"], row.get("x1_I", row.get("x1_II"))) for row in lone]).T
        swap += [
            row
            for row, rich in zip(lone, on_rich_branch(T, x1), strict=True)
            if rich != ("x1_II" in row)
        ]
    for row in swap:
        renamed = {
            re.sub("_I+$", lambda m: "_I" if m[0] == "_II" else "_II", k): v for k, v in row.items()
        }
        row.clear()
        row.update(renamed)
