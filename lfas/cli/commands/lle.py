"""`lfas lle`: the miscibility gap."""

from typing import TYPE_CHECKING, Annotated

import typer

from lfas.cli.options.quantities import (
    LowestTemperature,
    Pressures,
    Temperatures,
    optional,
    values_of,
)
from lfas.cli.prediction import Points, Run, predicting
from lfas.export.datasets import flattened

if TYPE_CHECKING:
    import xarray as xr
    from matplotlib.figure import Figure

Metastable = Annotated[
    bool, typer.Option("--metastable", help="Follow the two liquids even where they would boil.")
]


@predicting()
def lle(
    run: Run,
    T: Temperatures = None,
    P: Pressures = None,
    T_min: LowestTemperature = None,
    metastable: Metastable = False,
    points: Points = 101,
) -> None:
    """The two liquids of a miscibility gap: at --T, or from 200 K up. P is 1 atm by default."""
    temperatures, pressures = values_of(T, "T"), values_of(P or ["101325"], "P")
    lowest = optional(T_min, "T") or min([200.0, *temperatures])
    run.read()

    def gap(P: float) -> "xr.Dataset":
        return run.mixture.lle_diagram(P, points, lowest, stable=not metastable)

    def liquids(P: float) -> "xr.Dataset":
        found = run.mixture.lle(temperatures, P, stable=not metastable)
        return flattened(found, T=temperatures, P=P)

    def draw() -> "Figure":
        from lfas import plot

        return plot.lle_diagram(*run.solve(gap, pressures), data=run.data)

    if temperatures:
        run.deliver(run.solve(liquids, pressures), draw)
    else:
        run.deliver_diagrams(run.solve(gap, pressures), "lle_diagram")
