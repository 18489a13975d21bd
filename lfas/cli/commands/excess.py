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
    import numpy as np
    import xarray as xr

    T, P = state
    volumes = mixture.excess_volume(T, P, x1)
    exists = np.isfinite(volumes)
    gamma1, gamma2 = mixture.activity_coefficients(T, P, x1)
    columns = {
        "T": (np.full(len(x1), T), "K"),
        "P": (np.full(len(x1), P), "Pa"),
        "x1": (np.array(x1), "1"),
        "GE": (mixture.excess_gibbs_energy(T, P, x1), "J/mol"),
        "HE": (mixture.excess_enthalpy(T, P, x1), "J/mol"),
        "VE": (volumes, "m3/mol"),
        "CpE": (mixture.excess_heat_capacity(T, P, x1), "J/(mol K)"),
        "gamma1": (gamma1, "1"),
        "gamma2": (gamma2, "1"),
    }
    liquid = np.select(
        [~exists, mixture.liquid_splits(T, P, x1), ~mixture.is_stable(T, P, x1, "liquid")],
        ["absent", "splits", "boils"],
        "stable",
    )
    variables = {name: ("point", v, {"units": unit}) for name, (v, unit) in columns.items()}
    table = xr.Dataset(variables, attrs={"diagram": "excess"}).assign(liquid=("point", liquid))
    return table if exists.any() else table.isel(point=[])
