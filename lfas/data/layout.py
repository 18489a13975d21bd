"""Finding the tables in a grid of cells, among titles, remarks and blank space."""

import re
from collections.abc import Iterator

from lfas.data import header_rows, limits
from lfas.data.cells import MISSING, Notation, is_number, looks_numeric
from lfas.data.context import Context, Remark
from lfas.data.grid import Block, Grid, Table, filled, is_comment
from lfas.data.header_rows import header_score
from lfas.data.headers import header_for
from lfas.data.hints import Hints
from lfas.data.reading import NothingToRead, Reading, quoted
from lfas.data.remarks import conditions
from lfas.errors import InputError

_BLOCK_CELLS = 400_000  # held as text at one time
_is_summary = re.compile(
    r"\s*(?:mean|average|avg|total|sum|aad|rmsd?|std|st\.? ?dev|min|max)\b[^\d]{0,12}$", re.I
).match
_has_word = re.compile(r"(?<![\w#])(?!nan|null|none|missing)[a-z]{3}", re.I).search


class Scanner:
    """Walks down a grid and yields its blocks."""

    def __init__(self, grid: Grid, hints: Hints, reading: Reading) -> None:
        self.grid, self.hints, self.reading = grid, hints, reading
        self.context = Context(grid, reading)
        self.table: Table | None = None
        self.above: list[str] = []  # the last row of text, which may be part of a header
        self.stray_line = 0  # the first row of numbers that has no header
        self.has_rows = False
        self.after_gap = False  # a blank row has come since the last row of numbers
        self.in_aside = False  # among numbers that are about something else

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
                table = self.table
                assert table
                cells = self._fitted(line, cells, table)
                if not table.is_open:
                    self.context.doubt_rows_under(table.line)
                has_changed = self.context.advance(table.is_open, self.has_rows)
                if has_changed or not block or block.table is not table:
                    if block:
                        yield block
                    block = Block(table, dict(self.context.facts))
                first = first if table.is_open else line
                self._open(table)
                width, key = len(cells), table.value_columns[0]
            assert block
            if len(block.cells) >= _BLOCK_CELLS:
                limits.check(line, limits.ROWS, "rows", self.grid.name)
                yield block
                block = Block(block.table, block.facts)
            block.lines.append(line)
            block.cells += cells
        if not block:
            raise self._nothing_found()
        yield self._with_footnotes(block, is_whole_table=block.lines[0] == first)

    def _open(self, table: Table) -> None:
        if self.stray_line:
            place = self.grid.place(self.stray_line)
            self.reading.doubt(f"{place}: skipped numbers above the header.")
        table.is_open = self.has_rows = True
        self.above, self.stray_line, self.after_gap = [], 0, False

    def _with_footnotes(self, block: Block, is_whole_table: bool) -> Block:
        below = {k: fact for k, fact in self.context.footnotes().items() if k not in block.facts}
        below.pop("substance", None)
        for key in () if is_whole_table else ("T", "P", "components", "kind", "fraction"):
            if key in below and below[key].values:
                self.reading.doubt(
                    f"{below[key].place}: this was used only from {self.grid.row_word} "
                    f"{block.lines[0]} on. Put it above the table."
                )
        block.facts = below | block.facts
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
        elif not is_number(texts[0]) and conditions(remark.text, ""):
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
        else:
            self.context.remarks.append(remark._replace(cells=len(texts)))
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
            self.context.remarks.append(remark)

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
        self.context.remarks.append(remark)

    def _take_header(self, line: int, cells: list[str]) -> None:
        texts, series = [cell.strip() for cell in cells], header_rows.series_columns(cells)
        if not series and (gap := header_rows.gap_before_conditions(texts)):
            self.context.remarks.append(Remark(line, "; ".join(filled(texts[gap:]))))
            texts = texts[:gap]
            if not header_score(texts, self._columns()):
                self.context.remarks.append(Remark(line, self.grid.joined(texts)))
                return
        if series and (wide := header_rows.with_quantity(texts, series, self.above)):
            self._begin_table(line, wide)
            self.context.remarks.append(Remark(line, "; ".join(texts[i] for i in series)))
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

    def _belongs(self, row: Remark, cells: list[str]) -> bool:
        """Tell whether a row of numbers is the table's, and not a sum worked out below it."""
        assert self.table
        if self.in_aside:
            return False
        texts = filled(cells)
        numbers = sum(1 for text in texts if looks_numeric(text))
        is_apart = self.after_gap and self.table.is_open
        key = cells[self.table.value_columns[0]].strip()
        is_labelled = key[:1].isalpha() and key.casefold() not in MISSING
        is_aside = is_apart and is_labelled and not self.context.says_something(row)
        if _is_summary(texts[0]) or is_aside:
            self.reading.doubt(f"{self.grid.place(row.line)}: skipped the row {quoted(texts[0])}.")
            return False
        for remark in self.context.remarks[-1:] if is_apart else ():
            if remark.cells >= max(2, numbers) and not self.context.says_something(remark):
                self._begin_aside(remark.line, remark.text, "which is no known header")
        return not self.in_aside

    def _begin_aside(self, line: int, heading: str, reason: str) -> None:
        self.in_aside, self.context.remarks = True, []
        place = self.grid.place(line)
        self.reading.doubt(f"{place}: skipped the numbers under {quoted(heading)}, {reason}.")

    def _columns(self) -> dict[str, str]:
        return self.context.columns() | dict(self.hints.columns)

    def _begin_table(self, line: int, cells: list[str]) -> None:
        earlier = self.table
        if earlier and not earlier.is_open and earlier.line != line:
            # What seemed a header was a title.
            self.context.remarks.append(Remark(earlier.line, self.grid.joined(earlier.texts)))
        self.in_aside = self.in_aside and bool(earlier and earlier.line == line)
        columns = self._columns()
        likely = {";": ",", ",": "."}.get(self.grid.delimiter, "")
        notation = Notation(likely=likely, points_tell=bool(self.grid.delimiter))
        texts = header_rows.with_spreads([cell.strip() for cell in cells])
        self.table = Table(line, texts, [header_for(text, columns) for text in texts], notation)
        if not self.table.value_columns:
            raise InputError(f"{self.grid.place(line)}: none of {texts} names a known quantity.")

    def _fitted(self, line: int, cells: list[str], table: Table) -> list[str]:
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
