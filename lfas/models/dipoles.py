"""What polar groups gain from each other's company, apart from their hydrogen bonds.

    G/RT = −N_p Σₖ Σₗ Dₖₗ cᵏ (298.15 K/T)ˡ,    N_p = Σᵢ nᵢ pᵢ,    c = η N_p/rN

c is the concentration of polar groups on the lattice, each counted by its fluid's polarity p.
"""

from lfas.models.contract import Expr, Parameter, State
from lfas.models.sanchez_lacombe import segments
from lfas.models.series import horner

_ROOM = 298.15  # K
_CONCENTRATION_POWERS, _COLDNESS_POWERS = range(1, 4), range(3)
DIPOLE_COEFFICIENTS = {
    f"D{k}{power}": Parameter(f"weight of c^{k} (298.15 K/T)^{power} per polar group", default=0.0)
    for k in _CONCENTRATION_POWERS
    for power in _COLDNESS_POWERS
}


def dipoles(state: State) -> Expr:
    """G/RT of the polar groups."""
    table, groups = vars(state.shared), sum(c.n * c.polarity for c in state.components)
    weights = [
        horner([table[f"D{k}{power}"] for power in _COLDNESS_POWERS], _ROOM / state.T)
        for k in _CONCENTRATION_POWERS
    ]
    concentration = state.eta * groups / segments(state)
    return -groups * concentration * horner(weights, concentration)
