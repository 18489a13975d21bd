"""Mixtures' densities as excess volumes.

A model misses a pure liquid's volume by a percent or so, and V^E is a few tenths of a percent.
Binary parameters that are fitted to bare densities would mostly make up for the first. So the pure
liquids come from the measurements; where those lack one, its volume is fitted, for each series.
"""

from typing import NamedTuple

import numpy as np

from lfas.data.volumes import excess_volumes, restated_densities
from lfas.fitting.residuals.kinds import is_mixed
from lfas.fitting.residuals.matching import NOBODY, Matched
from lfas.fitting.residuals.observations import Observations, gaslike
from lfas.fitting.subjects import fluids_of
from lfas.kernels.kernel import Floats

WAYS = ("auto", "excess", "absolute")
ISOLATED = (
    "Without the pure liquids, or more compositions at the same T and P, a density says nothing of "
    "the excess volume. Add the pure liquids' densities, or fit the densities as 'absolute'."
)
_THIN = 250.0  # kg/m³: a gas is less dense, and a compressed liquid of the same PV/RT is denser
_LEAST_WEIGHT = 1e-9  # so that a series without weight still has its pure volumes


class Densities(NamedTuple):
    """What became of each point that is a mixture's density."""

    restated: np.ndarray  # its V^E is a point already, and must not count twice
    borrowed: np.ndarray  # a pure liquid comes from another source
    isolated: np.ndarray  # its series has no point to spare beyond the pure volumes that it lacks
    series: np.ndarray
    lacking: Floats  # in two columns, the mole fraction of each pure liquid that was not measured
    bare_volume: Floats  # its molar volume if its own source lacks a pure liquid, and else zero

    @classmethod
    def as_they_are(cls, size: int) -> "Densities":
        nowhere = np.zeros(size, bool)
        return cls(
            nowhere, nowhere, nowhere, np.zeros(size, int), np.zeros((size, 2)), np.zeros(size)
        )


def as_excess_volumes(matched: Matched) -> tuple[Matched, Densities]:
    """Give each liquid mixture's density a V^E, in which a lacking pure volume counts as zero."""
    points = matched.points
    where = (points["kind"] == "density") & is_mixed(points["x1"]) & (matched.owner != NOBODY)
    if not where.any():
        return matched, Densities.as_they_are(len(where))
    restated = restated_densities(points)
    where &= ~restated & ~(gaslike(matched) & (points["rho"] < _THIN))
    masses = np.array([[fluids_of(s)[end].molar_mass for end in (0, -1)] for s in matched.subjects])
    found = excess_volumes(points, masses[matched.owner], borrow=True)
    lacking = np.where(found.lacks & where[:, None], np.c_[points["x1"], 1 - points["x1"]], 0.0)
    distinct = np.unique(np.c_[found.series, points["x1"]][where], axis=0)[:, 0].astype(int)
    compositions = np.bincount(distinct, minlength=len(where))[found.series]
    isolated = where & (compositions <= found.lacks.sum(axis=1))
    where &= ~isolated
    lacking[isolated] = 0.0
    derived = {
        "VE": np.where(where, found.VE, points["VE"]),
        "u_VE": np.where(where, found.u_VE, points["u_VE"]),
    }
    borrowed = found.borrowed & where
    bare = np.where(borrowed | lacking.any(axis=1), found.volume, 0.0)
    densities = Densities(restated, borrowed, isolated, found.series, lacking, bare)
    return matched._replace(points=points | derived), densities


class PureVolumes:
    """The unmeasured pure volumes of each series of densities.

    They enter the residuals linearly, so they are solved for at every evaluation and never become
    variables of the search (variable projection).
    """

    def __init__(self, observations: Observations, densities: Densities) -> None:
        lacking = densities.lacking[observations.point] * ~observations.is_restraint[:, None]
        self.rows = np.flatnonzero(lacking.any(axis=1))
        self._basis = lacking[self.rows]
        series = densities.series[observations.point[self.rows]]
        _, self._series, sizes = np.unique(series, return_inverse=True, return_counts=True)
        self.freedom_used = np.zeros(observations.size)  # each row's share of what they take
        self.freedom_used[self.rows] = (self._basis > 0).sum(axis=1) / sizes[self._series]

    def explained(self, columns: Floats, weights: Floats) -> Floats:
        """Return the part of each column, over `rows`, that the best pure volumes account for."""
        weights = np.maximum(weights / max(weights.max(), _LEAST_WEIGHT), _LEAST_WEIGHT)
        weighted = (weights[:, None] * self._basis)[:, :, None]
        sums = np.zeros((self._series.max() + 1, 2, 2 + columns.shape[1]))
        np.add.at(sums, self._series, weighted * np.hstack([self._basis, columns])[:, None, :])
        volumes = np.linalg.pinv(sums[:, :, :2], hermitian=True) @ sums[:, :, 2:]
        return np.einsum("ri,ric->rc", self._basis, volumes[self._series])
