"""`lfas pxy`: isotherms."""

from lfas.cli.options import First, Model, Out, Parameters, Second, Settings
from lfas.cli.prediction import AsYx, Data, Log, Points, Prediction
from lfas.cli.quantities import HighestPressure, Temperatures, optional


def pxy(
    first: First,
    second: Second,
    T: Temperatures = None,
    P_max: HighestPressure = None,
    points: Points = 101,
    data: Data = None,
    yx: AsYx = False,
    log: Log = False,
    out: Out = None,
    model: Model = None,
    parameters: Parameters = None,
    settings: Settings = None,
) -> None:
    """Bubble and dew pressures against composition, at a temperature."""
    run = Prediction((first, second), model, parameters, settings, out, data)
    temperatures, limit = run.conditions(T, "T", "pxy"), optional(P_max, "P")
    diagrams = run.solve(lambda T: run.mixture.pxy(T, points, limit), temperatures)
    if yx:
        run.deliver_diagrams(diagrams, "yx")
    else:
        run.deliver_diagrams(diagrams, "pxy", log=log)
