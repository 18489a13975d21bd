"""Corrections to the lattice's mean field, in the manner of lattice cluster theory.

    G/RT = −Σᵢ nᵢ Σₖ Σₗ (rᵢ Aₖₗ + Bₖₗ) ηᵏ τᵢˡ − rN η ν E²,    τᵢ = Tᵢ*/T

One table of A, for segments, and of B, for molecules, serves all fluids. Each fluid adds a little
of its own to three of the A. That part is linear in the amounts, so the binary parameters keep
their meaning. The last term lets neighbours sort themselves where the exchange energy E is large.
"""

from collections.abc import Sequence
from types import SimpleNamespace

from lfas.models.contract import Expr, Parameter, State
from lfas.models.sanchez_lacombe import exchange_energy, segments

_DENSITY_POWERS, _COLDNESS_POWERS = range(1, 7), range(3)
COEFFICIENTS = {
    f"{table}{k}{power}": Parameter(f"weight of η^{k} (T*/T)^{power} per {unit}", default=0.0)
    for table, unit in (("A", "segment"), ("B", "molecule"))
    for k in _DENSITY_POWERS
    for power in _COLDNESS_POWERS
}
_OWN = {"A12": "second_order", "A30": "dense_entropy", "A31": "dense_energy"}


def horner(coefficients: Sequence[Expr], x: Expr) -> Expr:
    """The polynomial with these coefficients of x⁰, x¹, …"""
    first, *rest = coefficients
    return first + x * horner(rest, x) if rest else first


def series(state: State) -> Expr:
    """G/RT of the corrections."""
    table = vars(state.shared)

    def coefficient(c: SimpleNamespace, powers: str) -> Expr:
        own = getattr(c, _OWN[f"A{powers}"]) if f"A{powers}" in _OWN else 0
        return c.r * (table[f"A{powers}"] + own) + table[f"B{powers}"]

    def weight(c: SimpleNamespace, k: int) -> Expr:
        row = [coefficient(c, f"{k}{power}") for power in _COLDNESS_POWERS]
        return horner(row, c.T_star / state.T)

    weights = [sum(c.n * weight(c, k) for c in state.components) for k in _DENSITY_POWERS]
    weights[0] += segments(state) * state.shared.nonrandomness * exchange_energy(state) ** 2
    return -state.eta * horner(weights, state.eta)
