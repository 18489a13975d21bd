"""The bank's 41 fluids, their pairs, and the groups that they are made of."""

import warnings
from collections.abc import Mapping
from itertools import combinations

from lfas import Fluid, Mixture, ParameterWarning
from lfas.models.lfas import MODEL
from lfas.parameters.refit2 import BINARY
from lfas.substances import ALKANES, ALKANOLS
from lfas.substances.solvents import SOLVENTS

Pair = tuple[str, str]
Parameters = dict[Pair, dict[str, float]]  # each pair's, by the names that `Mixture` gives them

FLUIDS = {fluid.name: fluid for fluid in (*ALKANOLS[:12], *ALKANES[2:], *SOLVENTS)}
ACTIVE_FAMILIES = ("arene", "ether", "ketone", "ester")

# Rough shares of a molecule's surface, in units of one CH₂. The fitted contact energies absorb
# any error in a group's size.
_AREAS = {"CH3": 1.57, "CH2": 1.0, "branch": 1.2, "cyclic": 1.0, "aromatic": 0.75}
_AREAS |= {"OH": 1.5, "O": 0.8, "CO": 1.3, "COO": 1.9}
_SOLVENT_GROUPS = {
    "2-propanol": {"CH3": 2, "CH2": 0.4, "OH": 1},
    "cyclohexane": {"cyclic": 6},
    "2,2,4-trimethylpentane": {"CH3": 2, "CH2": 1.4, "branch": 4},
    "benzene": {"aromatic": 6},
    "toluene": {"aromatic": 5.3, "CH3": 1},
    "methyl tert-butyl ether": {"CH3": 2, "branch": 2.6, "O": 1},
    "dibutyl ether": {"CH3": 2, "CH2": 6, "O": 1},
    "acetone": {"CH3": 2, "CO": 1},
    "butanone": {"CH3": 2, "CH2": 1, "CO": 1},
    "ethyl acetate": {"CH3": 2, "CH2": 1, "COO": 1},
    "butyl acetate": {"CH3": 2, "CH2": 3, "COO": 1},
}
GROUPS = tuple(_AREAS)
_KIN = {"2-propanol": "propanol", "cyclohexane": "hexane", "2,2,4-trimethylpentane": "heptane"}


def is_solvent(name: str) -> bool:
    return name in _SOLVENT_GROUPS


def kin(name: str) -> str | None:
    """The member of either series whose trends a fluid follows. An active fluid has none."""
    return _KIN.get(name) if is_solvent(name) else name


def associates(name: str) -> bool:
    return FLUIDS[name].family.endswith("alkanol")


def accepts(name: str) -> bool:
    return FLUIDS[name].family in ACTIVE_FAMILIES


def surface_shares(name: str) -> dict[str, float]:
    """The share of the molecule's surface that each group covers."""
    n = FLUIDS[name].carbons
    chain = {"CH3": 1, "CH2": n - 1, "OH": 1} if associates(name) else {"CH3": 2, "CH2": n - 2}
    areas = {g: count * _AREAS[g] for g, count in _SOLVENT_GROUPS.get(name, chain).items()}
    return {group: areas.get(group, 0.0) / sum(areas.values()) for group in GROUPS}


def _precedence(name: str) -> tuple:
    """A 1-alkanol comes first, then 2-propanol, and else the lighter fluid."""
    fluid = FLUIDS[name]
    return fluid.family != "alkanol", not associates(name), round(fluid.molar_mass, 7), name


PAIRS: list[Pair] = list(combinations(sorted(FLUIDS, key=_precedence), 2))


def family_of(pair: Pair) -> str:
    """The row of the scores that a pair belongs to."""
    if any(map(is_solvent, pair)):
        return "with a solvent"
    return ("two alkanes", "alkanol + alkane", "two alkanols")[sum(map(associates, pair))]


def mixture_of(pair: Pair, values: Mapping[str, float]) -> Mixture:
    """The pair with these parameters, and nothing from any bank."""
    shared = {name: values[name] for name in MODEL.shared}
    with warnings.catch_warnings(action="ignore", category=ParameterWarning):
        one, two = (
            Fluid(
                name,
                molar_mass=FLUIDS[name].molar_mass,
                **{key: values[key + side] for key in MODEL.pure} | shared,
            )
            for name, side in zip(pair, "12", strict=True)
        )
        return Mixture(one, two, **{key: values[key] for key in BINARY})
