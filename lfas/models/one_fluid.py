"""Van der Waals' one-fluid mixing, as C. J. Peters' thesis (Delft, 1986) uses it in every model."""

from collections.abc import Callable, Sequence
from types import SimpleNamespace

from lfas.models.contract import Expr, Parameter, State

THESIS_GAS_CONSTANT = 8.31441  # J/(mol K)
BINARY = {
    "k12": Parameter("binary interaction parameter of the attraction", default=0.0),
    "l12": Parameter(
        "binary interaction parameter of the size", default=0.0, most=1.0
    ),  # keeps it ≥ 0
}


def pair_average(
    state: State, like: Sequence[Expr], unlike: Callable[[int, int, SimpleNamespace], Expr]
) -> Expr:
    """Σᵢ Σⱼ xᵢ xⱼ qᵢⱼ, from each qᵢᵢ and a rule for the qᵢⱼ."""
    x = [c.n / state.amount for c in state.components]
    return sum(x[i] ** 2 * like[i] for i in range(len(x))) + sum(
        2 * x[i] * x[j] * unlike(i, j, pair) for (i, j), pair in state.pairs.items()
    )
