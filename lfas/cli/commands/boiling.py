"""`lfas pxy`, `txy` and `isopleth`: bubble and dew points at one T, P or composition."""

from typing import TYPE_CHECKING

from lfas.cli.options.quantities import (
    Feeds,
    HighestPressure,
    LowestTemperature,
    Pressures,
    Temperatures,
    optional,
    values_of,
)
from lfas.cli.prediction import AsYx, Log, Points, Run, predicting

if TYPE_CHECKING:
    import xarray as xr


@predicting()
def pxy(
    run: Run,
    T: Temperatures = None,
    P_max: HighestPressure = None,
    points: Points = 101,
    yx: AsYx = False,
    log: Log = False,
) -> None:
    """Bubble and dew pressures against composition, at a temperature."""
    temperatures, limit = run.conditions(T, "T", "pxy"), optional(P_max, "P")
    diagrams = run.solve(lambda T: run.mixture.pxy(T, points, limit), temperatures)
    if yx:
        run.deliver_diagrams(diagrams, "yx")
    else:
        run.deliver_diagrams(diagrams, "pxy", log=log)


@predicting()
def txy(
    run: Run,
    P: Pressures = None,
    T_min: LowestTemperature = None,
    points: Points = 101,
    yx: AsYx = False,
) -> None:
    """Bubble and dew temperatures against composition, at a pressure."""
    pressures, limit = run.conditions(P, "P", "txy"), optional(T_min, "T")
    diagrams = run.solve(lambda P: run.mixture.txy(P, points, limit), pressures)
    run.deliver_diagrams(diagrams, "yx" if yx else "txy")


@predicting()
def isopleth(run: Run, z1: Feeds, T_min: LowestTemperature = None, log: Log = False) -> None:
    """Bubble and dew pressures of one composition, up to its critical point."""
    compositions, limit = values_of(z1, "z1"), optional(T_min, "T")
    run.read()

    def envelope(z1: float) -> "xr.Dataset":
        diagram = run.mixture.isopleth(z1, limit)
        return diagram.assign(z1=("point", [z1] * diagram.sizes["point"], {"units": "1"}))

    run.deliver_diagrams(run.solve(envelope, compositions), "isopleth", log=log)
