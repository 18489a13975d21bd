"""Cells as text, whatever they came from."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

Row = tuple[int, list[str]]  # a line's number and its cells


class Run(NamedTuple):
    """Many rows of one width, which can be passed on without a look at each."""

    lines: range
    cells: list[str]  # row after row
    width: int

    def rows(self) -> Iterator[Row]:
        """Yield the rows one by one."""
        for index, line in enumerate(self.lines):
            yield line, self.cells[index * self.width : (index + 1) * self.width]


is_comment = re.compile(r"\s*(?:#(?!N/A|DIV/0|VALUE!|REF!|NUM!|NAME\?)|//|[%!] )").match


def filled(cells: Iterable[str]) -> list[str]:
    """Return the cells that are not blank, trimmed."""
    return [cell.strip() for cell in cells if cell.strip()]


@dataclass
class CellGrid:
    """The rows of a text file, a sheet or a DataFrame."""

    name: str
    rows: Iterable[Row | Run]
    delimiter: str = ""  # of a text file
    title: str = ""  # of a sheet
    has_letters: bool = False  # its columns are called A, B, ...
    hidden: str = ""  # what a spreadsheet program does not show of it
    hides_percent: bool = False  # a cell that shows 35 % comes as 0.35

    def place(self, line: int, column: int | None = None) -> str:
        """Name a row or a cell for a message."""
        if self.has_letters and column is not None:
            from openpyxl.utils import get_column_letter

            return f"{self.name}, cell {get_column_letter(column + 1)}{line}"
        row = f"{self.name}, {self.row_word} {line}"
        return row if column is None else f"{row}, column {column + 1}"

    @property
    def row_word(self) -> str:
        return "line" if self.delimiter else "row"

    def joined(self, cells: list[str]) -> str:
        """Return a row as one line of text."""
        if self.delimiter:
            return self.delimiter.join(cells).strip(self.delimiter + " ")
        return "; ".join(filled(cells))
