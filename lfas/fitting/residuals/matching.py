"""Matching measurements to the mixtures and fluids that they are about."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from lfas.blend import Blend
from lfas.data.dataset import checked_points, mirrored
from lfas.data.points import Points, count, groups, take
from lfas.data.schema import COMPONENTS
from lfas.errors import InputError, listed
from lfas.fitting.residuals.kinds import kinds_with
from lfas.fitting.subjects import Subject, fluids_of, names_of, title_of
from lfas.fluid import Fluid
from lfas.mixture import Mixture
from lfas.substances import canonical_name

NOBODY = -1


def calculable(points: Points) -> np.ndarray:
    """Which points are of one or two components, and of a kind that has an experiment."""
    known = np.isin(points["kind"], kinds_with(lambda treatment: treatment.experiments))
    return known & (points["component3"] == "")


class Matched(NamedTuple):
    """Points in the component order of their subjects."""

    subjects: list[Subject]  # those given, then those of their components that have pure data
    given: int
    points: Points
    owner: np.ndarray  # each point's subject, or NOBODY
    blends: tuple[Blend, ...] = ()  # in a comparison, they answer for the ternary points

    @property
    def foreign(self) -> np.ndarray:
        """Which points could be calculated, but are of none of the subjects."""
        return (self.owner == NOBODY) & calculable(self.points)

    def foreign_error(self) -> InputError:
        given = listed([title_of(subject) for subject in self.subjects[: self.given]])
        return InputError(
            f"The data hold points of {listed(self.strangers())}, but the model is of {given}. "
            "Give a Mixture for each system, or choose one with lfas.data.select_system."
        )

    def strangers(self) -> list[str]:
        """The systems in the data that are nobody's."""
        first, second = (self.points[name][self.foreign] for name in COMPONENTS[:2])
        return list(
            dict.fromkeys(f"{a} + {b}" if b else a for a, b in zip(first, second, strict=True))
        )


def as_subjects(given: Any) -> list[Subject]:
    """Return one Mixture or Fluid, or several, as a checked list."""
    several = isinstance(given, Iterable) and not isinstance(given, str | xr.Dataset)
    subjects = list(given) if several else [given]
    if any(isinstance(subject, Blend) for subject in subjects):
        raise InputError(
            "Fits are of one or two components. Fit a blend's pairs, which blend.pair(a, b) "
            "returns, and give the results to Blend(..., pairs=[...])."
        )
    if not subjects or not all(isinstance(subject, Mixture | Fluid) for subject in subjects):
        raise InputError(
            "The first argument must be a Mixture, a Fluid or a list of them; the data come second."
        )
    seen = set()
    for subject in subjects:
        if subject.model != subjects[0].model:
            raise InputError(
                f"Give one model at a time, not {subjects[0].model} and {subject.model}."
            )
        if frozenset(names_of(subject)) in seen:
            raise InputError(f"{title_of(subject)} is given twice.")
        seen.add(frozenset(names_of(subject)))
    return subjects


def complete_points(data: Any, components: Sequence[str] | None = None) -> Points:
    """Return a dataset's checked points, with every variable and label."""
    if not count(points := checked_points(data, components)):
        raise InputError("The dataset holds no measurements.")
    return points


def match(given: Any, data: xr.Dataset) -> Matched:
    """Check the data, and assign each point. Data without names belong to a lone subject."""
    first, *others = subjects = as_subjects(given)
    names = None if others else [fluid.name for fluid in fluids_of(first)]
    return assign(subjects, complete_points(data, names))


def assign(given: Sequence[Subject], points: Points) -> Matched:
    """Assign each point, which has been checked, to its subject."""
    subjects, number = list(given), len(given)
    index = {names_of(subject): at for at, subject in enumerate(subjects)}
    components = {names_of(fluid): fluid for subject in subjects for fluid in fluids_of(subject)}
    owner, backward = np.full(count(points), NOBODY), np.zeros(count(points), bool)
    usable = np.flatnonzero(calculable(points))
    for labels, members in groups(take(points, usable), "component1", "component2"):
        where = usable[members]
        names = tuple(canonical_name(label) for label in labels if label)
        if names not in index and names in components:
            index[names] = len(subjects)
            subjects.append(components[names])
        backward[where] = names not in index and names[::-1] in index
        owner[where] = index.get(names, index.get(names[::-1], NOBODY))
    aligned = mirrored(points, backward) if backward.any() else points
    return Matched(subjects, number, aligned, owner)


def names_in(points: Points) -> list[tuple[str, str]]:
    """The systems in the data, then as (name, "") the pure substances that are in none of them."""
    found: dict[frozenset[str], tuple[str, str]] = {}
    points = take(points, calculable(points))
    labels = [names for names, _ in groups(points, "component1", "component2")]
    for names in sorted(labels, key=lambda names: not names[1]):
        key = frozenset(canonical_name(name) for name in names if name)
        if not any(key <= known for known in found):
            found[key] = names
    return list(found.values())


def mixtures_for(
    data: xr.Dataset, model: str = "lfas", parameters: str | None = None
) -> list[Subject]:
    """Make a Mixture for each system in the data, and a Fluid for each other pure substance.

    Parameters
    ----------
    data : xarray.Dataset
        Measurements, as `read_data` returns them.
    model, parameters : str
        The model and its bank, as `Mixture` takes them.

    Returns
    -------
    list of Mixture and Fluid
        What `fit` and `compare` take as their first argument.

    Examples
    --------
    >>> data = lfas.read_data(lfas.sample_path("vle.csv"))
    >>> [mixture.names for mixture in mixtures_for(data)]
    [('ethanol', 'heptane')]
    """
    return [
        Mixture(first, second, model, parameters) if second else Fluid(first, model, parameters)
        for first, second in names_in(complete_points(data))
    ]
