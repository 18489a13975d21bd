"""A model together with the values of its parameters."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lfas.kernels import graph
from lfas.kernels.kernel import Floats, Kernel
from lfas.kernels.language import compiled
from lfas.kernels.symbolic import PRESSURE, Potential

# Where things lie in a system's memory. Each kernel has its address, and where its memory starts.
ISOTHERM_KERNEL, GIBBS_KERNEL, CUBIC_KERNEL, GAS_CONSTANT, PSEUDOCRITICAL = 0, 2, 4, 6, 7
TABLE_NODES, TABLE_WIDTH = 33, 9  # of each pair's pseudocritical properties

Orders = Sequence[Sequence[str]]


# How much of the Gibbs kernel a solver wants: g alone, or its derivatives with these fixed.
VALUE, FIXED_T_P, FIXED_T, EVERYTHING = range(4)


@compiled
def outputs_for(depth: int, count: int) -> int:
    return 1 if depth == VALUE else 3 + (2 + count) * count + (depth - FIXED_T_P) * (2 + count)


@cache
def _solver_kernels(potential: Potential) -> list[Kernel]:
    stops = [outputs_for(depth, max(potential.count, 2)) for depth in (VALUE, FIXED_T_P, FIXED_T)]
    kernels = [
        potential.kernel("isotherm", lambda: potential.partials(["u", "uu", "p", "up"])),
        potential.kernel("gibbs", potential.second_order, PRESSURE, stops),
    ]
    if potential.count <= 2:  # only their critical points are solved for
        orders = ["u", "uu", "uuu", "uux", "uxx", "xxx"]
        kernels.append(potential.kernel("cubic", lambda: potential.partials(orders), PRESSURE, [3]))
    return kernels


@cache
def derivative_kernel(potential: Potential, orders: tuple[Sequence[str], ...]) -> Kernel:
    """The kernel behind `System.derivatives`. It takes [u, T, P, x1, …], then the parameters."""
    return potential.kernel(f"relaxed {orders}", lambda: potential.relaxed(orders), PRESSURE)


@cache
def _expression_kernel(potential: Potential, expressions: Callable[..., Any]) -> Kernel:
    made = expressions(potential.state)
    nodes = potential.nodes(made if isinstance(made, tuple) else [made])
    return potential.kernel(graph.spelled(nodes), lambda: nodes, PRESSURE)


class System:
    """What a solver receives. Compiled code sees `count`, and `memory` in a copy of its own.

    A pure fluid counts as two components that are alike. Wherever Python hands over a composition,
    it is x1 alone for two components, and for more has them all along its first axis.
    """

    def __init__(self, potential: Potential, values: Sequence[float]) -> None:
        self.potential = potential
        self.count = max(potential.count, 2)
        self.values = np.array(values, dtype=float)
        self.gas_constant = potential.model.gas_constant
        pairs = self.count * (self.count - 1) // 2
        parts = [np.zeros(PSEUDOCRITICAL + pairs * TABLE_NODES * TABLE_WIDTH)]
        parts[0][GAS_CONSTANT] = self.gas_constant
        for index, kernel in enumerate(_solver_kernels(potential)):
            parts[0][2 * index : 2 * index + 2] = kernel.address, sum(map(len, parts))
            parts.append(kernel.memory(self.values))
        self.memory: Any = np.concatenate(parts)
        self.address, self.size = self.memory.ctypes.data, self.memory.size

    def __reduce__(self) -> Any:
        raise TypeError("A System holds addresses in this process; pickle its Mixture or Fluid.")

    def derivatives(
        self, orders: Orders, T: ArrayLike, P: ArrayLike, x: Any, u: ArrayLike
    ) -> Floats:
        """Return derivatives of g for the phase whose density root is u, along the first axis.

        An order lists the `Potential`'s variables and parameters: `()` is g, `("p",)` is PV/RT and
        `("x", "q12")` is ∂²g/∂x∂q12. The density follows each change.
        """
        kernel = derivative_kernel(self.potential, tuple(map(tuple, orders)))
        return kernel([u, T, P, *self._free_fractions(x)], self.values)

    def evaluate(
        self, expressions: Callable[..., Any], T: ArrayLike, P: ArrayLike, x: Any, u: ArrayLike
    ) -> Floats:
        """Return the values of one of the model's functions of its State, along the first axis."""
        kernel = _expression_kernel(self.potential, expressions)
        return kernel([u, T, P, *self._free_fractions(x)], self.values)

    def fractions(self, x: Any) -> list[Any]:
        """Each component's mole fraction."""
        return [x, 1 - x] if self.count == 2 else list(x)

    def _free_fractions(self, x: Any) -> Any:
        return [x] if self.count == 2 else x[:-1]
