"""`lfas excess`: excess properties and activity coefficients of the liquid."""

from typing import TYPE_CHECKING, Annotated

from lfas.cli.options.common import option
from lfas.cli.options.quantities import Pressures, Temperatures, values_of
from lfas.cli.prediction import Prediction, predicting

if TYPE_CHECKING:
    import xarray as xr
    from matplotlib.figure import Figure

    from lfas.mixture import Mixture

Compositions = Annotated[
    list[str] | None,
    option("--x1", "FRACTION", "Default: 0:1:21. Repeat it, or give FROM:TO:COUNT."),
]
_DRAWN_POINTS = 401
_WHERE = "At {0[0]:g} K and {0[1]:g} Pa, "


@predicting()
def excess(
    run: Prediction, T: Temperatures = None, P: Pressures = None, x1: Compositions = None
) -> None:
    """Excess properties and activity coefficients of the liquid. P is 1 atm by default."""
    pressures, compositions = values_of(P or ["101325"], "P"), values_of(x1 or ["0:1:21"], "x1")
    states = [(T, P) for T in run.conditions(T, "T", "excess") for P in pressures]
    tables = run.solve(lambda state: _isotherm(run.mixture, state, compositions), states, _WHERE)

    def draw() -> "Figure":
        import numpy as np

        from lfas.plot.excess import excess_properties

        # Hydrogen bonds break within the first per cent of alkanol, so the ends need most points.
        dense = np.sin(np.linspace(0, np.pi / 2, _DRAWN_POINTS)) ** 2
        solved = [(table["T"].item(0), table["P"].item(0)) for table in tables]
        curves = run.solve(lambda at: _isotherm(run.mixture, at, dense.tolist()), solved, _WHERE)
        return excess_properties(curves, run.data)

    run.deliver(tables, draw)


def _isotherm(mixture: "Mixture", state: tuple[float, float], x1: list[float]) -> "xr.Dataset":
    table = mixture.excess_properties(*state, x1)
    return table.isel(point=[]) if (table["liquid"] == "absent").all() else table
