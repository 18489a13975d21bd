"""Keeping track of which metadata holds for the rows being read."""

import re
from typing import NamedTuple

from lfas.data.io.grids.grid import CellGrid
from lfas.data.io.reading import Reading
from lfas.data.io.syntax.headers import parse_header
from lfas.data.io.syntax.metadata import Metadata, Stated, metadata_in, title_kind, word_list
from lfas.data.io.syntax.numbers import is_number
from lfas.data.schema import COMPONENTS
from lfas.errors import InputError, quoted
from lfas.units import is_unit

_FROM_SHEET_TITLES = ("T", "P", "composition", "components", "substances")
# Of what was picked out of sentences, these hold for later tables too.
_LASTING = ("components", *COMPONENTS, "fraction", "substances", "title_kind")
_NEAR = 20  # lines above a header that may say what its columns mean


class Remark(NamedTuple):
    """A line that is neither a header nor a row of a table."""

    line: int
    text: str
    cells: int = 0  # how many it fills; none if it is a `#` line or a plain statement

    def says_something(self) -> bool:
        """Tell whether it states anything that makes it a subheading."""
        found = metadata_in(self.text).without("title_kind").stated()
        return any(
            item.values and (item.firm or key not in COMPONENTS) for key, item in found.items()
        )


class Surroundings:
    """The metadata in force, and the remarks since the last row of numbers."""

    def __init__(self, grid: CellGrid, reading: Reading) -> None:
        self.grid, self.reading = grid, reading
        place = f"the name of {grid.name}"
        of_sheet = metadata_in(grid.title, place).stated()
        self.metadata = title_kind(re.split(r"[/\\]", grid.name)[-1], place) | Metadata(
            **{
                k: item._replace(firm=False)
                for k, item in of_sheet.items()
                if k in _FROM_SHEET_TITLES
            }
        )
        self.remarks: list[Remark] = []

    def columns(self) -> dict[str, str]:
        """Return what the file says that its headers mean."""
        near = [remark for remark in self.remarks[-_NEAR:] if "columns" in remark.text.casefold()]
        stated = (self.metadata | self._stated(near)).columns
        return stated.values[0] if stated else {}

    def advance(self, in_table: bool, has_rows: bool) -> bool:
        """Take in the remarks above a row, and tell whether they changed the metadata.

        `in_table` says that the row goes on with a table, `has_rows` that it is not the first.
        """
        remarks, self.remarks = self.remarks, []
        if not remarks:
            return False
        for remark in remarks if in_table else ():
            self._check_interruption(remark)
        kept, stated = self.metadata, self._stated(remarks)
        if has_rows and not in_table:
            passing = (k for k, item in kept.stated().items() if not (item.firm or k in _LASTING))
            kept = kept.without(*passing)
        if stated.components and stated.components.values:
            kept = kept.without("substances", *("fraction", *COMPONENTS) * has_rows)
        # Further down, a subheading overrules even a firm statement; a `#` aside does not.
        overrules = has_rows and any(remark.cells for remark in remarks)
        outranked = (
            key
            for key, item in stated.stated().items()
            if kept.stated().get(key, item).firm
            and not (item.firm or overrules or (has_rows and item.labelled))
        )
        before, self.metadata = self.metadata, kept | stated.without(*outranked)
        return self.metadata != before

    def doubt_heading(self, is_same_header: bool) -> None:
        """A later table's heading may tell it from the one before in words that we do not know."""
        for remark in [remark for remark in self.remarks if remark.cells][-1:]:
            found, taken = metadata_in(remark.text), self._stated([remark])
            names = found.substances and not (taken.substances or taken.fraction)
            if names or (is_same_header and not taken):
                self.reading.doubt(
                    f"{self.grid.place(remark.line)}: {quoted(remark.text)} was not understood, "
                    "so the rows below were read as measurements of the mixture above. State any "
                    "change as in 'T = 298.15 K' or 'ethanol + octane'."
                )

    def doubt_rows_under(self, header_line: int) -> None:
        """Text between a header and its numbers, such as "× 1000", may change what they mean."""
        for remark in self.remarks:
            if remark.line > header_line and remark.cells and not metadata_in(remark.text):
                place = self.grid.place(remark.line)
                self.reading.doubt(f"{place}: skipped {quoted(remark.text)} under the header.")

    def footnotes(self) -> Metadata:
        """Return what is stated under the last row."""
        for line, text, cells in self.remarks:
            place = self.grid.place(line)
            numbers = sum(1 for word in re.split(r"[\s;|,]+", text) if is_number(word))
            if cells and numbers * 2 > len(text.split()):
                self.reading.doubt(
                    f"{place}: skipped {quoted(text)}, which does not fit the header."
                )
            elif cells:
                self.reading.note(f"{place}: took {quoted(text)} as a footnote.")
        return self._stated(self.remarks).without("substances")

    def _stated(self, remarks: list[Remark]) -> Metadata:
        """Return what several lines say together."""
        found: dict[str, Stated] = {}
        for line, text, cells in remarks:
            for key, item in metadata_in(text, self.grid.place(line)).stated().items():
                if key == "substances" and not (cells and len(word_list(text)) == len(item.values)):
                    continue  # "rinsed with hexane" is no heading
                if key == "fraction" and len(word_list(text)) == 2 and line != remarks[-1].line:
                    continue  # nor is "mass fraction" in a list of purities
                if key == "components" and item.values:
                    found.pop("substances", None)  # A name below this line still counts.
                earlier = found.get(key)
                if not earlier or item.firm:
                    found[key] = item
                elif key in ("title_kind", "fraction"):
                    found[key] = item  # the nearest to the table
                elif not earlier.firm and earlier.values != item.values:
                    mentions = earlier.mentions + item.mentions
                    labelled = earlier.labelled or item.labelled
                    found[key] = Stated((), item.place, False, mentions, labelled)
        return Metadata(**found)

    def _check_interruption(self, remark: Remark) -> None:
        place = self.grid.place(remark.line)
        has_values = re.search(r"^[-\d.,]+ +[-\d.,]+ | [-\d.,]+ +[-\d.,]+$", remark.text)
        if not remark.cells or (remark.says_something() and not has_values):
            return
        if parse_header(remark.text) or is_unit(remark.text):
            raise InputError(
                f"{place}: {quoted(remark.text)} may change what the columns hold. Repeat the "
                "whole header there, or put # before it to skip it."
            )
        if is_number(remark.text) and (
            self.metadata.T or self.metadata.P or self.metadata.composition
        ):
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
