"""The model's values beside the measured ones."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from lfas.data.dataset import groups
from lfas.data.reading import listed
from lfas.data.schema import LABELS, VARIABLES, Points, count, to_dataset
from lfas.equilibria.two_liquids import two_liquids
from lfas.errors import DataWarning, InputError, NoSolutionWarning, warn
from lfas.fitting.residuals.experiments import EXPERIMENTS, Manner
from lfas.fitting.residuals.kinds import QUANTITIES
from lfas.fitting.residuals.observations import Block, Observations, molar_mass
from lfas.fitting.residuals.sensitivities import Trial
from lfas.fitting.subjects import NOBODY, Matched, Subject, match, title_of
from lfas.interface.evaluate import warn_outside_range
from lfas.status import OK, REASONS

_FOREIGN = "it is of another system"


def compare(
    mixture: Subject | Iterable[Subject], data: xr.Dataset, *, vle: str = "auto"
) -> xr.Dataset:
    """Return the dataset with the model's values, for a Mixture, a Fluid or a list of them.

    Its components are in the mixture's order, whatever the order of the data.
    Each variable gains `<name>_calc` and `<name>_dev`, which is calculated − measured in SI units.
    `status` says why a point has no answer, and `split` whether the model has two liquids there.
    VLE is compared as the bubble pressure at the measured T and x1, or as the bubble temperature
    where `isobaric`; `vle="P"` or `"T"` asks for one of the two throughout.
    """
    matched = match(mixture, data)
    if (matched.owner == NOBODY).all():
        raise other_system(matched)
    if (matched.owner == NOBODY).any():
        warn(f"Not compared: the points of {listed(matched.strangers())}.", DataWarning)
    observations = Observations(matched, vle)
    caution(observations, matched.subjects)
    deviations = deviations_of(observations, matched.subjects)
    reasons = [reason for reason in deviations["status"].values if reason not in ("ok", _FOREIGN)]
    if reasons:
        where = f"{len(reasons)} of {count(matched.points)} points"
        warn(f"{where} have no answer: {'; '.join(dict.fromkeys(reasons))}.", NoSolutionWarning)
    return deviations


def other_system(matched: Matched) -> InputError:
    given = listed([title_of(subject) for subject in matched.subjects[: matched.given]])
    return InputError(
        f"The data hold points of {listed(matched.strangers())}, but the model is of {given}. "
        "Give a Mixture for each system, or choose one with lfas.data.select_system."
    )


def caution(observations: Observations, subjects: Sequence[Subject]) -> None:
    """Give the warnings that the subjects' own calls would give at these states."""
    points = observations.matched.points
    for number, subject in enumerate(subjects):
        own = observations.matched.owner == number
        if np.isin(points["kind"][own], ("vle", "saturation")).any():
            subject._caution()
        x = np.nan_to_num(points["x1"][own], nan=0.5)
        if subject.potential.model.temperature_range:
            warn_outside_range(subject.system, points["T"][own], x)


def _predicted(subject: Subject, block: Block) -> tuple[dict[str, Any], Any, Any]:
    """Return a block's variables in SI units, its status, and which of its points split."""
    states = block.states
    if block.experiment == "margin":
        pair, status = two_liquids(subject.system, states.T, states.P, False)
        liquids = {"x1_I": 1 / (1 + np.exp(-pair.sa)), "x1_II": 1 / (1 + np.exp(-pair.sb))}
        return liquids, status, status == OK
    with np.errstate(all="ignore"):
        found = EXPERIMENTS[block.experiment](
            Trial(subject.system), states, Manner(block.may_split)
        )
    variables = {"x1": found.values[1]} if block.composition == "y1" else {}
    for name, values in zip(block.quantities, found.values, strict=False):
        quantity = QUANTITIES[name]
        variables[quantity.variable] = np.exp(values) if quantity.relative else values
    if "rho" in variables:
        variables["rho"] *= molar_mass(subject, states.x, needed=False)
    return variables, found.status, found.split


def _lone_liquids_to_their_branch(measured: Points, calculated: Points) -> None:
    """A cloud point does not say which liquid it is, so it is held against the nearer one."""
    low, high = calculated["x1_I"].copy(), calculated["x1_II"].copy()
    middle = (low + high) / 2
    swap = (np.isnan(measured["x1_II"]) & (measured["x1_I"] > middle)) | (
        np.isnan(measured["x1_I"]) & (measured["x1_II"] < middle)
    )
    calculated["x1_I"][swap], calculated["x1_II"][swap] = high[swap], low[swap]


def deviations_of(observations: Observations, subjects: Sequence[Subject]) -> xr.Dataset:
    """Return what `compare` does, for subjects that may have other parameters by now."""
    matched = observations.matched
    size = count(matched.points)
    calculated = {name: np.full(size, np.nan) for name in VARIABLES}
    status, split = np.zeros(size, int), np.zeros(size, bool)
    for subject, blocks in zip(subjects, observations.blocks, strict=True):
        for block in blocks:
            if block.experiment != "shortfall":
                variables, status[block.points], split[block.points] = _predicted(subject, block)
                for name, values in variables.items():
                    calculated[name][block.points] = values
            if observations.is_derived[block.points].any():
                bare = block._replace(experiment="liquid density", quantities=("rho",))
                calculated["rho"][block.points] = _predicted(subject, bare)[0]["rho"]
    _lone_liquids_to_their_branch(matched.points, calculated)
    result = to_dataset(matched.points)
    added: dict[str, Any] = {}
    for name, (meaning, units, _) in VARIABLES.items():
        deviation = calculated[name] - matched.points[name]
        for suffix, values, what in (
            ("calc", calculated[name], "calculated"),
            ("dev", deviation, "calculated − measured"),
        ):
            added[f"{name}_{suffix}"] = (
                "point",
                values,
                {"units": units, "long_name": f"{what} {meaning}"},
            )
    reasons = np.array([REASONS[code] for code in status], dtype=object)
    added["status"] = "point", np.where(matched.owner == NOBODY, _FOREIGN, reasons)
    added["split"] = "point", split
    added["isobaric"] = "point", observations.isobaric & (matched.points["kind"] == "vle")
    return result.assign(added).assign_attrs(model=subjects[0].model)


def shown_deviations(deviations: xr.Dataset) -> Iterator[tuple[str, np.ndarray, np.ndarray]]:
    """Yield each quantity with the mask of its points and their deviations, in its own unit."""
    kind, at_P = deviations["kind"].values, deviations["isobaric"].values
    own = deviations["status"].values != _FOREIGN
    further = {"P": ~at_P, "T": at_P, "y1": ~np.isnan(deviations["x1"].values)}
    for name, quantity in QUANTITIES.items():
        measured = deviations[quantity.variable].values
        of_kind = (kind == quantity.kind) | (name == "VE")  # a density may have been fitted so
        where = own & of_kind & ~np.isnan(measured) & further.get(name, True)
        if where.any():
            deviation = quantity.factor * deviations[f"{quantity.variable}_dev"].values
            yield name, where, deviation / measured if quantity.relative else deviation


def summarize(deviations: xr.Dataset, by: Sequence[str] = ("system", "source")) -> pd.DataFrame:
    """Return a row of statistics for each quantity, and for each "system", "source" or both.

    `mean` is the mean absolute deviation, `bias` the mean of calculated − measured and `largest`
    the greatest in size, all in `unit`. Points without an answer count as `unsolved` only.
    """
    by = [by] if isinstance(by, str) else list(by)
    if not set(by) <= {"system", "source"} or "isobaric" not in deviations:
        raise InputError(
            'summarize takes what compare returns, and groups by "system" or "source".'
        )
    labels = {name: deviations[name].values for name in LABELS}
    titles: dict[frozenset[str], str] = {}
    pairs = zip(labels["component1"], labels["component2"], strict=True)
    systems = [titles.setdefault(frozenset(pair), " + ".join(filter(None, pair))) for pair in pairs]
    labels["system"] = np.array(systems, dtype=object)
    shown, rows = list(shown_deviations(deviations)), []
    for key, index in groups(labels, *by):
        for name, where, values in shown:
            if len(own := values[index[where[index]]]):
                solved = own[~np.isnan(own)]
                figures = (
                    (np.abs(solved).mean(), solved.mean(), np.abs(solved).max())
                    if len(solved)
                    else [np.nan] * 3
                )
                rows.append(
                    (*key, name, len(own), len(own) - len(solved), *figures, QUANTITIES[name].unit)
                )
    columns = [*by, "quantity", "points", "unsolved", "mean", "bias", "largest", "unit"]
    return pd.DataFrame(rows, columns=columns)
