"""Writing a table in the format that its file's ending names."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from lfas.errors import InputError
from lfas.export.datasets import along_points, flattened, table_of
from lfas.export.latex import write_latex
from lfas.export.spreadsheets import write_csv, write_workbook
from lfas.export.table import Table
from lfas.export.text import Tabulated
from lfas.files import atomic_path

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

    from lfas.interface.results import Result

WRITERS = {".csv": write_csv, ".xlsx": write_workbook, ".tex": write_latex}


def write_table(
    table: "xr.Dataset | Result | pd.DataFrame | Table | Tabulated", path: str | os.PathLike[str]
) -> None:
    """Write a table for a spreadsheet or a paper, as `--out` does on the command line.

    Pressures are in kPa and molar volumes in cm³/mol. A workbook and LaTeX show the digits that
    suit each value's uncertainty, and the workbook's cells hold the rest too.

    Parameters
    ----------
    table : xarray.Dataset, Result or pandas.DataFrame
        A diagram, measurements, the deviations from `compare` or a fit, or the result of a call
        such as `flash`, `redlich_kister`, `consistency` or `activity_model`. A data frame's columns
        are written as they are.
    path : str or path-like
        Its ending picks the format: .csv, .xlsx or .tex.

    Examples
    --------
    >>> mix = lfas.Mixture("ethanol", "heptane")
    >>> lfas.write_table(mix.pxy(333.15), "isotherm.xlsx")
    >>> lfas.write_table(mix.excess_properties(298.15, 101325, [0.25, 0.5]), "excess.tex")
    """
    ending = Path(path).suffix.casefold()
    if ending not in WRITERS:
        raise InputError(f"Cannot write a table to {path}. End the name in {', '.join(WRITERS)}.")
    with atomic_path(path) as scratch:
        WRITERS[ending](_as_table(table), scratch)


def _as_table(table: object) -> Table:
    if isinstance(table, Table):
        return table
    if isinstance(table, Tabulated):
        return table.paper_table()
    import pandas as pd
    import xarray as xr

    from lfas.interface.results import Result

    if isinstance(table, pd.DataFrame):
        numbered = isinstance(table.index, pd.RangeIndex)
        frame = table if numbered else table.reset_index()
        return Table({str(name): values.tolist() for name, values in frame.items()})
    if isinstance(table, xr.Dataset):
        return table_of(along_points(table))
    if isinstance(table, Result):
        return table_of(flattened(table))
    raise InputError(
        f"Cannot write a {type(table).__name__} as a table. Give a dataset, a data frame, or the "
        "result of a call; of a fit, give its deviations."
    )
