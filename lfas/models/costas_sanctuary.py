"""The Costas–Sanctuary fluid: r-mers and holes on a lattice of finite coordination number.

M. Costas, H. I. Epstein, B. C. Sanctuary, D. Richon and H. Renon, J. Phys. Chem. 85, 1264 (1981);
M. Costas and B. C. Sanctuary, Fluid Phase Equilibria 18, 47 (1984). Guggenheim's count of
configurations, with random contacts. It becomes Sanchez–Lacombe as z → ∞. `eta` is the share of
filled sites. The papers give no mixing rules.
"""

from symengine import atanh, log, sqrt

from lfas.models.contract import Expr, Guess, Model, Parameter, State, gibbs_from_helmholtz


def gibbs(state: State) -> Expr:
    (fluid,), eta = state.components, state.eta
    r, z, t = fluid.r, fluid.z, state.T / fluid.T_star
    phi = 2 / z * (1 - 1 / r)  # the share of a chain's contacts that its own bonds take up
    log_contacts = -2 * atanh(phi * eta / (2 - phi * eta))  # ln(1 − φη), exact in a thin vapour

    holes = 1 + r * (1 / eta - 1) * log(1 - eta)
    bonds = -r * z / 2 * (1 / eta - phi) * log_contacts
    attraction = -r * eta * (1 - phi) ** 2 / (t * (1 - phi * eta))
    # `holes` tends to 1 − r in the ideal gas and `bonds` to r − 1.
    return gibbs_from_helmholtz(state, holes + bonds + attraction, r * fluid.v_star)


def guess(state: State) -> Guess:
    (fluid,) = state.components
    root_r = sqrt(fluid.r)
    open_contacts = 1 - 2 / fluid.z * (1 - 1 / fluid.r)
    T = 2 * fluid.T_star * open_contacts * (root_r / (1 + root_r)) ** 2
    return Guess(T, 1 / (1 + root_r), 0.9)


MODEL = Model(
    name="costas-sanctuary",
    summary="lattice fluid of finite coordination number; pure liquids",
    gibbs=gibbs,
    guess=guess,
    pure={
        "T_star": Parameter("segment energy ε* over R", "K", positive=True),
        "v_star": Parameter("molar volume of a site", "m3/mol", positive=True),
        "r": Parameter("segments per molecule", positive=True),
        "z": Parameter("coordination number", default=12.0, positive=True, least=3),
    },
    mixes=False,
)
