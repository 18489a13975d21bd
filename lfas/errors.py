"""The package's one exception, its warnings, and the wording that they share."""

import difflib
import os
import sys
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType

PACKAGE = os.path.dirname(__file__) + os.sep


class InputError(ValueError):
    """Wrong input. The message says what to change."""


class LfasWarning(UserWarning):
    """The base of every warning from this package."""


class NoSolutionWarning(LfasWarning):
    """Some points of a call have no answer and are NaN."""


class ParameterWarning(LfasWarning):
    """The parameters are a stand-in, or are known to mislead for this use."""


class DataWarning(LfasWarning):
    """Measurements look doubtful, or a part of them was not used."""


class UnitWarning(LfasWarning):
    """A bare number looks as if it were in °C or kPa, and not in K or Pa."""


_silenced: ContextVar[tuple[type[LfasWarning], ...]] = ContextVar("silenced", default=())


@contextmanager
def quietly(category: type[LfasWarning] = LfasWarning) -> Iterator[None]:
    """Hold back warnings whose cause the caller deals with. Also a decorator.

    It acts on this thread alone, whereas the filters of `warnings` are the whole process's.
    """
    token = _silenced.set((*_silenced.get(), category))
    try:
        yield
    finally:
        _silenced.reset(token)


def warn(message: str, category: type[LfasWarning]) -> None:
    """Issue a warning that points at the caller's line, outside this package."""
    if issubclass(category, _silenced.get()):
        return
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_code.co_filename.startswith(PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def suggestion(word: str, known: Iterable[str]) -> str:
    """Return " Did you mean 'x'?" for the nearest known word, or nothing if none is near."""
    by_folded = {name.casefold(): name for name in known}
    nearest = difflib.get_close_matches(str(word).casefold(), by_folded, n=1, cutoff=0.6)
    return f" Did you mean {by_folded[nearest[0]]!r}?" if nearest else ""


def unknown(what: str, word: object, known: Iterable[str]) -> InputError:
    """Return the error for a word that is not among a short list of choices."""
    choices = list(known)
    hint = suggestion(str(word), choices)
    return InputError(f"Unknown {what} {word!r}.{hint} Choose from: {', '.join(choices)}.")


def listed(items: Sequence[object], most: int = 6) -> str:
    """Return the first few items for a message, and how many more there are."""
    more = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + more


def quoted(text: str) -> str:
    """Return a user's text for a message: on one line, and cut short if it is long."""
    return repr(text if len(text) <= 60 else text[:57] + "...")
