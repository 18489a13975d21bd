"""Workbooks and DataFrames as grids."""

import io
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterable, Iterator
from numbers import Real
from typing import Any

import pandas as pd

from lfas.data.io import limits
from lfas.data.io.grids.grid import CellGrid, Row
from lfas.data.io.reading import NothingToRead
from lfas.data.io.syntax.numbers import looks_numeric
from lfas.errors import InputError, listed, unknown

_ZIP, _OLE = WORKBOOK_SIGNATURES = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
Merged = tuple[int, int, int]  # a column, and the first and last row of its cell, counted from 0


def frame_grid(frame: pd.DataFrame, name: str) -> CellGrid:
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

    return CellGrid(name, rows())


def _text(value: object) -> str:
    if value is None or value is pd.NA or value != value:
        return ""
    text = str(value)
    # A true number must not be mistaken for 1.234 typed with a thousands separator.
    return (
        f"{text}0" if isinstance(value, Real) and text[-4:-3] == "." and "e" not in text else text
    )


def sheet_grids(raw: bytes, name: str, only: str | None) -> list[CellGrid]:
    """Return the sheets of an .xlsx, .xls or .ods file, or the one that is named."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl's, about styles and charts that it drops
            surveys = _surveys(raw, name) if raw.startswith(_ZIP) else {}
            read = _xlsx_grids if "[Content_Types].xml" in surveys else _calamine_grids
            return read(raw, name, only, surveys)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # Damage surfaces as almost anything, even as a panic of Rust.
        raise (InputError if raw.startswith(_ZIP) else NothingToRead)(
            f"{name} is damaged, password-protected or no workbook ({type(error).__name__}). Open "
            "it in a spreadsheet program and save it as plain .xlsx or CSV."
        ) from error


def _chosen(titles: list[str], name: str, only: str | None) -> list[str]:
    found = [t for t in titles if only is None or t.strip().casefold() == only.casefold()]
    if only is not None and not found:
        raise InputError(f"{name}: {unknown('sheet', only, titles)}")
    return found


def _grid(
    name: str, title: str, rows: list[list[str]], merged: Iterable[Merged], hidden: str
) -> CellGrid:
    for column, top, bottom in merged:
        # A value merged down a column, such as an isotherm's T, holds for each row.
        for cells in rows[top + 1 : bottom + 1]:
            if column < len(cells) and re.match(r"-?\d", rows[top][column]):
                cells[column] = rows[top][column]
    numbered = list(enumerate(rows, 1))
    return CellGrid(
        f"{name}, sheet {title!r}", numbered, title=title, has_letters=True, hidden=hidden
    )


def _hidden(is_visible: bool, rows: list[str]) -> str:
    if not is_visible:
        return "this hidden sheet"
    return f"the hidden rows ({listed(rows)})" if rows else ""


def _xlsx_grids(raw: bytes, name: str, only: str | None, surveys: dict[str, Any]) -> list[CellGrid]:
    from openpyxl import load_workbook
    from openpyxl.utils import range_boundaries

    book = load_workbook(io.BytesIO(raw), read_only=True, data_only=True, keep_links=False)
    grids = []
    for title in _chosen([sheet.title for sheet in book.worksheets], name, only):
        sheet = book[title]
        survey = surveys[sheet._worksheet_path]
        merged = [(a - 1, b - 1, d - 1) for a, b, _, d in map(range_boundaries, survey.merged)]
        hidden = _hidden(sheet.sheet_state == "visible" or only is not None, survey.hidden)
        grids.append(_grid(name, title, _rows(sheet, survey, name), merged, hidden))
    return grids


def _calamine_grids(
    raw: bytes, name: str, only: str | None, surveys: dict[str, Any]
) -> list[CellGrid]:
    """Read .xls or .ods. The library tells values, but not how cells are formatted."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(raw))
    visible = {s.name: s.visible == SheetVisibleEnum.Visible for s in book.sheets_metadata}
    survey, grids = surveys.get("content.xml") or _OdsSurvey(name), []
    for title in _chosen(book.sheet_names, name, only):
        sheet = book.get_sheet_by_name(title)
        limits.check(sheet.total_height * sheet.total_width, limits.CELLS, "cells in a sheet", name)
        rows = [list(map(_text, row)) for row in sheet.to_python(skip_empty_area=False)]
        merged = [(a[1], a[0], b[0]) for a, b in sheet.merged_cell_ranges or ()]
        hidden = _hidden(visible[title] or only is not None, survey.hidden[title])
        grids.append(_grid(name, title, rows, merged + survey.merged[title], hidden))
        grids[-1].hides_percent = True
    return grids


class _Listener:
    """A target for the XML parser."""

    def data(self, text: str) -> None: ...
    def end(self, tag: str) -> None: ...
    def close(self) -> None: ...


class _OdsSurvey(_Listener):
    """Gathers an .ods file's merged cells and hidden rows, and bounds its repeated ones."""

    def __init__(self, name: str) -> None:
        self.merged: dict[str, list[Merged]] = defaultdict(list)
        self.hidden: dict[str, list[str]] = defaultdict(list)
        self._name, self._title = name, ""
        self._top = self._bottom = self._column = self._width = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        get = {key.rpartition("}")[2]: value for key, value in attributes.items()}.get
        if tag == "table":
            self._title, self._bottom, self._width = get("name", ""), 0, 0
        elif tag == "table-row":
            self._top, self._column = self._bottom, 0
            self._bottom += int(get("number-rows-repeated", 1))
            if get("visibility", "visible") != "visible":
                self.hidden[self._title].append(str(self._top + 1))
        elif tag.endswith("table-cell"):
            if span := int(get("number-rows-spanned", 1)) - 1:
                self.merged[self._title].append((self._column, self._top, self._top + span))
            self._column += int(get("number-columns-repeated", 1))
            if get("value-type") or get("formula"):
                self._width = max(self._width, self._column)
                limits.check(
                    self._bottom * self._width, limits.CELLS, "cells in a sheet", self._name
                )


class _Survey(_Listener):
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


def _surveys(raw: bytes, name: str) -> dict[str, Any]:
    """Check every XML part against the limits before a library sees it."""
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        parts = archive.infolist()
        if not {"[Content_Types].xml", "content.xml"} & set(archive.namelist()):
            raise NothingToRead(f"{name} is an archive, but no workbook. Save it as .xlsx or CSV.")
        unpacked = sum(part.file_size for part in parts)
        limits.check(unpacked, limits.UNPACKED_BYTES, "bytes unpacked", name)
        surveys = {
            part.filename: _OdsSurvey(name) if part.filename == "content.xml" else _Survey()
            for part in parts
            if part.filename.endswith((".xml", ".rels"))
        }
        for part, survey in surveys.items():
            with archive.open(part) as file:
                limits.parse_xml(file, name, survey)
        return surveys


def _rows(sheet: Any, survey: _Survey, name: str) -> list[list[str]]:
    from openpyxl.utils import coordinate_to_tuple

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
    return rows


def _shown(cell: Any) -> str:
    if looks_numeric(str(cell.value)) and cell.font.strike:
        return "-"  # struck out
    is_number = isinstance(cell.value, int | float) and not isinstance(cell.value, bool)
    if is_number and "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format or ""):
        return f"{cell.value * 100:.15e}%"
    return _text(cell.value)
