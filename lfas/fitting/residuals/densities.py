"""Mixtures' densities as excess volumes.

A model misses a pure liquid's volume by a percent or so, and V^E is a few tenths of a percent.
Binary parameters that are fitted to bare densities would mostly make up for the first.
"""

import numpy as np

from lfas.data.schema import take, to_dataset
from lfas.data.volumes import excess_volumes_from_densities, restated_densities
from lfas.errors import unknown
from lfas.fitting.subjects import Matched

_WAYS = ("auto", "excess", "absolute")


def with_excess_volumes(
    matched: Matched, densities: str, pure_constants_vary: bool
) -> tuple[Matched, np.ndarray]:
    """Give V^E to each density whose source has measured both pure liquids too.

    Also return the mask of those whose V^E is a point already, and must not count twice.
    """
    if densities not in _WAYS:
        raise unknown("way to fit densities", densities, _WAYS)
    points = matched.points
    where = points["kind"] == "density"
    if densities == "absolute" or (densities == "auto" and pure_constants_vary) or not where.any():
        return matched, np.zeros_like(where)
    restated = restated_densities(points)
    where &= ~restated
    VE = points["VE"].copy()
    if where.any():
        VE[where] = excess_volumes_from_densities(to_dataset(take(points, where)))["VE"].values
    return matched._replace(points=points | {"VE": VE}), restated
