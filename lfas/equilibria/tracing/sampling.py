"""Placing a given number of points on traced curves, most of them where the drawing bends."""

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, pairwise
from math import inf

import numpy as np
from numpy.typing import NDArray

from lfas.equilibria.tracing.continuation import between
from lfas.equilibria.tracing.curves import Curve
from lfas.kernels.kernel import Floats
from lfas.kernels.system import System
from lfas.numerics.phases import Phases

# From rows of Phases to the lines that a diagram draws, as (line, row, horizontal or vertical).
Drawing = Callable[[Floats], Floats]


def runs(flags: NDArray[np.bool_]) -> Iterator[tuple[int, int]]:
    """The start and the stop of each stretch of equal flags."""
    changes = (flags[1:] != flags[:-1]).nonzero()[0] + 1
    return pairwise([0, *changes.tolist(), len(flags)])


def cropped(curve: Curve, index: int, low: float, high: float) -> Iterator[Floats]:
    """Yield the stretches of a curve on which an unknown lies within limits, as rows."""
    table = curve.table
    if (low, high) == (-inf, inf) and len(table) > 1:  # the same, sooner
        yield table
        return
    inside = (table[:, index] >= low) & (table[:, index] <= high)
    for start, stop in runs(inside):
        if not inside[start]:
            continue
        rows = table[start:stop]
        for last, beyond, place in ((stop - 1, stop, len(rows)), (start, start - 1, 0)):
            if 0 <= beyond < len(table):
                limit = low if table[beyond, index] < low else high
                edge = curve.crossing(curve.points[last], curve.points[beyond], index, limit)
                if not edge.failed:
                    rows = np.insert(rows, place, edge, axis=0)
        if len(rows) > 1:
            yield rows


def _weights(lines: Floats) -> Floats:
    """Each step's share of the points. A chord's error goes as its length times its turn."""
    places = lines[..., 0] + 1j * lines[..., 1]
    steps = places[:, 1:] - places[:, :-1]
    turns = np.zeros(places.shape)
    turns[:, 1:-1] = np.abs(np.angle(steps[:, 1:] * steps[:, :-1].conj()))
    lengths = np.abs(steps)
    return (lengths + np.sqrt(lengths * (turns[:, 1:] + turns[:, :-1]))).max(axis=0) + 1e-12


def resampled(
    system: System, specified: int, stretches: Sequence[Floats], drawing: Drawing, count: int
) -> list[Floats]:
    """Return the stretches with `count` points in all, their ends among them."""
    if not stretches:
        return []
    lines = [drawing(rows) for rows in stretches]
    heights = [line[..., 1] for line in lines]
    height = max(part.max() for part in heights) - min(part.min() for part in heights) or 1.0
    progress = [np.concatenate([[0], _weights(line / [1, height]).cumsum()]) for line in lines]
    totals = list(accumulate((way[-1] for way in progress), initial=0.0))
    inner = [round(max(count - 2 * len(lines), 0) * total / totals[-1]) for total in totals]
    result = []
    for rows, way, (before, after) in zip(stretches, progress, pairwise(inner), strict=True):
        marks = np.arange(1, after - before + 1) * (way[-1] / (after - before + 1))
        places = np.interp(marks, way, np.arange(len(way)))
        step = np.minimum(places.astype(int), len(rows) - 2)
        start, end = Phases(*rows[step].T), Phases(*rows[step + 1].T)
        solved = np.array(between(system, start, end, places - step, specified)).T
        result.append(np.concatenate([rows[:1], solved[~np.isnan(solved[:, 0])], rows[-1:]]))
    return result
