"""Bounds on what is read, far above real files, and XML parsing that keeps within them."""

from typing import IO, Any
from xml.etree.ElementTree import Element, TreeBuilder

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser, ParseError

from lfas.errors import InputError

MEGABYTE = 1_000_000
FILE_BYTES = 250 * MEGABYTE
XML_BYTES = 50 * MEGABYTE
UNPACKED_BYTES = 250 * MEGABYTE
XML_DEPTH = 50
LINE_LENGTH = 100_000
COLUMNS = 1000
CELLS = 20_000_000
ROWS = 5_000_000


def check(amount: int, limit: int, what: str, place: str) -> None:
    """Refuse an amount past its limit. `what` reads on from a number, as "bytes" does."""
    if amount > limit:
        raise InputError(
            f"{place}: {amount:,} {what} is past the limit of {limit:,}. If this really holds "
            "measurements, split it into smaller files."
        )


class _DepthGuard:
    """Passes a parser's events on to a target, and stops at nesting that no real file has."""

    def __init__(self, target: Any, place: str) -> None:
        self.target, self.place, self.depth = target, place, 0
        self.data, self.close = target.data, target.close

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        check(self.depth, XML_DEPTH, "levels of XML nesting", self.place)
        self.target.start(tag.rpartition("}")[2], attributes)

    def end(self, tag: str) -> None:
        self.depth -= 1
        self.target.end(tag.rpartition("}")[2])


def parse_xml(
    file: IO[bytes], place: str, target: Any = None, encoding: str | None = None
) -> Element:
    """Parse XML into a tree, or into `target`, without namespaces. Entities are refused."""
    parser = DefusedXMLParser(target=_DepthGuard(target or TreeBuilder(), place), encoding=encoding)
    try:
        while piece := file.read(1 << 16):
            parser.feed(piece)
        return parser.close()
    except InputError:
        raise
    except DefusedXmlException:
        raise InputError(
            f"{place} declares XML entities, which are never resolved. Remove its DOCTYPE."
        ) from None
    except (ParseError, LookupError, ValueError) as error:
        raise InputError(f"{place} is damaged XML ({error}). Get a new copy of it.") from None
