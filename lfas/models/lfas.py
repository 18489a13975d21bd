"""LFAS: the lattice fluid whose alkanol forms hydrogen-bonded chains of any length.

C. G. Panayiotou, "Applications of the LFAS theory to VLE and volumetric properties in
1-alkanol+n-alkane mixtures". Every bond has the same equilibrium constant (Flory's continuous
association). The binary parameters count the alkanol as component 1.
"""

from symengine import exp, log, sqrt

from lfas.models import sanchez_lacombe
from lfas.models.contract import GAS_CONSTANT as R
from lfas.models.contract import Expr, Model, Parameter, State
from lfas.models.sanchez_lacombe import lattice, segments


def alkanol_amount(state: State) -> Expr:
    return sum(c.associates * c.n for c in state.components)


def chains_per_molecule(state: State) -> Expr:
    """The paper's f, in a form that has no 0/0 where the alkanol is infinitely dilute."""
    bond, T = state.shared, state.T
    strength = exp(-(bond.E_H + state.P * bond.V_H - T * bond.S_H) / (R * T))
    K_phi = strength * state.eta * alkanol_amount(state) / segments(state)
    return 2 / (1 + sqrt(1 + 4 * K_phi))


def gibbs(state: State) -> Expr:
    f = chains_per_molecule(state)
    return lattice(state) + alkanol_amount(state) * (2 * log(f) + 1 - f)


MODEL = Model(
    name="lfas",
    summary="lattice fluid with hydrogen-bonded chains",
    gibbs=gibbs,
    guess=sanchez_lacombe.guess,
    pure={
        **sanchez_lacombe.MODEL.pure,
        "associates": Parameter("1 for an alkanol", default=0.0, switch=True),
    },
    binary=sanchez_lacombe.MODEL.binary,
    shared={
        "E_H": Parameter("energy of a hydrogen bond", "J/mol", -25100.0),
        "S_H": Parameter("entropy of a hydrogen bond", "J/(mol K)", -26.5),
        "V_H": Parameter("volume of a hydrogen bond", "m3/mol", -5.6e-6),
        **sanchez_lacombe.MODEL.shared,
    },
    observables={
        "bonds_per_molecule": lambda state: 1 - chains_per_molecule(state),
        "monomer_fraction": lambda state: chains_per_molecule(state) ** 2,
        "mean_chain_length": lambda state: 1 / chains_per_molecule(state),
    },
)
