"""Recognising a row of headers, and putting together headers that take up two rows."""

import re
from collections.abc import Mapping, Sequence
from itertools import zip_longest

from lfas.data import limits
from lfas.data.cells import MISSING, is_number, looks_numeric
from lfas.data.grid import filled
from lfas.data.headers import TEXT_COLUMNS, header_for, parse_header
from lfas.data.names import is_substance
from lfas.data.remarks import conditions
from lfas.data.schema import FRACTIONS
from lfas.units import bare, is_unit

_is_calculated = re.compile(
    r"(calcd?|calculated|model|fit(ted)?|pred(icted)?|lit(erature)?|smoothed)\.?( values| data)?:?",
    re.IGNORECASE,
).fullmatch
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
    if any(map(parse_header, filled(above))):
        return texts
    is_title = len(filled(above)) == 1 and any(above[: texts.index(filled(texts)[0]) + 1])
    if is_title and not _is_calculated(filled(above)[0]):
        return texts
    return list(map(_qualified, texts, spanned(above, len(texts))))


def _qualified(text: str, word: str) -> str:
    header = parse_header(text)
    if not header or header.name in TEXT_COLUMNS:
        return text
    if _is_calculated(word):
        return f"{text} (calc)"
    needs_owner = header.name in FRACTIONS and not header.owner
    return f"{text} ({word})" if needs_owner and is_substance(word) else text


def spanned(cells: list[str], width: int) -> list[str]:
    """Return a row in which each text also fills the blank cells to its right."""
    texts = [cell.strip() for cell in cells] + [""] * width
    for index in range(1, width):
        texts[index] = texts[index] or texts[index - 1]
    return texts[:width]


def series_columns(cells: Sequence[str]) -> list[int]:
    """Return the columns that are headed by a value such as "298.15 K", if there are several."""
    found = [
        index for index, cell in enumerate(cells) if not is_number(cell) and conditions(cell, "")
    ]
    return found if len(found) > 1 else []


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
