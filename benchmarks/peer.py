"""feos' fastest routes for each task of the benchmark, in plain SI numbers."""

import feos
import numpy as np
from scipy.optimize import least_squares
from si_units import JOULE, KELVIN, METER, MOL, PASCAL

import lfas
from lfas.kernels.kernel import Floats

# M (g/mol), m, σ (Å), ε/k (K), and for an alkanol κ and ε/k (K) of its bond, with two sites.
# Gross and Sadowski, Ind. Eng. Chem. Res. 40, 1244 (2001) and 41, 5510 (2002).
PC_SAFT = {
    "propane": (44.096, 2.002, 3.6184, 208.11),
    "butane": (58.123, 2.3316, 3.7086, 222.88),
    "pentane": (72.146, 2.6896, 3.7729, 231.2),
    "hexane": (86.177, 3.0576, 3.7983, 236.77),
    "heptane": (100.203, 3.4831, 3.8049, 238.4),
    "octane": (114.231, 3.8176, 3.8373, 242.78),
    "nonane": (128.25, 4.2079, 3.8448, 244.51),
    "decane": (142.285, 4.6627, 3.8384, 243.87),
    "undecane": (156.312, 4.9082, 3.8893, 248.82),
    "dodecane": (170.338, 5.306, 3.8959, 249.21),
    "tridecane": (184.365, 5.6877, 3.9143, 249.78),
    "tetradecane": (198.392, 5.9002, 3.9396, 254.21),
    "pentadecane": (212.419, 6.2855, 3.9531, 254.14),
    "hexadecane": (226.446, 6.6485, 3.9552, 254.7),
    "methanol": (32.042, 1.5255, 3.23, 188.9, 0.035176, 2899.5),
    "ethanol": (46.069, 2.3827, 3.1771, 198.24, 0.032384, 2653.4),
    "propanol": (60.096, 2.9997, 3.2522, 233.4, 0.015268, 2276.8),
    "butanol": (74.123, 2.7515, 3.6139, 259.59, 0.006692, 2544.6),
    "pentanol": (88.15, 3.626, 3.4508, 247.28, 0.010319, 2252.1),
    "hexanol": (102.177, 3.5146, 3.6735, 262.32, 0.005747, 2538.9),
    "heptanol": (116.203, 4.3985, 3.545, 253.46, 0.001155, 2878.5),
    "octanol": (130.23, 4.3555, 3.7145, 262.74, 0.002197, 2754.8),
    "nonanol": (144.257, 4.6839, 3.7292, 263.64, 0.001427, 2941.9),
}
J_PER_MOL, MOL_PER_M3 = JOULE / MOL, MOL / METER**3
RESIDUAL = feos.Contributions.Residual
Model = feos.EquationOfState


def pc_saft(names: tuple[str, ...], k_ij: float = 0.0) -> Model:
    records = []
    for name in names:
        mass, m, sigma, epsilon, *bond = PC_SAFT[name]
        sites = [{"na": 1, "nb": 1, "kappa_ab": bond[0], "epsilon_k_ab": bond[1]}] if bond else []
        constants = {"m": m, "sigma": sigma, "epsilon_k": epsilon, "association_sites": sites}
        records.append(feos.PureRecord(feos.Identifier(name=name), mass, **constants))
    if len(names) != 2:
        return Model.pcsaft(feos.Parameters.from_records(records))
    return Model.pcsaft(feos.Parameters.new_binary(records, k_ij=float(k_ij)))


def peng_robinson(mix: "lfas.Mixture") -> Model:
    """The same critical constants as ours."""
    records = [
        feos.PureRecord(
            feos.Identifier(name=f.name),
            1e3 * f.molar_mass,
            tc=f.Tc,
            pc=f.Pc,
            acentric_factor=f.omega,
        )
        for f in mix.fluids
    ]
    return Model.peng_robinson(feos.Parameters.new_binary(records))


def bubble_pressure(model: Model, T: float, x1: float) -> feos.PhaseEquilibrium:
    return feos.PhaseEquilibrium.bubble_point(model, T * KELVIN, x1)


def bubble_pressures_in_a_loop(model: Model, T: Floats, x1: Floats) -> Floats:
    pairs = np.broadcast(T, x1)
    return np.array([bubble_pressure(model, t, x).vapor.pressure() / PASCAL for t, x in pairs])


def bubble_pressures_in_a_batch(model: Model, T: Floats, x1: Floats) -> Floats:
    """This route needs a start, which comes from the pure vapour pressures at the extreme T."""
    T, x1 = np.broadcast_arrays(T, x1)
    ends = np.unique([T.min(), T.max()])
    pure = [
        [P / PASCAL for P in feos.PhaseEquilibrium.vapor_pressure(model, t * KELVIN)] for t in ends
    ]
    first, second = (np.exp(np.interp(-1 / T, -1 / ends, ln_P)) for ln_P in np.log(pure).T)
    start = np.minimum(1, 10 * x1) * first + np.minimum(1, 10 * (1 - x1)) * second
    P, converged = feos.Property.bubble_point_pressure(model, np.column_stack([T, x1, start]))
    return np.where(converged, P, np.nan)


def liquid(model: Model, T: float, P: float, x1: float) -> feos.State:
    return feos.State(
        model, T * KELVIN, pressure=P * PASCAL, composition=x1, density_initialization="liquid"
    )


def liquids(model: Model, T: float, P: float, x1: Floats) -> list[feos.State]:
    """The batch route for densities takes pure fluids only."""
    T, P = T * KELVIN, P * PASCAL
    return [
        feos.State(model, T, pressure=P, composition=x, density_initialization="liquid")
        for x in x1.tolist()
    ]


def liquid_densities(model: Model, T: float, P: float, x1: Floats) -> Floats:
    return np.array([state.density / MOL_PER_M3 for state in liquids(model, T, P, x1)])


def excess_enthalpies(model: Model, T: float, P: float, x1: Floats) -> Floats:
    states = liquids(model, T, P, np.append(x1, [1, 0]))
    *mixed, first, second = (state.molar_enthalpy(RESIDUAL) / J_PER_MOL for state in states)
    return np.array(mixed) - x1 * first - (1 - x1) * second


def flash(
    model: Model, T: float, P: float, z1: float | list[float]
) -> feos.PhaseEquilibrium | None:
    try:
        return feos.PhaseEquilibrium.tp_flash(model, T * KELVIN, P * PASCAL, z1)
    except RuntimeError:  # how feos says that there is one phase
        return None


def flashes(model: Model, T: float, P: Floats, z1: Floats) -> list[feos.PhaseEquilibrium | None]:
    return [flash(model, T, p, z) for p, z in zip(P.tolist(), z1.T.tolist(), strict=True)]


def with_ideal_gas(names: tuple[str, str]) -> Model:
    """PC-SAFT with heat capacities that are linear in T, through ours at 300 and 400 K."""
    records = []
    for name in names:
        cold, hot = lfas.Fluid(name).heat_capacity([300.0, 400.0], 1.0, "vapor")
        slope = (hot - cold) / 100
        terms = {"DIPPR100": [1e3 * (cold - 300 * slope), 1e3 * slope]}  # in J/(kmol K)
        records.append(feos.PureRecord(feos.Identifier(name=name), PC_SAFT[name][0], **terms))
    return pc_saft(names).dippr(feos.Parameters.from_records(records))


def two_phase_states(model: Model, T: float, z1: Floats, share: Floats) -> tuple[Floats, Floats]:
    """P and H of feeds that lie this share of the way from their dew to their bubble point."""
    states = []
    for z, way in zip(z1.tolist(), share.tolist(), strict=True):
        dew = feos.PhaseEquilibrium.dew_point(model, T * KELVIN, z).vapor.pressure() / PASCAL
        P = dew * (bubble_pressure(model, T, z).vapor.pressure() / PASCAL / dew) ** way
        split = flash(model, T, P, z)
        states.append((P, split.molar_enthalpy / J_PER_MOL if split else np.nan))
    return tuple(np.transpose(states))


def ph_flashes(model: Model, P: Floats, H: Floats, z1: Floats, start: float) -> Floats:
    """The temperatures. It takes two-phase states only, and needs a start."""
    found = []
    for p, h, z in zip(P.tolist(), H.tolist(), z1.tolist(), strict=True):
        try:
            split = feos.PhaseEquilibrium.ph_flash(
                model, p * PASCAL, h * J_PER_MOL, z, start * KELVIN
            )
            found.append(split.vapor.temperature / KELVIN)
        except RuntimeError:
            found.append(np.nan)
    return np.array(found)


def pxy(model: Model, T: float) -> feos.PhaseDiagram:
    return feos.PhaseDiagram.binary_vle(model, T * KELVIN, 101)


def fit(names: tuple[str, str], T: float, x1: Floats, P: Floats, HE: Floats) -> float:
    """Fit its one binary parameter to bubble pressures and excess enthalpies at the same x1."""

    def residuals(k_ij: Floats) -> Floats:
        model = pc_saft(names, k_ij[0])
        # The measured pressures are the best start that its batch route can have.
        found = feos.Property.bubble_point_pressure(
            model, np.column_stack([np.full_like(P, T), x1, P])
        )[0]
        return np.append(
            (found / P - 1) / 0.01, (excess_enthalpies(model, T, 101325.0, x1) - HE) / 20
        )

    return least_squares(residuals, [0.0], x_scale=0.01).x[0]
