"""`lfas sle`: freezing points and the solubility of a solid."""

from typing import TYPE_CHECKING, Annotated

from lfas.cli.options.common import option
from lfas.cli.options.quantities import Pressures, Temperatures, values_of
from lfas.cli.output.terminal import say
from lfas.cli.prediction import Points, Run, predicting
from lfas.errors import InputError
from lfas.export.datasets import flattened

if TYPE_CHECKING:
    import xarray as xr
    from matplotlib.figure import Figure

Compositions = Annotated[
    list[str] | None,
    option("--x1", "FRACTION", "Only this composition. Repeat it, or give FROM:TO:COUNT."),
]
Solid = Annotated[
    str | None,
    option("--solid", "NAME", "With --T: the one that freezes. Default: that which melts warmer."),
]


@predicting()
def sle(
    run: Run,
    x1: Compositions = None,
    T: Temperatures = None,
    P: Pressures = None,
    solid: Solid = None,
    points: Points = 101,
) -> None:
    """Freezing points and the eutectic, or at --T a solid's solubility. P is 1 atm by default."""
    given = {name: values_of(texts, name) for name, texts in (("x1", x1), ("T", T)) if texts}
    pressures = values_of(P or ["101325"], "P")
    if len(given) > 1 or (solid and not given):
        raise InputError("Give either --T or --x1" + (", not both." if given else " with --solid."))
    run.read()

    def diagrams() -> "list[xr.Dataset]":
        return run.solve(lambda P: run.mixture.sle_diagram(P, points), pressures)

    def liquids(P: float) -> "xr.Dataset":
        return flattened(run.mixture.sle(P=P, solid=solid, **given), P=P, **given)

    def draw() -> "Figure":
        from lfas import plot

        return plot.sle_diagram(*(diagrams() if given else tables), data=run.data)

    tables = run.solve(liquids, pressures) if given else diagrams()
    run.deliver(tables, draw)
    say("The solids are pure, and transitions in the solid are left out.")
