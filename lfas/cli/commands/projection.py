"""`lfas projection`: the P-T projection."""

from typing import TYPE_CHECKING

from lfas.cli.options.quantities import HighestPressure, LowestTemperature, optional
from lfas.cli.output.terminal import print_table, say
from lfas.cli.prediction import Points, Prediction, predicting
from lfas.export.datasets import columns_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@predicting(data=False)
def projection(
    run: Prediction,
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
