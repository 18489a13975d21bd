"""How each kind of measurement is calculated and weighted: one record a kind, in `TREATMENTS`.

Comparing, fitting, reporting and the choice of parameters all read this table, and nothing else
in `lfas.fitting` lists the kinds. A new one needs its record in `lfas.data.schema`, its entry
here, and a function in `experiments` unless one there will do.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from lfas.data.points import Points
from lfas.data.schema import VARIABLES
from lfas.fitting.residuals import experiments as calculate
from lfas.fitting.residuals import three_phases
from lfas.fitting.residuals.experiments import Calculate, MeasuredStates, Variables
from lfas.fitting.residuals.sensitivities import TrialModel
from lfas.fitting.subjects import Subject


class MeasuredQuantity(NamedTuple):
    """One output of an experiment, and its default weight."""

    name: str  # in reports, and in `sigma` and `weights`
    variable: str  # in the dataset
    # The default uncertainty, in SI units or as a fraction. It is about what a good model achieves,
    # which is more than a good instrument's error.
    sigma: float
    mixtures_only: bool = False  # every model agrees with it at a pure end
    implicit: str = ""  # if the residual is a condition that should be zero, what that is called
    widening: float = 0.0  # sigma grows by this over x1 x2, where the residual is steep in x1

    @property
    def relative(self) -> bool:
        return VARIABLES[self.variable].relative

    @property
    def unit(self) -> str:
        """In which deviations are shown."""
        return "%" if self.relative else VARIABLES[self.variable].customary.raised

    @property
    def factor(self) -> float:
        """From SI units, or from a fraction, to that unit."""
        return 100.0 if self.relative else 1 / VARIABLES[self.variable].customary.size


class Experiment(NamedTuple):
    """One way to calculate points of a kind. `calculate` returns the `quantities` in order."""

    name: str
    calculate: Calculate
    quantities: tuple[MeasuredQuantity, ...]
    # Which points it is for. Beside the dataset's variables, they have "isobaric" and "gaslike".
    applies: Callable[[Points], np.ndarray] = lambda points: np.ones(len(points["T"]), bool)
    composition: str = "x1"  # the variable that is the states' x
    unmeasured: tuple[str, ...] = ()  # the variables of further outputs
    # What a comparison shows, where the residuals of a fit are implicit.
    shown: Callable[[TrialModel, MeasuredStates], Variables] | None = None
    # Whether all that it takes beside the model is known, such as a melting point.
    possible: Callable[[Subject], bool] = lambda subject: True


class Treatment(NamedTuple):
    """A kind of measurement. Without experiments, its points are named and left out."""

    experiments: tuple[Experiment, ...] = ()
    parameter: str = ""  # the one of Panayiotou's three that it determines
    measures: tuple[str, ...] = ()  # "GE", "HE", "VE", "gap" or "azeotrope": a fit may move these
    boils: bool = False  # it rests on the model's vapour pressures
    shows_pure_errors: bool = False  # its misfit is mostly that of the pure fluids
    needs_pure_constants: bool = False  # beside other kinds, it is fitted only if those vary


def is_mixed(x: np.ndarray) -> np.ndarray:
    return (x > 0) & (x < 1)


def _boundary(name: str, quantity: MeasuredQuantity, dew: bool) -> Experiment:
    isobaric = quantity.variable == "T"
    return Experiment(
        name,
        partial(calculate.boundary, dew=dew, free="t" if isobaric else "p"),
        (quantity,) if dew else (quantity, MeasuredQuantity("y1", "y1", 0.01, mixtures_only=True)),
        lambda points: (np.isnan(points["x1"]) == dew) & (points["isobaric"] == isobaric),
        composition="y1" if dew else "x1",
        unmeasured=("x1",) if dew else (),
    )


def _coexisting_liquid(name: str) -> Experiment:
    return Experiment(
        f"coexisting liquid {name}",
        calculate.tangent_plane_distance,
        (MeasuredQuantity(name, name, 0.005, implicit="scaled TPD", widening=0.05),),
        lambda points: is_mixed(points[name]),
        composition=name,
        shown=calculate.tie_line,
    )


def _excess(name: str, function: Calculate, variable: str, sigma: float) -> tuple[Experiment]:
    quantity = MeasuredQuantity(variable, variable, sigma, mixtures_only=True)
    return (Experiment(name, function, (quantity,)),)


_P = MeasuredQuantity("P", "P", 0.01)
_T = MeasuredQuantity("T", "T", 0.3)
_RHO = MeasuredQuantity("rho", "rho", 0.005)
LIQUID_DENSITY = Experiment("liquid density", calculate.density, (_RHO,), lambda p: ~p["gaslike"])
_FLUID_DENSITY = Experiment(
    "fluid density", partial(calculate.density, liquid=False), (_RHO,), lambda p: p["gaslike"]
)
_LIMITING_ACTIVITY = Experiment(
    "limiting activity",
    calculate.infinite_dilution,
    tuple(MeasuredQuantity(n, n, 0.1) for n in ("gamma1_inf", "gamma2_inf")),
)
_LIMITING_VOLUME = Experiment(
    "limiting volume",
    partial(calculate.infinite_dilution, order="p"),
    tuple(MeasuredQuantity(name, name, 0.3e-6) for name in ("V1E_inf", "V2E_inf")),
)
_SATURATION = Experiment(
    "saturation",
    calculate.pure_saturation,
    (_P._replace(name="P_sat"), _RHO._replace(name="rho_sat")),
)
_CRITICAL_POINT = Experiment(
    "critical point",
    calculate.critical,
    (MeasuredQuantity("T_c", "T", 2.0), MeasuredQuantity("P_c", "P", 0.03)),
)
_AZEOTROPE = Experiment(
    "azeotrope",
    calculate.azeotropy,
    (
        _P._replace(name="P_az"),
        MeasuredQuantity("x1_az", "x1", 0.01, mixtures_only=True, implicit="y1 - x1"),
    ),
    shown=calculate.azeotrope,
)
_SLOW = 600.0  # m/s; sound that is no faster may be a vapour's
_W = MeasuredQuantity("w", "w", 0.01)
_SOUND = tuple(
    Experiment(name, function, (_W,), applies, possible=calculate.has_heat_capacities)
    for name, function, applies in (
        ("sound in a liquid", calculate.sound_in_liquid, lambda points: points["w"] > _SLOW),
        ("sound in a fluid", calculate.sound_in_fluid, lambda points: points["w"] <= _SLOW),
    )
)
_FREEZING_POINT = Experiment(
    "freezing point",
    three_phases.freezing_point,
    (MeasuredQuantity("T_sle", "T", 1.0, mixtures_only=True),),
    possible=three_phases.has_solids,
)
_P_SLVE = MeasuredQuantity("P_slve", "P", 0.03)
_Y_SLVE = MeasuredQuantity("y1_slve", "y1", 0.01)
_BOILING_SOLUTION = (
    Experiment(
        "boiling solution of given x1",
        three_phases.boiling_solution_of,
        (MeasuredQuantity("T_slve", "T", 1.0), _P_SLVE, _Y_SLVE),
        lambda points: ~np.isnan(points["x1"]),
        possible=three_phases.has_solids,
    ),
    Experiment(
        "boiling solution at given T",
        three_phases.boiling_solution_at,
        (_P_SLVE, _Y_SLVE),
        lambda points: np.isnan(points["x1"]),
        unmeasured=("x1",),
        possible=three_phases.has_solids,
    ),
)
_THREE_PHASES = Experiment(
    "three phases",
    three_phases.two_liquids_boiling,
    (
        _P._replace(name="P_vlle"),
        *(MeasuredQuantity(f"{name}_vlle", name, 0.02) for name in ("x1_I", "x1_II", "y1")),
    ),
)
_END_POINT = Experiment(
    "critical end point",
    three_phases.critical_end_point,
    (MeasuredQuantity("T_cep", "T", 2.0), MeasuredQuantity("P_cep", "P", 0.03)),
)

TREATMENTS = {
    "vle": Treatment(
        (
            _boundary("bubble pressure", _P, dew=False),
            _boundary("bubble temperature", _T, dew=False),
            _boundary("dew pressure", _P, dew=True),
            _boundary("dew temperature", _T, dew=True),
        ),
        "q12",
        ("GE", "azeotrope"),
        boils=True,
    ),
    "he": Treatment(
        _excess("excess enthalpy", calculate.excess_enthalpy, "HE", 25.0), "zeta12", ("HE",)
    ),
    "ve": Treatment(
        _excess("excess volume", calculate.excess_volume, "VE", 0.02e-6), "xi12", ("VE",)
    ),
    "density": Treatment((LIQUID_DENSITY, _FLUID_DENSITY), "xi12", shows_pure_errors=True),
    "gamma_inf": Treatment((_LIMITING_ACTIVITY,), "q12", ("GE",)),
    "volume_inf": Treatment((_LIMITING_VOLUME,), "xi12", ("VE",)),
    "lle": Treatment(
        (_coexisting_liquid("x1_I"), _coexisting_liquid("x1_II")), "q12", ("GE", "gap")
    ),
    "saturation": Treatment((_SATURATION,), boils=True, shows_pure_errors=True),
    "cpe": Treatment(
        _excess("excess heat capacity", calculate.excess_heat_capacity, "CpE", 1.0), "zeta12"
    ),
    "critical": Treatment((_CRITICAL_POINT,), "q12", boils=True, shows_pure_errors=True),
    "azeotrope": Treatment((_AZEOTROPE,), "q12", ("GE", "azeotrope"), boils=True),
    "sound": Treatment(_SOUND, "xi12", shows_pure_errors=True, needs_pure_constants=True),
    "sle": Treatment((_FREEZING_POINT,), "q12", ("GE",)),
    "slve": Treatment(_BOILING_SOLUTION, "q12", ("GE",), boils=True),
    "vlle": Treatment((_THREE_PHASES,), "q12", ("GE", "gap"), boils=True),
    "critical_endpoint": Treatment((_END_POINT,), "q12", ("GE", "gap"), boils=True),
}

# No measurement but a restraint, on liquids of any kind that were seen not to split.
ONE_LIQUID = Experiment(
    "one liquid",
    calculate.instability_penalty,
    (MeasuredQuantity("one_liquid", "x1", 0.005, implicit="scaled TPD"),),
    lambda points: is_mixed(points["x1"]),
)

EXPERIMENTS = {e.name: (kind, e) for kind, own in TREATMENTS.items() for e in own.experiments}
EXPERIMENTS[ONE_LIQUID.name] = ("", ONE_LIQUID)
KIND_OF = {q.name: kind for kind, e in EXPERIMENTS.values() for q in e.quantities}
QUANTITIES = {q.name: q for _, e in EXPERIMENTS.values() for q in e.quantities}
NAMES = list(QUANTITIES)


def kinds_with(wanted: Callable[[Treatment], object]) -> list[str]:
    """Return the kinds whose treatment passes a test."""
    return [kind for kind, treatment in TREATMENTS.items() if wanted(treatment)]
