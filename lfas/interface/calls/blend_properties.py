"""A blend's calls for one homogeneous phase."""

from __future__ import annotations

from abc import abstractmethod
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from lfas.interface.blend_base import BlendCalls
from lfas.interface.calls.phase_properties import (
    DENSITY,
    EACH_ENERGY,
    EACH_NUMBER,
    ENERGY,
    ENTROPY,
    NUMBER,
    PER_KELVIN,
    PER_PASCAL,
    TRUTH,
    VOLUME,
)
from lfas.interface.readout import states
from lfas.interface.readout.excess import excess_table
from lfas.interface.results import Association
from lfas.interface.types import Composition, Flags, Stacked, Values
from lfas.properties import bulk

if TYPE_CHECKING:
    import xarray as xr


class BlendProperties(BlendCalls):
    """The phase is homogeneous, even where it would split; `is_stable` tells whether it lasts."""

    @abstractmethod
    def _known_molar_masses(self) -> tuple[float, ...]: ...

    @property
    @abstractmethod
    def _associates(self) -> bool: ...

    def molar_volume(
        self, T: ArrayLike, P: ArrayLike, x: Composition, phase: str = "stable"
    ) -> Values:
        """Return the molar volume of one phase.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x : array_like or mapping
            Mole fractions, along the first axis or by name.
        phase : {"stable", "liquid", "vapor"}
            "stable" is whichever of the other two has the lower Gibbs energy.

        Returns
        -------
        float or array
            In m³/mol; NaN where the phase does not exist.

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="published")
        >>> print(f"{blend.molar_volume(298.15, 101325, [0.3, 0.3, 0.4]):.4e}")
        1.1524e-04
        """
        return self._one_phase(bulk.molar_volume, VOLUME, {"T": T, "P": P, "x": x}, phase)

    def mass_density(
        self, T: ArrayLike, P: ArrayLike, x: Composition, phase: str = "stable"
    ) -> Values:
        """Return the mass density of one phase.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x : array_like or mapping
            Mole fractions, along the first axis or by name.
        phase : {"stable", "liquid", "vapor"}
            "stable" is whichever of the other two has the lower Gibbs energy.

        Returns
        -------
        float or array
            In kg/m³; NaN where the phase does not exist.

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="published")
        >>> print(f"{blend.mass_density(298.15, 101325, [0.3, 0.3, 0.4]):.1f}")
        692.0
        """
        state, masses = {"T": T, "P": P, "x": x}, self._known_molar_masses()
        return self._one_phase(bulk.mass_density, DENSITY, state, phase, masses)

    def reduced_density(
        self, T: ArrayLike, P: ArrayLike, x: Composition, phase: str = "stable"
    ) -> Values:
        """Return the model's density variable; in a lattice fluid, the share of filled sites.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x : array_like or mapping
            Mole fractions, along the first axis or by name.
        phase : {"stable", "liquid", "vapor"}
            "stable" is whichever of the other two has the lower Gibbs energy.

        Returns
        -------
        float or array
            From 0 in the ideal gas to 1 at the densest packing.

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="published")
        >>> print(f"{blend.reduced_density(298.15, 101325, [0.3, 0.3, 0.4]):.3f}")
        0.857
        """
        return self._one_phase(bulk.reduced_density, NUMBER, {"T": T, "P": P, "x": x}, phase)

    def expansivity(
        self, T: ArrayLike, P: ArrayLike, x: Composition, phase: str = "stable"
    ) -> Values:
        """Return the isobaric thermal expansivity, ∂ ln V/∂T.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x : array_like or mapping
            Mole fractions, along the first axis or by name.
        phase : {"stable", "liquid", "vapor"}
            "stable" is whichever of the other two has the lower Gibbs energy.

        Returns
        -------
        float or array
            In 1/K.

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="published")
        >>> print(f"{blend.expansivity(298.15, 101325, [0.3, 0.3, 0.4]):.2e}")
        1.46e-03
        """
        return self._one_phase(bulk.expansivity, PER_KELVIN, {"T": T, "P": P, "x": x}, phase)

    def compressibility(
        self, T: ArrayLike, P: ArrayLike, x: Composition, phase: str = "stable"
    ) -> Values:
        """Return the isothermal compressibility, −∂ ln V/∂P.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x : array_like or mapping
            Mole fractions, along the first axis or by name.
        phase : {"stable", "liquid", "vapor"}
            "stable" is whichever of the other two has the lower Gibbs energy.

        Returns
        -------
        float or array
            In 1/Pa.

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="published")
        >>> print(f"{blend.compressibility(298.15, 101325, [0.3, 0.3, 0.4]):.2e}")
        1.83e-09
        """
        state = {"T": T, "P": P, "x": x}
        return self._one_phase(bulk.compressibility, PER_PASCAL, state, phase)

    def second_virial_coefficient(self, T: ArrayLike, x: Composition) -> Values:
        """Return the second virial coefficient.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        x : array_like or mapping
            Mole fractions, along the first axis or by name.

        Returns
        -------
        float or array
            In m³/mol.

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="published")
        >>> print(f"{blend.second_virial_coefficient(400, [0.3, 0.3, 0.4]):.2e}")
        -6.21e-04
        """
        return self._property(bulk.second_virial_coefficient, {"T": T, "x": x}, VOLUME)

    def chemical_potentials(
        self, T: ArrayLike, P: ArrayLike, x: Composition, phase: str = "stable"
    ) -> Stacked:
        """Return the chemical potentials, from each pure ideal gas at T and 1 bar.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x : array_like or mapping
            Mole fractions, along the first axis or by name.
        phase : {"stable", "liquid", "vapor"}
            "stable" is whichever of the other two has the lower Gibbs energy.

        Returns
        -------
        array
            In J/mol; −inf for an absent component. The components lie along the first axis.

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="published")
        >>> blend.chemical_potentials(298.15, 101325, [0.3, 0.3, 0.4]).round()
        array([-6924., -6081., -8417.])
        """
        state = {"T": T, "P": P, "x": x}
        return self._one_phase(bulk.chemical_potentials, EACH_ENERGY, state, phase)

    def ln_fugacity_coefficients(
        self, T: ArrayLike, P: ArrayLike, x: Composition, phase: str = "stable"
    ) -> Stacked:
        """Return the logarithms of the fugacity coefficients, ln(fᵢ/xᵢP).

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x : array_like or mapping
            Mole fractions, along the first axis or by name.
        phase : {"stable", "liquid", "vapor"}
            "stable" is whichever of the other two has the lower Gibbs energy.

        Returns
        -------
        array
            Pure numbers. The components lie along the first axis.

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="published")
        >>> blend.ln_fugacity_coefficients(400, 101325, [0.3, 0.3, 0.4], "vapor").round(3)
        array([ 0.017, -0.015, -0.019])
        """
        state = {"T": T, "P": P, "x": x}
        return self._one_phase(bulk.ln_fugacity_coefficients, EACH_NUMBER, state, phase)

    def excess_volume(self, T: ArrayLike, P: ArrayLike, x: Composition) -> Values:
        """Return the excess molar volume of the liquid.

        It refers to the pure liquids at the same T and P, even superheated ones.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x : array_like or mapping
            Mole fractions, along the first axis or by name.

        Returns
        -------
        float or array
            In m³/mol.

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="published")
        >>> print(f"{blend.excess_volume(298.15, 101325, [0.3, 0.3, 0.4]):.3e}")
        3.770e-07
        """
        return self._property(bulk.excess_volume, {"T": T, "P": P, "x": x}, VOLUME)

    def excess_enthalpy(self, T: ArrayLike, P: ArrayLike, x: Composition) -> Values:
        """Return the excess molar enthalpy of the liquid, which is its heat of mixing.

        It refers to the pure liquids at the same T and P, even superheated ones.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x : array_like or mapping
            Mole fractions, along the first axis or by name.

        Returns
        -------
        float or array
            In J/mol.

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="published")
        >>> round(blend.excess_enthalpy(298.15, 101325, [0.3, 0.3, 0.4]))
        615
        """
        return self._property(bulk.excess_enthalpy, {"T": T, "P": P, "x": x}, ENERGY)

    def excess_gibbs_energy(self, T: ArrayLike, P: ArrayLike, x: Composition) -> Values:
        """Return the excess molar Gibbs energy of the liquid.

        It refers to the pure liquids at the same T and P, even superheated ones.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x : array_like or mapping
            Mole fractions, along the first axis or by name.

        Returns
        -------
        float or array
            In J/mol.

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="published")
        >>> round(blend.excess_gibbs_energy(298.15, 101325, [0.3, 0.3, 0.4]))
        1237
        """
        return self._property(bulk.excess_gibbs_energy, {"T": T, "P": P, "x": x}, ENERGY)

    def excess_entropy(self, T: ArrayLike, P: ArrayLike, x: Composition) -> Values:
        """Return the excess molar entropy of the liquid.

        It refers to the pure liquids at the same T and P, even superheated ones.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x : array_like or mapping
            Mole fractions, along the first axis or by name.

        Returns
        -------
        float or array
            In J/(mol K).

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="published")
        >>> round(blend.excess_entropy(298.15, 101325, [0.3, 0.3, 0.4]), 2)
        -2.08
        """
        return self._property(bulk.excess_entropy, {"T": T, "P": P, "x": x}, ENTROPY)

    def excess_heat_capacity(self, T: ArrayLike, P: ArrayLike, x: Composition) -> Values:
        """Return the excess molar heat capacity of the liquid, at constant pressure.

        It refers to the pure liquids at the same T and P, even superheated ones.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x : array_like or mapping
            Mole fractions, along the first axis or by name.

        Returns
        -------
        float or array
            In J/(mol K).

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="published")
        >>> round(blend.excess_heat_capacity(298.15, 101325, [0.3, 0.3, 0.4]), 1)
        12.1
        """
        return self._property(bulk.excess_heat_capacity, {"T": T, "P": P, "x": x}, ENTROPY)

    def activity_coefficients(self, T: ArrayLike, P: ArrayLike, x: Composition) -> Stacked:
        """Return the activity coefficients in the liquid.

        They refer to the pure liquids at the same T and P, even superheated ones.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x : array_like or mapping
            Mole fractions, along the first axis or by name.

        Returns
        -------
        array
            γ₁, γ₂, …: the components lie along the first axis.

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="published")
        >>> blend.activity_coefficients(298.15, 101325, [0.3, 0.3, 0.4]).round(3)
        array([2.592, 1.338, 1.37 ])
        """
        return self._property(bulk.activity_coefficients, {"T": T, "P": P, "x": x}, EACH_NUMBER)

    def association(
        self, T: ArrayLike, P: ArrayLike, x: Composition, phase: str = "liquid"
    ) -> Association:
        """Return the state of the alkanol's hydrogen-bonded chains.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x : array_like or mapping
            Mole fractions, along the first axis or by name.
        phase : {"liquid", "vapor", "stable"}
            "stable" is whichever of the other two has the lower Gibbs energy.

        Returns
        -------
        Association
            `bonds_per_molecule`, `monomer_fraction`, `mean_chain_length`, `ring_fraction` with
            `capped_chains` and `chain_distribution()`, all per alkanol molecule. Two alkanols
            count as one pool.

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="published")
        >>> round(blend.association(298.15, 101325, [0.1, 0.4, 0.5]).monomer_fraction, 3)
        0.071
        """
        return self._association({"T": T, "P": P, "x": x}, phase, self._associates)

    def is_stable(self, T: ArrayLike, P: ArrayLike, x: Composition, phase: str = "stable") -> Flags:
        """Tell whether a phase exists, and will neither split, boil nor condense.

        This is the stability test: no trial phase has a negative tangent-plane distance.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x : array_like or mapping
            Mole fractions, along the first axis or by name.
        phase : {"stable", "liquid", "vapor"}
            "stable" is whichever of the other two has the lower Gibbs energy.

        Returns
        -------
        bool or array
            True where the phase lasts. Elsewhere `flash` gives what it turns into.

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="published")
        >>> blend.is_stable([300, 360], 101325, [0.3, 0.3, 0.4], "liquid")
        array([ True, False])
        """
        state = {"T": T, "P": P, "x": x}
        return self._one_phase(states.stability, TRUTH, state, phase)

    def liquid_splits(self, T: ArrayLike, P: ArrayLike, x: Composition) -> Flags:
        """Tell whether the liquid lies in a miscibility gap, even if it would boil too.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x : array_like or mapping
            Mole fractions, along the first axis or by name.

        Returns
        -------
        bool or array
            True where several liquids have a lower Gibbs energy than one.

        Examples
        --------
        >>> blend = lfas.Blend("methanol", "hexane", "heptane", parameters="refit")
        >>> blend.liquid_splits([280, 330], 101325, [0.5, 0.25, 0.25])
        array([ True, False])
        """
        return self._property(states.splitting, {"T": T, "P": P, "x": x}, TRUTH)

    def excess_properties(self, T: ArrayLike, P: ArrayLike, x: Composition) -> xr.Dataset:
        """Tabulate the excess properties and the activity coefficients, as `lfas excess` does.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x : array_like or mapping
            Mole fractions, along the first axis or by name.

        Returns
        -------
        xarray.Dataset
            Along `point`, for each state: `T`, `P`, `x1`, `x2`, …, `GE` and `HE` in J/mol, `VE` in
            m³/mol, `CpE` in J/(mol K), and `gamma1`, `gamma2`, …. They are the unsplit liquid's,
            and `liquid` says if that is "stable", "splits", "boils", "freezes" or is "absent".

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="published")
        >>> blend.excess_properties([290, 310], 101325, [0.3, 0.3, 0.4])["HE"].values.round()
        array([520., 765.])
        """
        return excess_table(self, {"T": T, "P": P, "x": x})
