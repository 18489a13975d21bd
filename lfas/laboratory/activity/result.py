"""A fitted activity model: its parameters, its deviations and its tables."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import ArrayLike

from lfas.data.points import Points, groups, repeated, take, to_points
from lfas.data.schema import VARIABLES
from lfas.errors import InputError, listed, unknown
from lfas.export.table import Table
from lfas.export.text import Tabulated
from lfas.interface.arguments import checked, single
from lfas.laboratory.activity import simulators
from lfas.laboratory.activity.constants import (
    VaporPressureEquation,
)
from lfas.laboratory.activity.equations import Binary, Constants, Equation, equation_named
from lfas.laboratory.activity.regression import PairFit, doubts
from lfas.laboratory.activity.targets import RELATIVE, SIGMAS, Target
from lfas.substances import canonical_name
from lfas.units import with_unit

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_OF_PURE = {
    "V": "Liquid volumes at 298.15 K",
    "r": "Enter these r and q too, since a simulator's own may differ",
    "C": "Vapour pressures of this ideal-vapour fit: ln(P/Pa) = C1 + C2/T + C3 ln T + C4 T",
}


class ActivityModel(Tabulated):
    """What `activity_model` returns. Print it, or give it to `write_table`.

    Attributes
    ----------
    model : str
        "nrtl", "wilson" or "uniquac".
    names : tuple of str
        The components, in the order in which the parameters number them.
    constants : dict
        UNIQUAC's "r" and "q", or Wilson's "V" in m³/mol, for each component.
    warnings : list of str
        What the fit warned of.
    """

    def __init__(
        self,
        equation: Equation,
        names: Sequence[str],
        fits: Sequence[PairFit],
        constants: Constants,
        vapor_pressures: Mapping[str, VaporPressureEquation],
    ) -> None:
        self.model, self.names, self.constants = equation.name, tuple(names), dict(constants)
        self.warnings = [message for fit in fits for message in doubts(fit)]
        self._fits, self._vapor_pressures = list(fits), dict(vapor_pressures)

    @property
    def parameters(self) -> dict[str, float]:
        """`a12`, `a21`, `b12` and `b21` in K, and NRTL's `alpha12`; likewise for other pairs.

        aᵢⱼ + bᵢⱼ/T is τᵢⱼ in NRTL, ln Λᵢⱼ in Wilson's equation and ln τᵢⱼ in UNIQUAC.
        """
        found: dict[str, float] = {}
        for fit in self._fits:
            i, j = (place + 1 for place in self._places(fit))
            keys = f"a{i}{j}", f"a{j}{i}", f"b{i}{j}", f"b{j}{i}"
            found |= dict(zip(keys, (*fit.binary.a, *fit.binary.b), strict=True))
            found |= {f"alpha{i}{j}": fit.binary.alpha} if self.model == "nrtl" else {}
        return found

    @property
    def fitted(self) -> int:
        """The number of parameters that were varied."""
        return sum(fit.lmfit_result.nvarys for fit in self._fits)

    @property
    def deviations(self) -> xr.Dataset:
        """What it was fitted to, with `<name>_calc` and `<name>_dev`, as `lfas.compare` gives them.

        A model's predictions are of the kind "liquid", with `gamma1`, `gamma2` and `HE`.
        """
        return xr.concat([fit.deviations for fit in self._fits], "point")

    def summary(self) -> pd.DataFrame:
        """Return each pair's `mean` absolute and `largest` deviation in each quantity."""
        return pd.DataFrame(row for fit in self._fits for row in _summary(fit))

    def table(self, simulator: str = "aspen") -> pd.DataFrame:
        """Return the parameters as a simulator takes them.

        Parameters
        ----------
        simulator : {"aspen", "dwsim"}
            Aspen Plus or DWSIM.

        Returns
        -------
        pandas.DataFrame
            A row for each pair, with the units in the headers and the equation in `attrs`.
        """
        if simulator not in simulators.SIMULATORS:
            raise unknown("simulator", simulator, simulators.SIMULATORS)
        rows = []
        for fit in self._fits:
            if not (entries := simulators.entries(simulator, fit.binary)):
                raise InputError("DWSIM's Wilson equation has no slopes. Fit with slopes=False.")
            values = {with_unit(name, unit): value for name, value, unit in entries}
            rows.append(dict(zip(("component1", "component2"), fit.names, strict=True)) | values)
        table = pd.DataFrame(rows)
        table.attrs["equation"] = simulators.caption(simulator, self.model)
        return table

    def to_thermo(self, T: float, x1: ArrayLike) -> Any:
        """Return the model as an object of the thermo package.

        Parameters
        ----------
        T : float
            Temperature, in K.
        x1 : float, or sequence of float
            The first component's mole fraction in a binary, or those of all components.

        Returns
        -------
        thermo.NRTL, thermo.Wilson or thermo.UNIQUAC
            With `gammas()`, `GE()`, `HE()` and so on.
        """
        size, x = len(self.names), np.ravel(checked("x1", x1))
        x = np.append(x, 1 - x) if len(x) == 1 else x
        if len(x) != size or not abs(x.sum() - 1) < 1e-6:
            raise InputError(
                f"Give the mole fractions of {', '.join(self.names)}, with a sum of 1."
            )
        have = [set(fit.names) for fit in self._fits]
        if lacking := [" + ".join(p) for p in combinations(self.names, 2) if set(p) not in have]:
            raise InputError(f"The data gave no parameters for {listed(lacking)}.")
        a, b, alpha = np.zeros((3, size, size))
        for fit in self._fits:
            i, j = self._places(fit)
            both = [i, j], [j, i]
            a[both], b[both], alpha[both] = fit.binary.a, fit.binary.b, fit.binary.alpha
        xs = np.maximum(x, 1e-14 * (self.model == "uniquac")).tolist()  # which divides by them
        build = equation_named(self.model).build
        return build(single("T", T), xs, a.tolist(), b.tolist(), alpha.tolist(), self.constants)

    def plot(self) -> "Figure":
        """Draw the model over what it was fitted to, beside its deviations."""
        from lfas.plot.fits import comparison
        from lfas.plot.laboratory import activity_coefficients

        title, deviations = equation_named(self.model).title, self.deviations
        if "gamma1" in deviations:
            return activity_coefficients([fit.deviations for fit in self._fits], title)
        return comparison({title: deviations}, {title: self.curves})

    def curves(self, states: xr.Dataset, compared: str) -> xr.Dataset:
        """Return the like of `deviations` at other states of one pair, with VLE in "P" or "T"."""
        return self.at(to_points(states), np.full(states.sizes["point"], compared == "T"))

    def at(self, points: Points, isobaric: np.ndarray) -> xr.Dataset:
        """The same for points of any pairs. `isobaric` marks those that are solved for T."""
        parts, order = [], []
        known = {canonical_name(name): own for name, own in self._vapor_pressures.items()}
        for labels, index in groups(points, "component1", "component2"):
            own, binary = take(points, index), self._in_order(labels)
            if binary is None:  # so that each point is left out
                own, binary = own | {"kind": repeated("", len(index))}, self._fits[0].binary
            pressures = [known[key] for key in map(canonical_name, labels) if key in known]
            found = Target(own, pressures).deviations(binary, isobaric[index])
            parts.append(found.assign_coords(kind=("point", points["kind"][index])))
            order.append(index)
        return xr.concat(parts, "point").isel(point=np.concatenate(order).argsort())

    def paper_table(self) -> Table:
        """Return both simulators' forms and the pure constants, with the deviations appended."""
        title, rows = equation_named(self.model).title, []
        for simulator in simulators.SIMULATORS:
            caption = f"{title} for {simulators.caption(simulator, self.model)}"
            for fit in self._fits:
                head = {"table": caption, "i or 1": fit.names[0], "j or 2": fit.names[1]}
                rows += [head | _entry(*e) for e in simulators.entries(simulator, fit.binary)]
        for key, name, entry in self._pure_entries():
            rows.append({"table": _OF_PURE[key], "substance": name} | _entry(*entry))
        summary = self.summary().round(6).to_dict("records")
        for row in summary:
            row |= {key: float(f"{row[key]:.3g}") for key in ("mean", "largest")}
        notes = self.warnings + ["DWSIM cannot take Wilson's slopes."] * (
            not all(simulators.entries("dwsim", fit.binary) for fit in self._fits)
        )
        remarks = {"title": f"Absolute deviations of {title}"}
        remarks |= {"note": " ".join(notes)} if notes else {}
        appendix = {"Deviations": Table.of_rows(summary, remarks, rounded=False)}
        order = "table", "i or 1", "j or 2", "substance", "parameter", "value", "unit"
        rows = [{key: row.get(key, "") for key in order} for row in rows]
        return Table.of_rows(rows, rounded=False, appendix=appendix)

    def _pure_entries(self) -> Iterator[tuple[str, str, simulators.Entry]]:
        for at, name in enumerate(self.names):
            for key, values in self.constants.items():
                scaled = (1e6 * values[at], "cm³/mol") if key == "V" else (values[at], "")
                yield key.replace("q", "r"), name, (key, *scaled)
        for name, equation in self._vapor_pressures.items():
            for number, unit in enumerate(("", "K", "", "1/K")):
                if value := equation.coefficients[number]:
                    yield "C", name, (f"C{number + 1}", value, unit)

    def _places(self, fit: PairFit) -> list[int]:
        known = [canonical_name(name) for name in self.names]
        return [known.index(canonical_name(name)) for name in fit.names]

    def _in_order(self, labels: Sequence[str]) -> Binary | None:
        """A pair's model, with its components in this order."""
        wanted = [canonical_name(name) for name in labels]
        for fit in self._fits:
            own = [canonical_name(name) for name in fit.names]
            if wanted in (own, own[::-1]):
                return fit.binary if wanted == own else fit.binary.swapped()
        return None

    def __repr__(self) -> str:
        return f"<ActivityModel {self.model} of {' + '.join(self.names)}>"


def _entry(name: str, value: float, unit: str) -> dict[str, Any]:
    return {"parameter": name, "value": value, "unit": unit}


def _summary(fit: PairFit) -> Iterator[dict[str, Any]]:
    found = fit.deviations
    kinds, isobaric = found["kind"].values, found["isobaric"].values
    for kind, index in fit.target.by_kind().items():
        for name in (*["T"] * (kind == "vle"), *SIGMAS[kind], *["HE"] * (kind == "liquid")):
            measured, own = found[name].values, np.isin(np.arange(len(kinds)), index)
            own &= ~np.isnan(measured)
            own &= isobaric == (name == "T") if name in "TP" else True
            if own.any():
                scale = measured[own] / 100 if name in RELATIVE else 1.0
                sizes = pd.Series(np.abs(found[f"{name}_dev"].values[own] / scale))
                yield {
                    "component1": fit.names[0],
                    "component2": fit.names[1],
                    "quantity": name,
                    "from T/K": float(found["T"].values[own].min()),
                    "to T/K": float(found["T"].values[own].max()),
                    "points": int(own.sum()),
                    "unsolved": int(sizes.isna().sum()),
                    "mean": float(sizes.mean()),
                    "largest": float(sizes.max()),
                    "unit": "%" if name in RELATIVE else VARIABLES[name].customary.unit,
                }
