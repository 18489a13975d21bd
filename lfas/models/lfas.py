"""LFAS: the lattice fluid whose alkanol forms hydrogen-bonded chains of any length.

C. G. Panayiotou, "Applications of the LFAS theory to VLE and volumetric properties in
1-alkanol+n-alkane mixtures". The binary parameters count the alkanol as component 1.

Some terms go beyond the paper, and vanish at their defaults; docs/theory.md gives them. Where
the paper gives all bonds one equilibrium constant, a chain's first may be weaker (`E_first`), a
short alkanol's may differ (`S_short`, `V_short`), and chains of four may close into rings
(`ring_closure`). And the attraction may grow on cooling (`second_order`).
"""

from typing import NamedTuple

from symengine import exp, log, sqrt

from lfas.models import sanchez_lacombe
from lfas.models.contract import GAS_CONSTANT as R
from lfas.models.contract import Expr, Model, Parameter, State
from lfas.models.sanchez_lacombe import lattice, segment_fractions, segments

_SETTLED = 5  # passes; cold rings are slow to settle, and docs/theory.md gives what is left


class MassAction(NamedTuple):
    """The monomers' activity a solves s = (1 − κ) a + κ a/(1 − a)² + 4ρ a⁴."""

    s: Expr  # Kφ₁
    kappa: Expr  # the first bond's constant over that of the others, at most 1
    rho: Expr  # rings over open chains of four, were κ = 1
    corner: Expr  # κ^(2/3)


class Population(NamedTuple):
    """Counts per alkanol molecule. In the paper they are f², f and 0."""

    monomers: Expr
    chains: Expr  # the monomers among them
    rings: Expr

    @property
    def aggregates(self) -> Expr:
        return self.chains + self.rings


def alkanol_amount(state: State) -> Expr:
    return sum(c.associates * c.n for c in state.components)


def mass_action(state: State) -> MassAction:
    bond, T = state.shared, state.T
    shortness = sum(c.associates / c.r for c in state.components)
    entropy, volume = bond.S_H + bond.S_short * shortness, bond.V_H + bond.V_short * shortness
    strength = exp(entropy / R - (bond.E_H + state.P * volume) / (R * T))
    root = exp(-bond.E_first / (3 * R * T))
    s = strength * state.eta * alkanol_amount(state) / segments(state)
    return MassAction(s, root**3, bond.ring_closure * strength, root**2)


def association(law: MassAction) -> Expr:
    """G/RT of the bonds, per alkanol molecule. For κ = 1 and ρ = 0 it is the paper's, exactly.

    Without rings, the chance w = 1 − a that a chain stops growing solves a cubic. With a rough w
    in one place, a quadratic remains. No step has a 0/0 where the alkanol is infinitely dilute.
    One pass of `population` would be nearer the law in the cold, but halves every solver's speed.
    """
    s, kappa, rho, corner = law
    # For a small κ, w falls as 1 − s and rounds off near κ^(1/3), where chains take over.
    w = (1 - s + sqrt((1 - s) ** 2 + 4 * corner * s)) / 2
    b = kappa + (1 - kappa) * w
    q = (b + sqrt(b**2 + 4 * kappa * s)) / 2
    monomers, bonds = 1 / (q + s), (s + b - 1) / (q + s)
    # This is ln(monomers) less the rings, to first order in ρ, and has their slope where they rule.
    return bonds - log(monomers**-4 + 4 * rho * s**3) / 4


def population(state: State) -> Population:
    """The root of the mass-action law: each pass puts a tangent in place of the rings' a⁴."""
    s, kappa, rho, corner = mass_action(state)
    monomers = 1 / sqrt(sqrt(1 + 4 * rho * s**3))
    t, corner = s * monomers, corner / sqrt(1 + 6 * rho)
    monomers *= 2 * (1 - corner) / (1 + t + sqrt((1 - t) ** 2 + 4 * corner * t))
    for _ in range(_SETTLED):
        a = s * monomers
        b = kappa + (1 - kappa + 16 * rho * a**3) * (1 - a)
        shift = 1 + 12 * rho * a**3 * monomers
        q = (b + sqrt(b**2 + 4 * kappa * s * shift)) / 2
        monomers = shift / (q + s * shift)
    return Population(monomers, monomers * (1 + q - b), rho * s**3 * monomers**4)


def gibbs(state: State) -> Expr:
    shares = zip(segment_fractions(state), state.components, strict=True)
    second_order = sum(phi * c.second_order * c.T_star**2 for phi, c in shares) / state.T**2
    bonds = alkanol_amount(state) * association(mass_action(state))
    return lattice(state, second_order) + bonds


MODEL = Model(
    name="lfas",
    summary="lattice fluid with hydrogen-bonded chains",
    gibbs=gibbs,
    guess=sanchez_lacombe.guess,
    pure={
        **sanchez_lacombe.MODEL.pure,
        "second_order": Parameter("weight of the attraction in (T*/T)²", default=0.0),
        "associates": Parameter("1 for an alkanol", default=0.0, switch=True),
    },
    binary=sanchez_lacombe.MODEL.binary,
    shared={
        "E_H": Parameter("energy of a hydrogen bond", "J/mol", -25100.0),
        "S_H": Parameter("entropy of a hydrogen bond", "J/(mol K)", -26.5),
        "V_H": Parameter("volume of a hydrogen bond", "m3/mol", -5.6e-6),
        "E_first": Parameter("added to E_H for a chain's first bond", "J/mol", 0.0, least=0.0),
        "S_short": Parameter("added to S_H, over the alkanol's r", "J/(mol K)", 0.0),
        "V_short": Parameter("added to V_H, over the alkanol's r", "m3/mol", 0.0),
        "ring_closure": Parameter(
            "chance that a chain of four meets its end", default=0.0, least=0.0
        ),
        **sanchez_lacombe.MODEL.shared,
    },
    observables={
        "bonds_per_molecule": lambda state: 1 - population(state).chains,
        "monomer_fraction": lambda state: population(state).monomers,
        "mean_chain_length": lambda state: 1 / population(state).aggregates,
        "ring_fraction": lambda state: 4 * population(state).rings,
    },
)
