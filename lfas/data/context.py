"""Keeping track of which of a file's remarks hold for the rows being read."""

import re
from typing import NamedTuple

from lfas.data.cells import is_number
from lfas.data.grid import Grid
from lfas.data.headers import parse_header
from lfas.data.reading import Reading, quoted
from lfas.data.remarks import Statement, pairs, statements, subject, word_list
from lfas.errors import InputError
from lfas.units import is_unit


class Remark(NamedTuple):
    """A line that is neither a header nor a row of a table."""

    line: int
    text: str
    cells: int = 0  # how many it fills; none if it is a `#` line or a plain statement


class Context:
    """The facts in force, and the remarks since the last row of numbers."""

    def __init__(self, grid: Grid, reading: Reading) -> None:
        self.grid, self.reading = grid, reading
        place = f"the name of {grid.name}"
        self.facts = subject(re.split(r"[/\\]", grid.name)[-1], place) | {
            key: fact._replace(firm=False)
            for key, fact in statements(grid.title, place).items()
            if key in ("T", "P", "composition", "components", "substance")
        }
        self.remarks: list[Remark] = []

    def columns(self) -> dict[str, str]:
        """Return what the file says that its headers mean."""
        facts = self.facts | self._stated(self.remarks[-20:], "columns")
        return pairs(facts["columns"].values[0]) if "columns" in facts else {}

    def advance(self, in_table: bool, has_rows: bool) -> bool:
        """Take in the remarks above a row, and tell whether they changed any fact.

        `in_table` says that the row goes on with a table, `has_rows` that it is not the first.
        """
        remarks, self.remarks = self.remarks, []
        for remark in remarks if in_table else ():
            self._check_interruption(remark)
        before, stated = self.facts, self._stated(remarks)
        if has_rows and not in_table and remarks:
            lasting = ("components", "fraction", "substance", "subject")
            self.facts = {key: fact for key, fact in before.items() if fact.firm or key in lasting}
        if "components" in stated and stated["components"].values:
            stale = ("substance", "fraction") if has_rows else ("substance",)
            self.facts = {key: fact for key, fact in self.facts.items() if key not in stale}
        # Further down, a subheading overrules even a firm statement; a `#` aside does not.
        overrules = has_rows and any(remark.cells for remark in remarks)
        for key, fact in stated.items():
            if fact.firm or overrules or not self.facts.get(key, fact).firm:
                self.facts = self.facts | {key: fact}
        return self.facts != before

    def doubt_rows_under(self, header_line: int) -> None:
        """Text between a header and its numbers, such as "× 1000", may change what they mean."""
        for remark in self.remarks:
            if remark.line > header_line and remark.cells and not statements(remark.text, ""):
                place = self.grid.place(remark.line)
                self.reading.doubt(f"{place}: skipped {quoted(remark.text)} under the header.")

    def footnotes(self) -> dict[str, Statement]:
        """Return the facts under the last row."""
        for line, text, cells in self.remarks:
            place = self.grid.place(line)
            numbers = sum(1 for word in re.split(r"[\s;|,]+", text) if is_number(word))
            if cells and numbers * 2 > len(text.split()):
                self.reading.doubt(
                    f"{place}: skipped {quoted(text)}, which does not fit the header."
                )
            elif cells:
                self.reading.note(f"{place}: took {quoted(text)} as a footnote.")
        return self._stated(self.remarks)

    def says_something(self, remark: Remark) -> bool:
        facts = statements(remark.text, "")
        return any(fact.values for key, fact in facts.items() if key != "subject")

    def _stated(self, remarks: list[Remark], word: str = "") -> dict[str, Statement]:
        found: dict[str, Statement] = {}
        for line, text, cells in remarks:
            if word not in text.casefold():
                continue
            for key, fact in statements(text, self.grid.place(line)).items():
                if key == "substance" and not (cells and len(word_list(text)) == len(fact.values)):
                    continue  # "rinsed with hexane" is no heading
                if key == "fraction" and len(word_list(text)) == 2 and line != remarks[-1].line:
                    continue  # nor is "mass fraction" in a list of purities
                if key == "components" and fact.values:
                    found.pop("substance", None)  # A name below this line still counts.
                earlier = found.get(key)
                if not earlier or fact.firm:
                    found[key] = fact
                elif key in ("subject", "fraction"):
                    found[key] = fact  # the nearest to the table
                elif not earlier.firm and earlier.values != fact.values:
                    found[key] = fact._replace(values=(), mentions=earlier.mentions + fact.mentions)
        return found

    def _check_interruption(self, remark: Remark) -> None:
        place = self.grid.place(remark.line)
        has_values = re.search(r"^[-\d.,]+ +[-\d.,]+ | [-\d.,]+ +[-\d.,]+$", remark.text)
        if not remark.cells or (self.says_something(remark) and not has_values):
            return
        if parse_header(remark.text) or is_unit(remark.text):
            raise InputError(
                f"{place}: {quoted(remark.text)} may change what the columns hold. Repeat the "
                "whole header there, or put # before it to skip it."
            )
        if is_number(remark.text) and self.facts.keys() & {"T", "P", "composition"}:
            raise InputError(
                f"{place}: {quoted(remark.text)} stands alone. If it holds for the rows below, "
                "write it as in 'T = 298.15 K'; otherwise put # before it to skip it."
            )
        if remark.cells > 1 or has_values:
            raise InputError(
                f"{place}: {quoted(remark.text)} is neither a row of numbers nor a header that is "
                "known. Correct it, or put # before it to skip it."
            )
        self.reading.doubt(
            f"{place}: skipped {quoted(remark.text)}, and read on in the same table."
        )
