"""A blend of two to ten fluids."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from types import MappingProxyType
from typing import Any

from lfas.errors import InputError
from lfas.fluid import Fluid
from lfas.interface.calls.blend_equilibria import BlendEquilibria
from lfas.interface.calls.blend_properties import BlendProperties
from lfas.interface.calls.caloric.blend import BlendCaloric
from lfas.interface.calls.ternary_diagrams import TernaryDiagrams
from lfas.interface.compositions import index_of
from lfas.interface.notebook import html_table
from lfas.kernels.symbolic import Potential, potential_of
from lfas.members import mirrored, mixing_model, reversed_pair
from lfas.mixture import Mixture
from lfas.models import form_of
from lfas.pairing import check_components, is_from_bank, paired
from lfas.parameters.bank import Provenance
from lfas.parameters.saved import pair_tables, read_parameters, write_parameters


class Blend(BlendProperties, BlendEquilibria, BlendCaloric, TernaryDiagrams):
    """Two to ten substances, predicted from the parameters of their pairs.

    A blend is immutable, and has the calls of a `Mixture`, with `x`, `y` or `z` for `x1`, `y1` or
    `z1`. Such a composition is a list or an array with the components along its first axis, a
    mapping by name, or a DataArray with a dimension `component`. A mole fraction may be exactly 0.

    Parameters
    ----------
    *components : str or Fluid
        Names or CAS numbers, or fluids with constants of their own.
    model : str, optional
        "lfas" unless a `Fluid` or a pair says otherwise. `lfas list models` shows the others.
    parameters : str, optional
        A bank, such as "published"; by default that of the fluids or pairs given, or else the
        model's best.
    pairs : sequence of Mixture, optional
        Pairs whose parameters replace the bank's, such as fitted ones. Their pure constants come
        along, and must agree with each other's.
    **unexpected : float
        Refused: single parameters go in through `pairs`, or through a `Fluid`.

    Attributes
    ----------
    fluids : tuple of Fluid
        The components.
    model, bank : str
        The model, and the bank that the values began in.

    Examples
    --------
    >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="published")
    >>> point = blend.bubble_pressure(333.15, [0.3, 0.3, 0.4])
    >>> round(point.P), point.y.round(3)
    (79610, array([0.448, 0.372, 0.18 ]))
    >>> blend.flash(298.15, 101325, {"ethanol": 0.5, "heptane": 0.5}).state
    'L'
    """

    fluids: tuple[Fluid, ...]
    _edges: dict[tuple[int, int], Mixture]  # for each i < j

    def __init__(
        self,
        *components: str | Fluid,
        model: str | None = None,
        parameters: str | None = None,
        pairs: Iterable[Mixture] = (),
        **unexpected: Any,
    ) -> None:
        if unexpected:
            key = next(iter(unexpected))
            raise InputError(
                f"A Blend takes no {key!r}. A pair's parameters go in as "
                f"pairs=[lfas.Mixture(a, b, {key}=...)], and a component's as a Fluid."
            )
        self._assemble(*paired(components, model, parameters, pairs))

    def _assemble(self, fluids: Sequence[Fluid], edges: dict[tuple[int, int], Mixture]) -> Blend:
        cautions = tuple(caution for fluid in fluids for caution in fluid._equilibrium_cautions)
        vars(self).update(
            fluids=tuple(fluids),
            bank=edges[0, 1].bank,
            _edges=edges,
            _equilibrium_cautions=cautions,
        )
        vars(self).update(_values=self._collected(), model=fluids[0].model)
        return self

    def _collected(self) -> dict[str, float]:
        if len(self.fluids) == 2:
            return dict(self._edges[0, 1].parameters)
        potential, values = self.potential, dict[str, float]()
        for index, fluid in enumerate(self.fluids):
            values |= {
                potential.pure_name(k, index): fluid.parameters[k] for k in potential.model.pure
            }
        for (i, j), edge in self._edges.items():
            try:
                binary = reversed_pair(edge._binary) if mirrored(*edge.fluids) else edge._binary
            except InputError as error:
                raise InputError("{} Name {} before {}.".format(error, *edge.names[::-1])) from None
            values |= {potential.binary_name(key, i, j): value for key, value in binary.items()}
        return values | self._edges[0, 1]._shared()

    @property
    def names(self) -> tuple[str, ...]:
        """The substances, in the order given."""
        return tuple(fluid.name for fluid in self.fluids)

    @property
    def parameters(self) -> Mapping[str, float]:
        """Every parameter by name, in SI units.

        Among more than two components, `q12[1,3]` is that of the first with the third, counted in
        that order. `pair` gives it in the usual convention, with the alkanol first.
        """
        return MappingProxyType(vars(self)["_values"])

    @cached_property
    def potential(self) -> Potential:
        if len(self.fluids) == 2:
            return self._edges[0, 1].potential
        form = form_of(self.fluids[0].model, [fluid.parameters for fluid in self.fluids])
        return potential_of(form, len(self.fluids), False)

    @property
    def provenance(self) -> Mapping[tuple[str, str], Provenance]:
        """For each pair of names, where its parameters come from and the deviations to expect."""
        return MappingProxyType({edge.names: edge.provenance for edge in self._edges.values()})

    @property
    def pairs(self) -> tuple[Mixture, ...]:
        """Every pair of components, as a Mixture."""
        return tuple(self._edges.values())

    def pair(self, first: str, second: str) -> Mixture:
        """Return two of the components as a Mixture, with the parameters that they have here.

        Parameters
        ----------
        first, second : str
            Their names, in either order.

        Returns
        -------
        Mixture
            To draw, to compare or to fit.

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="published")
        >>> blend.pair("heptane", "ethanol").q12
        -0.145
        """
        i, j = index_of(first, self.names), index_of(second, self.names)
        if i == j:
            raise InputError(f"Both components are {self.names[i]}; its Fluid is in `fluids`.")
        return self._edges[i, j] if i < j else self._edges[j, i].swapped()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write every parameter, and each pair's provenance, to a file that later releases open.

        Parameters
        ----------
        path : str or path-like
            The TOML file.

        Examples
        --------
        >>> lfas.Blend("ethanol", "hexane", "heptane").save("blend.toml")
        """
        if len(self.fluids) == 2:
            return self._edges[0, 1].save(path)
        content = {
            "model": self.model,
            "bank": self.bank,
            "shared": self._edges[0, 1]._shared(),
            "components": [fluid.as_table() for fluid in self.fluids],
            "pairs": [{"components": list(edge.names), **edge._as_table()} for edge in self.pairs],
        }
        return write_parameters(path, content)

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Blend:
        """Read a file that a blend or a mixture saved. No bank is consulted.

        Parameters
        ----------
        path : str or path-like
            The TOML file.

        Returns
        -------
        Blend
            With the file's values.

        Examples
        --------
        >>> lfas.Blend("ethanol", "hexane", "heptane").save("blend.toml")
        >>> lfas.Blend.load("blend.toml").names
        ('ethanol', 'hexane', 'heptane')
        """
        try:
            content = read_parameters(path)
            fluids = [Fluid.from_table(table, content) for table in content["components"]]
            check_components(names := [fluid.name for fluid in fluids])
            mixing_model(content["model"], [])
            edges = {
                (i, j): Mixture._from_table(fluids[i], fluids[j], table)
                for (i, j), table in pair_tables(content, names).items()
            }
            return object.__new__(cls)._assemble(fluids, edges)
        except InputError as error:
            raise InputError(f"Cannot load {path}. {error}") from None

    def _known_molar_masses(self) -> tuple[float, ...]:
        return tuple(fluid.known_molar_mass() for fluid in self.fluids)

    @property
    def _associates(self) -> bool:
        return any(fluid.is_alkanol for fluid in self.fluids)

    @property
    def _substances(self) -> tuple[str, ...]:
        return self.names

    def _identity(self) -> tuple:
        return self.pairs

    def __getstate__(self) -> dict[str, Any]:
        return {"fluids": self.fluids, "edges": self._edges}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._assemble(**state)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A Blend is immutable; make another, with pairs= or other fluids.")

    def _repr_html_(self) -> str:
        keys = list(dict.fromkeys(key for edge in self.pairs for key in edge._notable()))
        rows = [
            [" + ".join(edge.names), *(edge.parameters[key] for key in keys), str(edge.provenance)]
            for edge in self.pairs
        ]
        numbered = " + ".join(f"{name} ({n})" for n, name in enumerate(self.names, start=1))
        caption = f"{numbered}: {self.model}, {self.bank} parameters"
        return html_table(caption, ["pair", *keys, "provenance"], rows)

    def __repr__(self) -> str:
        parts = [repr(f if f.is_own or f.bank != self.bank else f.name) for f in self.fluids]
        parts += [f"model={self.model!r}", f"parameters={self.bank!r}"]
        if own := [edge for edge in self.pairs if not is_from_bank(edge)]:
            parts.append(f"pairs={own!r}")
        return f"Blend({', '.join(parts)})"
