"""Telling apart the tables that stand side by side."""

from dataclasses import replace
from itertools import groupby

from lfas.data.grid import Block
from lfas.data.headers import TEXT_COLUMNS, Header

Headers = dict[int, Header]  # by position in the row


def side_by_side(block: Block) -> list[Headers]:
    """Return the columns of each of the tables that share these rows: usually one."""
    texts = block.table.texts
    headers = {index: header for index, header in enumerate(block.table.headers) if header}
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
    differ = any(len(set(fact.values)) == len(sides) for fact in block.facts.values())
    differ |= len({headers[start].at for start in starts}) == len(sides)
    stand_alone = all(len(side) > 1 for side in sides) and all(
        header.name in ("T", "P", *TEXT_COLUMNS) for header in shared.values()
    )
    # Columns without a composition of their own are another version of the first, such as a fit.
    stand_alone &= len({any(h.name == "x1" for h in side.values()) for side in sides}) == 1
    return [shared | side for side in sides] if differ or stand_alone else [headers]
