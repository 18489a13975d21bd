"""`lfas pxy`: isotherms."""

from lfas.cli.options.quantities import HighestPressure, Temperatures, optional
from lfas.cli.prediction import AsYx, Log, Points, Prediction, predicting


@predicting()
def pxy(
    run: Prediction,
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
