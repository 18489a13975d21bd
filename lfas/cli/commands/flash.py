"""`lfas flash`: the stable phases of a feed."""

from itertools import product
from typing import TYPE_CHECKING

import typer

from lfas.cli.options.blends import BlendFeeds, compositions, first_fractions
from lfas.cli.options.quantities import Feeds, Pressures, Temperatures, values_of
from lfas.cli.prediction import Run, predicting
from lfas.errors import InputError
from lfas.export.datasets import flattened

if TYPE_CHECKING:
    import xarray as xr
    from matplotlib.figure import Figure

    from lfas.mixture import Mixture

_MOST_STATES = 1_000_000


@predicting(blends=True)
def flash(run: Run, T: Temperatures, P: Pressures, z1: Feeds = None, z: BlendFeeds = None) -> None:
    """The stable phases of a feed, for every combination of --T, --P and --z1 or --z."""
    z1 = first_fractions(z1, z, "z", run.names)
    if not (z1 or z):
        raise typer.BadParameter("Missing option '--z1', or '--z' with every mole fraction.")
    if z and len(run.names) > 2:
        return _of_blend(
            run, values_of(T, "T"), values_of(P, "P"), compositions(z, "--z", run.names)
        )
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

    return run.deliver(table, draw)


def _of_blend(run: Run, T: list[float], P: list[float], z: list[tuple[float, ...]]) -> None:
    if len(T) * len(P) * len(z) > _MOST_STATES:
        raise InputError("That is over a million states. Ask for fewer, or call Blend.flash.")
    if run.draws and (len(run.names), len(T), len(P)) != (3, 1, 1):
        raise InputError("A figure of a blend needs three substances, one --T and one --P.")
    run.read()
    Ts, Ps, feeds = zip(*product(T, P, z), strict=True)
    by_component = list(zip(*feeds, strict=True))
    tables = run.solve(lambda z: flattened(run.blend.flash(Ts, Ps, z)), [by_component])
    absent = [name for name, values in tables[0].items() if values.isnull().all()]

    def draw() -> "Figure":
        from lfas.plot.triangles.diagrams import with_feeds

        return with_feeds(
            run.blend.lle_diagram(T[0], P[0]),
            run.blend.flash(Ts, Ps, by_component).to_xarray(),
            run.data,
        )

    run.deliver([tables[0].drop_vars(absent)], draw)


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
