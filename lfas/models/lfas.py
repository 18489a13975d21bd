"""LFAS: the lattice fluid whose alkanol forms hydrogen-bonded chains of any length.

C. G. Panayiotou, "Applications of the LFAS theory to VLE and volumetric properties in
1-alkanol+n-alkane mixtures". The binary parameters count the alkanol as component 1.

Two terms go beyond the paper, and vanish at their defaults. A chain's first bond may be weaker
than the others (`E_first`, `S_first`), where the paper gives all one equilibrium constant. And a
hole may offer more contacts than a segment, whose neighbours in the chain take some of its own
(`hole_contacts`).
"""

from typing import NamedTuple

from symengine import exp, log, sqrt

from lfas.models import sanchez_lacombe
from lfas.models.contract import GAS_CONSTANT as R
from lfas.models.contract import Expr, Model, Parameter, State
from lfas.models.sanchez_lacombe import lattice, segment_fractions, segments

_SETTLED = 5  # passes, after which the counts below are good to about 0.001


class Chains(NamedTuple):
    """Counts per alkanol molecule. In the paper they are f² and 1 − f."""

    monomers: Expr
    bonds: Expr


def alkanol_amount(state: State) -> Expr:
    return sum(c.associates * c.n for c in state.components)


def chains(state: State, passes: int = 1) -> Chains:
    """The equilibrium of chains whose first bond has the constant κK, and every further one K.

    With s = Kφ₁, the chance w that a chain stops growing solves s = (1 − w)(1 − κ + κ/w²). Each
    pass solves the quadratic that remains when w is known in one place; for κ = 1 that is exact.
    No step has a 0/0 where the alkanol is infinitely dilute.
    """
    bond, T = state.shared, state.T
    strength = exp(-(bond.E_H + state.P * bond.V_H - T * bond.S_H) / (R * T))
    s = strength * state.eta * alkanol_amount(state) / segments(state)
    root = exp((bond.S_first - bond.E_first / T) / (3 * R))
    kappa = root**3
    # For a small κ, w falls as 1 − s and rounds off near κ^(1/3), where chains take over.
    w = (1 - s + sqrt((1 - s) ** 2 + 4 * root**2 * s)) / 2
    for _ in range(passes):
        b = kappa + (1 - kappa) * w
        q = (b + sqrt(b**2 + 4 * kappa * s)) / 2
        w = q / (q + s)
    return Chains(1 / (q + s), (s + b - 1) / (q + s))


def gibbs(state: State) -> Expr:
    shares = zip(segment_fractions(state), state.components, strict=True)
    hole_contacts = sum(phi * c.hole_contacts for phi, c in shares)
    # G is stationary in w, so for κ ≤ 1 one pass brings it within 0.003 RT of the cubic's root.
    monomers, bonds = chains(state)
    return lattice(state, hole_contacts) + alkanol_amount(state) * (log(monomers) + bonds)


MODEL = Model(
    name="lfas",
    summary="lattice fluid with hydrogen-bonded chains",
    gibbs=gibbs,
    guess=sanchez_lacombe.guess,
    pure={
        **sanchez_lacombe.MODEL.pure,
        "hole_contacts": Parameter(
            "contacts of a hole over those of a segment", default=1.0, positive=True
        ),
        "associates": Parameter("1 for an alkanol", default=0.0, switch=True),
    },
    binary=sanchez_lacombe.MODEL.binary,
    shared={
        "E_H": Parameter("energy of a hydrogen bond", "J/mol", -25100.0),
        "S_H": Parameter("entropy of a hydrogen bond", "J/(mol K)", -26.5),
        "V_H": Parameter("volume of a hydrogen bond", "m3/mol", -5.6e-6),
        "E_first": Parameter("added to E_H for a chain's first bond", "J/mol", 0.0),
        "S_first": Parameter("added to S_H for a chain's first bond", "J/(mol K)", 0.0),
        **sanchez_lacombe.MODEL.shared,
    },
    observables={
        "bonds_per_molecule": lambda state: chains(state, _SETTLED).bonds,
        "monomer_fraction": lambda state: chains(state, _SETTLED).monomers,
        "mean_chain_length": lambda state: 1 / (1 - chains(state, _SETTLED).bonds),
    },
)
