"""What comes out of a reader."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from lfas.data.points import Points
from lfas.errors import InputError


class NothingToRead(InputError):
    """A source holds no measurement that we know: no fault in one of a folder's many files."""

    def __init__(self, message: str, has_numbers: bool = True) -> None:
        super().__init__(message)
        self.has_numbers = has_numbers  # if not, skipping the source loses nothing


@dataclass
class Reading:
    """The points of one file or sheet, and how they were understood."""

    name: str
    parts: list[Points] = field(default_factory=list)
    columns: dict[str, str] = field(default_factory=dict)  # the meaning of each header
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)  # these become warnings
    is_article: bool = False  # from ThermoML, where two files may hold the same measurements

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def doubt(self, text: str) -> None:
        if text not in self.doubts:
            self.doubts.append(text)


@contextmanager
def blaming(place: str) -> Iterator[None]:
    """Put a place before the message of an InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
