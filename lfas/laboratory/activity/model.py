"""The `activity_model` call, and its result."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import ArrayLike

from lfas.blend import Blend
from lfas.data.dataset import checked_points, of_system
from lfas.data.points import Points, groups, repeated, take, to_points
from lfas.data.schema import VARIABLES
from lfas.data.series import held_variables, same
from lfas.errors import DataWarning, InputError, ParameterWarning, listed, unknown, warn
from lfas.export.table import Table
from lfas.export.text import Tabulated
from lfas.fluid import Fluid
from lfas.interface.arguments import checked, single
from lfas.laboratory.activity import simulators
from lfas.laboratory.activity.constants import (
    VaporPressureEquation,
    constants_of,
    vapor_pressure_equation,
)
from lfas.laboratory.activity.equations import Binary, Constants, Equation, equation_named
from lfas.laboratory.activity.regression import PairFit, doubts, fit_pair
from lfas.laboratory.activity.targets import RELATIVE, SIGMAS, Target, predictions_of, usable
from lfas.laboratory.models import models_for
from lfas.mixture import Mixture
from lfas.substances import canonical_name
from lfas.units import with_unit

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_HIGH_PRESSURE = 1e6  # Pa: an ideal vapour is then wrong by 10 % or more
_OF_PURE = {
    "V": "Liquid volumes at 298.15 K",
    "r": "Enter these r and q too, since a simulator's own may differ",
    "C": "Vapour pressures of this ideal-vapour fit: ln(P/Pa) = C1 + C2/T + C3 ln T + C4 T",
}


def activity_model(
    source: xr.Dataset | Mixture | Blend,
    model: str = "nrtl",
    T: Sequence[float] | float | None = None,
    *,
    slopes: bool | None = None,
    alpha: float | None = None,
    one_liquid: bool = False,
    r: Sequence[float] | None = None,
    q: Sequence[float] | None = None,
    volumes: Sequence[float] | None = None,
) -> "ActivityModel":
    """Fit NRTL, Wilson or UNIQUAC to measurements or to predictions, for a process simulator.

    It warns if the fitted model splits into two liquids where its source does not, or the reverse.

    Parameters
    ----------
    source : xarray.Dataset, Mixture or Blend
        Measurements, whose bubble points, H^E, γ∞ and LLE are fitted with an ideal vapour. Or a
        model, whose activity coefficients and miscibility gap are. Each pair is fitted alone.
    model : {"nrtl", "wilson", "uniquac"}
        The equation.
    T : (float, float) or float, optional
        The lowest and highest temperature, in K. A model needs it; of measurements it selects.
    slopes : bool, optional
        Fit both terms of aᵢⱼ + bᵢⱼ/T, and not bᵢⱼ alone. By default if there are heats of mixing
        or series 15 K apart; but never for Wilson, since DWSIM could not take that.
    alpha : float, optional
        Hold NRTL's non-randomness. By default it is fitted, between 0.1 and 0.6, or 0.4 if the
        source splits. With only γ∞ and LLE it is held at 0.3.
    one_liquid : bool
        Keep it from splitting at the temperatures at which its source shows no split.
    r, q : sequence of float, optional
        UNIQUAC's constants of each component. By default, the sums over UNIFAC's groups.
    volumes : sequence of float, optional
        Wilson's molar volumes, in m³/mol. By default, those of the liquids at 298.15 K.

    Returns
    -------
    ActivityModel
        With `parameters`, `deviations` and `to_thermo`. Print it for the simulators' forms.

    Examples
    --------
    >>> nrtl = lfas.activity_model(lfas.read_data(lfas.sample_path("vle.csv")), "nrtl")
    >>> list(nrtl.parameters)
    ['a12', 'a21', 'b12', 'b21', 'alpha12']
    >>> np.round(nrtl.to_thermo(333.15, 0.5).gammas(), 1)
    array([1.7, 1.8])
    """
    equation, span = equation_named(model), _span(T)
    if alpha is not None and equation.name != "nrtl":
        raise InputError(f"{equation.title} has no use for `alpha`.")
    if alpha is not None and not (isinstance(alpha, Real) and 0 < float(alpha) <= 1):
        raise InputError(f"alpha must lie above 0 and not above 1; got {alpha!r}.")
    if isinstance(source, xr.Dataset):
        fluids, pairs, pressures = _measured(checked_points(source), span)
    else:
        fluids, pairs, pressures = *_predicted(source, span), {}
    constants = constants_of(equation, fluids, {"V": volumes, "r": r, "q": q})
    names, fits = list(fluids), []
    for pair, points in pairs.items():
        own = {key: [values[names.index(n)] for n in pair] for key, values in constants.items()}
        target = Target(points, [pressures[name] for name in pair if name in pressures])
        isobaric = held_variables(points) == "P"
        fits.append(fit_pair(equation, own, target, isobaric, slopes, alpha, one_liquid))
    result = ActivityModel(equation, names, fits, constants, pressures)
    for message in result.warnings:
        warn(message, ParameterWarning)
    return result


def _span(T: Any) -> tuple[float, float] | None:
    if T is None:
        return None
    ends = np.ravel(checked("T", T))
    if len(ends) not in (1, 2) or not ends[0] <= ends[-1]:
        raise InputError(f"T must be the lowest and the highest temperature, in K; got {T!r:.60}.")
    return float(ends[0]), float(ends[-1])


Fluids = dict[str, Fluid | None]
Pairs = dict[tuple[str, str], Points]


def _predicted(source: Any, span: tuple[float, float] | None) -> tuple[Fluids, Pairs]:
    if not isinstance(source, Mixture | Blend):
        raise InputError(
            "The first argument must be measurements from read_data, a Mixture or a Blend, not "
            f"a {type(source).__name__}. Of a fit, give its mixture."
        )
    if span is None:
        raise InputError("Give the range of temperature to fit over, in K, as T=(300, 360).")
    mixtures = (
        [source]
        if isinstance(source, Mixture)
        else [source.pair(*pair) for pair in combinations(source.names, 2)]
    )
    for mixture in mixtures:
        mixture._caution()
    fluids: Fluids = dict(zip(source.names, source.fluids, strict=True))
    return fluids, {mixture.names: predictions_of(mixture, *span) for mixture in mixtures}


def _measured(
    points: Points, span: tuple[float, float] | None
) -> tuple[Fluids, Pairs, dict[str, VaporPressureEquation]]:
    if span:
        points = take(points, same("T", points["T"], np.clip(points["T"], *span)))
    binary = usable(points)
    if not binary.any():
        raise InputError(
            "An activity model is fitted to a binary's bubble points, heats of mixing, limiting "
            "activity coefficients or LLE, and the data hold none"
            + (f" from {span[0]:g} to {span[1]:g} K." if span else ".")
        )
    if (unused := ~binary & (points["kind"] != "saturation")).any():
        kinds = listed(list(dict.fromkeys(points["kind"][unused])))
        warn(
            f"An activity model is not fitted to {unused.sum()} points ({kinds}): it takes a "
            "binary's bubble points, H^E, γ∞ and LLE.",
            DataWarning,
        )
    is_vle = binary & (points["kind"] == "vle")
    if (points["P"][is_vle] > _HIGH_PRESSURE).any():
        warn(
            "Above 1 MPa the vapour is far from the ideal gas that this fit takes it for. The "
            "parameters make up for that, so they serve only with an ideal vapour.",
            ParameterWarning,
        )
    spelled: dict[str, str] = {}
    found = [
        [spelled.setdefault(canonical_name(name), name) for name in labels]
        for labels, _ in groups(take(points, binary), "component1", "component2")
    ]
    systems = [(a, b) for a, b in combinations(spelled.values(), 2) if {a, b} in map(set, found)]
    pairs, fluids = (
        {pair: of_system(points, pair) for pair in systems},
        dict.fromkeys(spelled.values()),
    )
    for pair, mixture in models_for(systems).items():
        fluids |= zip(pair, mixture.fluids, strict=True) if mixture else ()
    pressures = {}
    for name, fluid in fluids.items():
        own = [pairs[pair] for pair in systems if name in pair]
        if len(T := np.concatenate([p["T"][usable(p) & (p["kind"] == "vle")] for p in own])):
            pressures[name] = vapor_pressure_equation(name, fluid, T, points)
    return fluids, pairs, pressures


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
        found = {}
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
        a, b, alpha = matrices = np.zeros((3, size, size))
        for fit in self._fits:
            i, j = self._places(fit)
            both = [i, j], [j, i]
            a[both], b[both], alpha[both] = fit.binary.a, fit.binary.b, fit.binary.alpha
        xs = np.maximum(x, 1e-14 * (self.model == "uniquac")).tolist()  # which divides by them
        build = equation_named(self.model).build
        return build(single("T", T), xs, *matrices.tolist(), self.constants)  # type: ignore[call-arg]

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
