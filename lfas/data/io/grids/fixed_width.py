"""Splitting text whose columns are set apart by spaces."""

import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise

from lfas.data.io import limits
from lfas.data.io.grids.grid import Row, is_comment
from lfas.data.io.syntax.header_rows import header_score, is_second_row
from lfas.data.io.syntax.headers import TEXT_COLUMNS, Header, header_for
from lfas.data.io.syntax.metadata import conditions, metadata_in
from lfas.data.io.syntax.numbers import MISSING, is_number
from lfas.data.schema import FRACTIONS, VARIABLES
from lfas.errors import InputError
from lfas.units import is_unit

Span = tuple[int, int]

# A cell goes on over a space that is inside quotes or brackets, or beside a slash or ±.
_CELL = re.compile(r'(?:"[^"]*"|\([^()]*\)|\[[^\[\]]*\]| ?[/±] ?| (?=[(\[])(?<=\S )|\S)+')
_WIDE_CELL = re.compile(r"\S+(?: \S+)*")
_SERIES = re.compile(r"(?:[TtPp]\S* ?= ?)?-?\d[\d.,]*(?: ?°? ?[A-Za-z]+\b(?! ?[=/]))?")
_DIMENSIONAL = {name for name, variable in VARIABLES.items() if variable.units != "1"}
_LONGEST_HEADER = 6  # words


def aligned_rows(
    lines: Iterable[tuple[int, str]], name: str, columns: Mapping[str, str]
) -> Iterator[Row]:
    """Yield the cells of each line. Where cells are missing, position under the header decides."""
    header: list[Span] = []
    meanings: list[Header | None] = []
    sides_differ = False  # a line has given several temperatures or systems side by side
    for number, line in lines:
        words = line.split()
        is_whole = len(words) == len(header) > 0 and "±" not in line
        if (is_whole and is_number(words[0]) and is_number(words[-1])) or len(
            words
        ) > limits.COLUMNS:
            yield number, words
            continue
        line = line.rstrip().expandtabs().replace("\xa0", " ")
        is_text = [not meaning or meaning.name in TEXT_COLUMNS for meaning in meanings]
        numbers = 0 if is_comment(line) else sum(1 for word in words if is_number(word))
        has_columns = bool(header) and not is_comment(line)
        if conditions(line):
            cells = [line]
        elif spans := _series_spans(line, columns) or (
            numbers < 2 and _header_spans(line, columns)
        ):
            header, cells = spans, _cut(line, spans)
            meanings = [header_for(cell.lstrip("# "), columns) for cell in cells]
        elif numbers > 1 and header:
            cells = _under(header, is_text, line) or _unaligned(line, meanings, sides_differ)
            if not cells and all(is_number(w) or w.casefold() in MISSING for w in words):
                raise InputError(
                    f"{name}, line {number} has {len(words)} values for {len(header)} columns, "
                    "and their position does not tell which is which. Write - for a missing value."
                )
        elif numbers > 1:
            cells = words
        elif has_columns and is_second_row(_cut(line, units := _unit_spans(line))):
            cells = _placed(header, is_text, line, units) or _units_in_turn(line, meanings)
        else:
            cells = (_under(header, is_text, line) if has_columns and numbers else None) or []
        if len(cells) < 2:
            items = metadata_in(line).stated().values()
            sides_differ = sides_differ or any(len(item.values) != 1 for item in items)
        yield number, cells or [line]


def _unaligned(line: str, meanings: list[Header | None], sides_differ: bool) -> list[str]:
    """Return the cells of a pasted row that is too long or short, where its sense is clear."""
    words = re.sub(r"(?<!\S)− (?=\d)", "−", line).split()
    missing = len(meanings) - len(words)
    if missing < 0 or not all(map(is_number, words)) or (missing and words != line.split()):
        return []
    # The last row of a table that is printed in two halves.
    is_half = not sides_differ and meanings == meanings[: len(words)] * (
        len(meanings) // len(words)
    )
    # A pure end point, at which an activity coefficient or the like is left blank.
    pairs = zip(words, meanings, strict=False)
    fractions = [word for word, meaning in pairs if meaning and meaning.name in FRACTIONS]
    is_end = len(set(fractions)) == 1 and re.fullmatch(r"[01]([.,]0*)?", fractions[0])
    is_end_point = is_end and not any(meanings[len(words) :])
    return words + [""] * missing if not missing or is_half or is_end_point else []


def _series_spans(line: str, columns: Mapping[str, str]) -> list[Span]:
    """Return where the headers of a line such as "x1  298.15 K  308.15 K" are."""
    match = re.match(r" *([^\s#\d]\S*) +(\S.*)", line)
    if not match or not header_for(match[1], columns) or not conditions(match[2]):
        return []
    spans = [found.span() for found in _SERIES.finditer(line, match.start(2))]
    return [match.span(1), *spans] if len(spans) > 1 else []


def _cut(line: str, spans: list[Span]) -> list[str]:
    return [line[start:end].strip('" ') for start, end in spans]


def _spans(pattern: re.Pattern[str], line: str) -> list[Span]:
    return [match.span() for match in pattern.finditer(line)]


def _unit_spans(line: str) -> list[Span]:
    if "  " in line.strip():
        return _spans(_WIDE_CELL, line)
    return _spans(re.compile(r"\([^()]*\)|\[[^\[\]]*\]|\S+"), line)


def _header_spans(line: str, columns: Mapping[str, str]) -> list[Span]:
    """Return where the headers of a line are, or nothing if it is no header."""
    if re.search("[:=]", line) and is_comment(line):
        return []
    blanked = re.sub(r"^\s*#", lambda mark: " " * len(mark[0]), line)
    ways = [_spans(_WIDE_CELL, blanked), _joined_words(blanked, columns)]
    scores = [
        sum(_is_whole_header(cell, columns) for cell in _cut(blanked, spans)) for spans in ways
    ]
    spans = ways[scores[1] > scores[0]]
    # Sentences mention quantities too; a header consists of them.
    if header_score(_cut(blanked, spans), columns) < max(2, len(spans) / 3):
        return []
    return [(0, spans[0][1]), *spans[1:]] if blanked != line else spans


def _joined_words(line: str, columns: Mapping[str, str]) -> list[Span]:
    """Split at single spaces too, but keep together the words of a header such as "10^6 VE"."""
    words, spans = _spans(_CELL, line), []
    while words:
        sizes = range(min(_LONGEST_HEADER, len(words)), 1, -1)
        phrases = ((size, line[words[0][0] : words[size - 1][1]]) for size in sizes)
        size = next(
            (n for n, text in phrases if "  " not in text and _is_whole_header(text, columns)), 1
        )
        spans.append((words[0][0], words[size - 1][1]))
        words = words[size:]
    return spans


def _is_whole_header(text: str, columns: Mapping[str, str]) -> bool:
    header = header_for(text, {} if " " in text and text not in columns else columns)
    if header is None or " " in header.owner.removesuffix(" alcohol"):
        return False
    return header.unit in ("", "%") or is_unit(header.unit)


def _under(header: list[Span], is_text: list[bool], line: str) -> list[str] | None:
    """Return a row's cells, one for each header, or None if they do not fit."""
    line = re.sub(r"\s#.*", "", line)
    for spans in (_spans(_WIDE_CELL, line), _spans(_CELL, line)):
        cells = _cut(line, spans)
        values = [cell for cell, text in zip(cells, is_text, strict=False) if not text]
        is_joined = any(re.search(r"\d \d|[a-z] [a-z]", cell) for cell in values)
        has_numbers = sum(1 for cell in cells if is_number(cell)) > 1 or "±" in line
        if len(cells) == len(header) and has_numbers and not is_joined:
            return cells
    return _placed(header, is_text, line, _spans(_CELL, line), numbers=True)


def _placed(
    header: list[Span], is_text: list[bool], line: str, spans: list[Span], numbers: bool = False
) -> list[str] | None:
    """Put each piece of a line under the one header that it overlaps."""
    if len(spans) == len(header) and not numbers:
        return _cut(line, spans)
    if not any(left[1] + 1 < right[0] for left, right in pairwise(header)):
        return None  # The header is not aligned with anything.
    cells, last = [""] * len(header), -1
    for (start, end), piece in zip(spans, _cut(line, spans), strict=True):
        over = [index for index, (left, right) in enumerate(header) if start < right and left < end]
        if not over and last >= 0 and is_text[last]:
            over = [last]
        if len(over) != 1 or (cells[over[0]] and not is_text[over[0]]):
            return None
        last = over[0]
        cells[last] = f"{cells[last]} {piece}".strip()
    return cells


def _units_in_turn(line: str, meanings: list[Header | None]) -> list[str]:
    """Return a row of units that is not aligned. A unit under the wrong header is refused later."""
    units = _cut(line, _unit_spans(line))
    needs_one = [bool(m and m.name in _DIMENSIONAL and not m.unit) for m in meanings]
    if sum(needs_one) == len(units):
        return [units.pop(0) if needs else "" for needs in needs_one]
    return [*units, *[""] * len(meanings)][: len(meanings)]
