"""What compiled solvers may use beside + − * /, `if`, `for … in range` and each other.

Values are floats, integers, truth values, tuples (named ones with their methods) and work arrays.
A variable keeps the type of its first value. `abs`, `min`, `max`, `float` and `int` are
known, and so are `exp`, `log`, `log1p`, `sqrt`, `copysign`, `hypot` and `isnan` from `math`.
Where Python would raise an arithmetic error, compiled code gives an infinity or NaN.

Solvers remain ordinary Python, so one that misbehaves can be run in a debugger.
"""

import ctypes

Array = list[float]


def zeros(size: int) -> Array:
    """A work array that lasts until its function returns. `size` must be a constant."""
    return [0.0] * size


def call_kernel(function: float, context: float, outputs: Array, inputs: Array, at: int) -> None:
    """Call the kernel with these addresses on the inputs from index `at` on."""
    results = (ctypes.c_double * len(outputs))()
    arguments = (ctypes.c_double * (len(inputs) - at))(*inputs[at:])
    signature = ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_void_p)
    signature(int(function))(results, arguments, int(context))
    outputs[:] = results
