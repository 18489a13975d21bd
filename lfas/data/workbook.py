"""Workbooks and DataFrames as grids."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from numbers import Real
from typing import Any

import pandas as pd

from lfas.data import limits
from lfas.data.cells import looks_numeric
from lfas.data.grid import Grid, Row
from lfas.data.reading import NothingToRead, listed
from lfas.errors import InputError, unknown


def frame_grid(frame: pd.DataFrame, name: str) -> Grid:
    """Return a DataFrame as a grid whose rows count from 0. A named index is a column too."""
    if any(frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)

    def rows() -> Iterator[Row]:
        levels = frame.columns.nlevels
        for level in range(0 if isinstance(frame.columns, pd.RangeIndex) else levels):
            texts = map(str, frame.columns.get_level_values(level))
            yield level - levels, [re.sub(r"^Unnamed: .*", "", text) for text in texts]
        for row, values in enumerate(frame.itertuples(index=False, name=None)):
            yield row, [_text(value) for value in values]

    return Grid(name, rows())


def _text(value: object) -> str:
    if value is None or value is pd.NA or value != value:
        return ""
    text = str(value)
    # A true number must not be mistaken for 1.234 typed with a thousands separator.
    return (
        f"{text}0" if isinstance(value, Real) and text[-4:-3] == "." and "e" not in text else text
    )


def sheet_grids(raw: bytes, name: str, only: str | None) -> list[Grid]:
    """Return the sheets of an .xlsx file, or the one that is named."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl's, about styles and charts that it drops
            return _sheet_grids(raw, name, only)
    except InputError:
        raise
    except (
        Exception
    ) as error:  # Damage surfaces from zipfile, zlib and openpyxl as almost anything.
        raise InputError(
            f"{name} is damaged or no .xlsx workbook ({type(error).__name__}). Open it in a "
            "spreadsheet program and save it as .xlsx or CSV."
        ) from error


def _sheet_grids(raw: bytes, name: str, only: str | None) -> list[Grid]:
    from openpyxl import load_workbook

    surveys = _surveys(raw, name)
    book = load_workbook(io.BytesIO(raw), read_only=True, data_only=True, keep_links=False)
    sheets = book.worksheets
    if only is not None:
        sheets = [sheet for sheet in sheets if sheet.title.strip().casefold() == only.casefold()]
        if not sheets:
            raise InputError(f"{name}: {unknown('sheet', only, book.sheetnames)}")
    return [
        Grid(
            f"{name}, sheet {sheet.title!r}",
            _rows(sheet, surveys[sheet._worksheet_path], name),
            title=sheet.title,
            has_letters=True,
            hidden=_hidden(sheet, surveys[sheet._worksheet_path], is_named=only is not None),
        )
        for sheet in sheets
    ]


def _hidden(sheet: Any, survey: "_Survey", is_named: bool) -> str:
    if sheet.sheet_state != "visible" and not is_named:
        return "this hidden sheet"
    return f"the hidden rows ({listed(survey.hidden)})" if survey.hidden else ""


class _Survey:
    """Gathers from a sheet's XML what openpyxl's fast mode does not tell."""

    def __init__(self) -> None:
        self.merged: list[str] = []
        self.unsaved: list[str] = []  # formulas that were never calculated
        self.filled: list[str] = []
        self.hidden: list[str] = []  # rows
        self._cell, self._tag, self._is_text = "", "", False
        self._has_formula = self._has_value = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._tag = tag
        if tag == "c":
            self._cell, self._is_text = attributes.get("r", ""), attributes.get("t") == "str"
            self._has_formula = self._has_value = False
        elif tag == "f":
            self._has_formula = True
        elif tag == "row" and attributes.get("hidden") in ("1", "true"):
            self.hidden.append(attributes.get("r", "?"))
        elif tag == "mergeCell":
            self.merged.append(attributes["ref"])

    def data(self, text: str) -> None:
        self._has_value = self._has_value or (self._tag in ("v", "t") and bool(text.strip()))

    def end(self, tag: str) -> None:
        if tag == "c" and (self._has_value or self._has_formula):
            self.filled.append(self._cell)
            if not (self._has_value or self._is_text):
                self.unsaved.append(self._cell)

    def close(self) -> None:
        pass


def _surveys(raw: bytes, name: str) -> dict[str, _Survey]:
    """Check every XML part against the limits before openpyxl sees it."""
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        parts = archive.infolist()
        if "[Content_Types].xml" not in archive.namelist():
            raise NothingToRead(
                f"{name} is an archive, but no .xlsx workbook. Save it as .xlsx or CSV."
            )
        unpacked = sum(part.file_size for part in parts)
        limits.check(unpacked, limits.UNPACKED_BYTES, "bytes unpacked", name)
        surveys = {
            part.filename: _Survey() for part in parts if part.filename.endswith((".xml", ".rels"))
        }
        for part, survey in surveys.items():
            with archive.open(part) as file:
                limits.parse_xml(file, name, survey)
        return surveys


def _rows(sheet: Any, survey: _Survey, name: str) -> list[Row]:
    from openpyxl.utils import coordinate_to_tuple, range_boundaries

    if not survey.filled:
        return []
    sheet.reset_dimensions()  # The stated size may be wrong, or swollen by formatting.
    height = width = None
    if all(survey.filled):
        height, width = map(max, zip(*map(coordinate_to_tuple, survey.filled), strict=True))
        limits.check(height * width, limits.CELLS, "cells in a sheet", name)
    rows = [list(map(_shown, cells)) for cells in sheet.iter_rows(max_row=height, max_col=width)]
    for row, column in map(coordinate_to_tuple, filter(None, survey.unsaved)):
        rows[row - 1][column - 1] = "=formula"
    for left, top, _, bottom in map(range_boundaries, survey.merged):
        # A value merged down a column, such as an isotherm's T, holds for each row.
        for cells in rows[top:bottom]:
            if left <= len(cells) and re.match(r"-?\d", rows[top - 1][left - 1]):
                cells[left - 1] = rows[top - 1][left - 1]
    return list(enumerate(rows, 1))


def _shown(cell: Any) -> str:
    if looks_numeric(str(cell.value)) and cell.font.strike:
        return "-"  # struck out
    is_number = isinstance(cell.value, int | float) and not isinstance(cell.value, bool)
    if is_number and "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format or ""):
        return f"{cell.value * 100:.15e}%"
    return _text(cell.value)
