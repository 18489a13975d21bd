"""`lfas isopleth`: the phase envelope of one composition."""

from typing import TYPE_CHECKING

from lfas.cli.options import First, Model, Out, Parameters, Second, Settings
from lfas.cli.prediction import Data, Log, Prediction
from lfas.cli.quantities import Feeds, LowestTemperature, optional, values_of

if TYPE_CHECKING:
    import xarray as xr


def isopleth(
    first: First,
    second: Second,
    z1: Feeds,
    T_min: LowestTemperature = None,
    data: Data = None,
    log: Log = False,
    out: Out = None,
    model: Model = None,
    parameters: Parameters = None,
    settings: Settings = None,
) -> None:
    """Bubble and dew pressures of one composition, up to its critical point."""
    run = Prediction((first, second), model, parameters, settings, out, data)
    compositions, limit = values_of(z1, "z1"), optional(T_min, "T")
    run.read()

    def envelope(z1: float) -> "xr.Dataset":
        diagram = run.mixture.isopleth(z1, limit)
        return diagram.assign(z1=("point", [z1] * diagram.sizes["point"], {"units": "1"}))

    run.deliver_diagrams(run.solve(envelope, compositions), "isopleth", log=log)
