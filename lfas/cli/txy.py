"""`lfas txy`: isobars."""

from lfas.cli.options import First, Model, Out, Parameters, Second, Settings
from lfas.cli.prediction import AsYx, Data, Points, Prediction
from lfas.cli.quantities import LowestTemperature, Pressures, optional


def txy(
    first: First,
    second: Second,
    P: Pressures = None,
    T_min: LowestTemperature = None,
    points: Points = 101,
    data: Data = None,
    yx: AsYx = False,
    out: Out = None,
    model: Model = None,
    parameters: Parameters = None,
    settings: Settings = None,
) -> None:
    """Bubble and dew temperatures against composition, at a pressure."""
    run = Prediction((first, second), model, parameters, settings, out, data)
    pressures, limit = run.conditions(P, "P", "txy"), optional(T_min, "T")
    diagrams = run.solve(lambda P: run.mixture.txy(P, points, limit), pressures)
    run.deliver_diagrams(diagrams, "yx" if yx else "txy")
