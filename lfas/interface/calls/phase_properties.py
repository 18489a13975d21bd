"""A mixture's calls for one homogeneous phase."""

from __future__ import annotations

from abc import abstractmethod
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from lfas.interface.base import Substance
from lfas.interface.readout import states
from lfas.interface.readout.excess import excess_table
from lfas.interface.results import InfiniteDilution, Output
from lfas.interface.types import Flags, Stacked, Values
from lfas.properties import bulk

if TYPE_CHECKING:
    import xarray as xr

VOLUME, DENSITY, ENERGY = Output("m3/mol"), Output("kg/m3"), Output("J/mol")
NUMBER, PER_KELVIN, PER_PASCAL = Output("1"), Output("1/K"), Output("1/Pa")
ENTROPY, TRUTH = Output("J/(mol K)"), Output(dtype=bool)
EACH_NUMBER, EACH_ENERGY = Output("1", "component"), Output("J/mol", "component")


class PhaseProperties(Substance):
    """The phase is homogeneous, even where it would split; `is_stable` tells whether it lasts."""

    @abstractmethod
    def _known_molar_masses(self) -> tuple[float, ...]: ...

    def molar_volume(
        self, T: ArrayLike, P: ArrayLike, x1: ArrayLike, phase: str = "stable"
    ) -> Values:
        """Return the molar volume of one phase.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x1 : array_like
            Mole fraction of the first component.
        phase : {"stable", "liquid", "vapor"}
            "stable" is whichever of the other two has the lower Gibbs energy.

        Returns
        -------
        float or array
            In m³/mol; NaN where the phase does not exist.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> print(f"{mix.molar_volume(298.15, 101325, 0.5):.4e}")
        1.0248e-04
        """
        return self._one_phase(bulk.molar_volume, VOLUME, {"T": T, "P": P, "x1": x1}, phase)

    def mass_density(
        self, T: ArrayLike, P: ArrayLike, x1: ArrayLike, phase: str = "stable"
    ) -> Values:
        """Return the mass density of one phase.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x1 : array_like
            Mole fraction of the first component.
        phase : {"stable", "liquid", "vapor"}
            "stable" is whichever of the other two has the lower Gibbs energy.

        Returns
        -------
        float or array
            In kg/m³; NaN where the phase does not exist.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> print(f"{mix.mass_density(298.15, 101325, 0.5):.1f}")
        713.7
        """
        state, masses = {"T": T, "P": P, "x1": x1}, self._known_molar_masses()
        return self._one_phase(bulk.mass_density, DENSITY, state, phase, masses)

    def reduced_density(
        self, T: ArrayLike, P: ArrayLike, x1: ArrayLike, phase: str = "stable"
    ) -> Values:
        """Return the model's density variable; in a lattice fluid, the share of filled sites.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x1 : array_like
            Mole fraction of the first component.
        phase : {"stable", "liquid", "vapor"}
            "stable" is whichever of the other two has the lower Gibbs energy.

        Returns
        -------
        float or array
            From 0 in the ideal gas to 1 at the densest packing.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> print(f"{mix.reduced_density(298.15, 101325, 0.5):.3f}")
        0.861
        """
        return self._one_phase(bulk.reduced_density, NUMBER, {"T": T, "P": P, "x1": x1}, phase)

    def expansivity(
        self, T: ArrayLike, P: ArrayLike, x1: ArrayLike, phase: str = "stable"
    ) -> Values:
        """Return the isobaric thermal expansivity, ∂ ln V/∂T.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x1 : array_like
            Mole fraction of the first component.
        phase : {"stable", "liquid", "vapor"}
            "stable" is whichever of the other two has the lower Gibbs energy.

        Returns
        -------
        float or array
            In 1/K.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> print(f"{mix.expansivity(298.15, 101325, 0.5):.2e}")
        1.46e-03
        """
        return self._one_phase(bulk.expansivity, PER_KELVIN, {"T": T, "P": P, "x1": x1}, phase)

    def compressibility(
        self, T: ArrayLike, P: ArrayLike, x1: ArrayLike, phase: str = "stable"
    ) -> Values:
        """Return the isothermal compressibility, −∂ ln V/∂P.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x1 : array_like
            Mole fraction of the first component.
        phase : {"stable", "liquid", "vapor"}
            "stable" is whichever of the other two has the lower Gibbs energy.

        Returns
        -------
        float or array
            In 1/Pa.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> print(f"{mix.compressibility(298.15, 101325, 0.5):.2e}")
        1.73e-09
        """
        state = {"T": T, "P": P, "x1": x1}
        return self._one_phase(bulk.compressibility, PER_PASCAL, state, phase)

    def second_virial_coefficient(self, T: ArrayLike, x1: ArrayLike) -> Values:
        """Return the second virial coefficient.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        x1 : array_like
            Mole fraction of the first component.

        Returns
        -------
        float or array
            In m³/mol.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> print(f"{mix.second_virial_coefficient(400, 0.5):.2e}")
        -6.84e-04
        """
        return self._property(bulk.second_virial_coefficient, {"T": T, "x1": x1}, VOLUME)

    def chemical_potentials(
        self, T: ArrayLike, P: ArrayLike, x1: ArrayLike, phase: str = "stable"
    ) -> Stacked:
        """Return the chemical potentials, from each pure ideal gas at T and 1 bar.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x1 : array_like
            Mole fraction of the first component.
        phase : {"stable", "liquid", "vapor"}
            "stable" is whichever of the other two has the lower Gibbs energy.

        Returns
        -------
        array
            In J/mol; −inf for an absent component. The two components lie along the first axis.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> mix.chemical_potentials(298.15, 101325, 0.5).round()
        array([-6797., -7101.])
        """
        state = {"T": T, "P": P, "x1": x1}
        return self._one_phase(bulk.chemical_potentials, EACH_ENERGY, state, phase)

    def ln_fugacity_coefficients(
        self, T: ArrayLike, P: ArrayLike, x1: ArrayLike, phase: str = "stable"
    ) -> Stacked:
        """Return the logarithms of the fugacity coefficients, ln(fᵢ/xᵢP).

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x1 : array_like
            Mole fraction of the first component.
        phase : {"stable", "liquid", "vapor"}
            "stable" is whichever of the other two has the lower Gibbs energy.

        Returns
        -------
        array
            Pure numbers. The two components lie along the first axis.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> mix.ln_fugacity_coefficients(400, 101325, 0.5, "vapor").round(3)
        array([-0.002, -0.005])
        """
        state = {"T": T, "P": P, "x1": x1}
        return self._one_phase(bulk.ln_fugacity_coefficients, EACH_NUMBER, state, phase)

    def excess_volume(self, T: ArrayLike, P: ArrayLike, x1: ArrayLike) -> Values:
        """Return the excess molar volume of the liquid.

        It refers to the pure liquids at the same T and P, even superheated ones.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x1 : array_like
            Mole fraction of the first component.

        Returns
        -------
        float or array
            In m³/mol.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> print(f"{mix.excess_volume(298.15, 101325, 0.5):.3e}")
        4.635e-07
        """
        return self._property(bulk.excess_volume, {"T": T, "P": P, "x1": x1}, VOLUME)

    def excess_enthalpy(self, T: ArrayLike, P: ArrayLike, x1: ArrayLike) -> Values:
        """Return the excess molar enthalpy of the liquid, which is its heat of mixing.

        It refers to the pure liquids at the same T and P, even superheated ones.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x1 : array_like
            Mole fraction of the first component.

        Returns
        -------
        float or array
            In J/mol.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> mix.excess_enthalpy(298.15, 101325, [0.25, 0.5, 0.75]).round()
        array([637., 554., 311.])
        """
        return self._property(bulk.excess_enthalpy, {"T": T, "P": P, "x1": x1}, ENERGY)

    def excess_gibbs_energy(self, T: ArrayLike, P: ArrayLike, x1: ArrayLike) -> Values:
        """Return the excess molar Gibbs energy of the liquid.

        It refers to the pure liquids at the same T and P, even superheated ones.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x1 : array_like
            Mole fraction of the first component.

        Returns
        -------
        float or array
            In J/mol.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> round(mix.excess_gibbs_energy(298.15, 101325, 0.5))
        1383
        """
        return self._property(bulk.excess_gibbs_energy, {"T": T, "P": P, "x1": x1}, ENERGY)

    def excess_entropy(self, T: ArrayLike, P: ArrayLike, x1: ArrayLike) -> Values:
        """Return the excess molar entropy of the liquid.

        It refers to the pure liquids at the same T and P, even superheated ones.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x1 : array_like
            Mole fraction of the first component.

        Returns
        -------
        float or array
            In J/(mol K).

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> round(mix.excess_entropy(298.15, 101325, 0.5), 2)
        -2.78
        """
        return self._property(bulk.excess_entropy, {"T": T, "P": P, "x1": x1}, ENTROPY)

    def excess_heat_capacity(self, T: ArrayLike, P: ArrayLike, x1: ArrayLike) -> Values:
        """Return the excess molar heat capacity of the liquid, at constant pressure.

        It refers to the pure liquids at the same T and P, even superheated ones.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x1 : array_like
            Mole fraction of the first component.

        Returns
        -------
        float or array
            In J/(mol K).

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> round(mix.excess_heat_capacity(298.15, 101325, 0.5), 1)
        12.1
        """
        return self._property(bulk.excess_heat_capacity, {"T": T, "P": P, "x1": x1}, ENTROPY)

    def activity_coefficients(self, T: ArrayLike, P: ArrayLike, x1: ArrayLike) -> Stacked:
        """Return the activity coefficients in the liquid.

        They refer to the pure liquids at the same T and P, even superheated ones.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x1 : array_like
            Mole fraction of the first component.

        Returns
        -------
        array
            γ₁ and γ₂. The two components lie along the first axis.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> mix.activity_coefficients(298.15, 101325, 0.5).round(3)
        array([1.637, 1.864])
        """
        return self._property(bulk.activity_coefficients, {"T": T, "P": P, "x1": x1}, EACH_NUMBER)

    def infinite_dilution(self, T: ArrayLike, P: ArrayLike) -> InfiniteDilution:
        """Return the exact limits of each component, infinitely dilute in the other.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.

        Returns
        -------
        InfiniteDilution
            `activity_coefficient`, and the excess partial molar `volume` in m³/mol and `enthalpy`
            in J/mol.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> mix.infinite_dilution(333.15, 101325).activity_coefficient.round(1)
        array([34.2,  8.7])
        """
        return self._result(InfiniteDilution, bulk.infinite_dilution, {"T": T, "P": P})

    def is_stable(self, T: ArrayLike, P: ArrayLike, x1: ArrayLike, phase: str = "stable") -> Flags:
        """Tell whether a phase exists, and will neither split, boil nor condense.

        This is the stability test: no trial phase has a negative tangent-plane distance.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x1 : array_like
            Mole fraction of the first component.
        phase : {"stable", "liquid", "vapor"}
            "stable" is whichever of the other two has the lower Gibbs energy.

        Returns
        -------
        bool or array
            True where the phase lasts. Elsewhere `flash` gives what it turns into.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> mix.is_stable([300, 360], 101325, 0.5, "liquid")
        array([ True, False])
        """
        state = {"T": T, "P": P, "x1": x1}
        return self._one_phase(states.stability, TRUTH, state, phase)

    def liquid_splits(self, T: ArrayLike, P: ArrayLike, x1: ArrayLike) -> Flags:
        """Tell whether the liquid lies in a miscibility gap, even if it would boil too.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x1 : array_like
            Mole fraction of the first component.

        Returns
        -------
        bool or array
            True where two liquids have a lower Gibbs energy than one.

        Examples
        --------
        >>> mix = lfas.Mixture("methanol", "hexane", parameters="published")
        >>> mix.liquid_splits(290, 101325, [0.1, 0.5])
        array([False,  True])
        """
        return self._property(states.splitting, {"T": T, "P": P, "x1": x1}, TRUTH)

    def excess_properties(self, T: ArrayLike, P: ArrayLike, x1: ArrayLike) -> xr.Dataset:
        """Tabulate the excess properties and the activity coefficients, as `lfas excess` does.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x1 : array_like
            Mole fraction of the first component.

        Returns
        -------
        xarray.Dataset
            Along `point`, for each state: `T`, `P`, `x1`, `GE` and `HE` in J/mol, `VE` in m³/mol,
            `CpE` in J/(mol K), `gamma1` and `gamma2`. They are the unsplit liquid's, and `liquid`
            says if that is "stable", "splits", "boils", "freezes" or is "absent".

        Examples
        --------
        >>> mix = lfas.Mixture("methanol", "hexane", parameters="published")
        >>> table = mix.excess_properties(290, 101325, [0.1, 0.5])
        >>> table["HE"].values.round(), table["liquid"].values.tolist()
        (array([405., 354.]), ['stable', 'splits'])
        """
        return excess_table(self, {"T": T, "P": P, "x1": x1})
