"""Cells as text, whatever they came from, and the tables that are found among them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from lfas.data.cells import Notation
from lfas.data.headers import TEXT_COLUMNS, Header
from lfas.data.remarks import Statement

Row = tuple[int, list[str]]  # a line's number and its cells

is_comment = re.compile(r"\s*(?:#(?!N/A|DIV/0|VALUE!|REF!|NUM!|NAME\?)|//|[%!] )").match


def filled(cells: Iterable[str]) -> list[str]:
    """Return the cells that are not blank, trimmed."""
    return [cell.strip() for cell in cells if cell.strip()]


@dataclass
class Grid:
    """The rows of a text file, a sheet or a DataFrame."""

    name: str
    rows: Iterable[Row]
    delimiter: str = ""  # of a text file
    title: str = ""  # of a sheet
    has_letters: bool = False  # its columns are called A, B, ...
    hidden: str = ""  # what a spreadsheet program does not show of it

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


@dataclass
class Table:
    """A header, and what it means for the rows under it."""

    line: int
    texts: list[str]
    headers: list[Header | None]
    notation: Notation
    is_open: bool = False  # rows have been seen
    value_columns: list[int] = field(init=False)

    def __post_init__(self) -> None:
        self.value_columns = [
            index
            for index, header in enumerate(self.headers)
            if header and header.name not in TEXT_COLUMNS
        ]


@dataclass
class Block:
    """A run of one table's rows, all of its width, under the same statements."""

    table: Table
    facts: dict[str, Statement]
    lines: list[int] = field(default_factory=list)
    cells: list[str] = field(default_factory=list)  # row after row
