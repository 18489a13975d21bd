"""The perturbed-hard-chain fluid of Cotterman, Schwarz and Prausnitz (1986), with polar terms.

Carnahan–Starling repulsion, and an attraction that passes from its second-virial form in the gas
to a perturbation series in the liquid. `eta` is the packing fraction. There are no mixing rules.

The text that we had is damaged. The second-order dispersion term is that of Chapman, Gubbins,
Jackson and Radosz, Ind. Eng. Chem. Res. 29, 1709 (1990), and the form of the polar integrals that
of Gubbins and Twu (1978). docs/models.md lists every reconstructed part.
"""

from types import SimpleNamespace

from symengine import Rational, exp, log, sqrt

from lfas.models.contract import Expr, Guess, Model, Parameter, State, gibbs_from_helmholtz

CLOSE_PACKING = 0.7405  # π√2/6, as the paper rounds it
_INTEGRALS = {  # table V-1
    "J_DD": (-0.97670, 1.72639, 1.07670, -1.06078, -0.21856, -0.53846),
    "J_DQ": (-1.22259, 2.20678, 1.30300, -1.18625, -0.19800, -0.94071),
    "J_QQ": (-1.39776, 2.55611, 1.44335, -1.24455, -0.14075, -1.22273),
    "J_QQQ": (-1.71331, 3.17591, 1.65447, -1.31277, 0.07485, -1.69885),
    "K_DDD": (-2.10107, 3.49495, 2.47398, -2.82733, -0.66105, -3.02872),
    "K_QQQ": (-3.23277, 5.76201, 3.64528, -3.51431, -0.82860, -4.17559),
}


def reduced_moments(fluid: SimpleNamespace) -> tuple[Expr, Expr]:
    """The dipole and the quadrupole, over the molecule's energy and size."""
    energy, volume = fluid.c * fluid.T_star, 1e6 * fluid.v_star  # K and cm³/mol
    m = 55.5362 * fluid.mu / sqrt(energy * volume)
    q = 41.7819 * fluid.Q / (sqrt(energy) * volume ** Rational(5, 6))
    return m, q


def dense_dispersion(t: Expr, x: Expr) -> Expr:
    first = -8.5959 + x * (-4.5424 + x * (-2.1268 + x * 10.285))
    second = -1.9075 + x * (9.9724 + x * (-22.216 + x * 15.904))
    return x * (first / t + second / t**2)


def dense_polar(t: Expr, y: Expr, m: Expr, q: Expr) -> Expr:
    """Padé sums, with common factors cancelled so that a zero moment is an ordinary value."""
    J_DD, J_DQ, J_QQ, J_QQQ, K_DDD, K_QQQ = (
        exp((k1 * y**2 + k3 * y + k5) * log(t) + k2 * y**2 + k4 * y + k6)
        for k1, k2, k3, k4, k5, k6 in _INTEGRALS.values()
    )
    DD, QQ = 2.9619 * J_DD, 12.440 * J_QQ
    dipoles = m**4 * DD / (1 + m**2 * 43.596 * y * K_DDD / (t * DD))
    quadrupoles = q**4 * QQ / (1 + q**2 * (2.6113 * J_QQQ + 77.716 * y * K_QQQ) / (t * QQ))
    return -y / t**2 * (dipoles + quadrupoles + 8.8858 * m**2 * q**2 * J_DQ)


def dilute_dispersion(t: Expr, x: Expr, c: Expr) -> Expr:
    W = 6.9261 * (c - 1) ** 2 / (1 + 0.87720 * (c - 1))
    return -x * (12.541 + W / t**6) * (exp(0.67372 / t) - 0.98071)


def dilute_polar(t: Expr, y: Expr, c: Expr, m: Expr, q: Expr) -> Expr:
    dipoles = 7.6445 - 7.4678 * c - (8.9110 - 9.8386 * c) / t
    quadrupoles = -0.090323 + (0.85613 - 0.28108 * c) / t
    return -y * (
        dipoles * (exp(1.6578 * m ** Rational(3, 2) / t) - 1)
        + quadrupoles * (exp(2.8285 * q ** Rational(3, 2) / t) - 1)
    )


def gibbs(state: State) -> Expr:
    (fluid,), eta = state.components, state.eta
    c, t, (m, q) = fluid.c, state.T / fluid.T_star, reduced_moments(fluid)
    hardness = ((1 + 0.29770 * t) / (1 + 0.33163 * t + 0.0010477 * t**2)) ** 3  # core over v*
    x = eta / CLOSE_PACKING  # hard-core volume over volume
    y = x / hardness  # v* over volume

    repulsion = eta * (4 - 3 * eta) / (1 - eta) ** 2
    dilute = dilute_dispersion(t, x, c) + dilute_polar(t, y, c, m, q)
    dense = dense_dispersion(t, x) + dense_polar(t, y, m, q)
    gaslike = exp(-6 * c * (1 + (m + q) ** 2) * x / t**2)  # the paper's 1 − F
    residual = c * (repulsion + gaslike * dilute + (1 - gaslike) * dense)
    return gibbs_from_helmholtz(state, residual, CLOSE_PACKING * hardness * fluid.v_star)


def temperature_range(state: State) -> tuple[Expr, Expr]:
    """That of the formula for the hard core's size."""
    return 0, 15 * state.components[0].T_star


def guess(state: State) -> Guess:
    (fluid,) = state.components
    m, q = reduced_moments(fluid)
    t = 2.7 - 1.37 / sqrt(fluid.c) + 0.15 * (m**2 + q**2)
    return Guess(t * fluid.T_star, 0.15 / fluid.c**0.35, 0.5)


MODEL = Model(
    name="phc",
    summary="perturbed hard chains with dipoles and quadrupoles; pure fluids and polymers",
    gibbs=gibbs,
    guess=guess,
    pure={
        "T_star": Parameter("characteristic temperature", "K", positive=True),
        "v_star": Parameter("soft-core molar volume", "m3/mol", positive=True),
        "c": Parameter("flexibility; 1 for a sphere", positive=True),
        "mu": Parameter("dipole moment", "debye", default=0.0, least=0.0),
        "Q": Parameter("size of the quadrupole moment", "buckingham", default=0.0, least=0.0),
    },
    temperature_range=temperature_range,
    mixes=False,
)
