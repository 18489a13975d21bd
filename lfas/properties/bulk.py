"""Properties of one phase. Each function returns its values, then a status.

With g = G/nRT, p = ln P and t = ln T: PV/RT = g_p and H/RT = −g_t.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from lfas.kernels.system import System
from lfas.properties.density import LIQUID, STABLE, VAPOR, density_root
from lfas.properties.pseudocritical import pseudocritical
from lfas.status import NO_LIQUID, NO_PURE_LIQUID, NO_VAPOR, OK, UNSOLVED, unless_nan

STANDARD_PRESSURE = 1e5  # Pa
_ABSENT = {LIQUID: NO_LIQUID, VAPOR: NO_VAPOR, STABLE: UNSOLVED}
Orders = Sequence[Sequence[str]]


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
    return (x * masses[0] + (1 - x) * masses[-1]) / volume, status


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


def _partial_molar(f: Any, f_x: Any, x: Any) -> Any:
    return np.stack([f + (1 - x) * f_x, f - x * f_x])


def ln_fugacity_coefficients(system: System, T: Any, P: Any, x: Any, side: int) -> tuple:
    g, g_x, status = derivatives(system, ["", "x"], T, P, x, side)
    return _partial_molar(g - np.log(P), g_x, x), status


def mean_ln_fugacity_coefficient(system: System, T: Any, P: Any, x: Any, side: int) -> tuple:
    g, status = derivatives(system, [""], T, P, x, side)
    return g - np.log(P), status


def chemical_potentials(system: System, T: Any, P: Any, x: Any, side: int) -> tuple:
    g, g_x, status = derivatives(system, ["", "x"], T, P, x, side)
    mu = _partial_molar(g - np.log(STANDARD_PRESSURE), g_x, x)
    with np.errstate(divide="ignore"):
        mu += np.log(np.broadcast_arrays(x, 1 - x, g)[:2])
    return system.gas_constant * T * mu, status


def _pure_liquids(system: System, orders: Orders, T: Any, P: Any) -> tuple[Any, Any]:
    first, second = (derivatives(system, orders, T, P, x, LIQUID)[:-1] for x in (1.0, 0.0))
    return first, second


def _excess(system: System, orders: Orders, T: Any, P: Any, x: Any) -> tuple:
    *mixed, status = derivatives(system, orders, T, P, x, LIQUID)
    excess = [
        # At either end the absent component need not have a liquid.
        f - np.where(x == 0, 0, x * f1) - np.where(x == 1, 0, (1 - x) * f2)
        for f, f1, f2 in zip(mixed, *_pure_liquids(system, orders, T, P), strict=True)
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


def activity_coefficients(system: System, T: Any, P: Any, x: Any) -> tuple:
    g, g_x, status = derivatives(system, ["", "x"], T, P, x, LIQUID)
    (g1,), (g2,) = _pure_liquids(system, [""], T, P)
    gamma = np.exp(_partial_molar(g, g_x, x) - np.broadcast_arrays(g1, g2, g)[:2])
    return gamma, unless_nan(gamma.sum(axis=0), np.where(status == OK, NO_PURE_LIQUID, status))


def dilute_limits(system: System, orders: Sequence[str], T: Any, P: Any) -> Any:
    """For each order, the excess partial molar derivative of g of each infinitely dilute solute."""
    first, second = (
        np.split(np.array(pure), 2)
        for pure in _pure_liquids(system, [*orders, *("x" + order for order in orders)], T, P)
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
