"""Turning the text of cells into numbers, whichever way they were typed."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lfas.errors import InputError, quoted
from lfas.units import bare, plain

_MISSING_WORDS = "- -- --- – — − . ... … ? n/a na n.a. nan nd n.d. none null missing #n/a <na>"
MISSING = frozenset(["", *_MISSING_WORDS.split()])

is_number = re.compile(r" *[-+−–]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d+)? *").fullmatch
# Also what was meant as a number: one with a unit, an uncertainty, a mark or a slip.
looks_numeric = re.compile(
    r"[-+−–~<>≈(=' ]*[.,]?\d[\d.,'\s]{0,60}(?:\S{0,9} ?[±\d]?\S{0,9}|± ?\S+)"
).fullmatch

_LONGEST = 100  # characters in a number with its uncertainty and unit
_NUMBER = r"[-+]?(?:\d[\d.,]*|[.,]\d+)(?:e[-+]?\d+)?"
_CELL = re.compile(
    rf"(?P<value>{_NUMBER})(?: ?(?:±|\+/?-) ?(?P<spread>{_NUMBER})|\((?P<digits>\d+)\))?"
    r" ?(?P<unit>[^\d#*†‡][^#*†‡]*)?[*†‡]*(?: ?#.*)?"
)


class _Mark:
    """The ways in which a point or a comma shows up in numbers, one number to a line."""

    def __init__(self, name: str, sign: str, other: str) -> None:
        self.name, self.sign = name, sign
        mark, lead = re.escape(sign), r"[-+]?[1-9]\d{0,2}"
        self.unclear = re.compile(rf"^ *{lead}{mark}\d{{3}} *$", re.MULTILINE)
        self.groups = re.compile(
            rf"^{lead}(?:{mark}\d{{3}})+(?:{mark}\d{{3}}|{re.escape(other)}\d*)$", re.MULTILINE
        )
        self.decimal = re.compile(
            rf"^(?! *{lead}(?:{mark}\d{{3}})+ *$).*{mark}\d*(?:e.*)? *$", re.MULTILINE | re.I
        )


_POINT, _COMMA = _Mark("point", ".", ","), _Mark("comma", ",", ".")


@dataclass
class Notation:
    """What is known of a table's decimal mark. It decides whether 1,234 is more than 2."""

    stated: str = ""  # "." or ","
    likely: str = ""  # from the delimiter
    points_tell: bool = True  # not in workbooks, whose numbers have no notation of their own
    has_points: bool = False
    has_commas: bool = False

    def learn(self, columns: Sequence["Cells"]) -> None:
        for cells in columns:
            self.has_commas = self.has_commas or cells.shows(_COMMA)
            self.has_points = self.has_points or (self.points_tell and cells.shows(_POINT))


def _all_plain(lines: str) -> bool:
    """Tell whether no line holds a word, a spaced number or a lone dash.

    Each pattern begins with a literal, which makes its search far quicker.
    """
    return (
        lines.isascii()
        and not lines.encode().translate(None, b"-+.,0123456789eE\n ")
        and not re.search(r" (?<=\d )\d", lines)
        and not re.search(r"\n[-. ]+\n", f"\n{lines}\n")
    )


def all_numbers(texts: Sequence[str]) -> bool:
    """Tell quickly whether every text is plainly meant as a number."""
    lines = "\n".join(["0", *texts, "0"])
    return "\n\n" not in lines and _all_plain(lines)


class Cells:
    """The cells of one column. `place` names a cell by its position, for messages."""

    def __init__(self, texts: Sequence[str], place: Callable[[int], str], unit: str = "") -> None:
        self.texts, self.place, self.unit = texts, place, unit
        self.spreads: list[str] = []  # the u of each "value ± u"
        self.percent: list[int] = []  # the cells that end in %
        self._shown: dict[_Mark, bool] = {}

    @cached_property
    def _lines(self) -> str:
        """The numbers, one to a line, with nothing but their marks left to settle."""
        lines = "\n".join(self.texts).replace("−", "-")
        if _all_plain(lines) and lines.count("\n") == len(self.texts) - 1:
            return lines
        return "\n".join(
            text if _plain_number(text) else self._tidied(row, text)
            for row, text in enumerate(self.texts)
        )

    def _tidied(self, row: int, text: str) -> str:
        if text.strip().casefold() in MISSING:
            return ""
        if len(text.partition("#")[0].strip()) > _LONGEST:
            raise self._not_a_number(row)
        # Pasting turns a footnote's raised letter into a plain one; but 25c may be degrees.
        marks = rf"[ᵃᵇᶜᵈᵉ]|(?<=\d) ?[abd{'c' * (self.unit.upper() != 'K')}] *$| ?\(az\w*\.?\) *$"
        words = plain(re.sub(marks, "*", text)).casefold().lstrip("'")
        words = re.sub(r"(?<=\d) ?[*x] ?10\^?(?<!10(?![-+^]))\(?([-+]?\d+)\)?", r"e\1", words)
        words = re.sub(r"(?<=\d)d(?=[-+]\d)", "e", re.sub(r"^([-+]) ", r"\1", words))
        if re.match(r"[-+]?(\d{1,3}([ '’]\d{3})+|\d+)([.,](\d{3} )*\d+)?(?![ '’]?\d)", words):
            words = re.sub(r"(?<=\d)[ '’](?=\d)", "", words)
        match = _CELL.fullmatch(words)
        unit = bare(match["unit"] or "") if match else ""
        if not match or unit not in ("", self.unit.casefold()) + ("%",) * (self.unit == ""):
            raise self._not_a_number(row)
        if unit == "%" != self.unit:
            self.percent.append(row)
        if match["spread"] or match["digits"]:
            self.spreads = self.spreads or [""] * len(self.texts)
            decimals = len(re.split("[.,]", match["value"] + ".")[1])
            self.spreads[row] = match["spread"] or f"{match['digits']}e-{decimals}"
        return match["value"]

    def shows(self, mark: _Mark) -> bool:
        """Tell whether some cell has this decimal mark beyond doubt."""
        if mark not in self._shown:
            self._shown[mark] = mark.sign in self._lines and bool(mark.decimal.search(self._lines))
        return self._shown[mark]

    @cached_property
    def _has_two_marks(self) -> bool:
        """Whether some number is like 1,234.5, which is far quicker to rule out than to find."""
        marks = self._lines.encode().translate(None, b"0123456789").replace(b",", b".")
        return b".." in marks

    def numbers(self, notation: Notation, doubt: Callable[[str], None]) -> np.ndarray:
        """Return the values, NaN where they are missing."""
        lines = self._lines
        if "," in lines or notation.has_commas or notation.stated == ",":
            for mark in (_POINT, _COMMA):
                if mark.sign in lines:
                    if self._has_two_marks:
                        lines = mark.groups.sub(lambda m, s=mark.sign: m[0].replace(s, ""), lines)  # type: ignore[misc]
                    if self._groups_thousands(mark, notation, doubt):
                        lines = mark.unclear.sub(lambda m, s=mark.sign: m[0].replace(s, ""), lines)  # type: ignore[misc]
        lines = lines.replace(",", ".")
        # NumPy parses one long row without making a string of each cell.
        one_row = f",{lines},".replace("\n", ",").replace(",,", ",nan,").replace(",,", ",nan,")
        try:
            values = np.loadtxt([one_row[1:-1]], delimiter=",", ndmin=1)
        except ValueError:
            wrong = next(
                row for row, text in enumerate(lines.split("\n")) if text and not is_number(text)
            )
            raise self._not_a_number(wrong) from None
        values[self.percent] /= 100
        return values

    def uncertainties(self) -> np.ndarray | None:
        """Return the uncertainties that the cells carry themselves, if any do."""
        if not self.spreads:
            return None
        mark = "," if self.shows(_COMMA) or "." not in self._lines else "."
        values = Cells(self.spreads, self.place).numbers(Notation(stated=mark), lambda _: None)
        values[self.percent] /= 100
        return values

    def _groups_thousands(
        self, mark: _Mark, notation: Notation, doubt: Callable[[str], None]
    ) -> bool:
        """Tell whether the mark in a number such as 1,234 separates thousands."""
        if notation.stated:
            return notation.stated != mark.sign
        if self.shows(mark) or not (unclear := mark.unclear.search(self._lines)):
            return False
        if self._has_two_marks and mark.groups.search(self._lines):
            return True
        place = self.place(self._lines.count("\n", 0, unclear.start()))
        if mark is _POINT and notation.has_points and not self.shows(_COMMA):
            return False
        if mark is _COMMA:
            is_likely = notation.has_commas or (notation.likely == "," and not notation.has_points)
            if is_likely and not self.shows(_POINT):
                return False
        only_points = notation.has_points and not notation.has_commas and notation.likely == "."
        if mark is _COMMA and only_points:
            doubt(f"{place}: took the comma in {unclear[0].strip()!r} as a thousands separator.")
            return True
        raise InputError(
            f"{place}: the {mark.name} in {unclear[0].strip()!r} may mark decimals or thousands. "
            "Say which mark is decimal in a line '# decimal: point' or '# decimal: comma'."
        )

    def _not_a_number(self, row: int) -> InputError:
        text = self.texts[row].strip()
        remedy = (
            "Open the workbook in a spreadsheet program and save it, so that formulas have values."
            if text.startswith("=")
            else "Correct it, or leave the cell empty if nothing was measured."
        )
        return InputError(f"{self.place(row)}: {quoted(text)} is not a number. {remedy}")


_plain_number = re.compile(r"-?\d+(?:[.,]\d+)?|", re.ASCII).fullmatch
