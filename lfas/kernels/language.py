"""The subset of Python that compiled functions keep to. `@compiled` or `@pointwise` marks each.

Statements are assignments, `if`, `for … in range`, `break`, `continue` and `return`. Values are
floats, integers, truth values, tuples (named ones with their methods), vectors and work arrays. A
variable keeps the type of its first value. `abs`, `min`, `max`, `float` and `int` are known, and so
are `exp`, `log`, `log1p`, `sqrt`, `copysign`, `hypot` and `isnan` from `math`. Where Python would
raise an arithmetic error, compiled code gives an infinity or NaN.

A vector has a fixed length and is never changed in place. + − * /, `abs`, and NumPy's `exp`, `log`,
`minimum` and `maximum` act on each entry; like `min` and `max`, the last two hand on a NaN only
if it comes first. A vector of one entry is a plain float.

Sizes are known when compiling: `system.count`, `length(vector)`, and sums and products of those and
whole numbers. A function is compiled afresh for each size, and of an `if` on sizes alone only the
branch that holds.

An index is never negative. One that is out of range is refused if that can be seen when compiling.
Other indices are checked only if LFAS_CHECK_BOUNDS is set, and then raise IndexError.

Solvers remain ordinary Python, with NumPy's arrays for vectors, so they can be run in a debugger:
see `pointwise.Interpreted`.
"""

import ctypes
from collections.abc import Callable
from functools import cache
from typing import Annotated, Any, TypeVar

import numpy as np

Array = list[float]
# As annotations, these three tell `pointwise` how many numbers an argument has.
Vector = Annotated[Any, "an entry for each component"]
Ratios = Annotated[Any, "an entry for each component but the last"]
Fractions = Annotated[Any, "a Vector of mole fractions; from Python, x1 alone for two components"]

Function = TypeVar("Function", bound=Callable[..., Any])


class Size(int):
    """A whole number that is known when compiling."""


@cache
def source(filename: str) -> str:
    with open(filename, encoding="utf-8") as file:
        return file.read()


def compiled(function: Function) -> Function:
    """Mark a function that compiled code may call."""
    source(function.__code__.co_filename)  # read now, in case an upgrade replaces the file
    vars(function)["is_compiled"] = True
    return function


def zeros(size: int) -> Array:
    """A work array of a fixed size. It is made outside loops, and is never returned."""
    return [0.0] * size


def length(vector: Any) -> int:
    return int(np.size(vector))


def total(vector: Any) -> float:
    return float(np.sum(vector))


def largest(vector: Any) -> float:
    """The largest entry, or NaN if any is."""
    return float(np.max(vector))


def load(array: Array, at: int, size: int) -> Any:
    """The vector of this size that starts at an index."""
    return array[at] if size == 1 else np.array(array[at : at + size])


def store(array: Array, at: int, vector: Any) -> None:
    array[at : at + length(vector)] = np.ravel(vector).tolist()


def call_kernel(
    address: float, variables: Array, memory: Any, at: int, outputs: Array, wanted: int
) -> None:
    """Call the kernel whose own memory starts at this index of a system's."""
    results = (ctypes.c_double * len(outputs))(*outputs)
    arguments = (ctypes.c_double * len(variables))(*variables)
    signature = ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * 3, ctypes.c_int64)
    signature(int(address))(arguments, memory[at:].ctypes.data, results, wanted)
    outputs[:] = results
