"""Placing a given number of points on traced curves, most of them where the drawing bends."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from lfas.equilibria.tracing.continuation import between
from lfas.equilibria.tracing.curves import Curve
from lfas.kernels.kernel import Floats
from lfas.kernels.system import System
from lfas.numerics.phases import Phases

# From rows of Phases to the lines that a diagram draws, as (line, row, horizontal or vertical).
Drawing = Callable[[Floats], Floats]


def cropped(curve: Curve, index: int, low: float, high: float) -> Iterator[Floats]:
    """Yield the stretches of a curve on which an unknown lies within limits, as rows."""
    table = curve.table
    inside = (table[:, index] >= low) & (table[:, index] <= high)
    edges = [0, *(np.flatnonzero(np.diff(inside)) + 1), len(table)]
    for start, stop in pairwise(edges):
        if not inside[start]:
            continue
        rows = list(table[start:stop])
        for last, beyond, place in ((stop - 1, stop, len(rows)), (start, start - 1, 0)):
            if 0 <= beyond < len(table):
                limit = low if table[beyond, index] < low else high
                edge = curve.crossing(curve.points[last], curve.points[beyond], index, limit)
                if not edge.failed:
                    rows.insert(place, np.array(edge))
        if len(rows) > 1:
            yield np.array(rows)


def _weights(lines: Floats) -> Floats:
    """Each step's share of the points. A chord's error goes as its length times its turn."""
    steps = np.diff(lines, axis=1)
    steps = steps[..., 0] + 1j * steps[..., 1]
    turns = np.zeros((len(steps), steps.shape[1] + 1))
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
    height = np.ptp(np.concatenate([line[..., 1].ravel() for line in lines])) or 1.0
    progress = [np.append(0, np.cumsum(_weights(line / [1, height]))) for line in lines]
    totals = np.cumsum([0] + [way[-1] for way in progress])
    inner = np.diff(np.round(max(count - 2 * len(lines), 0) * totals / totals[-1])).astype(int)
    result = []
    for rows, way, number in zip(stretches, progress, inner, strict=True):
        places = np.interp(np.linspace(0, way[-1], number + 2)[1:-1], way, np.arange(len(way)))
        step = np.minimum(places.astype(int), len(rows) - 2)
        start, end = Phases(*rows[step].T), Phases(*rows[step + 1].T)
        solved = np.column_stack(between(system, start, end, places - step, specified))
        result.append(np.vstack([rows[:1], solved[~np.isnan(solved[:, 0])], rows[-1:]]))
    return result
