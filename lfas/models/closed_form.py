"""The bonds of one alkanol without an inner variable, as the `published` and `refit` banks have it.

For κ = 1 and ρ = 0 this is Panayiotou's term, exactly. Otherwise it approximates the law of mass
action in `association.py`; docs/theory.md says how well. The `refit` bank was fitted with it.
"""

from symengine import Rational, log, sqrt

from lfas.models.association import Population, alkanol_amount, chain_strength, constants
from lfas.models.contract import Expr, State

_PASSES = 5  # cold rings are slow to settle, and docs/theory.md gives what is left


def _constants(state: State) -> tuple[Expr, Expr, Expr, Expr]:
    """s, κ, ρ and κ^⅔. A ring closes by the alkanol's own bond."""
    s, kappa, *_ = constants(state, capping=False)
    strength = sum(c.associates * chain_strength(state, c) for c in state.components)
    return s, kappa, state.shared.ring_closure * strength, kappa ** Rational(2, 3)


def per_alkanol(s: Expr, kappa: Expr, rho: Expr, corner: Expr) -> Expr:
    """G/RT of the bonds, per alkanol molecule.

    Without rings, the chance w = 1 − a that a chain stops growing solves a cubic. With a rough w
    in one place, a quadratic remains.
    """
    # For a small κ, w falls as 1 − s and rounds off near κ^(1/3), where chains take over.
    w = (1 - s + sqrt((1 - s) ** 2 + 4 * corner * s)) / 2
    b = kappa + (1 - kappa) * w
    q = (b + sqrt(b**2 + 4 * kappa * s)) / 2
    # The logarithm holds the rings to first order in ρ, and has their slope where they rule.
    return (s + b - 1) / (q + s) - log((q + s) ** 4 + 4 * rho * s**3) / 4


def bonds(state: State) -> Expr:
    """G/RT of the hydrogen bonds."""
    return alkanol_amount(state) * per_alkanol(*_constants(state))


def population(state: State) -> Population:
    """Near the root of the law: each pass puts a tangent in place of the rings' a⁴."""
    s, kappa, rho, corner = _constants(state)
    monomers = 1 / sqrt(sqrt(1 + 4 * rho * s**3))
    t, corner = s * monomers, corner / sqrt(1 + 6 * rho)
    monomers *= 2 * (1 - corner) / (1 + t + sqrt((1 - t) ** 2 + 4 * corner * t))
    for _ in range(_PASSES):
        a = s * monomers
        b = kappa + (1 - kappa + 16 * rho * a**3) * (1 - a)
        shift = 1 + 12 * rho * a**3 * monomers
        q = (b + sqrt(b**2 + 4 * kappa * s * shift)) / 2
        monomers = shift / (q + s * shift)
    return Population(monomers, monomers * (1 + q - b), rho * s**3 * monomers**4)
