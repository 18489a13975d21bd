"""Finding the tables in a grid of cells, among titles, remarks and blank space."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from lfas.data import limits
from lfas.data.cells import MISSING, Notation, is_number, looks_numeric
from lfas.data.headers import Header, header_for, parse_header
from lfas.data.reading import Hints, NothingToRead, Reading, quoted
from lfas.data.remarks import Statement, conditions, pairs, statements
from lfas.data.schema import LABELS
from lfas.errors import InputError
from lfas.units import bare, is_unit

Row = tuple[int, list[str]]  # a line's number and its cells
TEXT_COLUMNS = (*LABELS, "components")

_BLOCK_CELLS = 400_000  # held as text at one time
is_comment = re.compile(r"\s*(?:#(?!N/A|DIV/0|VALUE!|REF!|NUM!|NAME\?)|//|[%!] )").match
_is_summary = re.compile(
    r"\s*(?:mean|average|avg|total|sum|aad|rmsd?|std|st\.? ?dev|min|max)\b[^\d]{0,12}$", re.I
).match


@dataclass
class Grid:
    """The rows of a text file, a sheet or a DataFrame."""

    name: str
    rows: Iterable[Row]
    delimiter: str = ""  # of a text file
    title: str = ""  # of a sheet
    has_letters: bool = False  # its columns are called A, B, ...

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


def header_score(cells: Sequence[str], columns: Mapping[str, str]) -> int:
    """Return how many quantities a row names, if it can be a header."""
    filled = [cell for cell in cells if cell.strip()]
    if not 2 <= len(filled) <= limits.COLUMNS or sum(map(bool, map(is_number, filled))) * 2 >= len(
        filled
    ):
        return 0
    headers = (header_for(cell, columns) for cell in filled)
    return sum(1 for header in headers if header and header.name not in TEXT_COLUMNS)


def is_unit_row(cells: Sequence[str]) -> bool:
    """Tell whether a row holds nothing but units."""
    texts = [bare(cell).casefold() for cell in cells if cell.strip()]
    unitless = [text in MISSING or text == "1" for text in texts]
    units = [
        is_unit(text) or bool(re.search(r"%|^(mol|mass|w).*frac|per ?cent", text)) for text in texts
    ]
    others = [text for text, a, b in zip(texts, unitless, units, strict=True) if not (a or b)]
    return (
        any(units)
        and len(others) <= sum(units)
        and not any(looks_numeric(text) or "=" in text or parse_header(text) for text in others)
    )


class Scanner:
    """Walks down a grid and yields its blocks."""

    def __init__(self, grid: Grid, hints: Hints, reading: Reading) -> None:
        self.grid, self.hints, self.reading = grid, hints, reading
        self.table: Table | None = None
        self.facts = {
            key: fact._replace(firm=False)
            for key, fact in statements(grid.title, f"the name of {grid.name}").items()
            if key in ("T", "P", "components")
        }
        self.remarks: list[tuple[int, str, int]] = []  # since the last row: line, text, cells
        self.stray_line = 0  # the first row of numbers that has no header
        self.has_rows = False

    def blocks(self) -> Iterator[Block]:
        """Yield the blocks. Only the last can take facts from the footnotes."""
        block: Block | None = None
        width = key = first = -1
        for line, cells in self.grid.rows:
            # The usual row takes this short way, a million times in a large file.
            is_usual = len(cells) == width and is_number(cells[key])
            if not is_usual or (key and (is_comment(cells[0]) or _is_summary(cells[0]))):
                if not self._is_data(line, cells):
                    width = -1
                    continue
                assert self.table
                cells = self._fitted(line, cells, self.table)
                if self._apply_remarks(self.table) or not block or block.table is not self.table:
                    if block:
                        yield block
                    block = Block(self.table, dict(self.facts))
                first = first if self.table.is_open else line
                self.table.is_open = self.has_rows = True
                width, key = len(cells), self.table.value_columns[0]
            assert block
            if len(block.cells) >= _BLOCK_CELLS:
                limits.check(line, limits.ROWS, "rows", self.grid.name)
                yield block
                block = Block(block.table, block.facts)
            block.lines.append(line)
            block.cells += cells
        if not block:
            raise self._nothing_found()
        below = {key: fact for key, fact in self._footnotes().items() if key not in block.facts}
        for key in ("T", "P", "components", "kind") if block.lines[0] != first else ():
            if key in below and below[key].values:
                self.reading.doubt(
                    f"{below[key].place}: {key} was used only from {self.grid.row_word} "
                    f"{block.lines[0]} on. Put it above the table."
                )
        block.facts = below | block.facts
        yield block

    def _is_data(self, line: int, cells: list[str]) -> bool:
        """Tell whether a row holds measurements; if not, take it for what it is."""
        filled = [cell.strip() for cell in cells if cell.strip()]
        if all(cell.casefold() in MISSING or not cell.strip("-=_:+| ─") for cell in filled):
            return False
        limits.check(len(filled), limits.COLUMNS, "columns", self.grid.place(line))
        text = self._joined(cells)
        if is_comment(filled[0]):
            uncommented = [cell.strip().lstrip("#%!/") for cell in cells]
            is_header = not re.search("[:=]", text) and header_score(uncommented, {}) >= 2
            if (
                is_header
                and (filled[0] == "#" or not self.table or self.table.is_open)
                and 2 * header_score(uncommented, {}) >= len(filled)
            ):
                self._begin_table(line, uncommented)
            else:
                self.remarks.append((line, text, 0))
            return False
        table = self.table
        if table and not table.is_open and is_unit_row(cells):
            self._begin_table(table.line, _with_units(table.texts, cells))
        elif not is_number(filled[0]) and conditions(text, ""):
            self.remarks.append((line, text, 0))
        elif self._holds_values(cells):
            if not _is_summary(filled[0]):
                return True
            self.reading.doubt(f"{self.grid.place(line)}: skipped the row {quoted(filled[0])}.")
        elif header_score(cells, self._columns()):
            self._begin_table(line, cells)
        elif not table and len(filled) > 1 and all(map(is_number, filled)):
            self.stray_line = self.stray_line or line
            if self.hints.headers:
                self._begin_table(line, list(self.hints.headers))
                self.stray_line = 0
                return True
        else:
            self.remarks.append((line, text, len(filled)))
        return False

    def _holds_values(self, cells: list[str]) -> bool:
        """Tell whether a row has numbers, and no more words than numbers, in the table's columns."""
        if not self.table or sum(1 for cell in cells if cell.strip()) < 2:
            return False
        texts = [cells[index].strip() for index in self.table.value_columns if index < len(cells)]
        numbers = sum(1 for text in texts if looks_numeric(text) or text.startswith("="))
        words = sum(1 for text in texts if text.casefold() not in MISSING) - numbers
        return numbers >= max(1, words) and not (words and header_score(cells, self._columns()))

    def _joined(self, cells: list[str]) -> str:
        if self.grid.delimiter:
            return self.grid.delimiter.join(cells).strip(self.grid.delimiter + " ")
        return "; ".join(cell.strip() for cell in cells if cell.strip())

    def _columns(self) -> dict[str, str]:
        facts = self.facts | self._stated(self.remarks[-20:], "columns")
        stated = pairs(facts["columns"].values[0]) if "columns" in facts else {}
        return stated | dict(self.hints.columns)

    def _stated(self, remarks: list[tuple[int, str, int]], word: str = "") -> dict[str, Statement]:
        found: dict[str, Statement] = {}
        for line, text, _ in remarks:
            if word not in text.casefold():
                continue
            for key, fact in statements(text, self.grid.place(line)).items():
                earlier = found.get(key)
                if not earlier or fact.firm:
                    found[key] = fact
                elif not earlier.firm and earlier.values != fact.values:
                    found[key] = fact._replace(values=())
        return found

    def _begin_table(self, line: int, cells: list[str]) -> None:
        if self.table and not self.table.is_open and self.table.line != line:
            # What seemed a header was a title.
            self.remarks.append((self.table.line, self._joined(self.table.texts), 0))
        columns = self._columns()
        likely = {";": ",", ",": "."}.get(self.grid.delimiter, "")
        notation = Notation(likely=likely, points_tell=bool(self.grid.delimiter))
        texts = [cell.strip() for cell in cells]
        table = Table(line, texts, [header_for(text, columns) for text in texts], notation)
        if not table.value_columns:
            raise InputError(f"{self.grid.place(line)}: none of {texts} names a known quantity.")
        self.table = table

    def _apply_remarks(self, table: Table) -> bool:
        """Take in the remarks above a row, and tell whether they changed any fact."""
        remarks, self.remarks = self.remarks, []
        if self.stray_line:
            self.reading.doubt(
                f"{self.grid.place(self.stray_line)}: skipped numbers above the header."
            )
            self.stray_line = 0
        for line, text, cells in remarks if table.is_open else ():
            self._check_interruption(line, text, cells)
        before = self.facts
        stated = self._stated(remarks)
        if self.has_rows and not table.is_open and remarks:
            self.facts = {
                key: fact for key, fact in before.items() if fact.firm or key == "components"
            }
        for key, fact in stated.items():
            # Further down, a subheading overrules even a firm statement; a `#` aside does not.
            overrules = self.has_rows and any(cells for _, _, cells in remarks)
            if fact.firm or overrules or not self.facts.get(key, fact).firm:
                self.facts = self.facts | {key: fact}
        return self.facts != before

    def _check_interruption(self, line: int, text: str, cells: int) -> None:
        place = self.grid.place(line)
        if not cells or any(fact.values for fact in statements(text, place).values()):
            return
        if cells > 1:
            raise InputError(
                f"{place}: {quoted(text)} is neither a row of numbers nor a header that is "
                "known. Correct it, or put # before it to skip it."
            )
        self.reading.doubt(f"{place}: skipped {quoted(text)}, and read on in the same table.")

    def _footnotes(self) -> dict[str, Statement]:
        for line, text, cells in self.remarks:
            place = self.grid.place(line)
            if cells and sum(map(bool, map(is_number, re.split(r"[\s;|]+|,", text)))) * 2 > len(
                text.split()
            ):
                self.reading.doubt(
                    f"{place}: skipped {quoted(text)}, which does not fit the header."
                )
            elif cells:
                self.reading.note(f"{place}: took {quoted(text)} as a footnote.")
        return self._stated(self.remarks)

    def _fitted(self, line: int, cells: list[str], table: Table) -> list[str]:
        """Return a row with as many cells as the header."""
        width, place = len(table.texts), self.grid.place(line)
        extra = [cell for cell in cells[width:] if cell.strip()]
        if extra and not is_comment(extra[0]):
            raise InputError(
                f"{place} has more cells than the {width} of the header in {self.grid.row_word} "
                f"{table.line}. Give every column a header; with decimal commas, separate the "
                "cells by semicolons."
            )
        if len(cells) <= table.value_columns[-1]:
            self.reading.doubt(
                f"{self.grid.place(table.line)}: some rows are shorter than this header. Their "
                "last columns were taken as empty."
            )
        return cells[:width] + [""] * (width - len(cells))

    def _nothing_found(self) -> InputError:
        if self.table:
            return NothingToRead(
                f"{self.grid.place(self.table.line)}: no numbers follow the header."
            )
        where = f"above the numbers in {self.grid.row_word} {self.stray_line} " * bool(
            self.stray_line
        )
        return NothingToRead(
            f"{self.grid.name}: found no header {where}that names quantities, such as "
            "'T/K, P/kPa, x1, y1'. Add one, or say what the columns hold with columns= (--columns).",
            has_numbers=bool(self.stray_line),
        )


def _with_units(texts: list[str], units: list[str]) -> list[str]:
    units = [bare(unit) for unit in units] + [""] * len(texts)
    return [
        f"{text} ({unit})" if text and unit.casefold() not in {*MISSING, "1"} else text
        for text, unit in zip(texts, units, strict=False)
    ]
