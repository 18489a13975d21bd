"""Compiled expressions."""

import ctypes
import pickle
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np
import symengine as se
from numpy.typing import ArrayLike, NDArray

from lfas.kernels.cache import cached
from lfas.models.contract import Expr

Floats = NDArray[np.float64]
BLOCK = 2048  # points at a time: the work arrays stay in the processor's cache


def _with_square_roots(expressions: list[Expr]) -> list[Expr]:
    """Write half-integer powers as powers of a root, which is far quicker than a general power."""

    @cache
    def rewrite(part: Expr) -> Expr:
        arguments = [rewrite(argument) for argument in part.args]
        if part.is_Pow and arguments[1].is_Rational and arguments[1].q == 2:
            return se.Abs(se.sqrt(arguments[0])) ** arguments[1].p  # Abs keeps them from merging
        return part.func(*arguments) if arguments else part

    return [rewrite(se.sympify(expression)) for expression in expressions]


class Kernel:
    """A list of expressions as machine code. `key` must tell it from every other such list."""

    def __init__(self, key: str, inputs: Sequence[Expr], derive: Callable[[], list[Expr]]) -> None:
        def build() -> bytes:
            outputs = _with_square_roots(derive())
            return pickle.dumps(se.Lambdify(inputs, outputs, backend="llvm", cse=True, opt_level=1))

        if se.have_llvm:
            self._function = pickle.loads(cached(f"{se.__version__} {inputs} {key}", build))
        else:  # without shared subexpressions, whose storage threads would fight over
            self._function = se.Lambdify(inputs, derive(), backend="lambda")
        self._width = self._function(np.ones(len(inputs))).size

    def addresses(self) -> tuple[int, int]:
        """The C function f(outputs, inputs, context) and its context."""
        function, context = self._function.as_ctypes()
        return ctypes.cast(function, ctypes.c_void_p).value or 0, context.value

    def __call__(self, variables: Sequence[ArrayLike], constants: Floats) -> Floats:
        """Evaluate on broadcast `variables`; the outputs lie along the first axis."""
        columns = np.broadcast_arrays(*variables)
        size, count = columns[0].size, len(columns)
        flat = [column.reshape(-1) for column in columns]
        outputs = np.empty((self._width, size))
        rows = np.empty((min(size, BLOCK), count + len(constants)))
        rows[:, count:] = constants
        for start in range(0, size, BLOCK):
            block = rows[: size - start]
            for index, column in enumerate(flat):
                block[:, index] = column[start : start + BLOCK]
            outputs[:, start : start + BLOCK] = self._function(block).reshape(len(block), -1).T
        return outputs.reshape(self._width, *columns[0].shape)
