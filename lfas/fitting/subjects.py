"""Matching measurements to the mixtures and fluids that they are about."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from lfas.data.dataset import checked_points, groups, mirrored
from lfas.data.schema import LABELS, NUMBERS, Points, column, count
from lfas.errors import InputError
from lfas.fluid import Fluid
from lfas.mixture import Mixture
from lfas.substances import canonical_name

Subject = Mixture | Fluid
NOBODY = -1


def fluids_of(subject: Subject) -> tuple[Fluid, ...]:
    return subject.fluids if isinstance(subject, Mixture) else (subject,)


def names_of(subject: Subject) -> tuple[str, ...]:
    return tuple(canonical_name(fluid.name) for fluid in fluids_of(subject))


def title_of(subject: Subject) -> str:
    return " + ".join(fluid.name for fluid in fluids_of(subject))


class Matched(NamedTuple):
    """Points in the component order of their subjects."""

    subjects: list[Subject]  # those given, then those of their components that have pure data
    given: int
    points: Points
    owner: np.ndarray  # each point's subject, or NOBODY

    def strangers(self) -> list[str]:
        """The systems in the data that are nobody's."""
        first, second = (self.points[name][self.owner == NOBODY] for name in LABELS[:2])
        return list(
            dict.fromkeys(f"{a} + {b}" if b else a for a, b in zip(first, second, strict=True))
        )


def as_subjects(given: Any) -> list[Subject]:
    """Return one Mixture or Fluid, or several, as a checked list."""
    several = isinstance(given, Iterable) and not isinstance(given, str | xr.Dataset)
    subjects = list(given) if several else [given]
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
    if not isinstance(data, xr.Dataset):
        raise InputError(
            f"Measurements must be an xarray.Dataset, not a {type(data).__name__}. "
            "Make one with lfas.read_data."
        )
    points = checked_points(data, components, "The dataset")
    if not count(points):
        raise InputError("The dataset holds no measurements.")
    return {name: column(points, name) for name in (*NUMBERS, *LABELS)}


def match(given: Any, data: xr.Dataset) -> Matched:
    """Assign each point to its subject. Data without names belong to a lone subject."""
    subjects = as_subjects(given)
    number = len(subjects)
    own_names = [fluid.name for fluid in fluids_of(subjects[0])]
    points = complete_points(data, own_names if number == 1 else None)
    index = {names_of(subject): at for at, subject in enumerate(subjects)}
    components = {names_of(fluid): fluid for subject in subjects for fluid in fluids_of(subject)}
    owner, backward = np.full(count(points), NOBODY), np.zeros(count(points), bool)
    for labels, where in groups(points, "component1", "component2"):
        names = tuple(canonical_name(label) for label in labels if label)
        if names not in index and names in components:
            index[names] = len(subjects)
            subjects.append(components[names])
        backward[where] = names not in index and names[::-1] in index
        owner[where] = index.get(names, index.get(names[::-1], NOBODY))
    aligned = mirrored(points, backward) if backward.any() else points
    return Matched(subjects, number, aligned, owner)


def names_in(data: xr.Dataset) -> list[tuple[str, str]]:
    """The systems in the data, then as (name, "") the pure substances that are in none of them."""
    found: dict[frozenset[str], tuple[str, str]] = {}
    labels = [names for names, _ in groups(complete_points(data), "component1", "component2")]
    for names in sorted(labels, key=lambda names: not names[1]):
        key = frozenset(canonical_name(name) for name in names if name)
        if not any(key <= known for known in found):
            found[key] = names
    return list(found.values())


def mixtures_for(
    data: xr.Dataset, model: str = "lfas", parameters: str | None = None
) -> list[Subject]:
    """Return a Mixture for each system in the data, and a Fluid for each other pure substance."""
    return [
        Mixture(first, second, model, parameters) if second else Fluid(first, model, parameters)
        for first, second in names_in(data)
    ]
