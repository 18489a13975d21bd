"""Hydrogen bonds: one pool of chains for all alkanols, rings of four, and caps.

An active fluid, such as an ether, only accepts a bond: it caps the free hydroxyl that ends a chain.
With m the share of the alkanols that are free monomers, and a = s m the chance that a chain grows,

    G/RT = n_A (ln m + 1 − m − d − ρ s³ m⁴) − Σⱼ nⱼ ln[1 + Kⱼ n_A (λ m + d)],    d = κ m a/(1 − a)

Its one maximum over m is the law of mass action,

    1 = m (1 + λ t) + κ m [1/(1 − a)² − 1] (1 + t) + 4 ρ s³ m⁴
    t = Σⱼ nⱼ Kⱼ/[1 + Kⱼ n_A (λ m + d)]

The inner variable is 1/m − s, which is positive where a < 1. Nothing has a 0/0 where n_A = 0.
With one alkanol, no active fluid, κ = 1 and ρ = 0, this is Panayiotou's term.
"""

from types import SimpleNamespace
from typing import NamedTuple

from symengine import exp, log, sqrt

from lfas.models.contract import GAS_CONSTANT as R
from lfas.models.contract import Expr, Inner, State
from lfas.models.sanchez_lacombe import segments


class Constants(NamedTuple):
    """What the law of mass action takes."""

    s: Expr  # Σᵢ nᵢ Kᵢ over the alkanols
    kappa: Expr  # the first bond's constant over that of the others
    rho: Expr  # rings over open chains of four, were κ = 1
    first_cap: Expr  # λ: the constant of a cap on a monomer over that of one on a longer chain
    acceptors: list[tuple[Expr, Expr]]  # nⱼ and Kⱼ; Kⱼ = 0 unless the fluid is active


class Population(NamedTuple):
    """Counts per alkanol molecule. In the paper the first two are f² and f, and the rest 0."""

    monomers: Expr  # without a cap
    open_chains: Expr  # the monomers among them
    rings: Expr
    caps: Expr = 0  # per open chain of two or more: t
    first_cap: Expr = 1

    @property
    def ends(self) -> Expr:
        """The free hydroxyls, each by how readily it takes a cap."""
        return self.open_chains + (self.first_cap - 1) * self.monomers

    @property
    def capped_monomers(self) -> Expr:
        return self.monomers * self.first_cap * self.caps

    @property
    def aggregates(self) -> Expr:
        return self.open_chains + self.ends * self.caps + self.rings


def alkanol_amount(state: State) -> Expr:
    return sum(c.associates * c.n for c in state.components)


def _strength(state: State, energy: Expr, entropy: Expr, volume: Expr) -> Expr:
    return exp(entropy / R - (energy + state.P * volume) / (R * state.T))


def chain_strength(state: State, alkanol: SimpleNamespace) -> Expr:
    """exp(−ΔG/RT) of the bond by which this alkanol lengthens a chain."""
    bond = state.shared
    return _strength(
        state,
        bond.E_H + alkanol.E_own,
        bond.S_H + bond.S_short / alkanol.r + alkanol.S_own,
        bond.V_H + bond.V_short / alkanol.r + alkanol.V_own,
    )


def constants(state: State, capping: bool) -> Constants:
    bond, components = state.shared, state.components
    meeting = state.eta / segments(state)  # the chance that a site holds a given segment
    return Constants(
        s=meeting * sum(c.associates * c.n * chain_strength(state, c) for c in components),
        kappa=_strength(state, bond.E_first, bond.S_first, 0),
        rho=bond.ring_closure * _strength(state, bond.E_H + bond.E_ring, bond.S_H, 0),
        first_cap=_strength(state, bond.E_first_cap, bond.S_first_cap, 0),
        acceptors=[
            (c.n, meeting * c.accepts * _strength(state, c.E_AB, c.S_AB, c.V_AB))
            for c in components
            if capping
        ],
    )


def population(state: State, capping: bool) -> Population:
    """The counts at the inner variable's value."""
    s, kappa, rho, first_cap, acceptors = constants(state, capping)
    q = state.inner
    m = 1 / (q + s)
    counts = Population(m, m * (1 + kappa * s / q), rho * s**3 * m**4, first_cap=first_cap)
    ends = alkanol_amount(state) * counts.ends
    return counts._replace(caps=sum(n * K / (1 + K * ends) for n, K in acceptors))


def mass_action(state: State, capping: bool) -> Inner:
    """The law as nearly a power of the variable; the start is right for long chains and none."""
    s, kappa, _, _, acceptors = constants(state, capping)
    p = population(state, capping)
    in_longer = p.monomers * kappa * ((1 + s / state.inner) ** 2 - 1) * (1 + p.caps)
    total = p.monomers + p.capped_monomers + in_longer + 4 * p.rings
    cappable = 1 + sum(n * K for n, K in acceptors)
    return Inner(1 / total - 1, sqrt(cappable * (cappable + kappa * s)))


def bonds(state: State, capping: bool) -> Expr:
    """G/RT of the hydrogen bonds. Without `capping`, no fluid counts as active."""
    p, n_A = population(state, capping), alkanol_amount(state)
    caps = sum(n * log(1 + K * n_A * p.ends) for n, K in constants(state, capping).acceptors)
    return n_A * (log(p.monomers) + 1 - p.open_chains - p.rings) - caps
