"""Text files as grids: their delimiter and their quotes."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import chain, count, islice, repeat

from lfas.data.io import limits
from lfas.data.io.grids.fixed_width import aligned_rows
from lfas.data.io.grids.grid import CellGrid, Row, Run, is_comment
from lfas.data.io.options import Hints
from lfas.data.io.syntax.header_rows import header_score
from lfas.data.io.syntax.metadata import pairs
from lfas.data.io.syntax.numbers import is_number
from lfas.errors import InputError

_DELIMITERS = ("\t", ";", ",", "|", "&", " ")
_LATEX = re.compile(r"\\\\.*|\\(?:hline|\w+rule|(?:begin|end)\{.*|text\w*|math\w+|,)|[$\r\n]")
_SAMPLE = 1000  # the most lines that are looked at to find the delimiter
_QUOTED_LINES = 100  # the most that one quote runs over
_RUN = 2000  # lines that are split at one stroke, if they are alike


def text_grid(utf8: bytes, name: str, hints: Hints) -> CellGrid:
    """Return the cells of a text file, split by the delimiter that makes most sense of it."""
    sample = list(islice(_sample(_numbered(_lines(utf8), name)), _SAMPLE))
    columns = dict(hints.columns)
    for _, line in sample:
        if stated := re.match(r"\W*columns? *:(.*)", line, re.IGNORECASE):
            columns = pairs(stated[1]) | columns
    senses = {}
    for delimiter in _DELIMITERS:
        senses[delimiter] = _sense(_rows(sample, delimiter, name, columns), columns)
        quantities, fits, _ = senses[delimiter]
        if quantities >= 3 and fits:
            break  # Three quantities with numbers under them are no accident.
    delimiter = max(senses, key=senses.__getitem__)
    if delimiter not in "& ":
        return CellGrid(name, _runs(_lines(utf8), delimiter, name), delimiter)
    return CellGrid(name, _rows(_numbered(_lines(utf8), name), delimiter, name, columns), delimiter)


def _lines(utf8: bytes) -> Iterator[str]:
    return io.TextIOWrapper(io.BytesIO(utf8), encoding="utf-8", newline="")


def _numbered(
    lines: Iterable[str], name: str, numbers: Iterator[int] | None = None
) -> Iterator[tuple[int, str]]:
    for line, number in zip(lines, numbers or count(1), strict=False):
        if len(line) > limits.LINE_LENGTH:
            limits.check(len(line), limits.LINE_LENGTH, "characters", f"{name}, line {number}")
        yield number, line


def _sample(lines: Iterable[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    """Yield the top of a file, down to its first few rows of numbers."""
    numeric = 0
    for number, line in lines:
        if line.strip():
            yield number, line
            numeric += not is_comment(line) and len(re.findall(r"\d", line)) * 3 > len(line.strip())
        if numeric == 3:
            return


def _sense(rows: Iterable[Row], columns: dict[str, str]) -> tuple[int, bool, int]:
    """Rate a way to split: by the quantities named, then by how numbers fit under them."""
    best, header = (0, False, 0), list[str]()
    try:
        for _, cells in rows:
            numbers = [index for index, cell in enumerate(cells) if is_number(cell.strip())]
            if len(numbers) > 1 and not is_comment(cells[0]):
                fits = all(header[index : index + 1] not in ([], [""]) for index in numbers[1:])
                best = max(
                    best, (header_score(header, columns), fits, 0 if header else len(numbers))
                )
            elif is_comment(cells[0]) and re.search("[:=]", "".join(cells)):
                continue  # a note, whatever it mentions
            elif header_score(uncommented := [cell.strip("# ") for cell in cells], columns) >= max(
                1, header_score(header, columns)
            ):
                header = uncommented
    except InputError:
        pass  # Reading meets it again if this way wins.
    return max(best, (header_score(header, columns), False, 0))


def _rows(
    lines: Iterable[tuple[int, str]], delimiter: str, name: str, columns: dict[str, str]
) -> Iterator[Row]:
    if delimiter == " ":
        return aligned_rows(lines, name, columns)
    if delimiter == "&":
        return ((number, _LATEX.sub("", line).split("&")) for number, line in lines)
    return _delimited_rows(iter(lines), delimiter, name)


def _runs(lines: Iterator[str], delimiter: str, name: str) -> Iterator[Row | Run]:
    first = 1
    while chunk := list(islice(lines, _RUN)):
        text, gaps = "".join(chunk), set(map(str.count, chunk, repeat(delimiter)))
        if len(gaps) == 1 and '"' not in text and max(map(len, chunk)) <= limits.LINE_LENGTH:
            text = text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n")
            cells = text.replace("\n", delimiter).split(delimiter)
            yield Run(range(first, first := first + len(chunk)), cells, gaps.pop() + 1)
        else:
            numbers = count(first)
            own, rest = (_numbered(part, name, numbers) for part in (chunk, lines))
            yield from _delimited_rows(own, delimiter, name, rest)
            first = next(numbers)


def _delimited_rows(
    lines: Iterator[tuple[int, str]],
    delimiter: str,
    name: str,
    rest: Iterable[tuple[int, str]] = (),
) -> Iterator[Row]:
    """Yield the cells of `lines`. A quote that is still open at their end goes on into `rest`."""
    is_closed = re.compile(
        rf'(?:(?> *"(?:[^"]|"")*+"|(?! *"))[^{delimiter}]*+(?:[{delimiter}]|\Z))*+'
    ).fullmatch
    for number, line in lines:
        if '"' not in line or is_comment(line):
            yield number, line.rstrip("\r\n").split(delimiter)
            continue
        record = [line]
        while not is_closed("".join(record)):
            record += [following for _, following in islice(chain(lines, rest), 1)] or [""]
            if not record[-1] or len(record) > _QUOTED_LINES:
                raise InputError(f"{name}, line {number}: a quote is never closed. Close it.")
        try:
            yield number, next(csv.reader(record, delimiter=delimiter, skipinitialspace=True))
        except csv.Error as error:
            raise InputError(f"{name}, line {number}: {error}. Check its quotes.") from None
