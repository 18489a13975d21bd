"""Splitting text whose columns are set apart by spaces."""

import re
from collections.abc import Iterable, Iterator, Mapping

from lfas.data import limits
from lfas.data.cells import MISSING, is_number
from lfas.data.headers import header_for
from lfas.data.layout import TEXT_COLUMNS, Row, header_score, is_comment, is_unit_row
from lfas.data.remarks import conditions
from lfas.errors import InputError
from lfas.units import is_unit

Span = tuple[int, int]

# A cell goes on over a space that is inside quotes or brackets, or beside a slash or ±.
_CELL = re.compile(r'(?:"[^"]*"|\([^()]*\)|\[[^\[\]]*\]| ?[/±] ?| (?=[(\[])(?<=\S )|\S)+')
_WIDE_CELL = re.compile(r"\S+(?: \S+)*")
_LONGEST_HEADER = 6  # words


def aligned_rows(
    lines: Iterable[tuple[int, str]], name: str, columns: Mapping[str, str]
) -> Iterator[Row]:
    """Yield the cells of each line. Where cells are missing, position under the header decides."""
    header: list[Span] = []
    is_text: list[bool] = []
    for number, line in lines:
        words = line.split()
        if (
            len(words) == len(header) > 0
            and is_number(words[0])
            and is_number(words[-1])
            and "±" not in line
        ):
            yield number, words
            continue
        line = line.rstrip().expandtabs().replace("\xa0", " ")
        if len(words) > limits.COLUMNS or conditions(line, ""):
            yield number, words
            continue
        numbers = sum(1 for word in words if is_number(word))
        if not is_comment(line) and numbers > 1:
            cells = _under(header, is_text, line) if header else words
            if cells is None and all(is_number(w) or w.casefold() in MISSING for w in words):
                raise InputError(
                    f"{name}, line {number} has {len(words)} values for {len(header)} columns, "
                    "and their position does not tell which is which. Write - for a missing value."
                )
            yield number, cells or [line]
        elif header and not is_comment(line) and is_unit_row(_cut(line, _unit_spans(line))):
            yield (
                number,
                _placed(header, is_text, line, _unit_spans(line))
                or _units_in_turn(line, len(header)),
            )
        elif spans := _header_spans(line, columns):
            header, cells = spans, _cut(line, spans)
            meanings = [header_for(cell.lstrip("# "), columns) for cell in cells]
            is_text = [not meaning or meaning.name in TEXT_COLUMNS for meaning in meanings]
            yield number, cells
        else:
            yield (
                number,
                (numbers and not is_comment(line) and _under(header, is_text, line)) or [line],
            )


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
        pairs = zip(cells, is_text, strict=False)
        if len(cells) == len(header) and not any(
            re.search(r"\d \d|[a-z] [a-z]", cell) for cell, text in pairs if not text
        ):
            if sum(1 for cell in cells if is_number(cell)) > 1 or "±" in line:
                return cells
    return _placed(header, is_text, line, _spans(_CELL, line), numbers=True)


def _placed(
    header: list[Span], is_text: list[bool], line: str, spans: list[Span], numbers: bool = False
) -> list[str] | None:
    """Put each piece of a line under the one header that it overlaps."""
    if len(spans) == len(header) and not numbers:
        return _cut(line, spans)
    if not any(left[1] + 1 < right[0] for left, right in zip(header, header[1:], strict=False)):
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


def _units_in_turn(line: str, width: int) -> list[str]:
    """Return a row of units that is not aligned. A unit under the wrong header is refused later."""
    return [*_cut(line, _unit_spans(line)), *[""] * width][:width]
