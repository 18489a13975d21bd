"""The options of every command that reads measurements, and the call that they stand for."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lfas.cli.options.assignments import assignments_in

if TYPE_CHECKING:
    import xarray as xr


def _option(flag: str, metavar: str, text: str) -> Any:
    return typer.Option(
        flag, metavar=metavar, help=text, rich_help_panel="What the files leave out"
    )


Files = Annotated[
    list[Path],
    typer.Argument(help="Measurements: text, a workbook, ThermoML, netCDF, or a folder."),
]
Components = Annotated[
    str | None, _option("--components", "A,B", "The substances; x1 belongs to the first.")
]
Temperature = Annotated[
    str | None, _option("--T", "VALUE", 'The temperature of tables without one, as "25 degC".')
]
Pressure = Annotated[
    str | None, _option("--P", "VALUE", 'The pressure of tables without one, as "1 atm".')
]
Units = Annotated[
    list[str] | None, _option("--units", "NAME=UNIT", "Units of bare columns, as T=degC,P=kPa.")
]
Columns = Annotated[
    list[str] | None,
    _option(
        "--columns",
        "HEADER=NAME",
        "What columns hold, as Heat=HE,Run=ignore; without a header, as T/K,P/kPa,x1.",
    ),
]
Sheet = Annotated[
    str | None, _option("--sheet", "NAME", "The one sheet of a workbook to read. Default: all.")
]


def read_files(
    files: Sequence[Path],
    components: str | None = None,
    T: str | None = None,
    P: str | None = None,
    units: list[str] | None = None,
    columns: list[str] | None = None,
    sheet: str | None = None,
) -> "xr.Dataset":
    """Read measurements as the options describe them."""
    from lfas.data import read_data

    return read_data(*files, **keywords(components, T, P, units, columns, sheet))


def keywords(
    components: str | None,
    T: str | None,
    P: str | None,
    units: list[str] | None,
    columns: list[str] | None,
    sheet: str | None,
) -> dict[str, Any]:
    """Return the options as keywords of `read_data`."""
    return {
        "components": components,
        "T": T,
        "P": P,
        "units": dict(assignments_in(units, "--units", "pairs such as P=kPa")),
        "columns": _headers(columns)
        or dict(assignments_in(columns, "--columns", "pairs such as Heat=HE")),
        "sheet": sheet,
    }


def _headers(values: list[str] | None) -> list[str]:
    """Return the headers in --columns, if it lists several and pairs none with a meaning."""
    text = ",".join(values or [])
    return [header.strip() for header in text.split(",")] if "," in text and "=" not in text else []
