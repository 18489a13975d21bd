"""A mixture's calls for one homogeneous phase."""

from __future__ import annotations

from abc import abstractmethod
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from lfas.equilibria import readout
from lfas.interface.arguments import flattened
from lfas.interface.base import Substance
from lfas.interface.evaluate import evaluate
from lfas.interface.results import InfiniteDilution, Output
from lfas.interface.types import Flags, Stacked, Values
from lfas.interface.wrong_units import question_units
from lfas.kernels.system import System
from lfas.properties import bulk
from lfas.properties.density import LIQUID

if TYPE_CHECKING:
    import xarray as xr

VOLUME, DENSITY, ENERGY = Output("m3/mol"), Output("kg/m3"), Output("J/mol")
NUMBER, PER_KELVIN, PER_PASCAL = Output("1"), Output("1/K"), Output("1/Pa")
_ENTROPY, _TRUTH = Output("J/(mol K)"), Output(dtype=bool)
_EACH_NUMBER, _EACH_ENERGY = Output("1", "component"), Output("J/mol", "component")
_EXCESS_TABLE = {
    "GE": ENERGY,
    "HE": ENERGY,
    "VE": VOLUME,
    "CpE": _ENTROPY,
    "gamma1": NUMBER,
    "gamma2": NUMBER,
    "liquid": Output(dtype=str),
}


class PhaseProperties(Substance):
    """`phase` is "liquid", "vapor", or "stable" for whichever of the two has the lower G.

    A liquid that would split is not split here; `is_stable` and `liquid_splits` tell.
    """

    @abstractmethod
    def _known_molar_masses(self) -> tuple[float, ...]: ...

    def molar_volume(
        self, T: ArrayLike, P: ArrayLike, x1: ArrayLike, phase: str = "stable"
    ) -> Values:
        """In m³/mol."""
        return self._one_phase(bulk.molar_volume, VOLUME, {"T": T, "P": P, "x1": x1}, phase)

    def mass_density(
        self, T: ArrayLike, P: ArrayLike, x1: ArrayLike, phase: str = "stable"
    ) -> Values:
        """In kg/m³."""
        state, masses = {"T": T, "P": P, "x1": x1}, self._known_molar_masses()
        return self._one_phase(bulk.mass_density, DENSITY, state, phase, masses)

    def reduced_density(
        self, T: ArrayLike, P: ArrayLike, x1: ArrayLike, phase: str = "stable"
    ) -> Values:
        """The model's density variable; in a lattice fluid, the share of filled sites."""
        return self._one_phase(bulk.reduced_density, NUMBER, {"T": T, "P": P, "x1": x1}, phase)

    def expansivity(
        self, T: ArrayLike, P: ArrayLike, x1: ArrayLike, phase: str = "stable"
    ) -> Values:
        """∂ ln V/∂T at constant P, in 1/K."""
        return self._one_phase(bulk.expansivity, PER_KELVIN, {"T": T, "P": P, "x1": x1}, phase)

    def compressibility(
        self, T: ArrayLike, P: ArrayLike, x1: ArrayLike, phase: str = "stable"
    ) -> Values:
        """−∂ ln V/∂P at constant T, in 1/Pa."""
        state = {"T": T, "P": P, "x1": x1}
        return self._one_phase(bulk.compressibility, PER_PASCAL, state, phase)

    def second_virial_coefficient(self, T: ArrayLike, x1: ArrayLike) -> Values:
        """In m³/mol."""
        return self._property(bulk.second_virial_coefficient, {"T": T, "x1": x1}, VOLUME)

    def chemical_potentials(
        self, T: ArrayLike, P: ArrayLike, x1: ArrayLike, phase: str = "stable"
    ) -> Stacked:
        """In J/mol, from each pure ideal gas at T and 1 bar; −inf for an absent component."""
        state = {"T": T, "P": P, "x1": x1}
        return self._one_phase(bulk.chemical_potentials, _EACH_ENERGY, state, phase)

    def ln_fugacity_coefficients(
        self, T: ArrayLike, P: ArrayLike, x1: ArrayLike, phase: str = "stable"
    ) -> Stacked:
        """ln(fᵢ/xᵢP) of both components."""
        state = {"T": T, "P": P, "x1": x1}
        return self._one_phase(bulk.ln_fugacity_coefficients, _EACH_NUMBER, state, phase)

    def excess_volume(self, T: ArrayLike, P: ArrayLike, x1: ArrayLike) -> Values:
        """Of the liquid, against the pure liquids at the same T and P, in m³/mol."""
        return self._property(bulk.excess_volume, {"T": T, "P": P, "x1": x1}, VOLUME)

    def excess_enthalpy(self, T: ArrayLike, P: ArrayLike, x1: ArrayLike) -> Values:
        """Of the liquid, in J/mol."""
        return self._property(bulk.excess_enthalpy, {"T": T, "P": P, "x1": x1}, ENERGY)

    def excess_gibbs_energy(self, T: ArrayLike, P: ArrayLike, x1: ArrayLike) -> Values:
        """Of the liquid, in J/mol."""
        return self._property(bulk.excess_gibbs_energy, {"T": T, "P": P, "x1": x1}, ENERGY)

    def excess_entropy(self, T: ArrayLike, P: ArrayLike, x1: ArrayLike) -> Values:
        """Of the liquid, in J/(mol K)."""
        return self._property(bulk.excess_entropy, {"T": T, "P": P, "x1": x1}, _ENTROPY)

    def excess_heat_capacity(self, T: ArrayLike, P: ArrayLike, x1: ArrayLike) -> Values:
        """Of the liquid at constant pressure, in J/(mol K)."""
        return self._property(bulk.excess_heat_capacity, {"T": T, "P": P, "x1": x1}, _ENTROPY)

    def activity_coefficients(self, T: ArrayLike, P: ArrayLike, x1: ArrayLike) -> Stacked:
        """Of both components in the liquid."""
        return self._property(bulk.activity_coefficients, {"T": T, "P": P, "x1": x1}, _EACH_NUMBER)

    def infinite_dilution(self, T: ArrayLike, P: ArrayLike) -> InfiniteDilution:
        """Excess partial molar volume and enthalpy, and activity coefficient, of each solute."""
        return self._result(InfiniteDilution, bulk.infinite_dilution, {"T": T, "P": P})

    def is_stable(self, T: ArrayLike, P: ArrayLike, x1: ArrayLike, phase: str = "stable") -> Flags:
        """Whether the phase exists and will neither split, boil nor condense."""
        state = {"T": T, "P": P, "x1": x1}
        return self._one_phase(readout.stability, _TRUTH, state, phase)

    def liquid_splits(self, T: ArrayLike, P: ArrayLike, x1: ArrayLike) -> Flags:
        """Whether the liquid lies in a miscibility gap, even if it would boil too."""
        return self._property(readout.splitting, {"T": T, "P": P, "x1": x1}, _TRUTH)

    def excess_properties(self, T: ArrayLike, P: ArrayLike, x1: ArrayLike) -> xr.Dataset:
        """x"""
        import xarray as xr

        state = {"T": T, "P": P, "x1": x1}
        question_units(self.system, state)
        state = flattened(state)
        *columns, _ = evaluate(self, _excess_table, state, list(_EXCESS_TABLE.values()))
        kinds = {"T": Output("K"), "P": Output("Pa"), "x1": NUMBER, **_EXCESS_TABLE}
        variables = zip(kinds.items(), [*state.values(), *columns], strict=True)
        return xr.Dataset(
            {name: ("point", values, kind.attrs) for (name, kind), values in variables},
            attrs=self._labels("excess"),
        )


def _excess_table(system: System, *state: Any) -> tuple:
    """The columns of _EXCESS_TABLE, and the status."""
    VE, status = bulk.excess_volume(system, *state)
    splits, stable = readout.splitting(system, *state), readout.stability(system, *state, LIQUID)
    liquid = np.select(
        [np.isnan(VE), splits[0], ~stable[0]], ["absent", "splits", "boils"], "stable"
    )
    GE, HE, CpE, gammas = (
        solve(system, *state)[0]
        for solve in (
            bulk.excess_gibbs_energy,
            bulk.excess_enthalpy,
            bulk.excess_heat_capacity,
            bulk.activity_coefficients,
        )
    )
    return GE, HE, VE, CpE, *gammas, liquid, status
