"""Hydrogen bonds: one pool of chains for all alkanols, rings of four, and caps.

An active fluid, such as an ether, only accepts a bond: it caps the free hydroxyl that ends a chain.
With m the share of the alkanols that are free monomers, and a = s m the chance that a chain grows,

    G/RT = n_A (ln m + 1 − c − ρ s³ m⁴) − Σⱼ nⱼ ln(1 + Kⱼ n_A c),    c = m [1 + κ a/(1 − a)]

Its one maximum over m is the law of mass action,

    1 = m [1 − κ + κ/(1 − a)²] (1 + t) + 4 ρ s³ m⁴,    t = Σⱼ nⱼ Kⱼ/(1 + Kⱼ n_A c)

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
    acceptors: list[tuple[Expr, Expr]]  # nⱼ and Kⱼ; Kⱼ = 0 unless the fluid is active


class Population(NamedTuple):
    """Counts per alkanol molecule. In the paper the first two are f² and f, and the rest 0."""

    monomers: Expr  # without a cap
    open_chains: Expr  # the monomers among them
    rings: Expr
    caps: Expr  # per open chain: t

    @property
    def aggregates(self) -> Expr:
        return self.open_chains * (1 + self.caps) + self.rings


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
        acceptors=[
            (c.n, meeting * c.accepts * _strength(state, c.E_AB, c.S_AB, c.V_AB))
            for c in components
            if capping
        ],
    )


def population(state: State, capping: bool) -> Population:
    """The counts at the inner variable's value."""
    s, kappa, rho, acceptors = constants(state, capping)
    q = state.inner
    monomers = 1 / (q + s)
    open_chains = monomers * (1 + kappa * s / q)
    ends = alkanol_amount(state) * open_chains
    caps = sum(n * K / (1 + K * ends) for n, K in acceptors)
    return Population(monomers, open_chains, rho * s**3 * monomers**4, caps)


def mass_action(state: State, capping: bool) -> Inner:
    """The law as nearly a power of the variable; the start is right for long chains and none."""
    s, kappa, _, acceptors = constants(state, capping)
    monomers, _, rings, caps = population(state, capping)
    in_chains = monomers * (1 - kappa + kappa * (1 + s / state.inner) ** 2) * (1 + caps)
    cappable = 1 + sum(n * K for n, K in acceptors)
    return Inner(1 / (in_chains + 4 * rings) - 1, sqrt(cappable * (cappable + kappa * s)))


def bonds(state: State, capping: bool) -> Expr:
    """G/RT of the hydrogen bonds. Without `capping`, no fluid counts as active."""
    monomers, open_chains, rings, _ = population(state, capping)
    n_A, acceptors = alkanol_amount(state), constants(state, capping).acceptors
    caps = sum(n * log(1 + K * n_A * open_chains) for n, K in acceptors)
    return n_A * (log(monomers) + 1 - open_chains - rings) - caps
