"""`lfas critical` and `lfas projection`: the critical line, alone and in the P-T projection."""

from typing import TYPE_CHECKING, Annotated

from lfas.cli.options.common import option
from lfas.cli.options.quantities import HighestPressure, LowestTemperature, optional, values_of
from lfas.cli.output.terminal import print_table, say
from lfas.cli.prediction import Points, Run, predicting
from lfas.export.datasets import columns_of, flattened

if TYPE_CHECKING:
    import xarray as xr
    from matplotlib.figure import Figure

Compositions = Annotated[
    list[str] | None,
    option("--x1", "FRACTION", "Only this composition. Repeat it, or give FROM:TO:COUNT."),
]


@predicting()
def critical(
    run: Run, x1: Compositions = None, P_max: HighestPressure = None, points: Points = 101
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


@predicting(data=False)
def projection(
    run: Run,
    T_min: LowestTemperature = None,
    P_max: HighestPressure = None,
    points: Points = 101,
) -> None:
    """Vapour pressures, critical lines and three-phase lines, in the P-T plane."""
    limits = optional(T_min, "T"), optional(P_max, "P")
    (diagram,) = run.solve(lambda count: run.mixture.pt_projection(count, *limits), [points])

    def draw() -> "Figure":
        from lfas import plot

        return plot.pt_projection(diagram)

    run.deliver([diagram], draw)
    # Among the lines' hundreds of rows these would go unseen.
    special = diagram.isel(point=diagram["kind"].str.endswith(" point")).drop_vars("branch")
    if special.sizes["point"]:
        columns = columns_of(special)
        say()
        print_table(list(columns), zip(*columns.values(), strict=True), "Special points")
