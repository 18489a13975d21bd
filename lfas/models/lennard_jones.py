"""The Lennard-Jones fluid by a modified Benedict–Webb–Rubin (MBWR) equation.

C. J. Peters, thesis, Technische Hogeschool Delft (1986), chapter 9. The 32 coefficients are fitted
to the results of `lfas.ornstein_zernike`, not to simulations, over 0.72 ≤ kT/ε ≤ 5 and Nσ³/V ≤ 1.
`eta` is the reduced density Nσ³/V over `DENSEST`.
"""

from collections import defaultdict
from decimal import Context, Decimal, localcontext
from functools import cache
from typing import Any

import numpy as np
from symengine import exp, sqrt

from lfas.models.contract import Expr, Guess, Model, Parameter, State, gibbs_from_helmholtz
from lfas.models.one_fluid import BINARY, THESIS_GAS_CONSTANT, pair_average

AVOGADRO = 6.02214076e23  # 1/mol
DENSEST = 1.02  # a little further on, the fitted pressure falls again

# Tables 9.1 and 9.2: the pressure's terms a ρⁿ Tᵗ as n, t, and a by the virial and by the
# compressibility route. Terms of order 1e5 cancel, so every digit counts.
POWER_TERMS = (
    (2, 1, -0.6079724591064191, -0.8523268977229862),
    (2, 0.5, 9.865065901739603, 10.93617085748907),
    (2, 0, -17.65677928282865, -20.05106075372679),
    (2, -1, 6.352010136523086, 9.938341072457533),
    (2, -2, -3.458587125883151, -4.780662363088455),
    (3, 1, 1.971179732307215, 2.173320083037234),
    (3, 0, -4.800569938389428, 0.8139504063625351),
    (3, -1, 8.801610650940503, -1.98145404390531),
    (3, -2, -57964.71044795243, -34708.92203954638),
    (4, 1, 0.2413861031623654, -0.1448169507552052),
    (4, 0, 11.83080549056126, -3.983570133213836),
    (4, -1, -23.23211354072304, -4.603065035392373),
    (5, 0, 8.599641009219969, 18.387232393874),
    (6, -1, -43.48207830850952, -13.9373262017933),
    (6, -2, 7866.548713566618, 4836.046393899813),
    (7, -1, 78.04120951209072, -4.17267403767139),
    (8, -1, -33.71300798323273, 10.12544859203445),
    (8, -2, 21472.69340180587, 12701.94575865516),
    (9, -2, -12932.76900331794, -7677.262536356069),
)
GAUSSIAN_TERMS = (  # each times exp(−3ρ²)
    (3, -2, 57977.00886736678, 34714.06872596435),
    (3, -3, 3.055055583392651, 6.442438076075879),
    (5, -2, 172734.0472126677, 103413.1655408602),
    (5, -4, 1.591975832773062, -4.736915486295207),
    (7, -2, 236517.2925490529, 141310.3157351593),
    (7, -3, -23.63944256862142, 29.38446940245026),
    (9, -2, 208264.894020033, 124612.6568689451),
    (9, -4, -6.17360849627003, 2.543808111266903),
    (11, -2, 98754.33417236833, 58931.19644337628),
    (11, -3, 49.00540778795762, -85.48312832312666),
    (13, -2, 60670.61221516495, 36286.78953622687),
    (13, -3, -91.75581641263214, 8.983913043678164),
    (13, -4, 17.26843146442333, 10.29501821347715),
)


def _integrated_terms(rho: Any, damping: Any) -> list[tuple[Any, ...]]:
    """Each term as its integral of ρⁿ⁻² over the density, its t, and its two coefficients."""
    gaussian = {3: (1 - damping) / 6}
    for n in range(5, 15, 2):  # by parts
        gaussian[n] = ((n - 3) * gaussian[n - 2] - damping * rho ** (n - 3)) / 6
    terms = [(rho ** (n - 1) / (n - 1), *rest) for n, *rest in POWER_TERMS]
    return terms + [(gaussian[n], *rest) for n, *rest in GAUSSIAN_TERMS]


@cache
def _cancelling_sum(route: int) -> list[float]:
    """The sum of the terms with t = −2, over ρ, as a polynomial in 2ρ/DENSEST − 1.

    Added up as printed, they leave rounding noise of 1e-10, which a stability test takes for a
    new phase. So they are added in decimals, once, and interpolated to full precision.
    """

    from numpy.polynomial import Chebyshev, chebyshev

    def exact(density: float) -> float:
        with localcontext(Context(prec=40)):
            rho = Decimal(density)
            terms = _integrated_terms(rho, (-3 * rho**2).exp())
            return float(sum(f * Decimal(repr(a[route])) for f, t, *a in terms if t == -2) / rho)

    series = Chebyshev.interpolate(np.vectorize(exact), 28, domain=[0, DENSEST])
    return chebyshev.cheb2poly(series.coef).tolist()


def residual(T: Expr, rho: Expr, route: Expr) -> Expr:
    """A/NkT in reduced units: the integral of (P − ρT)/ρ²T over the density."""

    def chosen(virial: float, compressibility: float) -> Expr:
        return (1 - route) * virial + route * compressibility

    by_power: dict[float, Expr] = defaultdict(int)
    for integral, t, *coefficients in _integrated_terms(rho, exp(-3 * rho**2)):
        by_power[t] += chosen(*coefficients) * integral
    series = map(chosen, _cancelling_sum(0), _cancelling_sum(1))
    by_power[-2] = rho * sum(a * (2 * rho / DENSEST - 1) ** k for k, a in enumerate(series))
    return sum(T ** (t - 1) * factor for t, factor in by_power.items())


def one_fluid(state: State) -> tuple[Expr, Expr]:
    """The mixture's ε/k and σ³ (eqs. 9.7–9.10)."""
    c = state.components

    def unlike_cube(i: int, j: int, pair: Expr) -> Expr:
        return ((c[i].sigma + c[j].sigma) / 2 * (1 - pair.l12)) ** 3

    def unlike_energy(i: int, j: int, pair: Expr) -> Expr:
        return sqrt(c[i].epsilon_k * c[j].epsilon_k) * (1 - pair.k12) * unlike_cube(i, j, pair)

    cube = pair_average(state, [f.sigma**3 for f in c], unlike_cube)
    return pair_average(state, [f.epsilon_k * f.sigma**3 for f in c], unlike_energy) / cube, cube


def gibbs(state: State) -> Expr:
    epsilon_k, cube = one_fluid(state)
    a = residual(state.T / epsilon_k, DENSEST * state.eta, state.shared.compressibility_route)
    return gibbs_from_helmholtz(state, a, AVOGADRO * cube / DENSEST, THESIS_GAS_CONSTANT)


def temperature_range(state: State) -> tuple[Expr, Expr]:
    epsilon_k = one_fluid(state)[0]
    return 0.72 * epsilon_k, 5 * epsilon_k


def guess(state: State) -> Guess:
    energy = sum(c.n * c.epsilon_k * c.sigma**3 for c in state.components)
    epsilon_k = energy / sum(c.n * c.sigma**3 for c in state.components)
    return Guess(1.4 * epsilon_k, 0.3 / DENSEST, 0.85 / DENSEST)


MODEL = Model(
    name="lennard-jones",
    summary="Lennard-Jones fluid, an MBWR fit to an integral equation",
    gibbs=gibbs,
    guess=guess,
    pure={
        "epsilon_k": Parameter("well depth over Boltzmann's constant", "K", positive=True),
        "sigma": Parameter("collision diameter", "m", positive=True, most=1e-7),
    },
    binary=BINARY,
    temperature_range=temperature_range,
    shared={
        "compressibility_route": Parameter(
            "1 takes the coefficients of that route, 0 the virial route's", default=0.0, switch=True
        ),
    },
    gas_constant=THESIS_GAS_CONSTANT,
)
