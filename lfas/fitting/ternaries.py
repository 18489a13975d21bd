"""A blend's values at measured states of three components. They are compared, and never fitted."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from lfas.blend import Blend
from lfas.data.dataset import of_system
from lfas.data.points import Points, count, groups, take
from lfas.data.schema import ATMOSPHERE, COMPONENTS, VARIABLES
from lfas.data.series import held_variables
from lfas.equilibria.flash import liquid_split
from lfas.equilibria.ternary.tie_lines import fractions
from lfas.fitting.residuals.matching import Matched, as_subjects, assign, complete_points, match
from lfas.fitting.subjects import Subject, names_of
from lfas.interface.readout import blends as readout
from lfas.kernels.kernel import Floats
from lfas.numerics.phases import LN_P, LN_T
from lfas.properties import bulk
from lfas.properties.density import LIQUID, VAPOR
from lfas.status import MISCIBLE, MISSING_INPUT, OK
from lfas.substances import canonical_name

_EXCESS = {
    "he": ("HE", bulk.excess_enthalpy),
    "ve": ("VE", bulk.excess_volume),
    "cpe": ("CpE", bulk.excess_heat_capacity),
}


class Ternaries(NamedTuple):
    """For every point: whether a blend answers for it, and with what."""

    covered: np.ndarray
    calculated: Points
    status: np.ndarray
    split: np.ndarray
    isobaric: np.ndarray


def match_with_blends(given: Any, data: xr.Dataset) -> Matched:
    """As `match`, but a Blend may be among the subjects."""
    several = isinstance(given, Iterable) and not isinstance(given, str | xr.Dataset)
    subjects = list(given) if several else [given]
    if not any(isinstance(subject, Blend) for subject in subjects):
        return match(subjects, data)
    names = subjects[0].names if len(subjects) == 1 and len(subjects[0].names) <= 3 else None
    return assign_with_blends(subjects, complete_points(data, names))


def assign_with_blends(given: Sequence[Subject | Blend], points: Points) -> Matched:
    """A blend answers for its ternaries, and for each pair that has no Mixture of its own."""
    blends = tuple(subject for subject in given if isinstance(subject, Blend))
    subjects = [subject for subject in given if not isinstance(subject, Blend)]
    subjects = as_subjects(subjects) if subjects else []
    for pair in (pair for blend in blends for pair in blend.pairs):
        if all(set(names_of(pair)) != set(names_of(subject)) for subject in subjects):
            subjects.append(pair)
    points = {name: values.copy() for name, values in points.items()}
    for blend, places, index in _systems(blends, points):
        ordered = of_system(take(points, index), [blend.names[i] for i in sorted(places)])
        for name, values in ordered.items():
            points[name] = points[name].astype(np.result_type(points[name], values))
            points[name][index] = values
    return assign(as_subjects(subjects), points)._replace(blends=blends)


def _systems(blends: Sequence[Blend], points: Points) -> Iterator[tuple[Blend, list[int], Any]]:
    """Yield each ternary's blend, the places of its components there, and its points."""
    for labels, index in list(groups(points, *COMPONENTS)):
        keys = [canonical_name(label) for label in labels if label]
        for blend in blends if len(keys) == 3 else ():
            own = [canonical_name(name) for name in blend.names]
            if set(keys) <= set(own):
                yield blend, [own.index(key) for key in keys], index
                break


def predict(matched: Matched, vle: str) -> Ternaries:
    points, size = matched.points, count(matched.points)
    isobaric = held_variables(points) == "P" if vle == "auto" else np.full(size, vle == "T")
    found = Ternaries(
        np.zeros(size, bool),
        {name: np.full(size, np.nan) for name in VARIABLES},
        np.zeros(size, int),
        np.zeros(size, bool),
        isobaric & (points["kind"] == "vle"),
    )
    for blend, places, index in _systems(matched.blends, points):
        labels = {"kind": points["kind"], "isobaric": found.isobaric, "dew": np.isnan(points["x1"])}
        for case in dict.fromkeys(cases := list(zip(*take(labels, index).values(), strict=True))):
            at = index[[other == case for other in cases]]
            if answer := _calculated(blend, places, take(points, at), *case):
                values, found.status[at], found.split[at] = answer
                found.covered[at] = True
                for name, own in values.items():
                    found.calculated[name][at] = own
    return found


def _calculated(
    blend: Blend, places: list[int], points: Points, kind: str, isobaric: bool, dew: bool
) -> tuple[Points, Any, Any] | None:
    def measured(letter: str, ending: str = "") -> Floats:
        x = np.zeros((len(blend.names), count(points)))
        x[places[:2]] = [points[f"{letter}{number}{ending}"] for number in (1, 2)]
        x[places[2]] = np.maximum(1 - x.sum(axis=0), 0)
        return x / x.sum(axis=0)

    def named(x: Floats, letter: str, ending: str = "") -> Points:
        return {f"{letter}{number}{ending}": x[places[number - 1]] for number in (1, 2)}

    system, T, P = blend.system, points["T"], np.nan_to_num(points["P"], nan=ATMOSPHERE)
    if kind == "vle":
        blend._caution()
        given, specified = (P, LN_P) if isobaric else (T, LN_T)
        bulk_x, side = (measured("y"), VAPOR) if dew else (measured("x"), LIQUID)
        T, P, x, y, _, _, split, status = readout.boundary(
            system, given, bulk_x, specified, side, True, False
        )
        incipient = named(x, "x") if dew else named(y, "y")
        return ({"T": T} if isobaric else {"P": P}) | incipient, status, split
    if kind == "lle":
        # A tie line is held against the model's through its middle, so it needs both ends.
        one, other = measured("x", "_I"), measured("x", "_II")
        if np.isnan(one + other).all():
            return None
        liquids = liquid_split(system, T, P, (one + other) / 2)
        a, b, _ = fractions(system, liquids)
        crossed = ((a - b) * (one - other)).sum(axis=0) < 0
        ends = named(np.where(crossed, b, a), "x", "_I") | named(
            np.where(crossed, a, b), "x", "_II"
        )
        split = ~np.isnan(liquids.p)
        return (
            ends,
            np.where(
                np.isnan(one + other).any(axis=0), MISSING_INPUT, np.where(split, OK, MISCIBLE)
            ),
            split,
        )
    if kind == "density":
        masses = blend._known_molar_masses()
        name, (values, status) = (
            "rho",
            bulk.mass_density(system, T, P, measured("x"), LIQUID, masses),
        )
    elif kind in _EXCESS:
        name, (values, status) = _EXCESS[kind][0], _EXCESS[kind][1](system, T, P, measured("x"))
    else:
        return None
    return {name: values}, status, ~np.isnan(liquid_split(system, T, P, measured("x")).p)
