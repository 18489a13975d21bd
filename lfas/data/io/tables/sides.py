"""Telling apart the tables that share their rows: side by side, or bubble and dew points."""

from dataclasses import replace
from itertools import groupby

from lfas.data.io.syntax.headers import TEXT_COLUMNS, Header
from lfas.data.io.tables.table import Block, Headers


def bubble_and_dew(headers: Headers) -> list[Headers]:
    """Return the columns of a table's bubble points and of its dew points, if it has both.

    The two are different states, so their compositions are not the ends of one tie line.
    """
    dew = {header.name for header in headers.values() if header.dew and not header.uncertainty}
    others = [h for h in headers.values() if h.name in dew and not (h.dew or h.uncertainty)]
    if not dew or any(header.kind != "vle" for header in others):
        return [headers]  # Beside a plain P, a dew pressure is some other result.
    at_dew = {i: replace(h, doubtful=False) if h.dew else h for i, h in headers.items()}
    if not others:
        is_overall = all(h.overall for h in headers.values() if h.name == "x1")
        return [_of_phase(at_dew, "y1") if is_overall else at_dew]
    at_dew = {
        index: header
        for index, header in at_dew.items()
        if header.name in ("T", "P", "x1", "y1", *TEXT_COLUMNS)
        and (header.dew or header.kind != "vle")
    }
    at_bubble = {index: header for index, header in headers.items() if not header.dew}
    return [_of_phase(at_bubble, "x1"), _of_phase(at_dew, "y1")]


def _of_phase(headers: Headers, name: str) -> Headers:
    """Keep one phase's composition. A table with only one has it for bubble and dew point alike."""

    def is_own(header: Header) -> bool:
        return header.name == name and not header.overall

    fractions = {i: h for i, h in headers.items() if h.name in ("x1", "y1")}
    kept = {i: h for i, h in fractions.items() if is_own(h)} or {
        i: replace(h, name=name, overall=False, doubtful=False) for i, h in fractions.items()
    }
    return {i: kept.get(i, h) for i, h in headers.items() if i in kept or i not in fractions}


def side_by_side(block: Block) -> list[Headers]:
    """Return the columns of each of the tables that share these rows: usually one."""
    texts, headers = block.table.texts, block.table.headers
    meanings = [replace(header, text="", at="") for header in headers.values()]
    repeat = next((meaning for meaning in meanings if meanings.count(meaning) > 1), None)
    if repeat is None:
        return [headers]
    starts = [index for index, meaning in zip(headers, meanings, strict=True) if meaning == repeat]

    runs = groupby(range(len(texts)), lambda index: bool(texts[index]))
    apart = [side for _, run in runs if (side := {i: headers[i] for i in run if i in headers})]
    if all(len(side) > 1 and len(side.keys() & starts) == 1 for side in apart):
        return apart

    shared = {index: header for index, header in headers.items() if index < starts[0]}
    sides = [
        {index: header for index, header in headers.items() if start <= index < end}
        for start, end in zip(starts, [*starts[1:], len(texts)], strict=True)
    ]
    differ = any(
        len(set(map(str, item.values))) == len(sides) for item in block.metadata.stated().values()
    )
    differ |= len({headers[start].at for start in starts}) == len(sides)
    stand_alone = all(len(side) > 1 for side in sides) and all(
        header.name in ("T", "P", *TEXT_COLUMNS) for header in shared.values()
    )
    # Columns without a composition of their own are another version of the first, such as a fit.
    stand_alone &= len({any(h.name == "x1" for h in side.values()) for side in sides}) == 1
    return [shared | side for side in sides] if differ or stand_alone else [headers]
