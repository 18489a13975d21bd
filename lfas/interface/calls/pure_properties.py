"""A pure fluid's calls."""

from __future__ import annotations

from abc import abstractmethod
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lfas.interface.arguments import one_of, side_of
from lfas.interface.base import Substance
from lfas.interface.calls import phase_properties as units
from lfas.interface.readout import states
from lfas.interface.results import (
    Association,
    CriticalPoint,
    Output,
    Saturation,
    SolidLiquidVapor,
    Spinodals,
)
from lfas.interface.types import Values
from lfas.kernels.system import System
from lfas.properties import bulk
from lfas.properties.density import LIQUID, STABLE, density_root


class PureProperties(Substance):
    """One phase at a time, and the points at which phases meet."""

    name: str

    @property
    @abstractmethod
    def is_alkanol(self) -> bool: ...

    @abstractmethod
    def known_molar_mass(self) -> float: ...

    def _pure_phase(self, solve: Any, kind: Output, T: Any, P: Any, phase: str, *more: Any) -> Any:
        if self._equilibrium_cautions and side_of(phase) == STABLE:
            solve = partial(self._minding_the_phase, solve)
        return self._one_phase(solve, kind, {"T": T, "P": P, "x1": 1.0}, phase, *more)

    def _minding_the_phase(self, solve: Any, system: System, T: Any, P: Any, *more: Any) -> Any:
        """Constants that misplace the boiling point may call a real liquid metastable."""
        liquid, stable = (density_root(system, T, P, 1.0, side)[0] for side in (LIQUID, STABLE))
        if np.any(liquid > stable):
            self._caution(
                ' So the vapour counts as stable here; ask for phase="liquid" if it is not.'
            )
        return solve(system, T, P, *more)

    def molar_volume(self, T: ArrayLike, P: ArrayLike, phase: str = "stable") -> Values:
        """Return the molar volume of one phase.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        phase : {"stable", "liquid", "vapor"}
            "stable" is whichever of the other two has the lower Gibbs energy.

        Returns
        -------
        float or array
            In m³/mol; NaN where the phase does not exist.

        Examples
        --------
        >>> hexane = lfas.Fluid("hexane", parameters="published")
        >>> print(f"{hexane.molar_volume(298.15, 101325):.4e}")
        1.3050e-04
        """
        return self._pure_phase(bulk.molar_volume, units.VOLUME, T, P, phase)

    def mass_density(self, T: ArrayLike, P: ArrayLike, phase: str = "stable") -> Values:
        """Return the mass density of one phase.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        phase : {"stable", "liquid", "vapor"}
            "stable" is whichever of the other two has the lower Gibbs energy.

        Returns
        -------
        float or array
            In kg/m³; NaN where the phase does not exist.

        Examples
        --------
        >>> hexane = lfas.Fluid("hexane", parameters="published")
        >>> print(f"{hexane.mass_density(298.15, 101325):.1f}")
        660.3
        """
        return self._pure_phase(
            bulk.mass_density, units.DENSITY, T, P, phase, [self.known_molar_mass()]
        )

    def reduced_density(self, T: ArrayLike, P: ArrayLike, phase: str = "stable") -> Values:
        """Return the model's density variable; in a lattice fluid, the share of filled sites.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        phase : {"stable", "liquid", "vapor"}
            "stable" is whichever of the other two has the lower Gibbs energy.

        Returns
        -------
        float or array
            From 0 in the ideal gas to 1 at the densest packing.

        Examples
        --------
        >>> hexane = lfas.Fluid("hexane", parameters="published")
        >>> print(f"{hexane.reduced_density(298.15, 101325):.3f}")
        0.852
        """
        return self._pure_phase(bulk.reduced_density, units.NUMBER, T, P, phase)

    def ln_fugacity_coefficient(self, T: ArrayLike, P: ArrayLike, phase: str = "stable") -> Values:
        """Return the logarithm of the fugacity coefficient, ln(f/P).

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        phase : {"stable", "liquid", "vapor"}
            "stable" is whichever of the other two has the lower Gibbs energy.

        Returns
        -------
        float or array
            A pure number.

        Examples
        --------
        >>> hexane = lfas.Fluid("hexane", parameters="published")
        >>> round(hexane.ln_fugacity_coefficient(400, 101325), 3)
        -0.02
        """
        return self._pure_phase(bulk.mean_ln_fugacity_coefficient, units.NUMBER, T, P, phase)

    def expansivity(self, T: ArrayLike, P: ArrayLike, phase: str = "stable") -> Values:
        """Return the isobaric thermal expansivity, ∂ ln V/∂T.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        phase : {"stable", "liquid", "vapor"}
            "stable" is whichever of the other two has the lower Gibbs energy.

        Returns
        -------
        float or array
            In 1/K.

        Examples
        --------
        >>> hexane = lfas.Fluid("hexane", parameters="published")
        >>> print(f"{hexane.expansivity(298.15, 101325):.2e}")
        1.45e-03
        """
        return self._pure_phase(bulk.expansivity, units.PER_KELVIN, T, P, phase)

    def compressibility(self, T: ArrayLike, P: ArrayLike, phase: str = "stable") -> Values:
        """Return the isothermal compressibility, −∂ ln V/∂P.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        phase : {"stable", "liquid", "vapor"}
            "stable" is whichever of the other two has the lower Gibbs energy.

        Returns
        -------
        float or array
            In 1/Pa.

        Examples
        --------
        >>> hexane = lfas.Fluid("hexane", parameters="published")
        >>> print(f"{hexane.compressibility(298.15, 101325):.2e}")
        2.00e-09
        """
        return self._pure_phase(bulk.compressibility, units.PER_PASCAL, T, P, phase)

    def second_virial_coefficient(self, T: ArrayLike) -> Values:
        """Return the second virial coefficient.

        Parameters
        ----------
        T : array_like
            Temperature, in K.

        Returns
        -------
        float or array
            In m³/mol.

        Examples
        --------
        >>> hexane = lfas.Fluid("hexane", parameters="published")
        >>> print(f"{hexane.second_virial_coefficient(400):.2e}")
        -6.42e-04
        """
        return self._property(bulk.second_virial_coefficient, {"T": T, "x1": 1.0}, units.VOLUME)

    def association(self, T: ArrayLike, P: ArrayLike, phase: str = "liquid") -> Association:
        """Return the state of an alkanol's hydrogen-bonded chains.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        phase : {"liquid", "vapor", "stable"}
            "stable" is whichever of the other two has the lower Gibbs energy.

        Returns
        -------
        Association
            `bonds_per_molecule`, `monomer_fraction`, `mean_chain_length`, `ring_fraction` and
            `chain_distribution()`, all per alkanol molecule.

        Examples
        --------
        >>> ethanol = lfas.Fluid("ethanol", parameters="published")
        >>> round(ethanol.association(298.15, 101325).bonds_per_molecule, 3)
        0.93
        """
        return self._association({"T": T, "P": P, "x1": 1.0}, phase, self.is_alkanol)

    def saturation(self, T: ArrayLike | None = None, P: ArrayLike | None = None) -> Saturation:
        """Return the boiling liquid and its vapour: the vapour pressure, or the boiling point.

        Parameters
        ----------
        T : array_like, optional
            Temperature, in K. Give either this or `P`.
        P : array_like, optional
            Pressure, in Pa.

        Returns
        -------
        Saturation
            `T`, `P`, `liquid_volume`, `vapor_volume` and `enthalpy_of_vaporization`, in SI units.
            NaN above the critical point.

        Examples
        --------
        >>> hexane = lfas.Fluid("hexane", parameters="published")
        >>> round(hexane.saturation(P=101325).T, 1)
        341.2
        """
        return self._equilibrium(Saturation, states.pure_saturation, *one_of(T, P))

    def spinodals(self, T: ArrayLike) -> Spinodals:
        """Return the limits of the superheated liquid and of the supercooled vapour.

        Parameters
        ----------
        T : array_like
            Temperature, in K.

        Returns
        -------
        Spinodals
            `P` in Pa and `molar_volume` in m³/mol, the liquid's first. Its P may be negative.

        Examples
        --------
        >>> hexane = lfas.Fluid("hexane", parameters="published")
        >>> (hexane.spinodals(450).P / 1e6).round(2)
        array([-3.57,  1.96])
        """
        return self._result(Spinodals, states.pure_spinodals, {"T": T})

    def critical_point(self) -> CriticalPoint:
        """Return the point at which liquid and vapour become one.

        Returns
        -------
        CriticalPoint
            `T` in K, `P` in Pa and `molar_volume` in m³/mol.

        Examples
        --------
        >>> hexane = lfas.Fluid("hexane", parameters="published")
        >>> round(hexane.critical_point().T, 1)
        525.7
        """
        return self._equilibrium(CriticalPoint, states.critical_point, {"x1": 1.0})

    def triple_point(self) -> SolidLiquidVapor:
        """Return the triple point of a fluid with a known melting point and heat of fusion.

        Returns
        -------
        SolidLiquidVapor
            `T` in K, `P` in Pa, and the molar volumes in m³/mol.

        Examples
        --------
        >>> round(lfas.Fluid("eicosane", model="srk").triple_point().T, 1)
        310.3
        """
        from lfas.interface.readout import solids

        liquidus = solids.Liquidus(self._solids())
        return self._equilibrium(SolidLiquidVapor, solids.with_vapor, {"x1": 1.0}, True, liquidus)
