"""Fitting a LaTeX table to the page. TeX would let its last columns run off the paper."""

import re
from collections.abc import Sequence
from typing import NamedTuple

_LINE = 345.0  # pt: that of a 10 pt article, which few journals' full pages fall below
_PARAGRAPH_SHARE = 0.3
PARAGRAPH = rf"p{{{_PARAGRAPH_SHARE}\linewidth}}"
_UNPRINTED = re.compile(r"\\(?:mathrm|textsu[a-z]+)|[${}^_]")
_SIGN = re.compile(r"\\[A-Za-z]+")
_THIN = ".,:;'()[] fijlrt"


class Column(NamedTuple):
    """Its heading and its cells, as LaTeX."""

    quantity: str
    unit: str
    cells: list[str]
    alignment: str


class Style(NamedTuple):
    """Whether the type is small, and whether a compound unit stands below its quantity."""

    small: bool
    stacked: bool

    def head(self, column: Column) -> list[str]:
        if self.stacked and column.unit.startswith("("):
            return [column.quantity, column.unit]
        return [column.quantity + column.unit, *[""] * self.stacked]

    def width(self, column: Column) -> float:
        em, gap = (8.5, 6.0) if self.small else (10.0, 12.0)
        if column.alignment == PARAGRAPH:
            return gap + _PARAGRAPH_SHARE * _LINE
        return gap + em * max(map(_ems, {*self.head(column), *column.cells}))


def laid_out(columns: Sequence[Column]) -> tuple[Style, list[list[Column]]]:
    """Return the plainest style in which the columns fit. If none does, they go into blocks."""
    compound = any(column.unit.startswith("(") for column in columns)
    for small in (False, True):
        for stacked in (False, True)[: 1 + compound]:
            style = Style(small, stacked)
            if sum(map(style.width, columns)) <= _LINE:
                return style, [list(columns)]
    keys = _keys(columns, style)
    blocks = [list(keys)]
    for column in columns[len(keys) :]:
        if blocks[-1] != keys and sum(map(style.width, [*blocks[-1], column])) > _LINE:
            blocks.append(list(keys))
        blocks[-1].append(column)
    return style, blocks


def _keys(columns: Sequence[Column], style: Style) -> list[Column]:
    """The first columns that tell the rows apart, within half a line. Each block repeats them."""
    keys: list[Column] = []
    for column in columns:
        rows = set(zip(*(key.cells for key in keys), strict=True))
        if len(rows) == len(column.cells) or sum(map(style.width, [*keys, column])) > _LINE / 2:
            break
        keys.append(column)
    return keys


def _ems(latex: str) -> float:
    """Roughly how wide this is in Computer Modern, and rather too much."""
    text = _SIGN.sub("M", _UNPRINTED.sub("", latex))
    return sum(
        0.36 if sign in _THIN else 0.52 if sign.isalnum() and not _is_wide(sign) else 0.8
        for sign in text
    )


def _is_wide(letter: str) -> bool:
    return letter.isupper() or letter in "mw"
