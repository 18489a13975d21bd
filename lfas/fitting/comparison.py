"""The model's values beside the measured ones."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import pandas as pd
import xarray as xr

from lfas.blend import Blend
from lfas.data.deviations import FOREIGN, LEFT_OUT, side_by_side
from lfas.data.points import Points, count, groups
from lfas.data.schema import COMPONENTS, VARIABLES
from lfas.errors import DataWarning, InputError, NoSolutionWarning, listed, warn
from lfas.fitting.optimize.problem import Problem
from lfas.fitting.residuals.experiments import MeasuredStates, SolveOptions, Variables
from lfas.fitting.residuals.kinds import (
    EXPERIMENTS,
    LIQUID_DENSITY,
    ONE_LIQUID,
    QUANTITIES,
    Experiment,
    kinds_with,
)
from lfas.fitting.residuals.matching import Matched
from lfas.fitting.residuals.observations import Observations
from lfas.fitting.residuals.sensitivities import TrialModel
from lfas.fitting.subjects import Subject, title_of
from lfas.fitting.ternaries import Ternaries, match_with_blends, predict
from lfas.interface.evaluate import warn_outside_range
from lfas.kernels.kernel import Floats
from lfas.status import REASONS

_SECOND_FRACTIONS = {"y1": "y2", "x1_I": "x2_I", "x1_II": "x2_II"}  # of a ternary


def compare(
    mixture: Subject | Blend | Iterable[Subject | Blend], data: xr.Dataset, *, vle: str = "auto"
) -> xr.Dataset:
    """Set a model's values beside the measured ones.

    Parameters
    ----------
    mixture : Mixture, Fluid, Blend, or a list of them
        The model of each system. A Blend serves its ternaries and its pairs.
    data : xarray.Dataset
        Measurements, as `read_data` returns them.
    vle : {"auto", "P", "T"}
        Compare VLE as the bubble pressure at the measured T and x1, or as the bubble temperature.
        By default isobars are compared in T, and all else in P.

    Returns
    -------
    xarray.Dataset
        The data, with the components in the mixture's order. Each variable gains `<name>_calc` and
        `<name>_dev`, which is calculated − measured, in SI units. `status` says why a point has no
        answer, `split` whether the model has two liquids there, and `isobaric` whether it was
        compared in T.

    See Also
    --------
    lfas.fitting.summarize : Makes a table of it.
    lfas.fitting.compare_models : Does it for several models.

    Examples
    --------
    >>> data = lfas.read_data(lfas.sample_path("heats.csv"))
    >>> found = lfas.compare(lfas.Mixture("ethanol", "heptane", parameters="published"), data)
    >>> bool(abs(found["HE_dev"]).max() < 200)  # J/mol
    True
    """
    return compare_matched(match_with_blends(mixture, data), vle)


def compare_matched(matched: Matched, vle: str) -> xr.Dataset:
    """Do what `compare` does, for points that have been checked and matched."""
    observations = Observations(matched, vle)
    ternaries = predict(matched, vle)
    left_out = observations.left_out_text(but=ternaries.covered)
    if (matched.foreign | observations.left_out).all() and not ternaries.covered.any():
        if matched.foreign.any():
            raise matched.foreign_error()
        raise InputError(f"There is nothing to compare. These cannot be calculated: {left_out}.")
    if matched.foreign.any():
        warn(f"Not compared: the points of {listed(matched.strangers())}.", DataWarning)
    if left_out:
        warn(f"Not compared, since they cannot be calculated: {left_out}.", DataWarning)
    caution(observations, matched.subjects)
    deviations = deviations_of(observations, matched.subjects, ternaries=ternaries)
    if reasons := [r for r in deviations["status"].values if r not in ("ok", FOREIGN, LEFT_OUT)]:
        where = f"{len(reasons)} of {count(matched.points)} points"
        warn(f"{where} have no answer: {'; '.join(dict.fromkeys(reasons))}.", NoSolutionWarning)
    return deviations


def caution(observations: Observations, subjects: Sequence[Subject]) -> None:
    """Give the warnings that the subjects' own calls would give at these states."""
    points = observations.matched.points
    for number, subject in enumerate(subjects):
        own = observations.matched.owner == number
        if np.isin(points["kind"][own], kinds_with(lambda treatment: treatment.boils)).any():
            subject._caution()
        x = np.nan_to_num(points["x1"][own], nan=0.5)
        if subject.potential.model.temperature_range:
            warn_outside_range(subject.system, points["T"][own], x)


def _predicted(
    experiment: Experiment, trial: TrialModel, states: MeasuredStates, options: SolveOptions
) -> Variables:
    with np.errstate(all="ignore"):
        if experiment.shown:
            return experiment.shown(trial, states)
        found = experiment.calculate(trial, states, options)
    outputs = iter(found.values)
    variables = {
        quantity.variable: np.exp(values) if quantity.relative else values
        for quantity, values in zip(experiment.quantities, outputs, strict=False)
    }
    return (
        variables | dict(zip(experiment.unmeasured, outputs, strict=False)),
        found.status,
        found.split,
    )


def deviations_at(problem: Problem, x: Floats) -> xr.Dataset:
    """Return what `compare` does, at these values of a fit's variables."""
    observations, rows = problem.observations, problem.pure_volumes.rows
    measured = observations.matched.points | {"VE": observations.matched.points["VE"].copy()}
    if len(rows):
        measured["VE"][observations.point[rows]] += problem(x).offsets[rows]
    return deviations_of(observations, list(problem.subjects(x)), measured)


def deviations_of(
    observations: Observations,
    subjects: Sequence[Subject],
    measured: Points | None = None,
    nearest_root: bool = True,
    ternaries: Ternaries | None = None,
) -> xr.Dataset:
    """Return what `compare` does, for subjects that may have other parameters by now."""
    measured = measured or observations.matched.points
    size = count(measured)
    calculated = {name: np.full(size, np.nan) for name in VARIABLES}
    status, split = np.zeros(size, int), np.zeros(size, bool)
    for subject, batches in zip(subjects, observations.batches, strict=True):
        for batch in (batch for batch in batches if batch.experiment is not ONE_LIQUID):
            options = SolveOptions(batch.may_split, nearest_root=nearest_root)
            how = TrialModel(subject), batch.states, options
            variables, status[batch.points], split[batch.points] = _predicted(
                batch.experiment, *how
            )
            if observations.is_derived[batch.points].any():
                variables |= _predicted(LIQUID_DENSITY, *how)[0]
            for name, values in variables.items():
                calculated[name][batch.points] = values
    left_out, isobaric = observations.left_out, observations.isobaric
    if ternaries and (at := ternaries.covered).any():
        calculated = {n: np.where(at, ternaries.calculated[n], v) for n, v in calculated.items()}
        status[at], split[at] = ternaries.status[at], ternaries.split[at]
        left_out, isobaric = left_out & ~at, np.where(at, ternaries.isobaric, isobaric)
    reasons = np.array([REASONS[code] for code in status], dtype=object)
    reasons[left_out], reasons[observations.matched.foreign] = LEFT_OUT, FOREIGN
    found = side_by_side(measured, calculated, reasons, split, isobaric)
    return found.assign_attrs(_origin(subjects[: observations.matched.given]))


def _origin(subjects: Sequence[Subject]) -> dict[str, str]:
    """What a table of deviations must say to be calculated again."""
    banks = ", ".join(dict.fromkeys(subject.bank for subject in subjects))
    values = (
        f"{title_of(subject)}: "
        + ", ".join(f"{name}={value!r}" for name, value in subject.parameters.items() if value)
        for subject in subjects
    )
    return {
        "model": subjects[0].model,
        "bank": banks,
        "values": "; ".join([*values, "all others 0"]),
    }


def shown_deviations(deviations: xr.Dataset) -> Iterator[tuple[str, np.ndarray, np.ndarray]]:
    """Yield each quantity with the mask of its points and their deviations, in its own unit."""
    points = {str(name): variable.values for name, variable in deviations.variables.items()}
    points["gaslike"] = np.zeros(len(points["T"]), bool)
    own = ~np.isin(points["status"], (FOREIGN, LEFT_OUT))
    masks: dict[str, np.ndarray] = {}
    for kind, experiment in EXPERIMENTS.values():
        # A density may have been fitted as V^E.
        of_kind = ~np.isnan(points["VE"]) if kind == "ve" else points["kind"] == kind
        if of_kind.any():
            for name, variable, *_ in experiment.quantities:
                where = own & of_kind & experiment.applies(points) & ~np.isnan(points[variable])
                masks[name] = masks.get(name, False) | where
    for name in masks:
        if masks[name].any():
            quantity = QUANTITIES[name]
            deviation = quantity.factor * points[f"{quantity.variable}_dev"]
            scale = points[quantity.variable] if quantity.relative else 1.0
            yield name, masks[name], deviation / scale
            if (second := _SECOND_FRACTIONS.get(name, "")) in points:
                ternary = masks[name] & ~np.isnan(points[second])
                if ternary.any():
                    yield second, ternary, points[f"{second}_dev"]


def summarize(deviations: xr.Dataset, by: Sequence[str] = ("system", "source")) -> pd.DataFrame:
    """Tabulate the deviations of each quantity.

    Parameters
    ----------
    deviations : xarray.Dataset
        What `compare` returns, or a fit's `deviations`.
    by : str or sequence of str
        Give each "system", each "source", or each of both a row. With `()`, all points go together.

    Returns
    -------
    pandas.DataFrame
        `mean` is the mean absolute deviation, `bias` the mean of calculated − measured and
        `largest` the greatest in size, all in `unit`. Points without an answer count as `unsolved`.

    Examples
    --------
    >>> data = lfas.read_data(lfas.sample_path("vle.csv"))
    >>> table = summarize(lfas.compare(lfas.Mixture("ethanol", "heptane"), data), by=())
    >>> table[["quantity", "points"]].values.tolist()
    [['P', 15], ['y1', 15]]
    """
    by = [by] if isinstance(by, str) else list(by)
    if not set(by) <= {"system", "source"} or "isobaric" not in deviations:
        raise InputError(
            'summarize takes what compare returns, and groups by "system" or "source".'
        )
    labels = {
        name: deviations[name].values for name in (*COMPONENTS, "source") if name in deviations
    }
    titles: dict[frozenset[str], str] = {}
    pairs = zip(*(labels[name] for name in COMPONENTS if name in labels), strict=True)
    systems = [titles.setdefault(frozenset(pair), " + ".join(filter(None, pair))) for pair in pairs]
    labels["system"] = np.array(systems, dtype=object)
    shown, rows = list(shown_deviations(deviations)), []
    units = {name: quantity.unit for name, quantity in QUANTITIES.items()}
    units |= {second: units[first] for first, second in _SECOND_FRACTIONS.items()}
    for key, index in groups(labels, *by):
        for name, where, values in shown:
            if len(own := values[index[where[index]]]):
                solved = own[~np.isnan(own)]
                figures = (
                    (np.abs(solved).mean(), solved.mean(), np.abs(solved).max())
                    if len(solved)
                    else [np.nan] * 3
                )
                rows.append((*key, name, len(own), len(own) - len(solved), *figures, units[name]))
    columns = [*by, "quantity", "points", "unsolved", "mean", "bias", "largest", "unit"]
    return pd.DataFrame(rows, columns=columns)
