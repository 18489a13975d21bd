"""CSV files and Excel workbooks. A spreadsheet never takes their text for a formula."""

import csv
import re
from pathlib import Path
from typing import Any

from lfas.errors import InputError
from lfas.export.table import Table, components_in, is_empty, is_number
from lfas.text import BEFORE_FORMULA, one_line, starts_formula

_MOST_ROWS = 1_048_575  # of a sheet, below its header
_NARROWEST, _WIDEST = 10, 60  # characters
_is_signed_number = re.compile(r"\s*[-+][\d.]+(e[-+]?\d+)?$").match


def write_csv(table: Table, path: Path) -> None:
    """Write `# key: value` lines, a header and rows. NaN and None are empty cells."""
    remarks = dict(table.remarks)
    names = components_in(remarks)
    with path.open("w", encoding="utf-8", newline="") as file:
        for key, value in (({"components": ", ".join(names)} if names else {}) | remarks).items():
            text = BEFORE_FORMULA.sub(r"\g<0>'", one_line(f"{key}: {value}"))
            file.write(f"# {text}\n")
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(map(_csv_cell, table.columns))
        writer.writerows(map(_csv_cell, row) for row in table.rows())


def _csv_cell(value: Any) -> Any:
    if isinstance(value, float):
        return f"{value + 0.0:.15g}" if value == value else ""
    if isinstance(value, str) and starts_formula(value) and not _is_signed_number(value):
        return f"'{value}"
    return value


def write_workbook(table: Table, path: Path) -> None:
    """Write the sheets "Table" and "About". A cell shows the digits that suit it, and holds all."""
    from openpyxl import Workbook

    tables = {"Table": table, **table.appendix}
    if any(len(values) > _MOST_ROWS for own in tables.values() for values in own.columns.values()):
        raise InputError(f"A sheet holds at most {_MOST_ROWS:,} rows. Write a .csv file instead.")
    workbook = Workbook(write_only=True)
    for name, own in tables.items():
        _fill(workbook.create_sheet(name), own)
    if remarks := dict.fromkeys(pair for own in tables.values() for pair in _remarks(own)):
        about = workbook.create_sheet("About")
        about.column_dimensions["A"].width = 2 * _NARROWEST
        for pair in remarks:
            about.append([_cell(about, text) for text in pair])
    workbook.save(path)


def _remarks(table: Table) -> list[tuple[str, str]]:
    return [(str(key), str(value)) for key, value in table.remarks.items()]


def _fill(sheet: Any, table: Table) -> None:
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    headers = []
    sheet.freeze_panes = "A2"
    for number, (header, values) in enumerate(table.columns.items(), start=1):
        texts = [value for value in values if isinstance(value, str)]
        width = min(max(_NARROWEST, *map(len, [header, *texts])), _WIDEST)
        sheet.column_dimensions[get_column_letter(number)].width = width + 2
        headers.append(cell := _cell(sheet, header))
        cell.font = Font(name="Calibri", bold=True)
        cell.alignment = Alignment(horizontal="left" if texts else "right")
    sheet.append(headers)
    formats = zip(*map(table.formats, table.columns), strict=True)
    for row, specs in zip(table.rows(), formats, strict=True):
        sheet.append([_cell(sheet, *pair) for pair in zip(row, specs, strict=True)])


def _cell(sheet: Any, value: Any, spec: str = "") -> Any:
    from openpyxl.cell import WriteOnlyCell

    if is_empty(value) and not isinstance(value, str):
        return None
    if is_number(value):
        cell = WriteOnlyCell(sheet, value)
        if not spec.endswith("g"):
            digits = f"0.{'0' * int(spec[1:-1])}".rstrip(".")
            cell.number_format = digits + "E+00" * spec.endswith("e")
    elif isinstance(value, int):
        cell = WriteOnlyCell(sheet, value)
    else:
        # XML has no place for these characters.
        cell = WriteOnlyCell(
            sheet, re.sub("[\ud800-\udfff\ufffe\uffff]", "?", one_line(str(value)))
        )
        cell.data_type = "s"  # openpyxl takes "=..." for a formula, and "#N/A" for an error
        if starts_formula(cell.value):
            cell.quotePrefix = True  # and so it stays when it is edited
    return cell
