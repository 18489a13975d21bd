"""`lfas critical`: the critical line."""

from typing import TYPE_CHECKING, Annotated

from lfas.cli.options.common import option
from lfas.cli.options.quantities import HighestPressure, optional, values_of
from lfas.cli.prediction import Points, Prediction, predicting
from lfas.export.datasets import flattened

if TYPE_CHECKING:
    import xarray as xr
    from matplotlib.figure import Figure

Compositions = Annotated[
    list[str] | None,
    option("--x1", "FRACTION", "Only this composition. Repeat it, or give FROM:TO:COUNT."),
]


@predicting()
def critical(
    run: Prediction, x1: Compositions = None, P_max: HighestPressure = None, points: Points = 101
) -> None:
    """The critical line, or the critical point of one composition."""
    compositions, highest = values_of(x1, "x1"), optional(P_max, "P") or 100e6
    run.read()

    def line() -> "list[xr.Dataset]":
        return run.solve(lambda P_max: run.mixture.critical_line(points, P_max), [highest])

    def draw() -> "Figure":
        from lfas import plot

        return plot.critical_line(*(line() if compositions else table), data=run.data)

    if compositions:
        table = run.solve(
            lambda x1: flattened(run.mixture.critical_point(x1), x1=x1), [compositions]
        )
    else:
        table = line()
    run.deliver(table, draw)
