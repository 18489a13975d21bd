"""Redlich–Kister fits of excess properties: Mᴱ = x₁x₂ Σ Aₖ(x₁ − x₂)ᵏ."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from numbers import Integral
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike
from scipy.special import fdtrc

from lfas.data.points import Points, along_point, count, groups, joined, take, to_dataset, to_points
from lfas.data.schema import ATMOSPHERE, COMPONENTS, VARIABLES
from lfas.data.series import series_of
from lfas.data.volumes import excess_volumes_from_densities
from lfas.errors import DataWarning, InputError, listed, quietly, warn
from lfas.export.datasets import columns_of
from lfas.export.table import Table
from lfas.export.text import Tabulated, as_text
from lfas.interface.arguments import checked
from lfas.laboratory.models import Mixtures, Names, models_for
from lfas.mixture import Mixture
from lfas.units import with_unit

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Each property, and the model's call that gives its partial molar values.
_PROPERTIES = {"VE": "partial_molar_volumes", "HE": "partial_molar_enthalpies", "CpE": ""}
_MOST_TERMS = 8  # that the F-test may choose
_SIGNIFICANCE = 0.05
_LOOK_AHEAD = 2  # terms: a symmetric curve has no use for A1, and may yet need A2
_ROUNDING = 1e-10  # of the values: a smaller residual is no sign of a further term
_X1 = Polynomial([0.0, 1.0])
_CURVE = np.sin(np.linspace(0, np.pi / 2, 201)) ** 2
_EQUATION = (
    "The equation is x₁x₂ Σ Aₖ(x₁ − x₂)ᵏ, σ is its standard deviation, and uncertainties are "
    "standard errors."
)


class Expansion(NamedTuple):
    """A linear least-squares fit."""

    coefficients: np.ndarray
    covariance: np.ndarray
    sigma: float

    def __call__(self, x1: np.ndarray, component: int = 0) -> tuple[np.ndarray, np.ndarray]:
        """Return Mᴱ, or the partial molar Mᴱ of component 1 or 2, and its standard error."""
        basis = _basis(x1, len(self.coefficients), component)
        variance = np.einsum("ni,ij,nj->n", basis, self.covariance, basis)
        return basis @ self.coefficients, np.sqrt(np.maximum(variance, 0.0))


def _basis(x1: np.ndarray, terms: int, component: int = 0) -> np.ndarray:
    lever = (0.0, 1 - x1, -x1)[component]
    functions = (_X1 * (1 - _X1) * (2 * _X1 - 1) ** k for k in range(terms))
    return np.column_stack([f(x1) + lever * f.deriv()(x1) for f in functions])


def _least_squares(x1: np.ndarray, values: np.ndarray, terms: int) -> Expansion:
    basis = _basis(x1, terms)
    inverse = np.linalg.pinv(basis)
    coefficients = inverse @ values
    variance = np.sum((basis @ coefficients - values) ** 2) / (len(x1) - terms)
    return Expansion(coefficients, variance * inverse @ inverse.T, float(np.sqrt(variance)))


def _most_terms(x1: np.ndarray) -> int:
    """So many that the points determine them, and one point is left for σ."""
    return min(len(np.unique(x1)), len(x1) - 1)


def _by_f_test(x1: np.ndarray, values: np.ndarray) -> Expansion:
    """Add terms for as long as the next one, or the next two, lower the residuals significantly."""
    most, floor = min(_most_terms(x1), _MOST_TERMS), _ROUNDING * np.abs(values).max()
    best = _least_squares(x1, values, terms := 1)
    for more in range(2, most + 1):
        if more > terms + _LOOK_AHEAD or best.sigma <= floor:
            break
        larger, freedom = _least_squares(x1, values, more), len(x1) - more
        gain = (len(x1) - terms) * best.sigma**2 - freedom * larger.sigma**2
        F = max(gain, 0.0) / (more - terms) / max(larger.sigma, floor) ** 2
        if fdtrc(more - terms, freedom, F) < _SIGNIFICANCE / _LOOK_AHEAD:
            best, terms = larger, more
    return best


class _Series(NamedTuple):
    """One property of one system, from one source at one T and P."""

    quantity: str
    points: Points

    @property
    def names(self) -> Names:
        return self.points["component1"][0], self.points["component2"][0]

    @property
    def mixed(self) -> tuple[np.ndarray, np.ndarray]:
        """x1 and the property, without the pure ends: any coefficients would meet those."""
        x1 = self.points["x1"]
        return x1[(x1 > 0) & (x1 < 1)], self.points[self.quantity][(x1 > 0) & (x1 < 1)]

    @property
    def state(self) -> tuple[float, float]:
        """T and P, which is NaN if the source gives none."""
        return float(np.median(self.points["T"])), float(pd.Series(self.points["P"]).median())

    def partial(self, component: int) -> str:
        return f"{self.quantity[:-1]}{component}E"

    def __str__(self) -> str:
        return f"{self.quantity} of {' + '.join(self.names)} at {self.state[0]:g} K"


def _series_in(points: Points) -> Iterator[_Series]:
    P = np.nan_to_num(points["P"], nan=ATMOSPHERE)
    for (_, second, third, _), system in groups(points, *COMPONENTS, "source"):
        for quantity in _PROPERTIES if second and not third else ():
            own = system[~np.isnan(points[quantity][system])]
            for isotherm in (own[index] for index in series_of("T", points["T"][own])):
                for index in series_of("P", P[isotherm], liquid=True):
                    yield _Series(quantity, take(points, isotherm[index]))


def redlich_kister(
    data: xr.Dataset, terms: int | None = None, mixture: Mixtures = None
) -> "RedlichKister":
    """Fit x₁x₂ Σ Aₖ(x₁ − x₂)ᵏ to each series of excess volumes, enthalpies or heat capacities.

    A series is one source's points at one T and P. All its points weigh the same.

    Parameters
    ----------
    data : xarray.Dataset
        Measurements, as `read_data` returns them. Densities count as V^E, if their source has
        both pure liquids.
    terms : int, optional
        The number of coefficients. By default an F-test at the 5 % level chooses up to eight.
    mixture : Mixture or list of them, optional
        The model whose partial molar values stand beside the fit's. By default, the default model.

    Returns
    -------
    RedlichKister
        With `table()`, `partial_molar()` and `plot()`.

    Examples
    --------
    >>> fits = lfas.redlich_kister(lfas.read_data(lfas.sample_path("heats.csv")), terms=3)
    >>> fits.table()[["T", "terms"]].values.tolist()
    [[298.15, 3.0], [318.15, 3.0]]
    """
    if terms is not None and (not isinstance(terms, Integral) or terms is True or terms < 1):
        raise InputError(f"terms must be a whole number, 1 or more; got {terms!r}.")
    points = to_points(excess_volumes_from_densities(data, keep_densities=True))
    lacking = (points["kind"] == "density") & np.isnan(points["VE"]) & (points["x1"] % 1 > 0)
    advice = "V^E needs the molar masses, and both pure liquids from one source at one T and P."
    found = list(_series_in(points))
    if not found:
        raise InputError(
            "The data hold no excess volume, enthalpy or heat capacity of a binary."
            + f" They hold densities, but {advice}" * bool(lacking.any())
        )
    needed = terms or 1
    usable = [series for series in found if _most_terms(series.mixed[0]) >= needed]
    short = [f"{s} has {len(s.mixed[0])}" for s in found if _most_terms(s.mixed[0]) < needed]
    too_few = (
        f"Too few points for {needed} term{'s' * (needed > 1)}, which would take {needed + 1} "
        f"mixtures of {needed} or more compositions: {listed(short, 3)}."
    )
    if not usable:
        raise InputError(too_few)
    if short:
        warn(f"Left out {len(short)} series. {too_few}", DataWarning)
    if lacking.any():
        warn(f"Left out {lacking.sum()} densities. {advice}", DataWarning)
    fits = [_least_squares(*s.mixed, terms) if terms else _by_f_test(*s.mixed) for s in usable]
    return RedlichKister(usable, fits, models_for((series.names for series in usable), mixture))


class RedlichKister(Tabulated):
    """What `redlich_kister` returns. Print it, or give it to `write_table`."""

    def __init__(
        self,
        series: Sequence[_Series],
        fits: Sequence[Expansion],
        models: dict[Names, Mixture | None],
    ) -> None:
        self._fits, self._models = list(zip(series, fits, strict=True)), models

    def table(self) -> pd.DataFrame:
        """Return a row for each series, in SI units.

        Returns
        -------
        pandas.DataFrame
            The system, `source`, `quantity`, `T`, `P`, `points` and `terms`; `A0`, `A1`, … with
            their standard errors `u_A0`, …, which are NaN past a series' last term; the standard
            deviation `sigma`; and each component's partial molar excess at infinite dilution,
            `partial1_inf` and `partial2_inf`, with its error and the model's value.
        """
        most = max(len(fit.coefficients) for _, fit in self._fits)
        return pd.DataFrame(
            self._labels(series)
            | {"quantity": series.quantity, "T": series.state[0], "P": series.state[1]}
            | {"points": len(series.mixed[0]), "terms": len(fit.coefficients)}
            | self._coefficients(fit, most)
            | self._limits(series, fit, ("partial1", "partial2"))
            for series, fit in self._fits
        )

    def partial_molar(self, x1: ArrayLike | None = None) -> xr.Dataset:
        """Return the fitted curves, with their partial molar excess properties.

        Parameters
        ----------
        x1 : array_like, optional
            Mole fractions, for every series. By default the measured points, with their densities.

        Returns
        -------
        xarray.Dataset
            In SI units, along `point`. For V^E: `VE_calc`, its deviation `VE_dev`, `V1E` and `V2E`
            with their standard errors, and the model's `V1E_model` and `V2E_model`. Likewise
            `H1E`, `Cp1E` and so on.
        """
        at = None if x1 is None else np.ravel(checked("x1", x1))
        parts = [self._evaluated(series, fit, at) for series, fit in self._fits]
        points = joined([points for points, _ in parts])
        units = {name: unit for _, own in parts for name, unit in own.items()}
        added = {name: along_point(points[name], units=unit) for name, unit in units.items()}
        whole = to_dataset(points, **added)
        return whole.drop_vars([name for name in whole if whole[name].isnull().all()])

    def plot(self) -> "Figure":
        """Draw the points under the fits, their deviations, and the partial molar values."""
        from lfas.plot.laboratory import expansions

        return expansions(
            [
                (s.quantity, self._evaluated(s, fit)[0], self._evaluated(s, fit, _CURVE)[0])
                for s, fit in self._fits
            ]
        )

    def paper_table(self) -> Table:
        """Return the coefficients, with the limits and the points in the appendix."""
        most = max(len(fit.coefficients) for _, fit in self._fits)
        coefficients, limits = [], []
        for series, fit in self._fits:
            variable, (T, P) = VARIABLES[series.quantity], series.state
            unit, size = variable.customary
            head = self._labels(series) | {"T/K": T, "P/kPa": P / 1e3}
            numbers = {name: value / size for name, value in self._coefficients(fit, most).items()}
            title = f"Coefficients of the {variable.long_name}, in {unit.replace('3', '³')}"
            coefficients.append({"table": title} | head | numbers)
            ends = self._limits(series, fit, (series.partial(1), series.partial(2)))
            limits.append(
                {"table": f"Partial molar {variable.long_name} at infinite dilution"}
                | head
                | {with_unit(name, unit): value / size for name, value in ends.items()}
            )
        appendix = {"Limits": Table.of_rows(limits, concise=True), "Points": self.points_table()}
        return Table.of_rows(coefficients, {"note": _EQUATION}, concise=True, appendix=appendix)

    def report(self) -> str:
        """Return the coefficients and the limits as text."""
        table = self.paper_table()
        return as_text(replace(table, appendix={"Limits": table.appendix["Limits"]}))

    def points_table(self) -> Table:
        """Return the measured points beside the fit, for `write_table`."""
        found = self.partial_molar().drop_vars("component3")
        wide = [name for name in found if str(name).endswith(("_calc", "_model"))]
        note = {"note": "_dev is calculated − measured"}
        return Table(columns_of(found.drop_vars(wide)), note, concise=True)

    def _labels(self, series: _Series) -> dict[str, Any]:
        return {name: series.points[name][0] for name in (*COMPONENTS[:2], "source")}

    def _coefficients(self, fit: Expansion, most: int) -> dict[str, float]:
        pairs = np.full((most, 2), np.nan)
        pairs[: len(fit.coefficients)] = np.c_[fit.coefficients, np.sqrt(fit.covariance.diagonal())]
        names = [name for k in range(most) for name in (f"A{k}", f"u_A{k}")]
        return dict(zip(names, pairs.ravel().tolist(), strict=True)) | {"sigma": fit.sigma}

    def _limits(self, series: _Series, fit: Expansion, names: Sequence[str]) -> dict[str, float]:
        ends, found = np.array([0.0, 1.0]), dict[str, float]()
        model = self._of_model(series, ends)
        for at, name in enumerate(names):
            keys = f"{name}_inf", f"u_{name}_inf", f"{name}_inf_model"
            values = (float(own[at]) for own in (*fit(ends, at + 1), model[at]))
            found |= dict(zip(keys, values, strict=True))
        return found

    def _of_model(self, series: _Series, x1: np.ndarray) -> np.ndarray:
        mixture, call, (T, P) = (
            self._models[series.names],
            _PROPERTIES[series.quantity],
            series.state,
        )
        if mixture is None or not call:
            return np.full((2, len(x1)), np.nan)
        with quietly():
            return getattr(mixture, call)(T, P if P == P else ATMOSPHERE, x1, excess=True)

    def _evaluated(
        self, series: _Series, fit: Expansion, x1: np.ndarray | None = None
    ) -> tuple[Points, dict[str, str]]:
        """Return the points with what the fit gives there, and the units of what was added."""
        points, name = series.points, series.quantity
        if x1 is not None:
            labels = {key: points[key][[0] * len(x1)] for key in (*COMPONENTS, "kind", "source")}
            states = {key: np.full(len(x1), v) for key, v in zip("TP", series.state, strict=True)}
            points = labels | states | {"x1": x1, name: np.full(len(x1), np.nan)}
        x1 = points["x1"]
        added = {f"{name}_calc": fit(x1)[0], f"{name}_dev": fit(x1)[0] - points[name]}
        for at, model in enumerate(self._of_model(series, x1), start=1):
            key = series.partial(at)
            (added[key], added[f"u_{key}"]), added[f"{key}_model"] = fit(x1, at), model
        return points | added, dict.fromkeys(added, VARIABLES[name].units)

    def __repr__(self) -> str:
        points = sum(count(series.points) for series, _ in self._fits)
        return f"<RedlichKister of {len(self._fits)} series, {points} points>"
