"""Measurements that a second file merely repeats."""

from collections.abc import Sequence

import numpy as np

from lfas.data.dataset import mirrored
from lfas.data.io.reading import Reading
from lfas.data.points import Points, column, count, groups, relabelled, take
from lfas.data.schema import COMPONENTS, VARIABLES
from lfas.substances import canonical_name


def drop_repeats(readings: Sequence[Reading]) -> None:
    """Remove each system and kind whose every point an earlier reading has too."""
    seen: dict[tuple, str] = {}
    for reading in readings:
        [points] = reading.parts
        identities = _identities(points)
        keep = np.ones(len(identities), dtype=bool)
        for _, index in groups(points, "kind", *COMPONENTS):
            # Two articles may well agree on one value, such as a pure liquid's density.
            if all(identities[i] in seen for i in index) and (
                len(index) > 2 or set(identities) <= seen.keys()
            ):
                keep[index], original = False, seen[identities[index[0]]]
        if not keep.all():
            reading.parts = [take(points, keep)]
            reading.doubt(
                f"{reading.name}: left out {(~keep).sum()} points that repeat {original}."
            )
        seen |= {identity: reading.name for identity in identities if identity not in seen}


def notice_copies(readings: Sequence[Reading]) -> None:
    """Warn of a file whose numbers are all those of another, such as its converted copy."""
    earlier: dict[tuple, str] = {}
    for reading in readings:
        [points] = reading.parts
        if count(points) > 2:
            sums = (f"{np.nansum(points.get(name, 0)):.9g}" for name in VARIABLES)
            key = (count(points), points["component1"][0], points["component2"][0], *sums)
            if key in earlier:
                reading.doubt(f"{reading.name} repeats {earlier[key]}, so its points count twice.")
            earlier.setdefault(key, reading.name)


def _identities(points: Points) -> list[tuple]:
    """Return for each point what makes it the same measurement, whichever component is first."""
    names = {label: relabelled(column(points, label), canonical_name) for label in COMPONENTS}
    backward = (names["component1"] > names["component2"]) & (names["component2"] != "")
    points = mirrored(points | names, backward)
    labels = zip(*(points[label] for label in ("kind", *COMPONENTS)), strict=True)
    values = np.column_stack([column(points, name) for name in VARIABLES])
    return [
        (*own, *(f"{value:.9g}" for value in row)) for own, row in zip(labels, values, strict=True)
    ]
