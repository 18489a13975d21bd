"""`lfas flash`: the stable phases of a feed."""

from itertools import product
from typing import TYPE_CHECKING

from lfas.cli.options.quantities import Feeds, Pressures, Temperatures, values_of
from lfas.cli.prediction import Prediction, predicting
from lfas.errors import InputError
from lfas.export.datasets import flattened

if TYPE_CHECKING:
    import xarray as xr
    from matplotlib.figure import Figure

    from lfas.mixture import Mixture

_MOST_STATES = 1_000_000


@predicting()
def flash(run: Prediction, T: Temperatures, P: Pressures, z1: Feeds) -> None:
    """The stable phases of a feed, for every combination of --T, --P and --z1."""
    grid = values_of(T, "T"), values_of(P, "P"), values_of(z1, "z1")
    if len(grid[0]) * len(grid[1]) * len(grid[2]) > _MOST_STATES:
        raise InputError("That is over a million states. Ask for fewer, or call Mixture.flash.")
    if run.draws and min(map(len, grid)) > 1:
        raise InputError("A figure needs one of --T, --P and --z1 to have a single value.")
    run.read()
    feeds = dict(zip(("T", "P", "z1"), zip(*product(*grid), strict=True), strict=True))
    table = run.solve(lambda feeds: flattened(run.mixture.flash(*feeds.values()), **feeds), [feeds])

    def draw() -> "Figure":
        from lfas import plot

        states = run.mixture.flash(*feeds.values()).to_xarray()
        return plot.flash(states, _diagram(run.mixture, *grid), run.data)

    run.deliver(table, draw)


def _diagram(mixture: "Mixture", T: list[float], P: list[float], z1: list[float]) -> "xr.Dataset":
    """The diagram that holds every feed, with two liquids followed as far as the feeds go."""
    if len(T) == 1:
        usual = mixture.pxy(T[0])
        beyond = max(P) > usual["P"].values.max(initial=0)
        return mixture.pxy(T[0], P_max=1.25 * max(P)) if beyond else usual
    if len(P) == 1:
        usual = mixture.txy(P[0])
        beyond = min(T) < usual["T"].values.min(initial=float("inf"))
        return mixture.txy(P[0], T_min=0.97 * min(T)) if beyond else usual
    return mixture.isopleth(z1[0], T_min=0.97 * min(T))
