"""A model together with the values of its parameters."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lfas.kernels import symbolic
from lfas.kernels.kernel import Floats, Kernel
from lfas.kernels.symbolic import STATE, Potential

# The derivatives of g that the solvers' three kernels return.
ISOTHERM_ORDERS = ("u", "uu", "p", "up")
GIBBS_ORDERS = ("", "u", "x", "p", "t", "uu", "ux", "up", "ut", "xx", "xp", "xt")
CUBIC_ORDERS = ("uuu", "uux", "uxx", "xxx")

# Where things lie in a system's memory.
ISOTHERM_KERNEL, GIBBS_KERNEL, CUBIC_KERNEL, GAS_CONSTANT, LANDMARKS = 0, 2, 4, 6, 7
LANDMARK_NODES, LANDMARK_WIDTH = 33, 6
INPUTS = LANDMARKS + LANDMARK_NODES * LANDMARK_WIDTH


@cache
def _solver_kernels(potential: Potential) -> tuple[list[Kernel], Kernel]:
    """The three kernels, and one that turns parameters into the constants that they take."""
    g, constants = symbolic.hoist_constants(potential.g)
    kernels = [
        Kernel(f"{g} {orders}", [*STATE, *constants], lambda o=orders: symbolic.partials(g, o))  # type: ignore[misc]
        for orders in (ISOTHERM_ORDERS, GIBBS_ORDERS, CUBIC_ORDERS)
    ]
    parts = list(constants.values())
    return kernels, Kernel(str(parts), [symbolic.X, *potential.symbols], lambda: parts)


@cache
def _relaxed_kernel(potential: Potential, orders: tuple[tuple[str, ...], ...]) -> Kernel:
    inputs = [*STATE, *potential.symbols]
    key = f"relaxed {potential.g} {orders}"
    return Kernel(key, inputs, lambda: symbolic.relaxed(potential.g, orders))


@cache
def _expression_kernel(potential: Potential, expressions: Callable[..., Any]) -> Kernel:
    made = expressions(potential.state)
    parts = [symbolic.in_kernel_inputs(e) for e in (made if isinstance(made, tuple) else [made])]
    return Kernel(symbolic.spelled(parts), [*STATE, *potential.symbols], lambda: parts)


class System:
    """What a solver receives. Compiled code sees `memory` alone, in a copy of its own."""

    def __init__(self, potential: Potential, values: Sequence[float]) -> None:
        self.potential = potential
        self.values = np.array(values, dtype=float)
        self.gas_constant = potential.model.gas_constant
        self._kernels, constants = _solver_kernels(potential)
        self.memory: Any = np.concatenate(
            [np.zeros(INPUTS + len(STATE)), constants([0.0], self.values)]
        )
        self.memory[:GAS_CONSTANT] = [a for kernel in self._kernels for a in kernel.addresses()]
        self.memory[GAS_CONSTANT] = self.gas_constant
        self.address = self.memory.ctypes.data

    def __reduce__(self) -> Any:
        raise TypeError("A System holds addresses in this process; pickle its Mixture or Fluid.")

    def derivatives(
        self,
        orders: Sequence[Sequence[str]],
        T: ArrayLike,
        P: ArrayLike,
        x: ArrayLike,
        u: ArrayLike,
    ) -> Floats:
        """Return derivatives of g for the phase whose density root is u, along the first axis.

        An order lists variables ("x", "p", "t") and parameters: `()` is g, `("p",)` is PV/RT and
        `("x", "q12")` is ∂²g/∂x∂q12. The density follows each change.
        """
        kernel = _relaxed_kernel(self.potential, tuple(map(tuple, orders)))
        return kernel(_inputs(T, P, x, u), self.values)

    def evaluate(
        self,
        expressions: Callable[..., Any],
        T: ArrayLike,
        P: ArrayLike,
        x: ArrayLike,
        u: ArrayLike,
    ) -> Floats:
        """Return the values of one of the model's functions of its State, along the first axis."""
        return _expression_kernel(self.potential, expressions)(_inputs(T, P, x, u), self.values)


def _inputs(T: ArrayLike, P: ArrayLike, x: ArrayLike, u: ArrayLike) -> list[ArrayLike]:
    odds = np.exp(u)
    log_holes = -np.log1p(odds)
    return [odds / (1 + odds), np.add(u, log_holes), log_holes, x, T, P]
