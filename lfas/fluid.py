"""A pure fluid."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Any

from lfas.errors import InputError, ParameterWarning, warn
from lfas.interface.arguments import checked_name, parameter_values
from lfas.interface.calls.caloric.pure import PureCaloric
from lfas.interface.handbook import checked_data
from lfas.interface.notebook import html_table
from lfas.kernels.symbolic import Potential, potential_of
from lfas.models import find_model, form_of
from lfas.models.contract import Parameter
from lfas.parameters.bank import PARAMETER_HEADERS, FluidRecord, parameter_row
from lfas.parameters.registry import (
    BANKS,
    bank_name,
    bank_of_unnamed_constants,
    find_fluid,
    missing_fluid,
    plain_bank,
    shared_values,
)
from lfas.parameters.saved import OWN_DATA, read_parameters, require, write_parameters
from lfas.substances import homologue
from lfas.substances.solvents import unmodelled_bonds

_MOLAR_MASS = {"molar_mass": Parameter("molar mass", "kg/mol", positive=True)}
_OWN = "given by the user"


class Fluid(PureCaloric):
    """A pure substance, from a bank of parameters or with constants of your own.

    A fluid is immutable, and its calls take what those of a `Mixture` take.

    Parameters
    ----------
    name : str
        A name or a CAS number. With all constants given, it is free to choose.
    model : str
        `lfas list models` shows the choices.
    parameters : str, optional
        A bank, such as "published"; by default the model's best. A fluid with all of `T_star`,
        `v_star` and `r` given follows "published" unless this says otherwise.
    molar_mass : float, optional
        In kg/mol. A substance that no bank has needs it for mass densities.
    ideal_heat_capacity : float or sequence of float, optional
        The ideal gas's Cp in J/(mol K): a constant, or up to five coefficients of T⁰, T¹, … with T
        in K. By default it is looked up by name in the chemicals package.
    melting_point, heat_of_fusion : float, optional
        In K and J/mol, for the solid. By default they are looked up likewise.
    **constants : float
        Single constants, in SI units, such as `T_star`, `v_star` and `r`. An alkanol has
        `associates=True`. An active fluid, such as an ether, has `accepts=True`, and the energy,
        entropy and volume of an alkanol's bond to it: `E_AB`, `S_AB` and `V_AB`.

    Attributes
    ----------
    name, model, bank : str
        The substance, the model, and the bank that the values began in.
    molar_mass : float
        In kg/mol; NaN if unknown.
    source : str
        Where the constants come from.
    fit_record : mapping
        What a fit recorded of itself, if the fluid comes from one.
    own_data : mapping
        Whichever of `ideal_heat_capacity`, `melting_point` and `heat_of_fusion` were given.

    Examples
    --------
    >>> hexane = lfas.Fluid("hexane", parameters="published")
    >>> round(hexane.saturation(P=101325).T, 1)
    341.2
    >>> mine = lfas.Fluid("mine", T_star=540, v_star=15e-6, r=8.9, associates=True)
    >>> print(f"{mine.molar_volume(298.15, 101325):.3e}")
    1.418e-04
    """

    name: str
    bank: str
    molar_mass: float  # kg/mol; NaN if unknown
    source: str
    fit_record: Mapping[str, Any]  # what a fit recorded of itself, if the fluid comes from one
    own_data: Mapping[str, Any] = MappingProxyType({})  # for pickles of release 0.1
    _values: dict[str, float]
    _name_alone = False  # made from a name, with neither a bank nor a constant

    def __init__(
        self,
        name: str,
        model: str = "lfas",
        parameters: str | None = None,
        *,
        molar_mass: float | None = None,
        ideal_heat_capacity: float | Sequence[float] | None = None,
        melting_point: float | None = None,
        heat_of_fusion: float | None = None,
        **constants: float,
    ) -> None:
        name, model = checked_name(name), find_model(model).name
        bank = bank_name(model, parameters)
        known = potential_of(find_model(model), 1, False).parameters
        given = parameter_values(constants, known)
        mass = None if molar_mass is None else _checked_mass(molar_mass)
        complete = all(key in given for key, p in known.items() if p.default is None)
        if parameters is None and complete:
            bank = plain_bank(model)  # another's further constants were not fitted with these
        elif parameters is None and given:
            bank = bank_of_unnamed_constants(model, [name], given)
        record = find_fluid(model, bank, name, mass) or _own_record(name, model, bank, known, given)
        if mass and mass > 100 * record.molar_mass:
            raise InputError(f"molar_mass is in kg/mol. For {mass:g} g/mol, write {mass:g}e-3.")
        defaults = {key: p.default for key, p in known.items() if p.default is not None}
        usual = {**defaults, **BANKS[model][bank].shared, **record.values}
        values = usual | given
        vars(self).update(
            name=record.name,
            bank=bank,
            molar_mass=mass or record.molar_mass,
            source=_source(record.source, record.values, given, find_model(model).pure),
            fit_record={},
            own_data=checked_data(ideal_heat_capacity, melting_point, heat_of_fusion),
            _values={key: float(values[key]) for key in known},
            _equilibrium_cautions=()
            if given
            else tuple(c for use, c in record.cautions.items() if use == "equilibrium"),
            _name_alone=parameters is None and not given,
            model=model,
        )
        form_of(model, [self._values])  # refuses switches that contradict each other
        self._warn_of_mismatches(usual, given, unnamed=parameters is None and not complete)
        if "always" in record.cautions and not given:
            warn(record.cautions["always"], ParameterWarning)

    @property
    def parameters(self) -> Mapping[str, float]:
        """Every constant by name, in SI units. Each is also an attribute, as in `fluid.r`."""
        return MappingProxyType(self._values)

    @property
    def potential(self) -> Potential:
        return potential_of(form_of(self.model, [self._values]), 1, False)

    @property
    def is_alkanol(self) -> bool:
        """Whether it forms hydrogen-bonded chains, or is a 1-alkanol in a model without them."""
        member = homologue(self.name)
        return bool(
            self._values.get("associates", member is not None and member.family == "alkanol")
        )

    @property
    def is_own(self) -> bool:
        """Whether any of its constants is not a bank's."""
        return self.source == _OWN

    def replace(self, **constants: float) -> Fluid:
        """Return a copy with some constants changed.

        Parameters
        ----------
        **constants : float
            New values, in SI units, under the names in `parameters`.

        Returns
        -------
        Fluid
            The copy. It warns if the values look like another bank's.

        Examples
        --------
        >>> hexane = lfas.Fluid("hexane", parameters="published")
        >>> hexane.replace(r=8.5).r
        8.5
        """
        given = parameter_values(constants, self.potential.parameters)
        self._warn_of_mismatches(self._values, given)
        return self.with_values(given)

    def with_values(self, values: Mapping[str, float]) -> Fluid:
        """Return a copy with trial values, as `replace` does, but without its warnings.

        Parameters
        ----------
        values : mapping
            New values by name, in SI units.

        Returns
        -------
        Fluid
            The copy.

        Examples
        --------
        >>> hexane = lfas.Fluid("hexane", parameters="published")
        >>> hexane.with_values({"r": 8.5}).r
        8.5
        """
        if not (given := parameter_values(values, self.potential.parameters)):
            return self
        pure = self.potential.model.pure
        changed = {key: value for key, value in given.items() if value != self._values[key]}
        return self._copy(
            _values=self._values | given,
            source=_source(self.source, self._values, given, pure),
            _name_alone=self._name_alone and not given,
            fit_record={} if changed else self.fit_record,
            _equilibrium_cautions=() if changed.keys() & pure else self._equilibrium_cautions,
        )

    def with_fit_record(self, record: Mapping[str, Any]) -> Fluid:
        """Return a copy that carries, and saves, the record of a fit.

        Parameters
        ----------
        record : mapping
            What was fitted to what. It must be fit for TOML.

        Returns
        -------
        Fluid
            The copy.

        Examples
        --------
        >>> lfas.Fluid("hexane").with_fit_record({"points": 12}).fit_record
        {'points': 12}
        """
        return self._copy(fit_record=dict(record))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write every constant to a file, which later releases open too.

        Parameters
        ----------
        path : str or path-like
            The TOML file.

        Examples
        --------
        >>> lfas.Fluid("hexane").save("hexane.toml")
        """
        shared = {key: self._values[key] for key in self.potential.model.shared}
        content = {
            "model": self.model,
            "bank": self.bank,
            "components": [self.as_table()],
            "shared": shared,
        }
        write_parameters(path, content | ({"fit": self.fit_record} if self.fit_record else {}))

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Fluid:
        """Read a file that `save` or `lfas fit` wrote. No bank is consulted.

        Parameters
        ----------
        path : str or path-like
            The TOML file.

        Returns
        -------
        Fluid
            With the file's values.

        Examples
        --------
        >>> lfas.Fluid("hexane").save("hexane.toml")
        >>> lfas.Fluid.load("hexane.toml").name
        'hexane'
        """
        try:
            content = read_parameters(path)
            if len(content["components"]) != 1:
                raise InputError("It does not hold one fluid; for two, use Mixture.load.")
            return cls.from_table(content["components"][0], content).with_fit_record(
                content.get("fit", {})
            )
        except InputError as error:
            raise InputError(f"Cannot load {path}. {error}") from None

    def as_table(self) -> dict[str, Any]:
        """The fluid's entry in a parameter file."""
        constants = {key: self._values[key] for key in self.potential.model.pure}
        table = {
            "name": self.name,
            "source": self.source,
            "molar_mass": self.molar_mass,
            **constants,
            **self.own_data,
        }
        return (
            table | {"cautions": list(self._equilibrium_cautions)}
            if self._equilibrium_cautions
            else table
        )

    @classmethod
    def from_table(cls, table: Any, content: Mapping[str, Any]) -> Fluid:
        """The reverse, given the whole file's content. No bank is consulted."""
        if (
            not isinstance(table, dict)
            or not isinstance(table.get("name"), str)
            or not table["name"]
        ):
            raise InputError("Each of its components must be a table with a name.")
        model, table = find_model(content["model"]), dict(table)
        name, source = table.pop("name"), str(table.pop("source", _OWN))
        mass, cautions = table.pop("molar_mass", math.nan), table.pop("cautions", [])
        own_data = checked_data(*(table.pop(key, None) for key in OWN_DATA))
        shared = parameter_values(content.get("shared", {}), model.shared)
        given = parameter_values(table, model.pure) | shared
        require(name, given, model.pure)
        require("Its table 'shared'", given, model.shared)
        return object.__new__(cls)._copy(
            name=name,
            bank=content.get("bank", bank_of_unnamed_constants(model.name)),
            molar_mass=mass if mass != mass else _checked_mass(mass),
            source=source,
            fit_record={},
            own_data=own_data,
            _values={key: given[key] for key in (*model.pure, *model.shared)},
            _equilibrium_cautions=tuple(map(str, cautions)) if isinstance(cautions, list) else (),
            model=model.name,
        )

    def own_shared(self) -> dict[str, float]:
        """The shared parameters, such as the bond's, that differ from those of the fluid's bank."""
        usual = shared_values(self.model, self.bank)
        return {key: self._values[key] for key in usual if self._values[key] != usual[key]}

    def notable_constants(self) -> dict[str, float]:
        """The pure constants, but for those that are neutral here and in the fluid's bank."""
        record = find_fluid(self.model, self.bank, self.name)
        return {
            key: self._values[key]
            for key, parameter in self.potential.model.pure.items()
            if self._values[key] != parameter.default or (record and record.values.get(key))
        }

    def known_molar_mass(self) -> float:
        """The molar mass, or an error that asks for it."""
        if math.isnan(self.molar_mass):
            raise InputError(f"Give Fluid({self.name!r}, ...) a molar_mass, in kg/mol.")
        return self.molar_mass

    @property
    def _members(self) -> tuple[Fluid]:
        return (self,)

    @property
    def _substances(self) -> tuple[str, ...]:
        return (self.name,)

    def _identity(self) -> tuple:
        values = *self._values.values(), *self.own_data.items()
        return self.model, self.name, repr(self.molar_mass), *values

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle from an earlier release lacks the parameters added since, which were neutral."""
        known, values = (
            potential_of(find_model(state["model"]), 1, False).parameters,
            state["_values"],
        )
        vars(self).update(state, _values={k: values.get(k, p.default) for k, p in known.items()})

    def _repr_html_(self) -> str:
        known = {**self.potential.parameters, **_MOLAR_MASS}
        values = self._values | {"molar_mass": self.molar_mass}
        keys = [*self.notable_constants(), *self.own_shared(), "molar_mass"]
        rows = [parameter_row(key, values[key], known[key]) for key in keys]
        caption = f"{self.name}: {self.model}, {self.bank} parameters"
        return html_table(caption, PARAMETER_HEADERS, rows, self.source)

    def __repr__(self) -> str:
        shown = self.notable_constants() | self.own_shared()
        constants = ", ".join(f"{key}={value:.6g}" for key, value in shown.items())
        return f"Fluid({self.name!r}, model={self.model!r}, parameters={self.bank!r}, {constants})"


def _checked_mass(molar_mass: Any) -> float:
    return parameter_values({"molar_mass": molar_mass}, _MOLAR_MASS)["molar_mass"]


def _source(
    source: str,
    before: Mapping[str, float],
    given: Mapping[str, float],
    pure: Mapping[str, Parameter],
) -> str:
    changed = any(key in before and before[key] != given[key] for key in given.keys() & pure)
    return _OWN if changed else source


def _own_record(
    name: str, model: str, bank: str, known: Mapping[str, Parameter], given: Mapping[str, float]
) -> FluidRecord:
    """The record of a substance that the bank lacks, whose constants must all be given."""
    absent = [key for key, p in known.items() if p.default is None and key not in given]
    if absent and not given.keys() & find_model(model).pure:
        raise missing_fluid(model, bank, name)
    if absent:
        raise InputError(
            f"{name!r} is not in the {bank} bank, so give its {', '.join(absent)} too."
        )
    member, values = homologue(name), {}
    if "associates" in known and (caution := unmodelled_bonds(name)):
        warn(f"{caution} Expect its mixtures to be wrong.", ParameterWarning)
    if "associates" in known and "associates" not in given and not given.get("accepts"):
        alcohol = member.family == "alkanol" if member else re.search(r"(?i)ol\b", name)
        if alcohol and not member:
            warn(
                f"Taking {name!r} to form hydrogen bonds; say associates=True or False.",
                ParameterWarning,
            )
        values["associates"] = float(bool(alcohol))
    if member:
        return FluidRecord(member.name, values, member.molar_mass, _OWN)
    return FluidRecord(name.strip(), values, math.nan, _OWN)
