"""The source papers' tables, which ship with the package."""

import csv
from collections.abc import Iterable, Mapping
from pathlib import Path

import numpy as np

_HERE = Path(__file__).parent
# A wheel carries the folder inside the package; a checkout keeps it beside the package.
REFERENCE_DATA = (_HERE if (_HERE / "reference_data").is_dir() else _HERE.parent) / "reference_data"

# Peters' measured bubble points and densities, as in `lfas.read_data(*ETHANE_EICOSANE)`.
ETHANE_EICOSANE = tuple(
    REFERENCE_DATA / f"peters1986_{part}.csv" for part in ("vle", "vle_high_T", "volume")
)


def read_rows(path: Path) -> list[dict[str, str]]:
    """Return the rows of one of our own CSV tables, without its `#` lines."""
    lines = path.read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


def column(rows: Iterable[Mapping[str, str]], header: str) -> np.ndarray:
    """Return the numbers under one header, in the table's own unit."""
    return np.array([float(row[header]) for row in rows])


def read_remarks(path: Path, key: str) -> str:
    """Return the text of a table's `# key:` lines, such as its source or its notes."""
    prefix = f"# {key}:"
    lines = path.read_text(encoding="utf-8").splitlines()
    return " ".join(line.removeprefix(prefix).strip() for line in lines if line.startswith(prefix))
