"""`lfas txy`: isobars."""

from lfas.cli.options.quantities import LowestTemperature, Pressures, optional
from lfas.cli.prediction import AsYx, Points, Prediction, predicting


@predicting()
def txy(
    run: Prediction,
    P: Pressures = None,
    T_min: LowestTemperature = None,
    points: Points = 101,
    yx: AsYx = False,
) -> None:
    """Bubble and dew temperatures against composition, at a pressure."""
    pressures, limit = run.conditions(P, "P", "txy"), optional(T_min, "T")
    diagrams = run.solve(lambda P: run.mixture.txy(P, points, limit), pressures)
    run.deliver_diagrams(diagrams, "yx" if yx else "txy")
