"""The Sanchez–Lacombe lattice fluid: chains of segments on a lattice with holes.

I. C. Sanchez and R. H. Lacombe, J. Phys. Chem. 80, 2352 (1976), with the mixing rules of
C. G. Panayiotou, "Applications of the LFAS theory to VLE and volumetric properties in
1-alkanol+n-alkane mixtures". `eta` is the reduced density, the share of filled sites.
"""

from symengine import Rational, log, sqrt

from lfas.models.contract import GAS_CONSTANT as R
from lfas.models.contract import Expr, Guess, Model, Parameter, State


def segments(state: State) -> Expr:
    return sum(c.r * c.n for c in state.components)


def segment_fractions(state: State) -> list[Expr]:
    return [c.r * c.n / segments(state) for c in state.components]


def segment_volume(state: State) -> Expr:
    """The close-packed molar volume of a segment, v*."""
    phi, c, third = segment_fractions(state), state.components, Rational(1, 3)
    like = sum(phi[i] ** 2 * c[i].v_star for i in range(len(c)))
    unlike = sum(
        2 * phi[i] * phi[j] * pair.xi12 * ((c[i].v_star ** third + c[j].v_star ** third) / 2) ** 3
        for (i, j), pair in state.pairs.items()
    )
    return like + unlike


def exchange_energy(state: State) -> Expr:
    """What unlike contacts cost per segment at close packing, over RT: ½ Σᵢ Σⱼ φᵢ θᵢⱼ χᵢⱼ.

    Each component sees its neighbours through its own pairs' surface ratios. So every edge of a
    blend is its binary, and the order of the components does not matter.
    """
    phi, c, T = segment_fractions(state), state.components, state.T
    contacts = list(phi)  # Σₖ φₖ σᵢₖ
    for (i, j), pair in state.pairs.items():
        contacts[i] += phi[j] * pair.surface_ratio
        contacts[j] += phi[i] / pair.surface_ratio

    energy = 0
    for (i, j), pair in state.pairs.items():
        sigma = pair.surface_ratio
        Ti, Tj = c[i].T_star, c[j].T_star / sigma
        chi = (Ti + Tj - 2 * pair.zeta12 * sqrt(Ti * Tj)) / T - pair.q12
        energy += phi[i] * phi[j] * chi * (sigma / contacts[i] + 1 / contacts[j]) / 2
    return energy


def mean_T_star(state: State) -> Expr:
    shares = zip(segment_fractions(state), state.components, strict=True)
    return sum(phi * c.T_star for phi, c in shares)


def lattice(state: State) -> Expr:
    """G/RT of the lattice fluid."""
    T, P, eta, N = state.T, state.P, state.eta, state.amount
    rN, v_star = segments(state), segment_volume(state)

    attraction = -rN * eta * (mean_T_star(state) / T - exchange_energy(state))
    work = rN * P * v_star / (R * T * eta)
    holes = rN * (1 / eta - 1) * log(1 - eta)
    # N ln η + Σ nᵢ ln(φᵢ/xᵢ); its Σ nᵢ ln rᵢ cancels against the ideal gases'.
    placement = N * (log(eta) - log(rN / N))
    ideal_gases = sum(c.n * (1 - c.r + log(c.v_star / R) - log(T)) for c in state.components)
    # As printed, fugacity coefficients of a mixture do not tend to 1 as P → 0. This mends them.
    corrected = sum(c.n * log(c.v_star) for c in state.components) - N * log(v_star)

    return (
        attraction
        + work
        + holes
        + placement
        - ideal_gases
        + state.shared.ideal_gas_limit * corrected
    )


def guess(state: State) -> Guess:
    root_r = sqrt(segments(state) / state.amount)
    return Guess(2 * mean_T_star(state) * (root_r / (1 + root_r)) ** 2, 1 / (1 + root_r), 0.9)


MODEL = Model(
    name="sanchez-lacombe",
    summary="lattice fluid without association",
    gibbs=lattice,
    guess=guess,
    pure={
        "T_star": Parameter("segment energy over R", "K", positive=True),
        "v_star": Parameter("close-packed molar volume of a segment", "m3/mol", positive=True),
        "r": Parameter("segments per molecule", positive=True),
    },
    binary={
        "zeta12": Parameter("unlike energy", default=1.0, positive=True),
        "xi12": Parameter("unlike volume", default=1.0, positive=True),
        "q12": Parameter("unlike entropy", default=0.0),
        "surface_ratio": Parameter("contacts per segment, 2 over 1", default=1.0, positive=True),
    },
    shared={
        "ideal_gas_limit": Parameter("1 mends the ideal-gas limit", default=0.0, switch=True),
    },
)
