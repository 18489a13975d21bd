"""Properties of one phase. Each function returns its values, then a status.

With g = G/nRT, p = ln P and t = ln T: PV/RT = g_p and H/RT = −g_t.
"""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np

from lfas.kernels.system import Orders, System
from lfas.properties.density import LIQUID, STABLE, VAPOR, density_root
from lfas.properties.pseudocritical import pseudocritical
from lfas.status import NO_LIQUID, NO_PURE_LIQUID, NO_VAPOR, OK, UNSOLVED, unless_nan

STANDARD_PRESSURE = 1e5  # Pa
_ABSENT = {LIQUID: NO_LIQUID, VAPOR: NO_VAPOR, STABLE: UNSOLVED}


def derivatives(system: System, orders: Orders, T: Any, P: Any, x: Any, side: int) -> tuple:
    """Derivatives of g in a phase, as `System.derivatives` names them."""
    u, _ = density_root(system, T, P, x, side)
    return *system.derivatives(orders, T, P, x, u), unless_nan(u, _ABSENT[side])


def molar_volume(system: System, T: Any, P: Any, x: Any, side: int) -> tuple:
    volume = density_root(system, T, P, x, side)[1]
    return volume, unless_nan(volume, _ABSENT[side])


def mass_density(
    system: System, T: Any, P: Any, x: Any, side: int, masses: Sequence[float]
) -> tuple:
    volume, status = molar_volume(system, T, P, x, side)
    mass = sum(share * mass for share, mass in zip(system.fractions(x), cycle(masses)))
    return mass / volume, status


def reduced_density(system: System, T: Any, P: Any, x: Any, side: int) -> tuple:
    u, _ = density_root(system, T, P, x, side)
    return 1 / (1 + np.exp(-u)), unless_nan(u, _ABSENT[side])


def expansivity(system: System, T: Any, P: Any, x: Any, side: int) -> tuple:
    g_p, g_pt, status = derivatives(system, ["p", "pt"], T, P, x, side)
    return (1 + g_pt / g_p) / T, status


def compressibility(system: System, T: Any, P: Any, x: Any, side: int) -> tuple:
    g_p, g_pp, status = derivatives(system, ["p", "pp"], T, P, x, side)
    return (1 - g_pp / g_p) / P, status


def second_virial_coefficient(system: System, T: Any, x: Any) -> tuple:
    """The limit of V − RT/P, extrapolated from a gas whose PV/RT is within 1e-4 of 1."""

    def departure(P: Any) -> Any:
        return density_root(system, T, P, x, VAPOR)[1] - system.gas_constant * T / P

    P = 1e-5 * T * np.exp(-pseudocritical(system, x).ideal_gas_offset)
    for _ in range(30):
        too_dense = ~(np.abs(departure(P) * P) < 1e-4 * system.gas_constant * T) & ~np.isnan(P)
        if not too_dense.any():
            break
        P = np.where(too_dense, P / 8, P)
    B = np.where(too_dense, np.nan, 2 * departure(P / 2) - departure(P))
    return B, unless_nan(B, UNSOLVED)


def partial_molar(system: System, order: str, T: Any, P: Any, x: Any, side: int) -> tuple:
    """Each component's share of a derivative of G, along the first axis; "" gives its μ."""
    by_fractions = [(f"x{number}", *order) for number in range(1, system.count)]
    f, *slopes, status = derivatives(system, [order, *by_fractions], T, P, x, side)
    last = f - sum(share * slope for share, slope in zip(system.fractions(x), slopes, strict=False))
    return np.stack([*(last + slope for slope in slopes), last]), status


def ln_fugacity_coefficients(system: System, T: Any, P: Any, x: Any, side: int) -> tuple:
    mu, status = partial_molar(system, "", T, P, x, side)
    return mu - np.log(P), status


def mean_ln_fugacity_coefficient(system: System, T: Any, P: Any, x: Any, side: int) -> tuple:
    g, status = derivatives(system, [""], T, P, x, side)
    return g - np.log(P), status


def chemical_potentials(system: System, T: Any, P: Any, x: Any, side: int) -> tuple:
    mu, status = partial_molar(system, "", T, P, x, side)
    with np.errstate(divide="ignore"):
        mu += np.log(np.broadcast_arrays(*system.fractions(x), mu[0])[:-1])
    return system.gas_constant * T * (mu - np.log(STANDARD_PRESSURE)), status


def corners(system: System) -> Any:
    """The composition of each pure component."""
    return (1.0, 0.0) if system.count == 2 else np.eye(system.count)


def pure_liquids(system: System, orders: Orders, T: Any, P: Any) -> list[Any]:
    """For each component, these derivatives of g in its pure liquid."""
    return [derivatives(system, orders, T, P, x, LIQUID)[:-1] for x in corners(system)]


def _excess(system: System, orders: Orders, T: Any, P: Any, x: Any) -> tuple:
    *excess, status = derivatives(system, orders, T, P, x, LIQUID)
    for share, pure in zip(system.fractions(x), pure_liquids(system, orders, T, P), strict=True):
        # An absent component need not have a liquid.
        excess = [
            f - np.where(share == 0, 0, share * own) for f, own in zip(excess, pure, strict=True)
        ]
    return *excess, unless_nan(excess[0], np.where(status == OK, NO_PURE_LIQUID, status))


def excess_volume(system: System, T: Any, P: Any, x: Any) -> tuple:
    g_p, status = _excess(system, ["p"], T, P, x)
    return system.gas_constant * T / P * g_p, status


def excess_enthalpy(system: System, T: Any, P: Any, x: Any) -> tuple:
    g_t, status = _excess(system, ["t"], T, P, x)
    return 0.0 - system.gas_constant * T * g_t, status


def excess_gibbs_energy(system: System, T: Any, P: Any, x: Any) -> tuple:
    g, status = _excess(system, [""], T, P, x)
    return system.gas_constant * T * g, status


def excess_entropy(system: System, T: Any, P: Any, x: Any) -> tuple:
    g, g_t, status = _excess(system, ["", "t"], T, P, x)
    return 0.0 - system.gas_constant * (g + g_t), status


def excess_heat_capacity(system: System, T: Any, P: Any, x: Any) -> tuple:
    g_t, g_tt, status = _excess(system, ["t", "tt"], T, P, x)
    return 0.0 - system.gas_constant * (g_t + g_tt), status


def partial_molar_volumes(system: System, T: Any, P: Any, x: Any, side: int) -> tuple:
    g_p, status = partial_molar(system, "p", T, P, x, side)
    return system.gas_constant * T / P * g_p, status


def _partial_excess(system: System, order: str, T: Any, P: Any, x: Any) -> tuple:
    """Each component's share of a derivative of G in the liquid, less that in its pure liquid."""
    shares, status = partial_molar(system, order, T, P, x, LIQUID)
    pure = (f for (f,) in pure_liquids(system, [order], T, P))
    excess = shares - np.broadcast_arrays(*pure, shares[0])[:-1]
    return excess, unless_nan(excess.sum(axis=0), np.where(status == OK, NO_PURE_LIQUID, status))


def partial_excess_volumes(system: System, T: Any, P: Any, x: Any) -> tuple:
    g_p, status = _partial_excess(system, "p", T, P, x)
    return system.gas_constant * T / P * g_p, status


def partial_excess_enthalpies(system: System, T: Any, P: Any, x: Any) -> tuple:
    g_t, status = _partial_excess(system, "t", T, P, x)
    return 0.0 - system.gas_constant * T * g_t, status


def activity_coefficients(system: System, T: Any, P: Any, x: Any) -> tuple:
    ln_gamma, status = _partial_excess(system, "", T, P, x)
    return np.exp(ln_gamma), status


def dilute_limits(system: System, orders: Sequence[str], T: Any, P: Any) -> Any:
    """For each order, the excess partial molar derivative of g of each infinitely dilute solute."""
    first, second = (
        np.split(np.array(pure), 2)
        for pure in pure_liquids(system, [*orders, *("x" + order for order in orders)], T, P)
    )
    return np.stack([second[0] + second[1] - first[0], first[0] - first[1] - second[0]], axis=1)


def infinite_dilution(system: System, T: Any, P: Any) -> tuple:
    """Excess partial molar volumes and enthalpies, and activity coefficients."""
    g_p, g_t, g = dilute_limits(system, ["p", "t", ""], T, P)
    RT = system.gas_constant * T
    return RT / P * g_p, -RT * g_t, np.exp(g), unless_nan(g[0], NO_PURE_LIQUID)


def observables(system: System, T: Any, P: Any, x: Any, side: int, names: Sequence[str]) -> tuple:
    """Quantities that the model itself defines."""
    u, _ = density_root(system, T, P, x, side)
    functions = system.potential.model.observables
    values = [system.evaluate(functions[name], T, P, x, u)[0] for name in names]
    return *values, unless_nan(u, _ABSENT[side])
