"""What the fit varies, and how each unknown is restrained.

Every pair's row of parameters is linear in the unknowns. Each unknown is counted in widths of its
prior, and all are 0 at the start.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from copy import copy
from itertools import combinations_with_replacement, product

import numpy as np
from scipy import sparse

from lfas.models.dipoles import DIPOLE_COEFFICIENTS
from lfas.models.series import COEFFICIENTS
from refitting.fit.objective import ROWS
from refitting.fit.potential import COLUMNS, CONTACT, PURE, SHARED
from refitting.fluids import (
    FLUIDS,
    GROUPS,
    Pair,
    accepts,
    associates,
    family_of,
    is_solvent,
    kin,
    surface_shares,
)

OWN = slice(COLUMNS.index(CONTACT[0]), COLUMNS.index(CONTACT[-1]) + 1)
Form = dict[str | None, float]  # the factor on each unknown, and under None the value at the start

# The series starts from a trial fit. A row is a power of T*/T, and a column one of η.
_SERIES_START = {
    "A": [
        [0.21, -0.48, 0.83, 0.09, -0.84, 0.0],
        [0.0, 0.43, -1.79, 3.12, -1.35, 0.0],
        [-0.136, 1.218, -1.572, 0.414, 0.15, 0.0],
    ],
    "B": [
        [1.64, -3.72, -1.65, 1.02, 1.82, 0.0],
        [-1.96, -0.29, 10.16, -12.25, 2.98, 0.0],
        [1.48, -4.79, 3.9, -0.04, -0.58, 0.0],
    ],
}
SERIES_WIDTHS = {"A": 1.5, "B": 6.0}
_DIPOLES_START = {"D11": 0.5}  # not all 0, or no polarity would have an effect
DIPOLE_WIDTHS = (2.8, 11.2, 44.8)  # by the power of the concentration, which is at most about ¼
_POLARITY_START = {"arene": 0.2, "ether": 0.4, "ketone": 1.0, "ester": 0.8}
# Each constant of the bonds: its start, and the width of its prior.
BOND = {
    "E_H": (-22500.0, 1000.0),
    "S_H": (-26.0, 2.0),
    "V_H": (-2e-6, 1e-6),
    "E_first": (np.log(4000.0), 0.15),
    "S_first": (2.0, 2.0),
    "E_first_cap": (0.0, 2500.0),
    "S_first_cap": (0.0, 6.0),
    "ring_closure": (np.log(0.001), 0.3),
    "E_ring": (-3500.0, 700.0),
    "nonrandomness": (1.0, 1.0),
}
# A pure constant is smooth along a series, with a little of each fluid's own. Here are the widths
# for the smooth part, for a member's own part, and for a fluid that stands alone.
PURE_WIDTHS = {
    "T_star": (0.06, 0.002, 0.05),
    "v_star": (0.1, 0.003, 0.05),
    "r": (0.1, 0.003, 0.05),
    "second_order": (0.05, 0.012, 0.1),
    "dense_entropy": (0.1, 0.015, 0.2),
    "dense_energy": (0.1, 0.015, 0.2),
    "polarity": (0.15, 0.005, 0.3),
    "surface": (0.25, 0.003, 0.2),
    "E_own": (500.0, 15.0, 700.0),
    "S_own": (2.0, 0.05, 3.0),
    "V_own": (1.5e-6, 0.03e-6, 1.5e-6),
}
# T*, v* and r at the start: for eight carbons with the powers of n, and for the solvents.
_CHAIN_START = {
    "alkanol": {"T_star": (490.0, -0.08), "v_star": (14e-6, 0.0), "r": (10.0, 0.78)},
    "alkane": {"T_star": (452.0, 0.06), "v_star": (16e-6, 0.14), "r": (8.6, 0.72)},
}
_SOLVENT_START = {
    "2-propanol": (480.0, 14e-6, 4.8),
    "cyclohexane": (530.0, 16e-6, 5.8),
    "2,2,4-trimethylpentane": (465.0, 19e-6, 7.2),
    "benzene": (540.0, 13.5e-6, 5.7),
    "toluene": (535.0, 14e-6, 6.6),
    "methyl tert-butyl ether": (450.0, 15e-6, 6.4),
    "dibutyl ether": (460.0, 15e-6, 9.6),
    "acetone": (540.0, 9.5e-6, 6.4),
    "butanone": (530.0, 11e-6, 7.0),
    "ethyl acetate": (470.0, 10.5e-6, 7.7),
    "butyl acetate": (465.0, 12e-6, 9.2),
}
# A bond to an active fluid: the start by family, and the widths for a family and for a member.
_SOLVATION_START = {"arene": -8000.0, "ether": -19000.0, "ketone": -19000.0, "ester": -17000.0}
SOLVATION = {"E_AB": (3000.0, 1500.0), "S_AB": (8.0, 4.0), "V_AB": (2e-6, 1e-6)}
# For each property of a contact, the widths for groups, for trends, and for one pair's own part.
CONTACT_WIDTHS = {
    "gibbs": (0.7, 0.02, 0.0016),
    "heat": (0.5, 0.015, 0.0018),
    "capacity": (0.4, 0.02, 0.01),
    "bulk": (0.05, 0.007, 0.0003),
    "swelling": (0.05, 0.012, 0.0015),
    "surface_ratio": (0.0, 0.07, 0.05),
}
_SWITCHED_OFF = {"E_first": -50.0, "ring_closure": -50.0}  # as logarithms
FADING = 0.6  # each further power in a trend narrows its prior by this
_FIRST_MEMBERS = {"methanol": 1.0, "ethanol": 0.3, "propane": 0.1}


def _scaled(form: Mapping, factor: float) -> Form:
    return {name: factor * value for name, value in form.items()}


def _sum(*forms: Mapping) -> Form:
    total: Form = defaultdict(float)
    for form in forms:
        for name, value in form.items():
            total[name] += value
    return total


def _shortness(name: str) -> float:
    """From about 1 for the first member of a series, levelling off near −0.5 for the last."""
    n = FLUIDS[name].carbons
    return 8 / (n + 3) - 1 if associates(name) else 5.6 / n - 0.8


def _pure_start(name: str, constant: str) -> float:
    fluid, lattice = FLUIDS[name], ("T_star", "v_star", "r")
    if constant in lattice and is_solvent(name):
        return np.log(_SOLVENT_START[name][lattice.index(constant)])
    if constant in lattice:
        value, power = _CHAIN_START[fluid.family][constant]
        return np.log(value * (fluid.carbons / 8) ** power)
    if constant == "polarity":
        return _POLARITY_START.get(fluid.family, 1.0)
    return 0.0


def _pure(name: str, constant: str) -> Form:
    fluid = FLUIDS[name]
    if constant in ("associates", "accepts"):
        return {None: float(associates(name) if constant == "associates" else accepts(name))}
    if constant in SOLVATION:
        start = {"E_AB": _SOLVATION_START.get(fluid.family), "S_AB": -20.0, "V_AB": -1e-6}
        names = f"{constant} of {fluid.family}", f"{constant} of {name}"
        widths = dict(zip(names, SOLVATION[constant], strict=True))
        return {None: start[constant], **widths} if accepts(name) else {}
    if constant.endswith("_own") and not associates(name):
        return {}
    if constant == "polarity" and not (associates(name) or accepts(name)):
        return {}
    smooth, own, alone = PURE_WIDTHS[constant]
    form = {None: _pure_start(name, constant)}
    if is_solvent(name):
        return form | {f"{constant} of {name}": alone}
    length = np.log(fluid.carbons / 7)
    form |= {
        f"{constant} of {fluid.family}s {k}": smooth * (FADING * length) ** k for k in range(5)
    }
    return form | {f"{constant} of {name}": max(own, alone * _FIRST_MEMBERS.get(name, 0))}


def _group_contacts(pair: Pair) -> Iterator[tuple[str, float]]:
    """Unlike molecules interact by the squares of their differences in each group's share."""
    one, two = map(surface_shares, pair)
    for a, b in combinations_with_replacement([g for g in GROUPS if g != "CH2"], 2):
        yield f"{a} {b}", (one[a] - two[a]) * (one[b] - two[b])


def _along_series(name: str) -> list[tuple[str, float]]:
    """A cubic along the series of a fluid's kin, and a step for a first member."""
    if (member := kin(name)) is None:
        return []
    parts = [(f"{FLUIDS[member].family}^{k}", (0.9 * _shortness(member)) ** k) for k in range(4)]
    return parts + ([(member, 0.5 * _FIRST_MEMBERS[member])] if member in _FIRST_MEMBERS else [])


def _steps(name: str) -> list[tuple[str, float]]:
    """What a solvent has apart from the series: with its family, and alone."""
    if not is_solvent(name):
        return []
    return [(name, 0.5)] + ([("active", 0.7), (FLUIDS[name].family, 0.7)] if accepts(name) else [])


def _trends(pair: Pair) -> Iterator[tuple[str, float, int]]:
    """Smooth departures from the groups' rule, each with the sign that an asymmetry takes."""
    for (one, two), sign in ((pair, 1), (pair[::-1], -1)):
        for (a, first), (b, second) in product(_along_series(one), _steps(two)):
            yield f"{a} with {b}", first * second, sign
    if not all(members := tuple(map(kin, pair))):
        return
    if (family := family_of(members)) == "alkanol + alkane":
        for (a, first), (b, second) in product(*map(_along_series, pair)):
            yield f"{a} with {b}", 1.4 * first * second, 1
        return
    # Within a series they vanish for equal members.
    first, second = map(_shortness, members)
    for (power, width), k in product(((1, 0.3), (2, 1.0)), range(3)):
        factor = width * abs(first - second) ** power * (FADING * (first + second)) ** k
        yield f"{family} {power} {k}", factor, 1 if first > second else -1


def _contact(pair: Pair, quantity: str) -> Form:
    groups, trends, _ = CONTACT_WIDTHS[quantity]
    form = {f"{quantity} of {name}": groups * factor for name, factor in _group_contacts(pair)}
    for name, factor, sign in _trends(pair):
        key, signed = f"{quantity} of {name}", sign if quantity == "surface_ratio" else 1
        form[key] = form.get(key, 0.0) + trends * signed * factor
    if quantity == "surface_ratio":
        form = _sum(form, _pure(pair[1], "surface"), _scaled(_pure(pair[0], "surface"), -1))
    return form


def _own_widths(pair: Pair) -> list[float]:
    """Near a miscibility gap they are narrower, so that the trend passes through its tops."""
    near_a_gap = pair[0] in ("methanol", "ethanol") and not (
        associates(pair[1]) or accepts(pair[1])
    )
    narrowed = ("gibbs", "surface_ratio") if near_a_gap else ()
    widths = [CONTACT_WIDTHS[name][2] * (0.3 if name in narrowed else 1) for name in CONTACT]
    return [width * (pair[0] != pair[1]) for width in widths]


def _shared() -> dict[str, Form]:
    forms = {name: {None: start, name: width} for name, (start, width) in BOND.items()}
    for name in COEFFICIENTS:
        table, k, power = name[0], int(name[1]), int(name[2])
        forms[name] = {None: _SERIES_START[table][power][k - 1], name: SERIES_WIDTHS[table]}
    for name in DIPOLE_COEFFICIENTS:
        forms[name] = {None: _DIPOLES_START.get(name, 0.0), name: DIPOLE_WIDTHS[int(name[1]) - 1]}
    return forms


def _matrix(forms: Iterable[Mapping], names: dict[str | None, int]) -> sparse.coo_array:
    """One row for each form. Unknowns are numbered in `names` as they turn up."""
    entries = [
        (value, row, names.setdefault(name, len(names)))
        for row, form in enumerate(forms)
        for name, value in form.items()
        if value
    ]
    values, *where = zip(*entries, strict=True)
    return sparse.coo_array((values, where))


class Unknowns:
    """The map from the unknowns to the table of all pairs' parameters.

    The named unknowns come first, and then each row's own parts of `CONTACT`. Those of a pair
    without data stay 0. `matrix` leads from the named ones to the table's distinct entries, and
    `index` tells which entry each cell holds.
    """

    def __init__(self, without: Collection[str] = ()) -> None:
        forms: dict[object, Mapping] = _shared()
        forms |= {(name, constant): _pure(name, constant) for name in FLUIDS for constant in PURE}
        forms |= {
            (pair, q): _contact(pair, q) if pair[0] != pair[1] else {}
            for pair in ROWS
            for q in CONTACT
        }
        for key in forms:
            if (name := key if isinstance(key, str) else key[1]) in without:
                forms[key] = {None: _SWITCHED_OFF.get(name, 0.0)}
        entry = {key: number for number, key in enumerate(forms)}
        self.index = np.array(
            [
                [entry[name, constant] for name in pair for constant in PURE]
                + [entry[pair, quantity] for quantity in CONTACT]
                + [entry[name] for name in SHARED]
                for pair in ROWS
            ]
        )
        names: dict[str | None, int] = {None: 0}
        matrix = _matrix(forms.values(), names).tocsr()
        self.names = list(names)[1:]
        self._start, self.matrix = matrix[:, [0]].toarray().ravel(), matrix[:, 1:]
        self.own_widths = np.array([_own_widths(pair) for pair in ROWS])
        self.size = len(self.names) + self.own_widths.size

    def split(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Views of the named unknowns, and of the rows' own."""
        return values[: len(self.names)], values[len(self.names) :].reshape(self.own_widths.shape)

    def table(self, values: np.ndarray) -> np.ndarray:
        """A row for each of `ROWS`, and a column for each of `COLUMNS`."""
        common, own = self.split(values)
        table = (self._start + self.matrix @ common)[self.index]
        table[:, OWN] += self.own_widths * own
        return table

    def corrections(self, values: np.ndarray, widths: np.ndarray) -> tuple["Unknowns", np.ndarray]:
        """Hold the named unknowns, and give the own parts these widths. The table is unchanged."""
        common, own = self.split(values)
        held = copy(self)
        held._start, held.matrix = self._start + self.matrix @ common, self.matrix[:, :0]
        held.names, held.own_widths, held.size = [], widths, widths.size
        return held, (own * self.own_widths / np.where(widths, widths, 1)).ravel()
