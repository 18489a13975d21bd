"""A mixture of two fluids."""

from __future__ import annotations

import os
from collections.abc import Mapping
from functools import cached_property
from types import MappingProxyType
from typing import Any

from numpy.typing import ArrayLike

from lfas.errors import InputError, ParameterWarning, warn
from lfas.fluid import Fluid
from lfas.interface.arguments import parameter_values
from lfas.interface.calls.caloric.binary import BinaryCaloric
from lfas.interface.calls.freezing import SolidEquilibria
from lfas.interface.calls.phase_equilibria import PhaseEquilibria
from lfas.interface.calls.phase_properties import PhaseProperties
from lfas.interface.calls.three_phases import ThreePhaseLines
from lfas.interface.notebook import html_table
from lfas.interface.results import Association
from lfas.kernels.symbolic import Potential, potential_of
from lfas.members import (
    NEUTRAL,
    as_paired,
    by_seniority,
    chosen_bank,
    is_name_alone,
    is_substance,
    mirrored,
    mixing_model,
    name_of,
    pair_in_bank,
    reversed_pair,
    reversed_record,
    seniority,
    with_banks,
)
from lfas.models import find_model, form_of
from lfas.parameters.bank import OWN, PARAMETER_HEADERS, PairRecord, Provenance, parameter_row
from lfas.parameters.registry import (
    shared_values,
)
from lfas.parameters.saved import read_parameters, require, write_parameters
from lfas.sharing import with_shared_values


class Mixture(PhaseProperties, PhaseEquilibria, ThreePhaseLines, SolidEquilibria, BinaryCaloric):
    """Two substances, with a model and its parameters.

    A mixture is immutable. Its calls take SI numbers, arrays that broadcast, DataArrays or Pint
    quantities, and need no starting guess. A state without an answer is NaN, with a warning.

    Parameters
    ----------
    first, second : str or Fluid
        Names or CAS numbers, or fluids with constants of their own. `x1`, `y1` and `z1` are mole
        fractions of the first.
    model : str, optional
        "lfas" unless a `Fluid` says otherwise. `lfas list models` shows the others.
    parameters : str, optional
        A bank, such as "published"; by default the model's best. A value means something only with
        its bank, so name one whenever you give `overrides`.
    **overrides : float
        Single parameters, in SI units: binary ones (`zeta12`, `xi12`, `q12`), their change per
        kelvin from 298.15 K (`q12_slope`), a component's (`r1`, `T_star2`) and shared ones (`E_H`).
        Binary parameters count the alkanol as component 1, whichever is named first, and a
        1-alkanol before any other. Otherwise they follow the order of the names.

    Attributes
    ----------
    fluids : tuple of Fluid
        The two components.
    model, bank : str
        The model, and the bank that the values began in.
    provenance : Provenance
        Where the binary parameters come from, and the deviations to expect.
    fit_record : mapping
        What a fit recorded of itself, if the mixture comes from one.

    Examples
    --------
    >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
    >>> round(mix.excess_enthalpy(T=298.15, P=101325, x1=0.5))
    554
    >>> point = mix.bubble_pressure(T=333.15, x1=0.5)
    >>> round(point.P), round(point.y1, 3), point.status
    (61868, 0.623, 'ok')
    """

    fluids: tuple[Fluid, Fluid]
    bank: str
    provenance: Provenance
    fit_record: Mapping[str, Any]  # what a fit recorded of itself, if the mixture comes from one
    _binary: dict[str, float]

    def __init__(
        self,
        first: str | Fluid,
        second: str | Fluid,
        model: str | None = None,
        parameters: str | None = None,
        **overrides: float,
    ) -> None:
        if isinstance(model, Fluid) or (isinstance(model, str) and is_substance(model)):
            raise InputError(
                "A Mixture has two components. For more, use lfas.Blend"
                f"({', '.join(repr(name_of(member)) for member in (first, second, model))}, ...)."
            )
        model = mixing_model(model, by_seniority([first, second]))
        members = with_banks([first, second], model, parameters, overrides)
        own, bank = by_seniority(members), chosen_bank(members, model, parameters, overrides)
        one, two = (f if isinstance(f, Fluid) else Fluid(f, model, bank) for f in members)
        pair = pair_in_bank(one, two, bank)
        one, two = (f if f in own else as_paired(f, pair) for f in (one, two))
        given = parameter_values(overrides, potential_of(find_model(model), 2, False).parameters)
        one, two = with_shared_values([one, two], bank, own)
        if given.get("exact_bonds"):  # it decides whether these two can be assembled at all
            one, two = (fluid.with_values({"exact_bonds": 1}) for fluid in (one, two))
        of_bank = object.__new__(Mixture)._assemble(one, two, bank, pair)
        vars(self).update(vars(of_bank.with_values(given)))
        usual = of_bank.parameters
        unnamed = parameters is None and all(map(is_name_alone, (first, second)))
        self._warn_of_mismatches(usual, given, unnamed=unnamed, trust_bank=parameters is not None)
        if overrides.keys() & self._binary:
            return
        if pair is not NEUTRAL and (foreign := [f for f in own if f.bank != bank]):
            warn(
                f"{foreign[0].name} has the {foreign[0].bank} bank's constants, but the binary "
                f"parameters are the {bank} bank's. They were not fitted together.",
                ParameterWarning,
            )
        if pair is NEUTRAL:
            warn(
                f"The {bank} bank of {model} has no binary parameters for {one.name} + {two.name}, "
                "so the neutral ones are used. Expect rough results, or fit them to data.",
                ParameterWarning,
            )

    def _assemble(self, one: Fluid, two: Fluid, bank: str, pair: PairRecord) -> Mixture:
        form_of(one.model, [one.parameters, two.parameters])  # refuses bonds that it lacks
        if one == two:
            raise InputError(f"Both components are {one.name}; for a pure substance use Fluid.")
        known = _binary_parameters(one.model)
        counted = (two.name, one.name) if mirrored(one, two) else (one.name, two.name)
        vars(self).update(
            fluids=(one, two),
            bank=bank,
            provenance=pair.provenance.counting(*counted),
            fit_record={},
            _binary={key: p.default for key, p in known.items()}
            | parameter_values(pair.values, known),
            _equilibrium_cautions=one._equilibrium_cautions + two._equilibrium_cautions,
            model=one.model,
        )
        return self

    @property
    def names(self) -> tuple[str, str]:
        """The two substances, in the order given."""
        return self.fluids[0].name, self.fluids[1].name

    @cached_property
    def parameters(self) -> Mapping[str, float]:
        """Every parameter by name, in SI units. Each is also an attribute, as in `mix.q12`."""
        model = find_model(self.model)
        pure = {
            f"{key}{number}": fluid.parameters[key]
            for number, fluid in enumerate(self.fluids, start=1)
            for key in model.pure
        }
        return MappingProxyType(pure | self._binary | self._shared())

    @cached_property
    def potential(self) -> Potential:
        form = form_of(self.model, [fluid.parameters for fluid in self.fluids])
        return potential_of(form, 2, mirrored(*self.fluids))

    def _shared(self) -> dict[str, float]:
        return {key: self.fluids[0].parameters[key] for key in find_model(self.model).shared}

    def replace(self, **overrides: float) -> Mixture:
        """Return a copy with some parameters changed. Nothing is compiled anew.

        Parameters
        ----------
        **overrides : float
            New values, in SI units, under the names in `parameters`.

        Returns
        -------
        Mixture
            The copy. It warns if the values look like another bank's.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> mix.replace(q12=-0.15).q12, mix.q12
        (-0.15, -0.145)
        """
        given = parameter_values(overrides, self.potential.parameters)
        self._warn_of_mismatches(self.parameters, given)
        return self.with_values(given)

    def with_values(self, values: Mapping[str, float]) -> Mixture:
        """Return a copy with trial values, as `replace` does, but without its warnings.

        Parameters
        ----------
        values : mapping
            New values by name, in SI units.

        Returns
        -------
        Mixture
            The copy.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> mix.with_values({"q12": -0.15}).q12
        -0.15
        """
        given = parameter_values(values, self.potential.parameters)
        if given.items() <= self.parameters.items():
            return self
        model = find_model(self.model)
        shared = {key: given[key] for key in model.shared if key in given}
        one, two = (
            fluid.with_values(
                shared | {key: given[f"{key}{n}"] for key in model.pure if f"{key}{n}" in given}
            )
            for n, fluid in enumerate(self.fluids, start=1)
        )
        binary = {key: given.get(key, value) for key, value in self._binary.items()}
        return object.__new__(Mixture)._assemble(one, two, self.bank, PairRecord(binary, OWN))

    def swapped(self) -> Mixture:
        """Return the same mixture with its components named in the other order.

        Returns
        -------
        Mixture
            One whose x1 is this one's x2.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> mix.swapped().names
        ('heptane', 'ethanol')
        """
        one, two = self.fluids
        binary, provenance, record = self._binary, self.provenance, self.fit_record
        # Where no alkanol fixes the convention, the parameters follow the order of the names.
        if seniority(one) == seniority(two):
            binary, provenance = reversed_pair(binary), provenance.reversed()
            record = reversed_record(record, self._binary)
        if "varied" in record:  # the covariance's rows go with their substances
            other = {k + a: k + b for k in self.potential.model.pure for a, b in ("12", "21")}
            record = {**record, "varied": [other.get(name, name) for name in record["varied"]]}
        return self._copy(
            fluids=(two, one), _binary=binary, provenance=provenance, fit_record=record
        )

    def with_fit_record(
        self, record: Mapping[str, Any], provenance: Provenance | None = None
    ) -> Mixture:
        """Return a copy that carries, and saves, the record of a fit.

        Parameters
        ----------
        record : mapping
            What was fitted to what. It must be fit for TOML.
        provenance : Provenance, optional
            A new origin of the binary parameters.

        Returns
        -------
        Mixture
            The copy.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> mix.with_fit_record({"points": 12}).fit_record
        {'points': 12}
        """
        return self._copy(fit_record=dict(record), provenance=provenance or self.provenance)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write every parameter to a file, which later releases open too.

        Parameters
        ----------
        path : str or path-like
            The TOML file.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> mix.save("mix.toml")
        """
        content = {
            "model": self.model,
            "bank": self.bank,
            "binary": self._binary,  # ahead of the long tables
            "shared": self._shared(),
            "components": [fluid.as_table() for fluid in self.fluids],
        }
        write_parameters(path, content | self._as_table())

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Mixture:
        """Read a file that `save` or `lfas fit` wrote. No bank is consulted.

        Parameters
        ----------
        path : str or path-like
            The TOML file.

        Returns
        -------
        Mixture
            With the file's values.

        Examples
        --------
        >>> lfas.Mixture("ethanol", "heptane").save("mix.toml")
        >>> lfas.Mixture.load("mix.toml").names
        ('ethanol', 'heptane')
        """
        try:
            content = read_parameters(path)
            if len(content["components"]) != 2:
                raise InputError(
                    "It does not hold two components; for one, use Fluid.load, and for more, "
                    "Blend.load."
                )
            one, two = (Fluid.from_table(table, content) for table in content["components"])
            mixing_model(one.model, [])
            return cls._from_table(one, two, content)
        except InputError as error:
            raise InputError(f"Cannot load {path}. {error}") from None

    @classmethod
    def _from_table(cls, one: Fluid, two: Fluid, table: Mapping[str, Any]) -> Mixture:
        binary = parameter_values(table.get("binary", {}), _binary_parameters(one.model))
        require("Its table 'binary'", binary, find_model(one.model).binary)
        pair = PairRecord(binary, Provenance.from_table(table.get("provenance")))
        mixture = object.__new__(cls)._assemble(one, two, one.bank, pair)
        return mixture.with_fit_record(table.get("fit", {}))

    def _as_table(self) -> dict[str, Any]:
        """What a parameter file holds of the pair, beside its fluids."""
        table = {"binary": self._binary, "provenance": self.provenance.as_table()}
        return table | ({"fit": self.fit_record} if self.fit_record else {})

    def association(
        self, T: ArrayLike, P: ArrayLike, x1: ArrayLike, phase: str = "liquid"
    ) -> Association:
        """Return the state of the alkanol's hydrogen-bonded chains.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x1 : array_like
            Mole fraction of the first component.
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
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> round(mix.association(298.15, 101325, 0.1).monomer_fraction, 3)
        0.074
        """
        associates = any(fluid.is_alkanol for fluid in self.fluids)
        return self._association({"T": T, "P": P, "x1": x1}, phase, associates)

    def _known_molar_masses(self) -> tuple[float, ...]:
        return self.fluids[0].known_molar_mass(), self.fluids[1].known_molar_mass()

    @property
    def _substances(self) -> tuple[str, ...]:
        return self.names

    def _identity(self) -> tuple:
        return *self.fluids, *self._binary.values()

    def _notable(self) -> dict[str, float]:
        """The binary parameters but for slopes of 0, and shared ones that are not the bank's."""
        usual = shared_values(self.model, self.bank)
        values = self._binary | {k: v for k, v in self._shared().items() if v != usual[k]}
        return {key: value for key, value in values.items() if value or not key.endswith("_slope")}

    def _repr_html_(self) -> str:
        known, values = self.potential.parameters, self._notable()
        for number, fluid in enumerate(self.fluids, start=1):
            if fluid.is_own or fluid.bank != self.bank:
                values |= {f"{k}{number}": v for k, v in fluid.notable_constants().items()}
        rows = [parameter_row(key, value, known[key]) for key, value in values.items()]
        caption = "{} (1) + {} (2): {}, {} parameters".format(*self.names, self.model, self.bank)
        return html_table(caption, PARAMETER_HEADERS, rows, str(self.provenance))

    def __repr__(self) -> str:
        names = (repr(f if f.is_own or f.bank != self.bank else f.name) for f in self.fluids)
        shown = (f"{key}={value:.6g}" for key, value in self._notable().items())
        origin = f"model={self.model!r}, parameters={self.bank!r}"
        return f"Mixture({', '.join([*names, origin, *shown])})"


def _binary_parameters(model: str) -> dict[str, Any]:
    known = potential_of(find_model(model), 2, False).parameters
    return {key: known[key] for name in find_model(model).binary for key in (name, f"{name}_slope")}
