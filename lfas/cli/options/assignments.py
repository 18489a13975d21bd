"""Options of the form NAME=VALUE,NAME=VALUE."""

import re
from collections.abc import Iterator, Sequence

from lfas.errors import InputError


def assignments_in(
    texts: Sequence[str] | None, flag: str, advice: str, *, lone_names: bool = False
) -> Iterator[tuple[str, str]]:
    """Yield each name and its value, which is "" for a lone name.

    A comma ends one unless it stands in brackets. Where every name needs a value, it ends one
    only after the "=", so that a name may hold commas.
    """
    for text in texts or ():
        pending = []
        for item in re.split(r",(?![^(]*\))", text):
            pending.append(item)
            if "=" in item or lone_names:
                name, _, value = (part.strip() for part in ",".join(pending).partition("="))
                if not lone_names and not (name and value and "=" not in value):
                    raise unreadable(flag, text, advice)
                pending = []
                if name or value:
                    yield name, value
        if "".join(pending).strip():
            raise unreadable(flag, text, advice)


def unreadable(flag: str, text: str, advice: str) -> InputError:
    return InputError(f"Cannot read {flag} {text!r}. Write {advice}.")
