"""LFAS: the lattice fluid whose alkanols form hydrogen-bonded chains of any length.

C. G. Panayiotou, "Applications of the LFAS theory to VLE and volumetric properties in
1-alkanol+n-alkane mixtures". The binary parameters count the alkanol as component 1.

    G = G_lattice + G_bonds + G_series + G_dipoles

The terms are in `sanchez_lacombe.py`, `association.py`, `series.py` and `dipoles.py`, and
docs/theory.md gives their reasons. Every parameter that the paper lacks vanishes at its default.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from lfas.errors import InputError
from lfas.models import association, closed_form, sanchez_lacombe
from lfas.models.association import Population
from lfas.models.contract import Expr, Inner, Model, Parameter, State
from lfas.models.dipoles import DIPOLE_COEFFICIENTS, dipoles
from lfas.models.series import COEFFICIENTS, series

_ENERGY, _ENTROPY, _VOLUME = "J/mol", "J/(mol K)", "m3/mol"
_of_cap = partial(Parameter, default=0.0, needs="accepts", in_mixtures_only=True)
_of_first_cap = partial(Parameter, default=0.0, in_mixtures_only=True)
_PURE = {
    **sanchez_lacombe.MODEL.pure,
    "second_order": Parameter("weight of the attraction in (T*/T)²", default=0.0),
    "dense_entropy": Parameter("weight of η³ per segment", default=0.0),
    "dense_energy": Parameter("weight of η³ T*/T per segment", default=0.0),
    "polarity": Parameter("strength of its polar group", default=0.0),
    "associates": Parameter("1 for an alkanol", default=0.0, switch=True),
    "E_own": Parameter("added to E_H for this alkanol", _ENERGY, 0.0, needs="associates"),
    "S_own": Parameter("added to S_H for this alkanol", _ENTROPY, 0.0, needs="associates"),
    "V_own": Parameter("added to V_H for this alkanol", _VOLUME, 0.0, needs="associates"),
    "accepts": Parameter("1 for a fluid that only accepts a bond", default=0.0, switch=True),
    "E_AB": _of_cap("energy of an alkanol's bond to this fluid", _ENERGY),
    "S_AB": _of_cap("entropy of an alkanol's bond to this fluid", _ENTROPY),
    "V_AB": _of_cap("volume of an alkanol's bond to this fluid", _VOLUME),
}
_SHARED = {
    "E_H": Parameter("energy of a hydrogen bond", _ENERGY, -25100.0),
    "S_H": Parameter("entropy of a hydrogen bond", _ENTROPY, -26.5),
    "V_H": Parameter("volume of a hydrogen bond", _VOLUME, -5.6e-6),
    "E_first": Parameter("added to E_H for a chain's first bond", _ENERGY, 0.0, least=0.0),
    "S_first": Parameter("added to S_H for a chain's first bond", _ENTROPY, 0.0),
    "E_first_cap": _of_first_cap("added to E_AB where a monomer is capped", _ENERGY),
    "S_first_cap": _of_first_cap("added to S_AB where a monomer is capped", _ENTROPY),
    "S_short": Parameter("added to S_H, over the alkanol's r", _ENTROPY, 0.0),
    "V_short": Parameter("added to V_H, over the alkanol's r", _VOLUME, 0.0),
    "ring_closure": Parameter("chance that a chain of four meets its end", default=0.0, least=0.0),
    "E_ring": Parameter("added to E_H for the bond that closes a ring", _ENERGY, 0.0),
    "nonrandomness": Parameter("weight of the squared exchange energy", default=0.0),
    "exact_bonds": Parameter("1 solves the law of mass action exactly", default=0.0, switch=True),
    **sanchez_lacombe.MODEL.shared,
    **COEFFICIENTS,
    **DIPOLE_COEFFICIENTS,
}


def _model(
    bonds: Callable[[State], Expr],
    population: Callable[[State], Population],
    inner: Callable[[State], Inner] | None = None,
) -> Model:
    def gibbs(state: State) -> Expr:
        return sanchez_lacombe.lattice(state) + bonds(state) + series(state) + dipoles(state)

    def count(read: Callable[[Population], Expr]) -> Callable[[State], Expr]:
        return lambda state: read(population(state))

    return Model(
        name="lfas",
        summary="lattice fluid with hydrogen-bonded chains",
        gibbs=gibbs,
        inner=inner,
        guess=sanchez_lacombe.guess,
        pure=_PURE,
        binary=sanchez_lacombe.MODEL.binary,
        shared=_SHARED,
        observables={
            "bonds_per_molecule": count(lambda p: 1 - p.open_chains),
            "monomer_fraction": count(lambda p: p.monomers),
            "mean_chain_length": count(lambda p: 1 / p.aggregates),
            "ring_fraction": count(lambda p: 4 * p.rings),
            "capped_chains": count(lambda p: p.ends * p.caps),
            "capped_monomers": count(lambda p: p.capped_monomers),
        },
    )


def _exact(capping: bool) -> Model:
    return _model(
        partial(association.bonds, capping=capping),
        partial(association.population, capping=capping),
        partial(association.mass_action, capping=capping),
    )


MODEL = _exact(capping=True)
_WITHOUT_CAPS = _exact(capping=False)  # the same numbers where no fluid is active, but sooner
_CLOSED_FORM = _model(closed_form.bonds, closed_form.population)


def form_for(fluids: Sequence[Mapping[str, float]]) -> Model:
    """Return the form of the bonds for these fluids, each given with the shared parameters."""
    if any(fluid["associates"] and fluid["accepts"] for fluid in fluids):
        raise InputError(
            "An alkanol accepts bonds already. accepts=True is for a fluid that gives none, such "
            "as an ether, so set only one of accepts and associates."
        )
    shared, alkanols = fluids[0], sum(fluid["associates"] for fluid in fluids)
    capping = alkanols > 0 and any(fluid["accepts"] for fluid in fluids)
    if not shared["exact_bonds"]:
        if alkanols <= 1 and not capping:
            return _CLOSED_FORM
        if shared["E_first"] or shared["S_first"] or shared["ring_closure"]:
            raise InputError(
                "These parameters have a weaker first bond or rings in a closed form, which holds "
                "for one alkanol among inert fluids. For two alkanols or an active fluid, take "
                "parameters='refit2' or 'published', or set exact_bonds=True."
            )
    return MODEL if capping else _WITHOUT_CAPS
