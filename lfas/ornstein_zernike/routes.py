"""Thermodynamic properties from the structure, by the virial and the compressibility route.

Both routes integrate and differentiate along an isotherm. So each isotherm is solved once, at
Chebyshev nodes in the density, and the calculus is done on the polynomials through them.
"""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import Chebyshev, chebyshev, legendre
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline

from lfas.errors import InputError
from lfas.ornstein_zernike.correlations import (
    DEFAULT_GRID,
    WELL,
    Floats,
    Grid,
    closure,
    indirect_correlations,
    perturbed_share,
    split_potential,
    within_range,
)

_DENSITIES = (1 + chebyshev.chebpts1(32)) / 2
_RHO = Chebyshev.identity(domain=[0, 1])
_LN_T_STEP = 1e-3


class Properties(NamedTuple):
    """Floats or arrays. Energies are residual, against the ideal gas at equal T and V, over NkT."""

    Z_virial: Any
    Z_compressibility: Any
    helmholtz_virial: Any
    helmholtz_compressibility: Any
    energy_virial: Any
    energy_compressibility: Any
    Z_reference: Any  # of the reference fluid, by the virial route
    stiffness_reference: Any  # its (∂P/∂rho)/T, by the compressibility route
    helmholtz_perturbation: Any


class _Isotherm(NamedTuple):
    """Polynomials in rho."""

    helmholtz_virial: Chebyshev
    helmholtz_compressibility: Chebyshev
    Z_reference: Chebyshev
    stiffness_reference: Chebyshev
    helmholtz_perturbation: Chebyshev


def _quadrature(length: float) -> tuple[Floats, Floats]:
    """Gauss points and weights on short panels, one of which ends at the potential's kink."""
    edges = np.append(np.arange(0, length, WELL / 28), length)
    nodes, weights = legendre.leggauss(4)
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (1 + nodes)).ravel(), (half * weights).ravel()


def _integrals(T: float, grid: Grid) -> Floats:
    """(Z_R − 1)/rho, (stiffness − 1)/rho and a_P/rho at the nodes (eqs. 8.37, 8.45 and 8.33)."""
    r, weights = _quadrature(grid.length)
    S = CubicSpline(grid.r, list(indirect_correlations(T, _DENSITIES, grid)), axis=1)(r)
    g, shell = closure(T, r)(S), 4 * np.pi * r**2 * weights
    perturbed, kept = perturbed_share(T), 1 - perturbed_share(T)
    virial = (24 * r**-6 - 48 * r**-12) * np.where(r < WELL, 1.0, kept)  # r du_R/dr

    # Beyond the grid g = 1 and c = −u_R/T.
    repulsion, attraction = 16 * np.pi / 9 * grid.length**-9, 16 * np.pi / 3 * grid.length**-3
    energy_tail, virial_tail = repulsion - attraction, 6 * attraction - 12 * repulsion
    return np.array(
        [
            -(g @ (shell * virial) + kept * virial_tail) / (6 * T),
            -(g - 1 - S) @ shell + kept * energy_tail / T,
            (g @ (shell * split_potential(T, r)[1]) + perturbed * energy_tail) / (2 * T),
        ]
    )


@lru_cache(maxsize=256)
def _isotherm(T: float, grid: Grid) -> _Isotherm:
    virial, stiffness, perturbation = (
        Chebyshev.fit(_DENSITIES, values, len(values) - 1, domain=[0, 1])
        for values in _integrals(T, grid)
    )
    # The compressibility route's counterpart of `virial`: (Z − 1)/rho of the reference fluid.
    compressibility = (_RHO * stiffness).integ(lbnd=0) // _RHO**2
    return _Isotherm(
        virial.integ(lbnd=0) + _RHO * perturbation,
        compressibility.integ(lbnd=0) + _RHO * perturbation,
        1 + _RHO * virial,
        1 + _RHO * stiffness,
        _RHO * perturbation,
    )


def _along_isotherm(T: float, rho: Floats, grid: Grid) -> list[Floats]:
    here, warmer, colder = (_isotherm(T * np.exp(k * _LN_T_STEP), grid) for k in (0, 1, -1))
    routes = range(2)
    return [
        *(1 + rho * here[route].deriv()(rho) for route in routes),
        *(here[route](rho) for route in routes),
        *((colder[route] - warmer[route])(rho) / (2 * _LN_T_STEP) for route in routes),
        *(part(rho) for part in here[2:]),
    ]


def properties(T: ArrayLike, rho: ArrayLike, grid: Grid = DEFAULT_GRID) -> Properties:
    """Return the properties by both routes. Arguments broadcast; each new T costs about a second.

    The two routes differ because the closure is approximate. The thesis prefers the virial route.
    """
    state = within_range("T", T), within_range("rho", rho)
    try:
        temperatures, densities = np.broadcast_arrays(*state)
    except ValueError:
        shapes = " and ".join(str(value.shape) for value in state)
        raise InputError(f"T and rho have the shapes {shapes}, which do not broadcast.") from None
    table = np.full((len(Properties._fields), *densities.shape), np.nan)
    for temperature in np.unique(temperatures[~np.isnan(temperatures)]):
        at = temperatures == temperature
        table[:, at] = _along_isotherm(float(temperature), densities[at], grid)
    return Properties(*(table if densities.ndim else table.tolist()))
