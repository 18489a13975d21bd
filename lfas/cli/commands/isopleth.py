"""`lfas isopleth`: the phase envelope of one composition."""

from typing import TYPE_CHECKING

from lfas.cli.options.quantities import Feeds, LowestTemperature, optional, values_of
from lfas.cli.prediction import Log, Prediction, predicting

if TYPE_CHECKING:
    import xarray as xr


@predicting()
def isopleth(run: Prediction, z1: Feeds, T_min: LowestTemperature = None, log: Log = False) -> None:
    """Bubble and dew pressures of one composition, up to its critical point."""
    compositions, limit = values_of(z1, "z1"), optional(T_min, "T")
    run.read()

    def envelope(z1: float) -> "xr.Dataset":
        diagram = run.mixture.isopleth(z1, limit)
        return diagram.assign(z1=("point", [z1] * diagram.sizes["point"], {"units": "1"}))

    run.deliver_diagrams(run.solve(envelope, compositions), "isopleth", log=log)
