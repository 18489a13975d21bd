"""`lfas excess`: excess properties and activity coefficients of the liquid."""

from typing import TYPE_CHECKING, Annotated

from lfas.cli.options.blends import BlendLiquids, first_fractions
from lfas.cli.options.blends import compositions as compositions_of
from lfas.cli.options.common import option
from lfas.cli.options.quantities import Pressures, Temperatures, values_of
from lfas.cli.prediction import Run, predicting
from lfas.errors import InputError

if TYPE_CHECKING:
    import xarray as xr
    from matplotlib.figure import Figure

    from lfas.blend import Blend
    from lfas.mixture import Mixture

Compositions = Annotated[
    list[str] | None,
    option("--x1", "FRACTION", "Default: 0:1:21. Repeat it, or give FROM:TO:COUNT."),
]
_DRAWN_POINTS = 401
_WHERE = "At {0[0]:g} K and {0[1]:g} Pa, "


@predicting(blends=True)
def excess(
    run: Run,
    T: Temperatures = None,
    P: Pressures = None,
    x1: Compositions = None,
    x: BlendLiquids = None,
) -> None:
    """Excess properties and activity coefficients of the liquid. P is 1 atm by default."""
    pressures, x1 = values_of(P or ["101325"], "P"), first_fractions(x1, x, "x", run.names)
    if len(run.names) > 2:
        return _of_blend(
            run, [(T, P) for T in run.conditions(T, "T", "excess") for P in pressures], x
        )
    compositions = values_of(x1 or ["0:1:21"], "x1")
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

    return run.deliver(tables, draw)


def _of_blend(run: Run, states: list[tuple[float, float]], x: list[str] | None) -> None:
    if run.draws and (len(run.names), len(states)) != (3, 1):
        raise InputError("A figure of a blend needs three substances, one --T and one --P.")
    if not x and len(run.names) > 3:
        raise InputError("Give --x with every substance's mole fraction, as --x 0.1,0.2,0.3,0.4.")
    tenths = [(i / 10, j / 10, (10 - i - j) / 10) for i in range(11) for j in range(11 - i)]
    liquids = list(zip(*(compositions_of(x, "--x", run.names) if x else tenths), strict=True))
    tables = run.solve(lambda state: _isotherm(run.blend, state, liquids), states, _WHERE)

    def draw() -> "Figure":
        from lfas.plot.triangles.diagrams import excess_properties

        return excess_properties(run.blend.excess_surface(*states[0]), run.data)

    run.deliver(tables, draw)


def _isotherm(mixture: "Mixture | Blend", state: tuple[float, float], x1: list) -> "xr.Dataset":
    table = mixture.excess_properties(*state, x1)
    return table.isel(point=[]) if (table["liquid"] == "absent").all() else table
