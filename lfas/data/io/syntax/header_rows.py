"""Recognising a row of headers, and putting together headers that take up two rows."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise, zip_longest

from lfas.data.components import is_substance
from lfas.data.io import limits
from lfas.data.io.grids.grid import filled
from lfas.data.io.syntax.headers import TEXT_COLUMNS, header_for, parse_header
from lfas.data.io.syntax.metadata import conditions
from lfas.data.io.syntax.numbers import MISSING, is_number, looks_numeric
from lfas.data.schema import FRACTIONS
from lfas.units import bare, is_unit

_is_calculated = re.compile(
    r"(calcd?|calculated|model|fit(ted)?|pred(icted)?|lit(erature)?|smoothed)\.?( values| data)?:?",
    re.IGNORECASE,
).fullmatch
_is_prose = re.compile(r"[:=] *\S|(?:[a-z]+ +){2}[a-z]", re.IGNORECASE).search
_is_spread = re.compile(r"±|\+/?-|unc(\.|ertainty)?", re.IGNORECASE).fullmatch


def header_score(cells: Sequence[str], columns: Mapping[str, str]) -> int:
    """Return how many quantities a row names, if it can be a header."""
    texts = filled(cells)
    numbers = sum(1 for text in texts if is_number(text))
    if not 2 <= len(texts) <= limits.COLUMNS or numbers * 2 >= len(texts):
        return 0
    headers = (header_for(text, columns) for text in texts)
    return sum(1 for header in headers if header and header.name not in TEXT_COLUMNS)


def is_second_row(cells: Sequence[str]) -> bool:
    """Tell whether a row goes on with a header: it has units, or "exp" and "calc"."""
    texts = [bare(cell).casefold() for cell in filled(cells)]
    texts = [text for text in texts if text not in MISSING and text != "1"]
    others = [text for text in texts if not _qualifies(text)]
    if any(looks_numeric(text) or "=" in text or parse_header(text) for text in others):
        return False
    is_title = len(texts) == 1 and cells[0].strip() and _is_calculated(texts[0])
    return bool(texts) and 2 * len(others) <= len(texts) and not is_title


def _qualifies(text: str) -> bool:
    is_basis = re.search(r"%|^(mol|mass|w).*frac|per ?cent", text)
    return bool(is_unit(text) or is_basis or _is_calculated(text))


def with_second_row(texts: list[str], below: list[str]) -> list[str]:
    """Return headers with what stands under each."""
    return [
        f"{text} ({unit})" if text and unit.casefold() not in {*MISSING, "1"} else text
        for text, unit in zip_longest(texts, map(bare, below[: len(texts)]), fillvalue="")
    ]


def with_row_above(texts: list[str], above: list[str]) -> list[str]:
    """Return headers with the words above them that change their meaning."""
    if any(parse_header(word) or _is_prose(word) for word in filled(above)):
        return texts
    is_title = len(filled(above)) == 1 and any(above[: texts.index(filled(texts)[0]) + 1])
    if is_title and not _is_calculated(filled(above)[0]):
        return texts
    words, owned = spanned(list(map(bare, above)), len(texts)), _owned_columns(texts, above)
    for index, (text, word) in enumerate(zip(texts, words, strict=True)):
        header = parse_header(text)
        is_calculated = header and header.name not in TEXT_COLUMNS and _is_calculated(word)
        words[index] = f"{text} ({word})" if index in owned else text
        words[index] += " (calc)" * bool(is_calculated)
    return words


def with_names(texts: list[str], below: list[str]) -> list[str] | None:
    """Return headers with the substances under their bare fractions, if that is what a row has."""
    named = with_row_above(texts, below) if _owned_columns(texts, below) else texts
    return named if named != texts else None


def _owned_columns(texts: list[str], above: list[str]) -> list[int]:
    """Return the columns of bare fractions that the row above gives to a substance.

    A title that a comma happened to split, or a list of the components, gives none.
    """
    bare_symbols = {
        index: header.name
        for index, header in enumerate(map(parse_header, texts))
        if header and header.name in FRACTIONS and not header.owner
    }
    starts = [index for index, cell in enumerate(above) if cell.strip()]
    if not bare_symbols.keys() >= set(starts):
        return []
    if not all(is_substance(bare(above[index])) for index in starts):
        return []
    names = spanned(above, len(texts))
    owned = [index for index in bare_symbols if names[index]]
    symbols = {tuple(bare_symbols[i] for i in owned if names[i] == names[j]) for j in owned}
    return owned if len(symbols) == 1 else []


def spanned(cells: list[str], width: int) -> list[str]:
    """Return a row in which each text also fills the blank cells to its right."""
    texts = [cell.strip() for cell in cells] + [""] * width
    for index in range(1, width):
        texts[index] = texts[index] or texts[index - 1]
    return texts[:width]


def series_columns(cells: Sequence[str]) -> list[int]:
    """Return the columns that are headed by a value such as "298.15 K", if there are several."""
    found = [index for index, cell in enumerate(cells) if not is_number(cell) and conditions(cell)]
    return found if len(found) > 1 else []


def gap_before_conditions(texts: list[str]) -> int:
    """Return the blank column between a header and a note such as "P = 10 MPa", or else 0."""
    gaps = (index for index, (left, text) in enumerate(pairwise(texts), 1) if left and not text)
    return next((gap for gap in gaps if conditions("; ".join(filled(texts[gap:])))), 0)


def with_quantity(texts: list[str], series: list[int], above: list[str]) -> list[str] | None:
    """Return headers in which the quantity that stands above a series of columns heads each."""
    texts = texts + [""] * (series[-1] + 1 - len(texts))
    words = filled(above)
    over = words * len(texts) if len(words) == 1 else spanned(above, len(texts))
    for index in series:
        over[index] = over[index].lstrip("# ")
        header = parse_header(over[index])
        if not header or header.name in ("x1", *TEXT_COLUMNS):
            return None
    return [over[index] if index in series else text for index, text in enumerate(texts)]


def with_spreads(texts: list[str]) -> list[str]:
    """Return headers in which a bare "±" is the uncertainty of the column before it."""
    return [
        f"u({before})" if _is_spread(text) and parse_header(before) else text
        for before, text in zip(["", *texts], texts, strict=False)
    ]
