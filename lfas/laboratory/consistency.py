"""Tests of the thermodynamic consistency of binary VLE.

The methods and limits are the conventional ones, as the documentation of VLizard gives them
(Zbytovský, Sommer, Zapletal and Trejbal, ACS Omega 2025, doi:10.1021/acsomega.5c04650).
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr
from numpy.polynomial import Legendre, Polynomial
from numpy.typing import ArrayLike
from scipy.optimize import least_squares

from lfas.data.dataset import checked_points
from lfas.data.points import Points, count, take
from lfas.errors import DataWarning, listed, quietly, warn
from lfas.export.table import Table
from lfas.export.text import Tabulated
from lfas.laboratory.models import Mixtures
from lfas.laboratory.reduction import VleSet, both, vle_sets, warn_of_ideal_vapors
from lfas.laboratory.vapor_pressures import handbooks_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

LIMITS = {"area": 10.0, "point_y1": 0.01, "point_P": 1.0, "ends": 1.5}  # per cent, but for y1
# Vapour pressures that the test of the ends allows can cause this much net area. Without this
# floor the area test, which takes a ratio, would fail every nearly ideal mixture.
_NEGLIGIBLE_AREA = 2 * LIMITS["ends"] / 100
_HERINGTON = 150.0
_LEGENDRE_ORDERS = (3, 4, 5)
_AREA_DEGREE = 4
_FEWEST_POINTS = 6  # the lowest order has four coefficients
_DILUTE = 0.2  # a set must come this near both ends
_VAPOR_PASSES = 2  # φ depends a little on the y1 that is to be found
_GRID = (np.arange(400) + 0.5) / 400
_NOTE = (
    "Area test (Redlich and Kister): D < 10 %, or a net area below 0.03; for an isobar without a "
    "model, D − J < 10 % (Herington). Point test (Van Ness, Fredenslund): mean deviations below "
    "0.01 in y1 and 1 % in P. Pure ends: within 1.5 % of a handbook's vapour pressure."
)


class _Outcome(NamedTuple):
    """A set's figures, with the curves that lie behind them."""

    vle: VleSet
    figures: dict[str, float]
    untestable: str = ""
    points: Points | None = None  # x1, ln_ratio, y1_dev, P_dev
    curve: tuple[np.ndarray, np.ndarray] | None = None  # x1 and the smoothed ln_ratio

    @property
    def failures(self) -> list[str]:
        figures = self.figures | {"area": self.figures["area"] - self.figures["allowance"]}
        if abs(figures["net_area"]) < _NEGLIGIBLE_AREA:
            figures["area"] = 0.0
        failed = (name for name, limit in LIMITS.items() if abs(figures[name]) >= limit)
        return list(dict.fromkeys(name.partition("_")[0] for name in failed))

    @property
    def verdict(self) -> str:
        names = {"area": "the area test", "point": "the point test", "ends": "the pure ends"}
        failed = ", ".join(names[name] for name in self.failures)
        parts = [f"fails {' and '.join(failed.rsplit(', ', 1))}"] * bool(failed)
        parts += [f"cannot be tested: {self.untestable}"] * bool(self.untestable)
        return ", and otherwise ".join(parts) or "passes"


def _tested(vle: VleSet) -> _Outcome:
    figures = dict.fromkeys(("area", "allowance", "net_area", "point_y1", "point_P"), np.nan)
    figures["ends"] = _deviation_of_ends(vle)
    x1, y1 = vle.x1, vle.y1
    measured = (x1 % 1 > 0) & (y1 % 1 > 0)
    if vle.held == "x1":
        return _Outcome(vle, figures, "it is no isotherm or isobar")
    if not measured.any():
        return _Outcome(vle, figures, "it lacks " + ("x1" if np.isnan(x1).all() else "y1"))
    if reason := _want_of_range(x1[measured]):
        return _Outcome(vle, figures, reason)
    # The polynomials describe only what the model's G^E leaves over. They could not follow an
    # associating liquid into high dilution, and the model obeys Gibbs–Duhem whatever its merits.
    rest = vle.ln_gammas - _of_model(vle, vle.T, vle.P, vle.x1)
    # Without the model's part, and so its H^E and V^E, each point is as if at one T and P. Both
    # pure liquids exist at the lowest T and the highest P, if they do anywhere.
    base = _of_model(vle, vle.T.min(), vle.P.max(), np.append(_GRID, x1))
    if not np.isfinite(rest[:, measured]).all() or np.isnan(base[:, : len(_GRID)]).any():
        return _Outcome(vle, figures, "a component has no known pure liquid at its T and P")

    on_grid, at_points = np.split(base[0] - base[1], [len(_GRID)])
    smoothed = Polynomial.fit(x1[measured], (rest[0] - rest[1])[measured], _AREA_DEGREE)(_GRID)
    net, whole = float(smoothed.mean()), float(np.abs(on_grid + smoothed).mean())
    needs_allowance = vle.held == "P" and vle.mixture is None
    y1_dev, P_dev = _barker(vle, rest)
    figures |= {
        "area": 100 * abs(net) / whole if whole else 0.0,
        "allowance": _HERINGTON * float(np.ptp(vle.T) / vle.T.min()) * needs_allowance,
        "net_area": net,
        "point_y1": float(np.abs(y1_dev[measured]).mean()),
        "point_P": float(100 * np.abs(P_dev[measured]).mean()),
    }
    points = {"x1": x1, "ln_ratio": at_points + rest[0] - rest[1], "y1_dev": y1_dev, "P_dev": P_dev}
    lost = "the point test found no vapour" * bool(np.isnan(y1_dev[measured]).any())
    return _Outcome(vle, figures, lost, take(points, measured), (_GRID, on_grid + smoothed))


def _want_of_range(x1: np.ndarray) -> str:
    if len(np.unique(x1)) < _FEWEST_POINTS:
        return f"it has y1 at fewer than {_FEWEST_POINTS} compositions"
    if x1.min() > _DILUTE or x1.max() < 1 - _DILUTE:
        return f"its x1 does not reach from {_DILUTE:g} to {1 - _DILUTE:g}"
    return ""


def _deviation_of_ends(vle: VleSet) -> float:
    """The worst end's, in per cent of the handbook that is nearest to it."""
    found = []
    for name, (T, P) in zip(vle.names, vle.ends, strict=True):
        books = [100 * (P / curve(T) - 1) for curve in handbooks_of(name).values() if len(T)]
        for deviations in zip(*books, strict=True):
            known = [float(value) for value in deviations if value == value]
            found += [min(known, key=abs)] if known else []
    return max(found, key=abs, default=np.nan)


def _of_model(vle: VleSet, T: ArrayLike, P: ArrayLike, x1: np.ndarray) -> np.ndarray:
    """Return ln γ₁ and ln γ₂, which are zero without a model."""
    if vle.mixture is None:
        return np.zeros((2, len(x1)))
    with quietly():
        return np.log(vle.mixture.activity_coefficients(T, P, x1))


def _barker(vle: VleSet, rest: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Fit x₁x₂ Σ aₖLₖ(x₁) in G^E/RT to P alone. Return the deviations of y1 and, relative, of P."""
    x, y1 = both(vle.x1), np.where(np.isnan(vle.y1), vle.x1, vle.y1)
    x1 = Legendre.identity(domain=[0, 1])
    terms = [x1 * (1 - x1) * Legendre.basis(k, [0, 1]) for k in range(_LEGENDRE_ORDERS[-1] + 1)]
    levers = np.array([x[1], -x[0]])
    basis = np.stack([g(vle.x1) + levers * g.deriv()(vle.x1) for g in terms], axis=-1)
    liquids = vle.ln_pure_fugacities + _of_model(vle, vle.T, vle.P, vle.x1)
    used = (vle.x1 % 1 > 0) & np.isfinite(liquids).all(axis=0)
    known = np.isfinite(rest) & used  # the measured γ are only the start
    start = np.linalg.lstsq(basis[known], rest[known])[0]
    sizes = [order + 1 for order in _LEGENDRE_ORDERS if order + 3 <= len(np.unique(vle.x1[used]))]
    for _ in range(_VAPOR_PASSES):
        ideal = x * np.exp(liquids - vle.ln_vapor_coefficients(y1)) / vle.P
        own = used & np.isfinite(ideal).all(axis=0)
        fits = [_fitted_to_pressures(ideal[:, own], basis[:, own, :n], start[:n]) for n in sizes]
        best = min(fits, key=lambda fit: fit[0])[1]
        shares = ideal * np.exp(basis[..., : len(best)] @ best)
        y1 = shares[0] / shares.sum(axis=0)
    return y1 - vle.y1, shares.sum(axis=0) - 1


def _fitted_to_pressures(
    ideal: np.ndarray, basis: np.ndarray, start: np.ndarray
) -> tuple[float, np.ndarray]:
    """Return the variance of ln P, and the coefficients. `ideal` is each yᵢ if γᵢ were 1."""

    def residuals(coefficients: np.ndarray) -> np.ndarray:
        return np.logaddexp(*(np.log(ideal) + basis @ coefficients))

    found = least_squares(residuals, start)
    return 2 * found.cost / max(ideal.shape[1] - len(start), 1), found.x


def consistency(data: xr.Dataset, mixture: Mixtures = None) -> "Consistency":
    """Test each isotherm and isobar of VLE against the Gibbs–Duhem equation, and its pure ends.

    A set passes if it passes the area test and the point test, and any pure end that it has
    agrees with a handbook. One that cannot be tested does not pass.

    Parameters
    ----------
    data : xarray.Dataset
        Measurements, as `read_data` returns them. Only the VLE of binaries is used.
    mixture : Mixture or list of them, optional
        The model for the vapour's imperfection, and for H^E along an isobar. By default, the
        default model.

    Returns
    -------
    Consistency
        With `table()` and `plot()`.

    Examples
    --------
    >>> tests = lfas.consistency(lfas.read_data(lfas.sample_path("vle.csv")))
    >>> tests.table()[["T", "passed"]].values.tolist()
    [[333.15, True]]
    """
    sets = vle_sets(checked_points(data), mixture)
    warn_of_ideal_vapors(sets)
    return Consistency([_tested(vle) for vle in sets])


def warn_of_failed_sets(points: Points) -> None:
    """Name the sets that fail a test, for a fit that goes on to use them."""
    binary = (points["kind"] == "vle") & (points["component3"] == "")
    outcomes = map(_tested, vle_sets(points) if binary.any() else ())
    failed = [
        f"{' + '.join(own.vle.names)} at {own.vle.condition} ({', '.join(own.failures)})"
        for own in outcomes
        if own.failures
    ]
    if failed:
        warn(
            f"VLE that fails a consistency test is fitted all the same: {listed(failed, 4)}. "
            "`lfas consistency` gives the figures.",
            DataWarning,
        )


class Consistency(Tabulated):
    """What `consistency` returns. Print it, or give it to `write_table`."""

    def __init__(self, outcomes: Sequence[_Outcome]) -> None:
        self._outcomes = list(outcomes)

    def table(self) -> pd.DataFrame:
        """Return a row for each isotherm or isobar.

        Returns
        -------
        pandas.DataFrame
            The system and `source`; `T` in K or `P` in Pa, whichever is constant; `points`. The
            area test's D is `area` and Herington's J is `allowance`, both in per cent, beside the
            `net_area`. The point test's mean deviations are `point_y1`, and `point_P` in per cent.
            `ends` is the worst pure end's deviation, in per cent. `P1_sat` and `P2_sat` name the
            origin of the vapour pressures. `tested`, `passed` and `verdict` sum it up.
        """
        return pd.DataFrame(map(self._row, self._outcomes))

    def plot(self) -> "Figure":
        """Draw each set's activity coefficients, its area test and its point test."""
        from lfas.plot.laboratory import ConsistencyRow, consistency_tests

        return consistency_tests(
            [
                ConsistencyRow(
                    own.vle.condition, own.verdict, own.vle.reduced, own.points, own.curve
                )
                for own in self._outcomes
                if own.points and own.curve
            ],
            LIMITS["point_y1"],
        )

    def paper_table(self) -> Table:
        """Return the figures of `table`, to the digits that mean something."""
        rows = [
            {name: row[name] for name in ("component1", "component2", "source")}
            | {"T/K": row["T"], "P/kPa": row["P"] / 1e3, "points": row["points"]}
            | {"D/%": round(row["area"], 1), "J/%": round(row["allowance"], 1) or np.nan}
            | {"net area": round(row["net_area"], 3), "y1_dev": round(row["point_y1"], 4)}
            | {"ΔP/%": round(row["point_P"], 2), "ends/%": round(row["ends"], 2)}
            | {"verdict": row["verdict"]}
            for row in map(self._row, self._outcomes)
        ]
        return Table.of_rows(rows, {"note": _NOTE})

    def _row(self, outcome: _Outcome) -> dict[str, Any]:
        vle = outcome.vle
        return {
            **{name: vle.points[name][0] for name in ("component1", "component2", "source")},
            **{n: float(np.median(vle.points[n])) if n == vle.held else np.nan for n in "TP"},
            "points": count(vle.points),
            **outcome.figures,
            "P1_sat": vle.vapor_pressures[0].origin,
            "P2_sat": vle.vapor_pressures[1].origin,
            "tested": not outcome.untestable,
            "passed": not outcome.untestable and not outcome.failures,
            "verdict": outcome.verdict,
        }

    def __repr__(self) -> str:
        passed = sum(own.verdict == "passes" for own in self._outcomes)
        return f"<Consistency: {passed} of {len(self._outcomes)} sets pass>"
