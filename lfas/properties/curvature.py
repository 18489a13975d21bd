"""How G curves with density and composition: local stability, and the way downhill."""

from math import log, log1p
from typing import NamedTuple

from lfas.kernels.language import Array, Vector, compiled, length, load, store, total, zeros
from lfas.numerics.composition import logistic, spread
from lfas.numerics.linear_algebra import invert, times
from lfas.properties.gibbs import Gibbs

_UNRESOLVED = 1e-4  # of an eigenvalue: right beside a critical point, a gap is too shallow to see
_NEAR_CRITICAL_IN_X, _NEAR_CRITICAL_IN_U = 0.05, 0.5  # an ideal gas has 1 for both curvatures
_NEAR_ROOT = 0.1  # in u
_FLATTEST = 1e-9
_LEAST_SHIFT, _MARGIN = 1e-6, 1.3


class Valley(NamedTuple):
    """The density roots at given T and P, as seen from a phase on or near them."""

    rise: float  # the curvature of g across the valley, taken as positive
    offset: float  # the change of u that leads down into it
    coupling: Vector  # along it, u changes by −coupling · Δx


@compiled
def valley(G: Gibbs) -> Valley:
    rise = max(abs(G.g_u + G.g_uu), 2 * G.g_u, -G.g_u, _FLATTEST)
    offset = -G.g_u / rise
    # Far from the valley, the composition must not anticipate where the density will go.
    return Valley(rise, offset, G.u_coupling * (1 / rise if abs(offset) < _NEAR_ROOT else 0.0))


@compiled
def density_step(change: float) -> float:
    """Turn a change of η, relative to its size, into one of u that is safe in a gas too."""
    return log1p(change) if change > 0 else max(change, -1.0)


@compiled
def _invert_shifted(G: Gibbs, coupling: Vector, shift: float, inverse: Array) -> float:
    """Invert ∂μᵢ/∂ln xⱼ with its eigenvalues shifted, and return the least pivot."""
    n = length(G.x)
    store(inverse, 0, G.mu_n)
    for i in range(n):
        store(inverse, i * n, (load(inverse, i * n, n) - G.u_coupling[i] * coupling) * G.x)
        inverse[i * n + i] += 1 + shift
    return invert(inverse, n)


@compiled
def invert_hessian(G: Gibbs, coupling: Vector, inverse: Array, exact: bool = False) -> bool:
    """Invert ∂μᵢ/∂ln xⱼ, with the density following; in an ideal mixture it is the identity.

    Unless `exact`, negative eigenvalues are first raised until the lowest is about as far above
    zero as it was below, so that Newton's step leads downhill. Return whether none had to be.
    """
    shift = 0.0
    for _ in range(30):
        if _invert_shifted(G, coupling, shift / _MARGIN, inverse) > 0 or exact:
            break
        shift = max(4 * shift, _LEAST_SHIFT)
    if shift > 0:
        _invert_shifted(G, coupling, shift, inverse)
    return shift == 0


@compiled
def _is_convex(G: Gibbs, shift_in_u: float, shift_in_x: float) -> bool:
    across, work = G.g_uu + shift_in_u, zeros(length(G.mu_n))
    return across > 0 and _invert_shifted(G, G.u_coupling / across, shift_in_x, work) > 0


@compiled
def is_locally_stable(G: Gibbs) -> bool:
    """Whether G's Hessian in density and composition has no negative eigenvalue."""
    return _is_convex(G, _UNRESOLVED, _UNRESOLVED)


@compiled
def least_curvature(G: Gibbs) -> float:
    """Of G in composition, with the density following: 1 if ideal, and 0 at the spinodal."""
    return _invert_shifted(G, G.u_coupling / G.g_uu, 0.0, zeros(length(G.mu_n)))


@compiled
def is_near_critical(G: Gibbs) -> bool:
    """Whether G is nearly flat in some direction. In a dense phase, g_uu is small by its scale."""
    holes = logistic(-G.u)
    flat_in_u = G.g_uu < min(_NEAR_CRITICAL_IN_U, 5 * holes * holes)
    return flat_in_u or not _is_convex(G, 0.0, -_NEAR_CRITICAL_IN_X)


@compiled
def flattest_direction(G: Gibbs) -> Vector:
    """The change of ln x, with a spread of 1, along which G curves least; by inverse iteration."""
    n = length(G.x)
    inverse, start = zeros(n * n), zeros(n)
    invert_hessian(G, valley(G).coupling, inverse)
    for i in range(n):
        start[i] = i * i  # any direction will do that has no symmetry
    direction = load(start, 0, n)
    for _ in range(6):
        direction = times(inverse, 0, direction - total(G.x * direction))
        direction = direction / spread(direction)
    return direction


@compiled
def step_share(x: Vector, change: Vector, longest: float) -> float:
    """The share of a change of ln x, of mean 0, in which no x grows by more than `longest`."""
    share = min(1.0, 700 / spread(change))
    for i in range(length(x)):
        reach = x[i] + longest
        # The odds x/(1 − x) grow by exp(change/(1 − x)); a first test spares most logarithms.
        if reach < 1 and change[i] * reach > longest:
            room = log(reach * (1 - x[i]) / (x[i] * (1 - reach)))
            share = min(share, room * (1 - x[i]) / change[i])
    return share
