"""`lfas heat`: the enthalpy and entropy of a stream, or its state at a given one."""

from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lfas.cli.options.blends import (
    Pairs,
    compositions,
    first_fractions,
    mixture_or_blend,
    refuse_pairs,
)
from lfas.cli.options.common import (
    Model,
    Out,
    Parameters,
    Settings,
    load_saved,
    option,
    overrides,
    saved_file,
)
from lfas.cli.options.quantities import Pressures, Temperatures, value_of, values_of
from lfas.cli.options.subjects import fluid_from
from lfas.cli.output.files import Outputs
from lfas.cli.output.tabulate import print_dataset, write_netcdf
from lfas.cli.output.terminal import say
from lfas.errors import InputError
from lfas.version import __version__

if TYPE_CHECKING:
    import xarray as xr
    from matplotlib.figure import Figure

Names = Annotated[list[str], typer.Argument(help="One to ten substances, by name or CAS number.")]
First = Annotated[str | None, option("--z1", "FRACTION", "Of two substances, the first's share.")]
Feed = Annotated[str | None, option("--z", "FRACTIONS", "Every mole fraction, as 0.3,0.3,0.4.")]
Enthalpies = Annotated[
    list[str] | None,
    option("--H", "VALUE", 'In J/mol, or as "-20 kJ/mol". Repeat it, or give FROM:TO:COUNT.'),
]
Entropies = Annotated[list[str] | None, option("--S", "VALUE", "In J/(mol K); likewise.")]
Partial = Annotated[
    bool, typer.Option("--partial", help="Add the partial molar volumes and enthalpies.")
]
_MOST_STATES, _MOST_CURVES, _DRAWN_POINTS = 100_000, 20, 601
_MARGIN = 30.0  # K, that a figure shows on either side of a single state


def heat(
    names: Names,
    T: Temperatures = None,
    H: Enthalpies = None,
    S: Entropies = None,
    P: Pressures = None,
    z1: First = None,
    z: Feed = None,
    partial_molar: Partial = False,
    out: Out = None,
    model: Model = None,
    parameters: Parameters = None,
    settings: Settings = None,
    pairs: Pairs = None,
) -> None:
    """Enthalpy, entropy, Cp and speed of sound at --T; or the flash at --H or --S.

    H and S count from each pure ideal gas at 298.15 K and 1 bar. P is 1 atm by default.
    """
    import numpy as np

    from lfas.interface.readout.heat_table import heat_table

    given = {name: texts for name, texts in (("T", T), ("H", H), ("S", S)) if texts}
    if len(given) != 1:
        raise InputError('Give one of --T, --H and --S, as in --T "25 degC".')
    ((name, texts),) = given.items()
    values, pressures = values_of(texts, name), values_of(P or ["101325"], "P")
    if len(values) * len(pressures) > _MOST_STATES:
        raise InputError(f"That is over {_MOST_STATES:,} states. Ask for fewer, or use Python.")
    outputs = Outputs(out, inputs=[parameters, *(pairs or ())])
    substance = _substance(names, model, parameters, settings, pairs)
    feed, grid = _feed(z1, z, names), np.meshgrid(values, pressures)
    table = heat_table(substance, name, grid[0].ravel(), grid[1].ravel(), feed, partial_molar)
    if not (table["status"] == "ok").any():
        raise InputError(f"There is no answer: {table['status'].item(0)}.")
    origin = ", ".join([parameters or substance.bank, *(settings or ())])
    table = table.assign_attrs(
        source=f"calculated by lfas {__version__}",
        parameters=origin,
        reference="H and S count from each pure ideal gas at 298.15 K and 1 bar",
    )
    say(f"{table.attrs['feed']}; model {substance.model}, parameters {origin}")
    say(f"{table.attrs['reference']}.", indent="  ")
    print_dataset(table, excerpt=bool(outputs.paths))
    draw = partial(_figure, substance, feed, table, "S" if name == "S" else "H", pressures)
    outputs.write(draw, table, nc=partial(write_netcdf, table))


def _substance(
    names: list[str], model: str | None, parameters: str | None, settings: Any, pairs: Any
) -> Any:
    from lfas.substances import canonical_name

    if len(names) > 1:
        return mixture_or_blend(names, model, parameters, settings, pairs)
    refuse_pairs(pairs)
    if not (path := saved_file(parameters)):
        return fluid_from(names[0], model, parameters, overrides(settings))
    for fluid in load_saved(path, model)._members:
        if canonical_name(fluid.name) == canonical_name(names[0]):
            return fluid.replace(**overrides(settings))  # type: ignore[attr-defined]
    raise InputError(f"{path} does not hold {names[0]}.")


def _feed(z1: str | None, z: str | None, names: list[str]) -> tuple:
    """The composition as the calls take it: nothing, x1, or every mole fraction."""
    if bool(z1) + bool(z) != (len(names) > 1):
        raise InputError("Give two substances --z1, more of them --z, and a pure one neither.")
    first = first_fractions([z1] if z1 else [], [z] if z else [], "z", names)
    return tuple(
        compositions([z], "--z", names) if z and not first else (value_of(x, "z1") for x in first)
    )


def _figure(
    substance: Any, feed: tuple, table: "xr.Dataset", across: str, pressures: list[float]
) -> "Figure":
    """The heating curves that hold the table's states."""
    import numpy as np

    from lfas.plot import heating_curve
    from lfas.plot.style import BLACK, points_style, set_title

    if len(pressures) > _MOST_CURVES:
        raise InputError(f"A figure has room for {_MOST_CURVES} pressures.")
    table = table.isel(point=(table["status"] == "ok").values)
    value, flash = {
        "H": (substance.enthalpy, substance.ph_flash),
        "S": (substance.entropy, substance.ps_flash),
    }[across]
    T, P = table["T"].values, np.array(pressures)[:, None]
    margin = _MARGIN if np.ptp(T) < _MARGIN else 0.01
    ends = value([T.min() - margin, T.max() + margin], P, *feed, phase="equilibrium")
    values = np.linspace(ends[:, 0], ends[:, 1], _DRAWN_POINTS, axis=1)
    H, S = (values, None) if across == "H" else (None, values)
    figure = heating_curve(flash(P, values, *feed), H, S)
    (ax,) = figure.axes
    if len(T) < _DRAWN_POINTS / 10:
        ax.plot(table[across] / (1e3 if across == "H" else 1), T, **points_style(0, BLACK))
    set_title(ax, table.attrs["feed"])
    return figure
