"""Parameter files. They hold every value, so a change to a bank never changes what they mean."""

import hashlib
import os
import tomllib
from collections.abc import Iterable, Mapping
from itertools import combinations
from pathlib import Path
from typing import Any

from lfas.errors import DataWarning, InputError, ParameterWarning, unknown, warn
from lfas.files import atomic_path
from lfas.models.dipoles import DIPOLE_COEFFICIENTS
from lfas.models.series import COEFFICIENTS
from lfas.substances import homologue
from lfas.version import __version__

# A model that gains a parameter needs a new version, whose migration adds the neutral value.
FORMAT_VERSION = 2
# What version 2 added to the lfas model, by table. All are neutral at 0.
_ADDED_PURE = (
    *("dense_entropy", "dense_energy", "polarity", "E_own", "S_own", "V_own"),
    *("accepts", "E_AB", "S_AB", "V_AB"),
)
_ADDED_SHARED = (
    *("S_first", "E_first_cap", "S_first_cap", "E_ring", "nonrandomness", "exact_bonds"),
    *COEFFICIENTS,
    *DIPOLE_COEFFICIENTS,
)
# It also lets a component of any model hold these, which are no parameters of the model.
OWN_DATA = ("ideal_heat_capacity", "melting_point", "heat_of_fusion")
_HEADER = {"format": str, "format_version": int, "written_by": str}
_REQUIRED = {"model": str, "components": list}
_OPTIONAL = {"bank": str, "binary": dict, "shared": dict, "provenance": dict, "fit": dict}
_OF_BLENDS = {"pairs": list}  # each with its components, and its own binary, provenance and fit


def write_parameters(path: str | os.PathLike[str], content: Mapping[str, Any]) -> None:
    import tomli_w

    older = _as_format_1(content)
    content = older or content
    header = {
        "format": "lfas parameters",
        "format_version": 1 if older else FORMAT_VERSION,
        "written_by": f"lfas {__version__}",
    }
    provenance = {**content.get("provenance", {}), "checksums": _checksums(content)}
    content = {**content, "provenance": provenance}
    text = "# All values are in SI units.\n" + tomli_w.dumps({**header, **content})
    with atomic_path(path) as scratch:
        scratch.write_text(text, encoding="utf-8", errors="backslashreplace")


def _as_format_1(content: Mapping[str, Any]) -> dict[str, Any] | None:
    """The content as release 0.1 would write and read it, or None if that would lose something."""
    fluids, shared = content["components"], content.get("shared", {})
    if (
        len(fluids) > 2
        or content.keys() - (_REQUIRED | _OPTIONAL).keys()
        or sum(fluid.get("associates", 0) for fluid in fluids) > 1
        or any(fluid.get(key) for fluid in fluids for key in (*_ADDED_PURE, *OWN_DATA))
        or any(map(shared.get, _ADDED_SHARED))
    ):
        return None
    return {
        **content,
        "shared": {key: value for key, value in shared.items() if key not in _ADDED_SHARED},
        "components": [{k: v for k, v in f.items() if k not in _ADDED_PURE} for f in fluids],
    }


def _from_format_1(content: dict[str, Any]) -> None:
    if content["model"].casefold() == "lfas":
        content["shared"] = dict.fromkeys(_ADDED_SHARED, 0.0) | content.get("shared", {})
        content["components"] = [
            dict.fromkeys(_ADDED_PURE, 0.0) | table if isinstance(table, dict) else table
            for table in content["components"]
        ]


def _checksums(content: Mapping[str, Any]) -> list[str]:
    """One for each component's numbers, one for all others, and one for each of a blend's pairs.

    They reveal an edit.
    """
    others = {**content.get("binary", {}), **content.get("shared", {})}
    numbers = (
        sorted((k, float(v) + 0.0) for k, v in table.items() if isinstance(v, int | float))
        for table in (
            *content["components"],
            others,
            *(pair["binary"] for pair in content.get("pairs", ())),
        )
        if isinstance(table, dict)
    )
    return [hashlib.sha256(repr(own).encode()).hexdigest()[:8] for own in numbers]


def _disown_edits(content: dict[str, Any]) -> None:
    """A file whose numbers were changed by hand no longer speaks for a fit or for a bank."""
    saved = content.get("provenance", {}).pop("checksums", None)
    if not isinstance(saved, list) or saved == (found := _checksums(content)):
        return
    for table, checksum in zip(content["components"], found, strict=False):
        if checksum not in saved and isinstance(table, dict):
            table.pop("source", None)
    count = len(content["components"]) + 1
    same_fluids = saved[:count] == found[:count]
    pairs = zip(content.get("pairs", ()), found[count:], strict=False)
    for table in (content, *(p for p, own in pairs if not (same_fluids and own in saved))):
        table.pop("fit", None)
        table["provenance"] = {"origin": "user", "source": "edited after it was saved"}


def _check_pair(pair: Any) -> None:
    kinds = {"components": list, "binary": dict, "provenance": dict, "fit": dict}
    if not isinstance(pair, dict):
        raise InputError("Each of its pairs must be a table.")
    _check_entries(pair, kinds)
    require("One of its pairs", pair, ["components", "binary"])


def pair_tables(content: Mapping[str, Any], names: list[str]) -> dict[tuple[int, int], Any]:
    """Return the table of each i < j. One that is left over would seem to count, and is refused."""
    tables = content.get("pairs", [{**content, "components": names}])
    wanted = {(i, j): [names[i], names[j]] for i, j in combinations(range(len(names)), 2)}
    held = [table["components"] for table in tables]
    for pair in held:
        if pair not in wanted.values():
            raise InputError(
                f"Its pair {' + '.join(map(str, pair))} is not two of its components, in their "
                f"order: {', '.join(names)}."
            )
    for pair in wanted.values():
        if held.count(pair) != 1:
            raise InputError(f"It must hold the pair {' + '.join(pair)} once.")
    return {at: tables[held.index(pair)] for at, pair in wanted.items()}


def _check_entries(table: Mapping[str, Any], kinds: Mapping[str, type]) -> None:
    for key, value in table.items():
        if key not in kinds:
            raise unknown("entry", key, kinds)
        if not isinstance(value, kinds[key]):
            raise InputError(f"Its entry {key!r} must be a {kinds[key].__name__}.")


def _doubt_names(content: Mapping[str, Any], path: str) -> None:
    """To change a name in a file changes no constant. The molar mass gives that away."""
    for table in content["components"]:
        known = homologue(str(table.get("name"))) if isinstance(table, dict) else None
        mass = table.get("molar_mass") if known else None
        if known and isinstance(mass, int | float) and abs(mass / known.molar_mass - 1) > 0.01:
            warn(
                f"{path} gives {known.name} a molar mass of {mass:.4g} kg/mol, not "
                f"{known.molar_mass:.4g}. If it was renamed, its constants are still those of the "
                "other substance.",
                ParameterWarning,
            )


def _text(path: str | os.PathLike[str]) -> str:
    """Decode a file that an editor may have saved again in an encoding of its own."""
    raw = Path(path).expanduser().read_bytes()
    if raw[:2] in (b"\xff\xfe", b"\xfe\xff"):
        return raw.decode("utf-16")
    try:
        return raw.decode("utf-8-sig")
    except UnicodeDecodeError:
        warn(f"{path} is not in UTF-8, so letters beyond ASCII may be misread.", DataWarning)
        return raw.decode("cp1252", errors="replace")


def require(owner: str, given: Mapping[str, Any], names: Iterable[str]) -> None:
    """Refuse a table that has lost a value, since a default in its place would look right."""
    if absent := [name for name in names if name not in given]:
        raise InputError(f"{owner} lacks {', '.join(absent)}.")


def read_parameters(path: str | os.PathLike[str]) -> dict[str, Any]:
    """Return a file's content, checked down to the types of its top-level entries.

    The warnings of the fit that it records are issued again.
    """
    try:
        content = tomllib.loads(_text(path).replace("\r\n", "\n").replace("\r", "\n"))
    except OSError as error:
        raise InputError(f"{error.strerror or error}.") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"It is not a TOML file: {error}.") from None
    version = content.get("format_version")
    if not isinstance(version, int) or version < 1:
        raise InputError("It has no format_version, so it is not a file that `save` wrote.")
    if version > FORMAT_VERSION:
        raise InputError(
            f"Its format version is {version}; update lfas, which reads {FORMAT_VERSION}."
        )
    _check_entries(content, _HEADER | _REQUIRED | _OPTIONAL | _OF_BLENDS)
    for pair in content.get("pairs", ()):
        _check_pair(pair)
    require("It", content, _REQUIRED)
    if "binary" in content and ("pairs" in content or len(content["components"]) > 2):
        raise InputError("A blend has no table 'binary' of its own; each of its pairs has one.")
    _disown_edits(content)
    _doubt_names(content, Path(path).name)
    if version == 1:
        _from_format_1(content)
    for table in (content, *content.get("pairs", ())):
        warnings = table.get("fit", {}).get("warnings")
        for text in warnings if isinstance(warnings, list) else ():
            warn(f"The fit that made {Path(path).name} warned: {text}", ParameterWarning)
    return content
