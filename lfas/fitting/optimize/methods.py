"""lmfit's methods, and one run of its Minimizer."""

import warnings
from collections.abc import Callable
from contextlib import nullcontext, suppress
from typing import Any, NamedTuple

import numpy as np

from lfas.errors import InputError, unknown
from lfas.kernels.kernel import Floats

DEFAULT_METHOD = "least_squares"
_WALL = 1e50  # the residual of impossible parameters, for the methods that cannot take infinity
_GRID_POINTS = 400  # of the method "brute", if that gives each variable three or more
_UNLIMITED = 10**8  # lmfit's own count: the caller ends a run


class Method(NamedTuple):
    """What a method takes."""

    derivatives: int = 0  # 1 for the gradient of the objective, and 2 for its Hessian too
    is_global: bool = False  # it searches between bounds
    keywords: tuple[tuple[str, Any], ...] = ()

    @property
    def budget(self) -> int:
        """Its evaluations, as a multiple of `max_evaluations`."""
        return 5 if self.is_global else 1


_SEEDED = Method(is_global=True, keywords=(("seed", 0),))
METHODS = {
    **dict.fromkeys((DEFAULT_METHOD, "leastsq", "nelder", "powell", "cobyla"), Method()),
    **dict.fromkeys(("cg", "bfgs", "lbfgsb", "tnc", "slsqp"), Method(1)),
    **dict.fromkeys(("newton", "dogleg", "trust-ncg", "trust-exact", "trust-krylov"), Method(2)),
    "trust-constr": Method(),
    **dict.fromkeys(("differential_evolution", "basinhopping", "dual_annealing"), _SEEDED),
    **dict.fromkeys(("brute", "ampgo", "shgo"), Method(is_global=True)),
}
_SCIPY_NAMES = {"nelder-mead": "nelder", "l-bfgs-b": "lbfgsb", "newton-cg": "newton"}


class Stop(Exception):
    """Raised by a Landscape to end the run."""


class Landscape(NamedTuple):
    """A least-squares problem in variables that start at 1."""

    # The residuals and their Jacobian, or None where the parameters are impossible.
    at: Callable[[Floats], tuple[Floats, Floats] | None]
    lower: Floats
    upper: Floats


def method_named(name: Any) -> str:
    """Return lmfit's name of a method, given that or SciPy's."""
    method = _SCIPY_NAMES.get(str(name).casefold(), str(name).casefold())
    if method == "emcee":
        raise InputError(
            "emcee samples a posterior and finds no minimum. For the spread of the parameters, "
            "use the result's bootstrap or profile."
        )
    if method not in METHODS:
        raise unknown("method", name, METHODS)
    return method


def explore(landscape: Landscape, method: str, tolerance: float) -> None:
    """Run lmfit's Minimizer. The landscape keeps the best point that it was asked for."""
    import lmfit  # it takes half a second to load, which a comparison need not wait for

    size, takes = len(landscape.lower), METHODS[method]
    wall = np.full(size + 1, np.inf if method == DEFAULT_METHOD else _WALL), np.eye(size + 1, size)
    known: dict[bytes, tuple[Floats, Floats]] = {}

    def at(z: Any) -> tuple[Floats, Floats]:
        z = np.array(list(z.valuesdict().values()) if isinstance(z, lmfit.Parameters) else z)
        if z.tobytes() not in known:
            known.clear()
            known[z.tobytes()] = (np.isfinite(z).all() and landscape.at(z)) or wall
        return known[z.tobytes()]

    keywords: dict[str, Any] = dict(takes.keywords)
    if method == DEFAULT_METHOD:
        keywords = {
            "jac": lambda z: at(z)[1],
            "ftol": max(tolerance, 1e-14),
            "xtol": 1e-9,
            "gtol": None,
        }
    elif method == "leastsq":
        keywords = {"Dfun": lambda z: at(z)[1]}
    elif method == "brute":
        keywords = {"Ns": max(round(_GRID_POINTS ** (1 / size)), 3), "keep": 1}
    if takes.derivatives:
        keywords["jac"] = lambda z: 2 * at(z)[0] @ at(z)[1]
    if takes.derivatives == 2:
        keywords["hess"] = lambda z: 2 * at(z)[1].T @ at(z)[1]

    # lmfit maps bounds onto a sine for the other methods, which is flat at a start on a bound.
    # They do without: the landscape is level beyond its bounds.
    bounded = method == DEFAULT_METHOD or takes.is_global
    parameters = lmfit.Parameters()
    for index, bounds in enumerate(zip(landscape.lower, landscape.upper, strict=True)):
        parameters.add(f"z{index}", 1.0, True, *(bounds if bounded else ()))
    minimizer = lmfit.Minimizer(
        lambda z: at(z)[0], parameters, nan_policy="propagate", calc_covar=False
    )
    # The other methods warn of their own convergence, which is judged afresh.
    quiet = nullcontext() if method == DEFAULT_METHOD else warnings.catch_warnings(action="ignore")
    with suppress(Stop), np.errstate(all="ignore"), quiet:
        minimizer.minimize(method, max_nfev=_UNLIMITED, **keywords)
