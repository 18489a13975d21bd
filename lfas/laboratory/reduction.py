"""Activity coefficients from measured VLE: γᵢ = yᵢ φᵢ P / (xᵢ fᵢ), with fᵢ of the pure liquid."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import xarray as xr

from lfas.data.dataset import checked_points
from lfas.data.points import Points, along_point, count, groups, joined, take, to_dataset
from lfas.data.schema import COMPONENTS
from lfas.data.series import held_variables, same, series_of
from lfas.errors import DataWarning, InputError, NoSolutionWarning, listed, quietly, warn
from lfas.export.datasets import table_of
from lfas.export.table import Table
from lfas.export.text import Tabulated
from lfas.laboratory.models import Mixtures, Names, models_for
from lfas.laboratory.vapor_pressures import vapor_pressure
from lfas.mixture import Mixture
from lfas.models.contract import GAS_CONSTANT
from lfas.substances import canonical_name

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_UNITS = {"gamma1": "1", "gamma2": "1", "GE": "J/mol"}
_STEP = 0.01  # K
_DUST = 1e-8  # J/mol: what rounding leaves of a pure end's G^E


def both(fraction: np.ndarray) -> np.ndarray:
    """Return the mole fractions of the two components, from that of the first."""
    return np.array([fraction, 1 - fraction])


def pure_ends(points: Points, name: str) -> tuple[np.ndarray, np.ndarray]:
    """Return T and P at which a pure liquid boils, from the ends of VLE and from its own points."""
    found = np.zeros(count(points), bool)
    x1 = np.where(np.isnan(points["x1"]), points["y1"], points["x1"])
    for (first, second, third, kind), index in groups(points, *COMPONENTS, "kind"):
        if kind in ("vle", "saturation") and not third:
            for end, own in ((1, first), (0, second)):
                found[index] |= (x1[index] == end) & (canonical_name(own) == canonical_name(name))
    found &= ~np.isnan(points["P"])
    return points["T"][found], points["P"][found]


class VleSet:
    """One source's isotherm or isobar; or all its isopleths, if `held` is "x1"."""

    def __init__(self, points: Points, held: str, pure: Points, mixture: Mixture | None) -> None:
        self.points, self.held, self.mixture = points, held, mixture
        self.names: Names = points["component1"][0], points["component2"][0]
        self.T, self.P, self.x1, self.y1 = (points[name] for name in ("T", "P", "x1", "y1"))
        self.ends = [pure_ends(joined([points, pure]), name) for name in self.names]
        fluids = mixture.fluids if mixture else (None, None)
        self.vapor_pressures = [
            vapor_pressure(name, fluid, self.T, ends)
            for name, fluid, ends in zip(self.names, fluids, self.ends, strict=True)
        ]

    @property
    def condition(self) -> str:
        T, P = np.median(self.T), np.median(self.P)
        return {"T": f"{T:g} K", "P": f"{P / 1e3:g} kPa", "x1": "constant composition"}[self.held]

    @cached_property
    def ln_pure_fugacities(self) -> np.ndarray:
        """Of each pure liquid at each T and P: its saturated vapour's, with Poynting's factor."""
        saturated = np.array([curve(self.T) for curve in self.vapor_pressures])
        found = np.log(saturated)
        with quietly():
            for own, P_sat, fluid in zip(
                found, saturated, self.mixture.fluids if self.mixture else (), strict=False
            ):
                ln_phi = fluid.ln_fugacity_coefficient
                own += ln_phi(self.T, P_sat, "vapor") + np.log(self.P / P_sat)
                own += ln_phi(self.T, self.P, "liquid") - ln_phi(self.T, P_sat, "liquid")
        return found

    def ln_vapor_coefficients(self, y1: np.ndarray) -> np.ndarray:
        """Return ln φᵢ in a vapour at the measured T and P. Without a model it is ideal."""
        if self.mixture is None:
            return np.zeros((2, len(y1)))
        with quietly():
            return np.asarray(self.mixture.ln_fugacity_coefficients(self.T, self.P, y1, "vapor"))

    @cached_property
    def ln_gammas(self) -> np.ndarray:
        """NaN for a component that is absent from either phase."""
        x, y = both(self.x1), both(self.y1)
        K = np.divide(y, x, out=np.full_like(x, np.nan), where=(x > 0) & (y > 0))
        return np.log(K * self.P) + self.ln_vapor_coefficients(self.y1) - self.ln_pure_fugacities

    @cached_property
    def reduced(self) -> Points:
        """The points with γ₁, γ₂ and G^E, and what the stated uncertainties do to those."""
        x, y, RT = both(self.x1), both(self.y1), GAS_CONSTANT * self.T
        u = {name: np.nan_to_num(self.points[f"u_{name}"]) for name in ("T", "P", "x1", "y1")}
        steepness = np.array([np.log(f(self.T + _STEP) / f(self.T)) for f in self.vapor_pressures])
        sign, gammas = np.array([[1], [-1]]), np.exp(self.ln_gammas)
        with np.errstate(divide="ignore", invalid="ignore"):
            by_T, by_P = steepness / _STEP * u["T"], np.ones_like(x) * u["P"] / self.P
            by_x, by_y = sign * u["x1"] / x, sign * u["y1"] / y
            u_gammas = gammas * np.sqrt(by_T**2 + by_P**2 + by_x**2 + by_y**2)
            shares = [np.sum(x * by, axis=0) for by in (by_T, by_P, by_y)]
        u_GE = RT * np.linalg.norm([*shares, np.diff(self.ln_gammas, axis=0)[0] * u["x1"]], axis=0)
        GE = RT * np.sum(x * np.where(x == 0, 0.0, self.ln_gammas), axis=0)
        GE[np.abs(GE) < _DUST] = 0.0
        added: Points = {}
        for name, value, error in zip(_UNITS, [*gammas, GE], [*u_gammas, u_GE], strict=True):
            added |= {name: value, f"u_{name}": np.where(error > 0, error, np.nan)}
        return self.points | added


def vle_sets(points: Points, mixture: Mixtures = None) -> list[VleSet]:
    """Return the binary VLE of checked points, set by set."""
    found = list(_grouped(points))
    if not found:
        raise InputError("The data hold no vapour–liquid equilibrium of a binary.")
    systems = [(own["component1"][0], own["component2"][0]) for own, _, _ in found]
    models = models_for(systems, mixture)
    return [VleSet(*parts, models[names]) for parts, names in zip(found, systems, strict=True)]


def _grouped(points: Points) -> Iterator[tuple[Points, str, Points]]:
    """Yield each set, what it holds constant, and its source's vapour pressures at that state."""
    held = held_variables(points)
    for (_, second, third, kind, source, name), own in groups(
        points | {"held": held.astype(object)}, *COMPONENTS, "kind", "source", "held"
    ):
        if kind != "vle" or third or not second:
            continue
        pure = (points["kind"] == "saturation") & (points["source"] == source)
        for index in (
            [own] if name == "x1" else (own[i] for i in series_of(name, points[name][own]))
        ):
            near = name != "x1" and same(name, points[name], np.median(points[name][index]))
            yield take(points, index), name, take(points, pure & near)


def warn_of_ideal_vapors(sets: list[VleSet]) -> None:
    if unknown := dict.fromkeys(" + ".join(own.names) for own in sets if own.mixture is None):
        warn(
            f"The model lacks {listed(list(unknown))}, so the vapour counts as ideal.", DataWarning
        )


def reduce_vle(data: xr.Dataset, mixture: Mixtures = None) -> "ReducedVle":
    """Derive the experimental activity coefficients and G^E from T, P, x1 and y1.

    The model corrects for the vapour's imperfection and for the pressure on the pure liquids.
    Vapour pressures go through the pure ends of each isotherm or isobar, where it has them, and
    are otherwise a handbook's.

    Parameters
    ----------
    data : xarray.Dataset
        Measurements, as `read_data` returns them. Only the VLE of binaries is used.
    mixture : Mixture or list of them, optional
        The model for those corrections. By default, the default model; where that lacks a
        substance, the vapour is ideal, with a warning.

    Returns
    -------
    ReducedVle
        With `to_xarray()` and `plot()`.

    Examples
    --------
    >>> reduced = lfas.reduce_vle(lfas.read_data(lfas.sample_path("vle.csv")))
    >>> round(reduced.to_xarray()["GE"].max().item(), -2)  # J/mol
    1500.0
    """
    sets = vle_sets(checked_points(data), mixture)
    points = joined([own.reduced for own in sets])
    whole, lost = ~np.isnan(points["x1"] + points["y1"]), np.isnan(points["GE"])
    if not whole.any():
        raise InputError("Activity coefficients need both x1 and y1, and no point has both.")
    warn_of_ideal_vapors(sets)
    reasons = {
        "lack x1 or y1": int((~whole).sum()),
        "have a component that the vapour lacks, or that has no known pure liquid at their T": int(
            (lost & whole).sum()
        ),
    }
    if lost.any():
        counts = " and ".join(f"{number} {why}" for why, number in reasons.items() if number)
        warn(f"Some points have no G^E: {counts}.", NoSolutionWarning)
    return ReducedVle(sets)


class ReducedVle(Tabulated):
    """What `reduce_vle` returns. Print it, or give it to `write_table`."""

    def __init__(self, sets: Sequence[VleSet]) -> None:
        self._sets = list(sets)

    def to_xarray(self) -> xr.Dataset:
        """Return the VLE points, set by set, with `gamma1`, `gamma2` and `GE` in J/mol.

        `u_gamma1` and so on carry the stated uncertainties of T, P, x1 and y1, as if those were
        independent.
        """
        points = joined([own.reduced for own in self._sets])
        added = {
            prefix + name: along_point(points[prefix + name], units=unit)
            for name, unit in _UNITS.items()
            for prefix in ("", "u_")
        }
        return to_dataset(points, **added)

    def plot(self) -> "Figure":
        """Draw ln γ₁, ln γ₂ and G^E against x1."""
        from lfas.plot.laboratory import reduced_vle

        return reduced_vle([(own.condition, own.reduced) for own in self._sets])

    def paper_table(self) -> Table:
        """Return the points, with what each set's reduction rests on."""
        columns = table_of(self.to_xarray().drop_vars("kind")).columns
        for name, decimals in (("gamma1", 3), ("gamma2", 3), ("GE/(J/mol)", 0)):
            if name in columns and f"u_{name}" not in columns:  # as journals print them
                columns[name] = np.round(columns[name], decimals).tolist()
        captions = [_caption(own) for own in self._sets for _ in range(count(own.points))]
        return Table(columns | {"table": captions}, concise=True)

    def __repr__(self) -> str:
        return f"<ReducedVle of {len(self._sets)} sets>"


def _caption(vle: VleSet) -> str:
    origins = " and ".join(dict.fromkeys(curve.origin for curve in vle.vapor_pressures))
    vapor = f"corrected by {vle.mixture.model}" if vle.mixture else "ideal"
    return f"Activity coefficients at {vle.condition}; vapour pressures: {origins}; vapour: {vapor}"
