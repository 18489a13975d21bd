"""Reading any mix of sources into one dataset."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd
import xarray as xr

from lfas.data.io import limits
from lfas.data.io.duplicates import drop_repeats, notice_copies
from lfas.data.io.grids.delimited import text_grid
from lfas.data.io.grids.encoding import as_utf8
from lfas.data.io.grids.grid import CellGrid
from lfas.data.io.grids.workbook import WORKBOOK_SIGNATURES, frame_grid, sheet_grids
from lfas.data.io.netcdf import SIGNATURES, load_netcdf, read_dataset
from lfas.data.io.options import Hints, make_hints
from lfas.data.io.reading import NothingToRead, Reading
from lfas.data.io.sanity_checks import doubts
from lfas.data.io.syntax.headers import parse_header, stated_meaning
from lfas.data.io.tables.reader import read_grid
from lfas.data.io.thermoml.reader import read_thermoml
from lfas.data.points import joined, to_dataset
from lfas.errors import DataWarning, InputError, listed, suggestion, warn

Source: TypeAlias = str | os.PathLike[str] | pd.DataFrame | xr.Dataset

_TEXT_ENDINGS = (".csv", ".tsv", ".tab", ".txt", ".dat", ".prn")
_ENDINGS = (*_TEXT_ENDINGS, ".xlsx", ".xlsm", ".xls", ".ods", ".xml", ".json", ".nc")


def read_data(
    *sources: Source | Sequence[Source],
    components: str | Sequence[str] | None = None,
    T: float | str | None = None,
    P: float | str | None = None,
    units: Mapping[str, str] | None = None,
    columns: Mapping[str, str] | Sequence[str] | None = None,
    sheet: str | None = None,
) -> xr.Dataset:
    """Read measurements into one dataset, in SI.

    Parameters
    ----------
    *sources : path, pandas.DataFrame or xarray.Dataset
        Text tables, workbooks (.xlsx, .xls, .ods), ThermoML (XML or JSON), netCDF, or folders of
        such files. The keywords supply what a source leaves out.
    components : str or sequence of str, optional
        The two or three substances, of which x1 is the first; or one, for a pure fluid.
    T, P : float or str, optional
        For tables without that column: a number in K or Pa, or text such as "25 °C".
    units : mapping, optional
        For columns without a unit, as {"T": "°C", "P": "kPa"}.
    columns : mapping or sequence of str, optional
        What headers mean, as {"Heat": "HE/(J/mol)", "Run": "ignore"}; or a list of headers for a
        table that has none.
    sheet : str, optional
        The one sheet of each workbook to read, instead of all that hold a table.

    Returns
    -------
    xarray.Dataset
        Along `point`, each of one `kind`. Densities stay densities: see
        `lfas.data.excess_volumes_from_densities`.

    Raises
    ------
    InputError
        If the input is ambiguous or impossible. What was skipped or looks doubtful is reported as
        a DataWarning.

    Examples
    --------
    >>> table = pd.DataFrame({"x1": [0.2, 0.5], "HE (kJ/mol)": [0.54, 0.58]})
    >>> data = read_data(table, components=("ethanol", "heptane"), T="25 °C")
    >>> data.HE.values.tolist(), data.kind.values.tolist()
    ([540.0, 580.0], ['he', 'he'])
    """
    readings = read_sources(sources, make_hints(components, T, P, units, columns, sheet))
    for reading in readings:
        for doubt in reading.doubts:
            warn(doubt, DataWarning)
    return combined(readings)


def read_sources(sources: Iterable[Any], hints: Hints) -> list[Reading]:
    """Return a reading for each file and sheet, with its doubts but without warning of them."""
    seen: set[str] = set()
    readings = [reading for source in _flat(sources) for reading in _read(source, hints, seen)]
    if not readings:
        raise InputError("Name at least one file, folder or DataFrame to read.")
    for reading in readings:
        if reading.parts:
            reading.parts = [joined(reading.parts)]
            for doubt in doubts(reading.parts[0]):
                reading.doubt(f"{reading.name}: {doubt}")
    _doubt_unused_columns(readings, hints)
    drop_repeats([reading for reading in readings if reading.is_article])
    notice_copies([r for r in readings if r.parts and not r.is_article])
    return readings


def _doubt_unused_columns(readings: list[Reading], hints: Hints) -> None:
    """A misspelt header in `columns` would leave its column with the meaning that it had."""
    headers = {header for reading in readings for header in reading.columns}
    for key, meaning in hints.columns.items():
        is_used = any(stated_meaning(header, {key: meaning}) for header in headers)
        if not is_used and meaning.casefold() != "ignore":
            readings[0].doubt(
                f"No column {key!r} was read as {meaning}. Check columns= (--columns)."
            )
    if not headers.issuperset(filter(parse_header, hints.headers)):
        readings[0].doubt("The list in columns= was not used, since each table has its own header.")


def combined(readings: Sequence[Reading]) -> xr.Dataset:
    """Return the points of all readings as one dataset."""
    return to_dataset(joined([part for reading in readings for part in reading.parts]))


def _flat(sources: Iterable[Any]) -> Iterator[Any]:
    for source in sources:
        if isinstance(source, list | tuple | Iterator) and not hasattr(source, "read"):
            yield from _flat(source)
        else:
            yield source


def _is_new(path: Path, seen: set[str]) -> bool:
    """A file that is named twice, or is in a named folder as well, counts once."""
    known = len(seen)
    seen.add(os.path.realpath(path))
    return len(seen) > known


def _read(source: Any, hints: Hints, seen: set[str]) -> list[Reading]:
    if isinstance(source, pd.DataFrame):
        name = "DataFrame"
        return [read_grid(frame_grid(source, name), hints, Reading(name), name)]
    if isinstance(source, xr.Dataset):
        return [read_dataset(source, "The dataset", hints)]
    if not isinstance(source, str | os.PathLike):
        raise InputError(
            f"Cannot read a {type(source).__name__}. Give a path, a DataFrame or a dataset."
        )
    if not str(source) or "\0" in str(source):
        raise InputError(f"{source!r} is not the name of a file.")
    path = Path(os.path.expanduser(source))
    try:
        if path.is_dir():
            return _read_folder(path, hints, seen)
        return _read_file(path, hints) if _is_new(path, seen) else []
    except FileNotFoundError:
        nearby = os.listdir(path.parent) if path.parent.is_dir() else []
        raise InputError(f"There is no file {path}.{suggestion(path.name, nearby)}") from None
    except OSError as error:
        raise InputError(f"Cannot read {error.filename or path}: {error.strerror}.") from None


def _read_folder(folder: Path, hints: Hints, seen: set[str]) -> list[Reading]:
    # A spreadsheet program keeps a lock file, ~$name.xlsx, beside an open workbook.
    files = [
        path
        for path in sorted(folder.iterdir())
        if path.suffix.casefold() in _ENDINGS and path.name[0] not in ".~" and path.is_file()
    ]
    if not files:
        raise InputError(f"The folder {folder} holds no file that ends in {listed(_ENDINGS, 20)}.")
    readers = {str(path): partial(_read_file, path, hints) for path in files if _is_new(path, seen)}
    return _those_with_data(readers) if readers else []


def _those_with_data(readers: Mapping[str, Callable[[], list[Reading]]]) -> list[Reading]:
    """Read a folder's files or a workbook's sheets, of which some may be about other things."""
    readings, errors = [], []
    for name, read in readers.items():
        try:
            readings += read()
        except NothingToRead as error:
            errors.append(error)
            report = Reading(name)
            if error.has_numbers:
                report.doubt(f"Skipped {error}")
            else:
                report.note(f"Skipped {name}, which holds no table.")
            readings.append(report)
    if len(errors) == len(readers):
        raise max(errors, key=lambda error: error.has_numbers, default=NothingToRead("No sheet."))
    return readings


def _read_file(path: Path, hints: Hints) -> list[Reading]:
    name = str(path)
    limits.check(path.stat().st_size, limits.FILE_BYTES, "bytes", name)
    with path.open("rb") as file:
        raw = file.read(limits.FILE_BYTES + 1)  # A pipe has no size to ask for.
    limits.check(len(raw), limits.FILE_BYTES, "bytes", name)
    if raw.startswith(WORKBOOK_SIGNATURES):
        sheets = sheet_grids(raw, name, hints.sheet)
        return _those_with_data({s.name: partial(_read_sheet, s, hints, path.name) for s in sheets})
    if raw.startswith(SIGNATURES):
        return [read_dataset(load_netcdf(raw, name), name, hints, is_file=True)]
    reading = Reading(name)
    text = as_utf8(raw, reading)
    if re.match(rb'\s*(?:<[?!A-Za-z]|\{\s*")', text) or path.suffix.casefold() == ".json":
        return [read_thermoml(text, reading, path.name)]
    return [read_grid(text_grid(text, name, hints), hints, reading, path.name)]


def _read_sheet(grid: CellGrid, hints: Hints, workbook: str) -> list[Reading]:
    reading = Reading(grid.name)
    if grid.hidden:
        reading.doubt(f"{grid.name}: read {grid.hidden} too. Delete what should not count.")
    return [read_grid(grid, hints, reading, f"{workbook}, {grid.title}")]
