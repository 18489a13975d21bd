"""How much each measured value counts."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from lfas.data.points import Points, count
from lfas.data.schema import KINDS
from lfas.errors import InputError, listed, suggestion, unknown
from lfas.fitting.residuals.experiments import SolveOptions
from lfas.fitting.residuals.kinds import EXPERIMENTS, NAMES, QUANTITIES
from lfas.fitting.residuals.observations import Batch, Observations, picked
from lfas.fitting.residuals.sensitivities import TrialModel
from lfas.kernels.kernel import Floats

# Each takes z, the squared residual, and returns what it costs and the derivative of that.
LOSSES: dict[str, Callable[[Floats], tuple[Floats, Floats]]] = {
    "linear": lambda z: (z, np.ones_like(z)),
    "soft_l1": lambda z: (2 * z / (np.sqrt(1 + z) + 1), 1 / np.sqrt(1 + z)),
    "huber": lambda z: (np.where(z < 1, z, 2 * np.sqrt(z) - 1), 1 / np.sqrt(np.maximum(z, 1))),
    "cauchy": lambda z: (np.log1p(z), 1 / (1 + z)),
}
_LARGEST_SIGMA = {"%": 2.0, "cm³/mol": 1e-4}  # beyond these, one was given in the unit shown
_NUDGE = 1e-5  # of T, P or x, to carry its uncertainty over to the result


class Loss(NamedTuple):
    """A residual beyond `scale` uncertainties counts for less than its square."""

    name: str = "linear"
    scale: float = 1.0

    @classmethod
    def checked(cls, name: Any, scale: Any) -> "Loss":
        if not isinstance(name, str) or name not in LOSSES:
            raise unknown("loss", name, LOSSES)
        return cls(name, _number("loss_scale", scale, positive=True))

    def __call__(self, residuals: Floats) -> tuple[Floats, Floats]:
        cost, weight = LOSSES[self.name]((residuals / self.scale) ** 2)
        return self.scale**2 * cost, weight


def _number(what: str, value: Any, positive: bool) -> float:
    if not isinstance(value, Real) or not 0 <= float(value) < np.inf or (positive and not value):
        sign = "positive" if positive else "zero or positive"
        raise InputError(f"{what} must be a finite number, {sign}; got {value!r:.40}.")
    return float(value)


def _points_named(points: Points, key: Any) -> np.ndarray:
    """The points of a kind, or of the one source whose name holds this text."""
    if key in KINDS:
        return points["kind"] == key
    sources = list(dict.fromkeys(points["source"]))
    found = [key] if key in sources else [s for s in sources if str(key).casefold() in s.casefold()]
    if len(found) > 1:
        raise InputError(
            f"{key!r} is part of several sources: {listed(found, 3)}. Give more of it."
        )
    if not found:
        raise InputError(
            f"{key!r} is no kind of data, quantity or source.{suggestion(key, [*KINDS, *NAMES])} "
            f"The kinds are {', '.join(KINDS)}; the sources, {listed(list(map(repr, sources)), 3)}."
        )
    return points["source"] == found[0]


def _rows_named(observations: Observations, key: Any, bare: np.ndarray) -> np.ndarray:
    """`bare` marks the V^E of densities whose source lacks a pure liquid: "rho" names them too."""
    if isinstance(key, tuple):
        return np.all([_rows_named(observations, part, bare) for part in key], axis=0)
    if key in QUANTITIES:
        return (observations.quantity == NAMES.index(key)) | (bare & (key == "rho"))
    rows = _points_named(observations.matched.points, key)[observations.point]
    return rows & ~observations.is_restraint


def _per_point(what: str, points: Points, given: Any) -> np.ndarray:
    array = np.asarray(given)
    if array.shape != (count(points),) or array.dtype.kind not in "biuf":
        raise InputError(
            f"{what} must go by name, or hold a value for each of the {count(points)} points."
        )
    return array


def one_liquid_points(points: Points, given: Any) -> np.ndarray:
    """Return the mask that True, kinds and sources, or a mask itself, stand for."""
    if given is None or isinstance(given, bool):
        return np.full(count(points), bool(given))
    keys = [given] if isinstance(given, str) else given
    if isinstance(keys, Sequence) and all(isinstance(key, str) for key in keys):
        return np.any([np.zeros(count(points)), *(_points_named(points, k) for k in keys)], axis=0)
    return _per_point("one_liquid", points, given).astype(bool)


def row_weights(observations: Observations, given: Any, bare: np.ndarray) -> Floats:
    """Return the factor on each row's share of the objective."""
    weights = np.ones(observations.size)
    if isinstance(given, Mapping):
        for key, value in given.items():
            rows = _rows_named(observations, key, bare)
            weights[rows] *= _number(f"The weight of {key!r}", value, False)
    elif given is not None:
        array = _per_point("weights", observations.matched.points, given)
        for extreme in (array.min(), array.max()):
            _number("A weight", float(extreme), False)
        weights = np.where(observations.is_restraint, 1.0, array[observations.point])
    return weights


def _check_unit(key: Any, sigma: float, codes: np.ndarray) -> None:
    units = {QUANTITIES[NAMES[code]].unit for code in np.unique(codes)}
    if len(units) > 1:
        raise InputError(
            f"{key!r} holds several quantities; give sigma for one of {', '.join(NAMES)}."
        )
    for unit in units:
        if sigma > _LARGEST_SIGMA.get(unit, np.inf):
            wanted = "a fraction, as 0.01 for 1 %" if unit == "%" else "in m³/mol, as 0.02e-6"
            raise InputError(f"The sigma of {key!r} is {wanted}; got {sigma:g}.")


class Uncertainties:
    """Each row's standard uncertainty: the user's, or else the stated one, or else the default.

    Where a row has a `bare_volume`, the user's is a fraction of the density unless it is for "VE".
    """

    def __init__(self, observations: Observations, given: Any, bare_volume: Floats) -> None:
        self.observations = observations
        implicit, x = observations.each("implicit") != "", observations.measured
        widening = np.ones(observations.size)
        steep = observations.each("widening") > 0
        widening[steep] += observations.each("widening")[steep] / (x * (1 - x))[steep]
        self.default = observations.each("sigma") * widening
        stated = np.zeros(observations.size)
        for code in np.unique(observations.quantity[~observations.is_restraint]):
            rows, quantity = observations.quantity == code, QUANTITIES[NAMES[code]]
            stated[rows] = np.nan_to_num(observations.labels("u_" + quantity.variable)[rows])
            stated[rows] /= x[rows] if quantity.relative else 1.0
        # An implicit residual has no uncertainty but what those of its state cause.
        self._own = np.where(implicit, 0.0, stated)
        of_state = implicit & ~observations.is_restraint & (observations.labels("u_T") > 0)
        self.is_stated = (stated > 0) | of_state
        self._chosen = self.default.copy()
        if given is not None and not isinstance(given, Mapping):
            raise InputError('sigma must map names to uncertainties, as in {"HE": 10, "P": 0.002}.')
        for key, value in (given or {}).items():
            rows = _rows_named(observations, key, bare_volume > 0)
            of_density = (bare_volume > 0) & (
                "VE" not in (key if isinstance(key, tuple) else [key])
            )
            scale = np.where(of_density, bare_volume, widening)
            self._chosen[rows] = _number(f"The sigma of {key!r}", value, True) * scale[rows]
            self.is_stated &= ~rows
            codes = np.where(of_density, NAMES.index("rho"), observations.quantity)
            _check_unit(key, value, codes[rows])
        compositions = {experiment.composition for _, experiment in EXPERIMENTS.values()}
        self.follow_model = any(
            (observations.labels(f"u_{name}")[self.is_stated] > 0).any()
            for name in ("T", "P", *compositions)
        )

    def at(self, trials: Iterable[TrialModel]) -> Floats:
        """Return the uncertainties. Stated ones of T, P and x add what they cause in this model."""
        variance = self._own**2
        for subject, trial in enumerate(trials if self.follow_model else ()):
            for batch in self.observations.batches[subject]:
                variance[batch.rows] += self._caused(batch, trial)
        return np.where(self.is_stated & (variance > 0), np.sqrt(variance), self._chosen)

    def _caused(self, batch: Batch, trial: TrialModel) -> Any:
        def predicted(**changed: Floats) -> Floats:
            states, options = batch.states._replace(**changed), SolveOptions(batch.may_split)
            with np.errstate(all="ignore"):
                return picked(batch, batch.experiment.calculate(trial, states, options)).values

        variance, here = 0.0, predicted()
        for field, variable in (("T", "T"), ("P", "P"), ("x", batch.experiment.composition)):
            stated, value = self.observations.labels("u_" + variable), getattr(batch.states, field)
            if (stated[batch.rows] > 0).any():
                step = _NUDGE * (np.where(value < 0.5, 1, -1) if field == "x" else value)
                slope = (predicted(**{field: value + step}) - here) / step[batch.picks[1]]
                if field == "x" and variable == "x1":  # a pure liquid is taken to be pure
                    slope[np.isin(value, (0, 1))[batch.picks[1]]] = 0.0
                variance += np.nan_to_num(slope * stated[batch.rows]) ** 2
        return variance
