"""What a model must state. Everything else is derived from it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from math import inf
from types import SimpleNamespace
from typing import Any, NamedTuple

from symengine import log

Expr = Any  # a SymEngine expression or a plain number
GAS_CONSTANT = 8.314462618  # J/(mol K)


class Parameter(NamedTuple):
    """One named constant of a model, in SI units."""

    meaning: str
    unit: str = "1"
    default: float | None = None  # the neutral value; None if each fluid must give its own
    positive: bool = False
    switch: bool = False  # either 0 or 1, and never fitted
    least: float = -inf  # beyond these two, a value is meaningless or in the wrong unit
    most: float = inf
    needs: str = ""  # a switch of the same fluid, without which the value has no effect
    in_mixtures_only: bool = False  # a fluid's constant that leaves the pure fluid as it is


class State(NamedTuple):
    """The symbols that a model's functions receive."""

    T: Expr
    P: Expr
    eta: Expr  # the density variable: 0 in the ideal gas, 1 at the densest packing
    components: Sequence[SimpleNamespace]  # each has its amount `n` and its pure parameters
    pairs: Mapping[tuple[int, int], SimpleNamespace]  # the binary parameters of each i < j
    shared: SimpleNamespace
    inner: Expr = None  # the model's inner variable, if it has one

    @property
    def amount(self) -> Expr:
        return sum(component.n for component in self.components)


class Inner(NamedTuple):
    """The law that fixes an inner variable, such as a share of monomers. G is stationary there.

    The variable is positive, and the equation monotonic in it. Its root is sought from `start`.
    """

    equation: Expr
    start: Expr


class Guess(NamedTuple):
    """Rough values for a fluid of fixed composition, from which the solvers start."""

    critical_temperature: Expr  # within about 30 %
    critical_eta: Expr
    liquid_eta: Expr  # a dense liquid, safely inside the range where the model is sound


@dataclass(frozen=True, eq=False)
class Model:
    """A Gibbs energy whose minima over `eta` are the phases.

    `gibbs` returns G/RT, measured from the pure ideal gases at T and 1 Pa, and without the
    ideal mixing term Σ nᵢ ln xᵢ. The solvers add that term, so that x = 0 is an ordinary point.
    Write `log(1 - eta)` as it stands: it is evaluated to full precision in a thin vapour.
    """

    name: str
    summary: str
    gibbs: Callable[[State], Expr]
    guess: Callable[[State], Guess]
    pure: Mapping[str, Parameter]
    binary: Mapping[str, Parameter] = field(default_factory=dict)
    shared: Mapping[str, Parameter] = field(default_factory=dict)
    observables: Mapping[str, Callable[[State], Expr]] = field(default_factory=dict)
    # The lowest and the highest T that the function itself was fitted for, if it has such limits.
    temperature_range: Callable[[State], tuple[Expr, Expr]] | None = None
    inner: Callable[[State], Inner] | None = None
    mixes: bool = True
    gas_constant: float = GAS_CONSTANT


def gibbs_from_helmholtz(
    state: State, residual: Expr, packed_volume: Expr, gas_constant: float = GAS_CONSTANT
) -> Expr:
    """Return (A + PV)/RT from the residual A/nRT, where the molar volume is packed_volume/eta."""
    RT = gas_constant * state.T
    ideal_gas = log(state.eta) + log(RT / packed_volume) - 1
    return state.amount * (residual + ideal_gas + state.P * packed_volume / (state.eta * RT))
