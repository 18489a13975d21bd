"""Finding the tables in a grid of cells, among titles, remarks and blank space."""

import re
from collections.abc import Iterator, Sequence

from lfas.data.io import limits
from lfas.data.io.grids.grid import CellGrid, Run, filled, is_comment
from lfas.data.io.options import Hints
from lfas.data.io.reading import NothingToRead, Reading
from lfas.data.io.syntax import header_rows
from lfas.data.io.syntax.header_rows import header_score
from lfas.data.io.syntax.headers import header_for
from lfas.data.io.syntax.metadata import conditions
from lfas.data.io.syntax.numbers import MISSING, Notation, all_numbers, is_number, looks_numeric
from lfas.data.io.tables.surroundings import Remark, Surroundings
from lfas.data.io.tables.table import Block, TableHead
from lfas.errors import InputError, quoted

_BLOCK_CELLS = 400_000  # held as text at one time
_is_summary = re.compile(
    r"\s*(?:mean|average|avg|total|sum|aad|rmsd?|std|st\.? ?dev|min|max)\b[^\d]{0,12}$", re.I
).match
_has_word = re.compile(r"(?<![\w#])(?!nan|null|none|missing)[a-z]{3}", re.I).search


def _is_no_label(text: str) -> bool:
    return bool(is_comment(text) or _is_summary(text))


class Scanner:
    """Walks down a grid and yields its blocks."""

    def __init__(self, grid: CellGrid, hints: Hints, reading: Reading) -> None:
        self.grid, self.hints, self.reading = grid, hints, reading
        self.around = Surroundings(grid, reading)
        self.table: TableHead | None = None
        self.above: list[str] = []  # the last row of text, which may be part of a header
        self.stray_line = 0  # the first row of numbers that has no header
        self.rows = 0  # of numbers, so far
        self.after_gap = False  # a blank row has come since the last row of numbers
        self.in_aside = False  # among numbers that are about something else
        self.block: Block | None = None
        self.first_line = 0  # of the table's rows
        self.width = self.key = -1  # of the last row, if it held numbers; its first column of them

    def blocks(self) -> Iterator[Block]:
        """Yield the blocks. Only the last can take metadata from the footnotes."""
        for item in self.grid.rows:
            if isinstance(item, Run) and self._goes_on(item):
                yield from self._add(item.lines, item.cells)
                continue
            for line, cells in item.rows() if isinstance(item, Run) else (item,):
                is_usual = len(cells) == self.width and is_number(cells[self.key])
                if is_usual and not (self.key and _is_no_label(cells[0])):
                    yield from self._add((line,), cells)
                elif self._is_data(line, cells):
                    yield from self._resume(line, cells)
                else:
                    self.width = -1
        if not self.block:
            raise self._nothing_found()
        self._drop_unused_header()
        yield self._with_footnotes(self.block, self.block.lines[0] == self.first_line)

    def _goes_on(self, run: Run) -> bool:
        """Tell whether every row of a run is a plain row of the open table."""
        if run.width != self.width or not all_numbers(run.cells[self.key :: run.width]):
            return False
        return not (self.key and any(map(_is_no_label, set(run.cells[:: run.width]))))

    def _resume(self, line: int, cells: list[str]) -> Iterator[Block]:
        """Add a row that follows text, or is irregular. Yield the block that it ends, if any."""
        table = self.table
        assert table
        cells = self._fitted(line, cells, table)
        if not table.is_open:
            self.around.doubt_rows_under(table.line)
            self.first_line = line
        if self.block:
            self.around.doubt_heading(not table.is_open and table.texts == self.block.table.texts)
        has_changed = self.around.advance(table.is_open, self.rows > 0)
        if has_changed or not self.block or self.block.table is not table:
            yield from filter(None, [self.block])
            self.block = Block(table, self.around.metadata)
        self._open(table)
        self.width, self.key = len(cells), table.value_columns[0]
        yield from self._add((line,), cells)

    def _add(self, lines: Sequence[int], cells: list[str]) -> list[Block]:
        """Add rows to the block, and return the one before it if that was full."""
        assert self.block
        self.rows += len(lines)
        limits.check(self.rows, limits.ROWS, "rows", self.grid.name)
        full = [self.block] if len(self.block.cells) >= _BLOCK_CELLS else []
        if full:
            self.block = Block(self.block.table, self.block.metadata)
        self.block.lines += lines
        self.block.cells += cells
        return full

    def _open(self, table: TableHead) -> None:
        if self.stray_line:
            place = self.grid.place(self.stray_line)
            self.reading.doubt(f"{place}: skipped numbers above the header.")
        table.is_open = True
        self.above, self.stray_line, self.after_gap = [], 0, False

    def _with_footnotes(self, block: Block, is_whole_table: bool) -> Block:
        footnotes = self.around.footnotes()
        below = footnotes.without(*block.metadata.stated()).stated()
        for key in () if is_whole_table else ("T", "P", "components", "kind", "fraction"):
            if key in below and below[key].values:
                self.reading.doubt(
                    f"{below[key].place}: this was used only from {self.grid.row_word} "
                    f"{block.lines[0]} on. Put it above the table."
                )
        block.metadata = footnotes | block.metadata
        return block

    def _is_data(self, line: int, cells: list[str]) -> bool:
        """Tell whether a row holds measurements; if not, take it for what it is."""
        texts = filled(cells)
        if all(text.casefold() in MISSING or not text.strip("-=_:+| ─") for text in texts):
            self.after_gap = True
            return False
        limits.check(len(texts), limits.COLUMNS, "columns", self.grid.place(line))
        remark, table = Remark(line, self.grid.joined(cells)), self.table
        is_under_header = table and not table.is_open
        if is_comment(texts[0]):
            self._take_comment(remark, cells)
        elif table and is_under_header and header_rows.is_second_row(cells):
            self._begin_table(table.line, header_rows.with_second_row(table.texts, cells))
        elif table and is_under_header and (named := header_rows.with_names(table.texts, cells)):
            self._begin_table(table.line, named)
        elif not is_number(texts[0]) and conditions(remark.text):
            self._take_conditions(remark, cells)
            return False
        elif self._holds_values(cells):
            return self._belongs(remark, cells)
        elif header_score(cells, self._columns()):
            self._take_header(line, cells)
        elif not table and len(texts) > 1 and all(map(is_number, texts)):
            if self.hints.headers:
                self._begin_table(line, list(self.hints.headers))
                return True
            self.stray_line = self.stray_line or line
        elif self._is_beside_table(cells) and not remark.says_something():
            self.reading.doubt(f"{self.grid.place(line)}: skipped the row {quoted(texts[0])}.")
        else:
            self.around.remarks.append(remark._replace(cells=len(texts)))
        self.above = cells
        return False

    def _take_comment(self, remark: Remark, cells: list[str]) -> None:
        """A header may stand behind a `#`, as NumPy and gnuplot have it."""
        uncommented, texts = [cell.strip().lstrip("#%!/") for cell in cells], filled(cells)
        score = 0 if re.search("[:=]", remark.text) else header_score(uncommented, {})
        may_begin = texts[0] == "#" or not self.table or self.table.is_open
        if may_begin and score >= max(2, len(texts) / 2):
            self._begin_table(remark.line, uncommented)
        else:
            self.around.remarks.append(remark)

    def _take_conditions(self, remark: Remark, cells: list[str]) -> None:
        """Temperatures under one wide header give it a column each."""
        table, series = self.table, header_rows.series_columns(cells)
        if table and series and not table.is_open:
            texts = header_rows.with_quantity(table.texts, series, table.texts)
            self._begin_table(table.line, texts or table.texts)
        elif table and len(filled(cells)) == 1:
            index = next(index for index, cell in enumerate(cells) if cell.strip())
            if set(filled(table.texts[index : index + 1])) & set(table.texts[:index]):
                place = self.grid.place(remark.line, index)
                self.reading.doubt(f"{place}: took this for the columns to its left as well.")
        self.around.remarks.append(remark)

    def _take_header(self, line: int, cells: list[str]) -> None:
        texts, series = [cell.strip() for cell in cells], header_rows.series_columns(cells)
        if not series and (gap := header_rows.gap_before_conditions(texts)):
            self.around.remarks.append(Remark(line, "; ".join(filled(texts[gap:]))))
            texts = texts[:gap]
            if not header_score(texts, self._columns()):
                self.around.remarks.append(Remark(line, self.grid.joined(texts)))
                return
        if series and (wide := header_rows.with_quantity(texts, series, self.above)):
            self._begin_table(line, wide)
            self.around.remarks.append(Remark(line, "; ".join(texts[i] for i in series)))
            return
        qualified = header_rows.with_row_above(texts, self.above)
        if header_score(qualified, self._columns()):
            self._begin_table(line, qualified)
        else:
            self._begin_table(line, texts)
            self._begin_aside(line, self.grid.joined(self.above), "which are no measurements")

    def _holds_values(self, cells: list[str]) -> bool:
        """Tell whether a row has numbers, and no more words than numbers, in a table's columns."""
        given = filled(cells)
        if not self.table or len(cells) < 2 or not (given[1:] or is_number(given[0])):
            return False
        texts = [cells[index].strip() for index in self.table.value_columns if index < len(cells)]
        is_short = not filled(cells[self.table.value_columns[-1] :])
        is_text = texts and _has_word(texts[0]) and not (self.after_gap and texts[0].isalpha())
        if is_text and sum(map(bool, map(is_number, given))) <= is_short:
            return False  # a footnote that a comma split
        numbers = sum(1 for text in texts if looks_numeric(text) or text.startswith("="))
        words = sum(1 for text in texts if text.casefold() not in MISSING) - numbers
        return numbers >= max(1, words) and not (words and header_score(cells, self._columns()))

    def _is_beside_table(self, cells: list[str]) -> bool:
        """Tell whether a row has numbers only in columns of the open table that are not read."""
        table = self.table
        if not table or not table.is_open or not any(map(is_number, filled(cells)[1:])):
            return False
        return len(cells) > table.value_columns[-1] and not any(
            cells[index].strip() for index in table.headers if index < len(cells)
        )

    def _belongs(self, row: Remark, cells: list[str]) -> bool:
        """Tell whether a row of numbers is the table's, and not a sum worked out below it."""
        assert self.table
        if self.in_aside:
            return False
        texts = filled(cells)
        numbers = sum(1 for text in texts if looks_numeric(text))
        is_apart = self.after_gap and self.table.is_open
        key = [*filled(cells[i] for i in self.table.value_columns if i < len(cells)), ""][0]
        is_labelled = key[:1].isalpha() and key.casefold() not in MISSING
        is_aside = is_apart and is_labelled and not row.says_something()
        if _is_summary(texts[0]) or is_aside:
            self.reading.doubt(f"{self.grid.place(row.line)}: skipped the row {quoted(texts[0])}.")
            return False
        for remark in self.around.remarks[-1:] if is_apart else ():
            if remark.cells >= max(2, numbers) and not remark.says_something():
                self._begin_aside(remark.line, remark.text, "which is no known header")
        return not self.in_aside

    def _begin_aside(self, line: int, heading: str, reason: str) -> None:
        self.in_aside, self.around.remarks = True, []
        place = self.grid.place(line)
        self.reading.doubt(f"{place}: skipped the numbers under {quoted(heading)}, {reason}.")

    def _columns(self) -> dict[str, str]:
        return self.around.columns() | dict(self.hints.columns)

    def _drop_unused_header(self) -> None:
        """What seemed a header, but has no rows, was a title or a footnote."""
        if self.table and not self.table.is_open:
            self.around.remarks.append(Remark(self.table.line, self.grid.joined(self.table.texts)))

    def _begin_table(self, line: int, cells: list[str]) -> None:
        earlier = self.table
        if earlier and earlier.line != line:
            self._drop_unused_header()
        self.in_aside = self.in_aside and bool(earlier and earlier.line == line)
        columns = self._columns()
        likely = {";": ",", ",": "."}.get(self.grid.delimiter, "")
        notation = Notation(likely=likely, points_tell=bool(self.grid.delimiter))
        texts = header_rows.with_spreads([cell.strip() for cell in cells])
        headers = {
            i: header for i, text in enumerate(texts) if (header := header_for(text, columns))
        }
        self.table = TableHead(line, texts, headers, notation)
        if not self.table.value_columns:
            raise InputError(f"{self.grid.place(line)}: none of {texts} names a known quantity.")

    def _fitted(self, line: int, cells: list[str], table: TableHead) -> list[str]:
        """Return a row with as many cells as the header."""
        width, extra = len(table.texts), filled(cells[len(table.texts) :])
        if extra and table.value_columns[-1] == width - 1 and not any(map(looks_numeric, extra)):
            if not is_comment(extra[0]):
                self.reading.doubt(f"{self.grid.place(table.line)}: ignored text past the header.")
        elif extra and not is_comment(extra[0]):
            raise InputError(
                f"{self.grid.place(line)} has more cells than the {width} of the header in "
                f"{self.grid.row_word} {table.line}. Give every column a header; with decimal "
                "commas, separate the cells by semicolons."
            )
        if len(cells) <= table.value_columns[-1]:
            self.reading.doubt(
                f"{self.grid.place(table.line)}: some rows are shorter than this header. Their "
                "last columns were taken as empty."
            )
        return cells[:width] + [""] * (width - len(cells))

    def _nothing_found(self) -> InputError:
        if self.table:
            what = "measured numbers" if self.in_aside else "numbers"
            return NothingToRead(
                f"{self.grid.place(self.table.line)}: no {what} follow the header."
            )
        where = f"above the numbers in {self.grid.row_word} {self.stray_line} "
        return NothingToRead(
            f"{self.grid.name}: found no header {where * bool(self.stray_line)}that names "
            "quantities side by side, such as 'T/K, P/kPa, x1, y1'. Add one, or say what the "
            "columns hold with columns= (--columns).",
            has_numbers=bool(self.stray_line),
        )
