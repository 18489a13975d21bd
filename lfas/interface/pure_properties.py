"""A pure fluid's calls."""

from __future__ import annotations

from abc import abstractmethod
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lfas.equilibria import readout
from lfas.interface import phase_properties as units
from lfas.interface.arguments import one_of, side_of
from lfas.interface.base import Substance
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
    """`phase` is "liquid", "vapor", or "stable" for whichever of the two has the lower G."""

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
        """In m³/mol, of the "liquid", the "vapor" or the "stable" one of the two."""
        return self._pure_phase(bulk.molar_volume, units.VOLUME, T, P, phase)

    def mass_density(self, T: ArrayLike, P: ArrayLike, phase: str = "stable") -> Values:
        """In kg/m³."""
        return self._pure_phase(
            bulk.mass_density, units.DENSITY, T, P, phase, [self.known_molar_mass()]
        )

    def reduced_density(self, T: ArrayLike, P: ArrayLike, phase: str = "stable") -> Values:
        """The model's density variable; in a lattice fluid, the share of filled sites."""
        return self._pure_phase(bulk.reduced_density, units.NUMBER, T, P, phase)

    def ln_fugacity_coefficient(self, T: ArrayLike, P: ArrayLike, phase: str = "stable") -> Values:
        """ln(f/P)."""
        return self._pure_phase(bulk.mean_ln_fugacity_coefficient, units.NUMBER, T, P, phase)

    def expansivity(self, T: ArrayLike, P: ArrayLike, phase: str = "stable") -> Values:
        """∂ ln V/∂T at constant P, in 1/K."""
        return self._pure_phase(bulk.expansivity, units.PER_KELVIN, T, P, phase)

    def compressibility(self, T: ArrayLike, P: ArrayLike, phase: str = "stable") -> Values:
        """−∂ ln V/∂P at constant T, in 1/Pa."""
        return self._pure_phase(bulk.compressibility, units.PER_PASCAL, T, P, phase)

    def second_virial_coefficient(self, T: ArrayLike) -> Values:
        """In m³/mol."""
        return self._property(bulk.second_virial_coefficient, {"T": T, "x1": 1.0}, units.VOLUME)

    def association(self, T: ArrayLike, P: ArrayLike, phase: str = "liquid") -> Association:
        """An alkanol's hydrogen-bonded chains."""
        return self._association({"T": T, "P": P, "x1": 1.0}, phase, self.is_alkanol)

    def saturation(self, T: ArrayLike | None = None, P: ArrayLike | None = None) -> Saturation:
        """The boiling liquid and its vapour, at T or at P."""
        return self._equilibrium(Saturation, readout.pure_saturation, *one_of(T, P))

    def spinodals(self, T: ArrayLike) -> Spinodals:
        """The limits of the superheated liquid and of the supercooled vapour."""
        return self._result(Spinodals, readout.pure_spinodals, {"T": T})

    def critical_point(self) -> CriticalPoint:
        """Where liquid and vapour become one."""
        return self._equilibrium(CriticalPoint, readout.critical_point, {"x1": 1.0})

    def triple_point(self) -> SolidLiquidVapor:
        """Where solid, liquid and vapour coexist, for a fluid whose solid the model has."""
        from lfas.interface import solids

        solid = solids.solid_of(self.model, [self.name])
        return self._equilibrium(SolidLiquidVapor, solids.with_vapor, {"x1": 1.0}, True, *solid)
