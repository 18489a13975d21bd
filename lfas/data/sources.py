"""Reading any mix of sources into one dataset."""

from pathlib import Path
from typing import Any

import pandas as pd
import xarray as xr

from lfas.data.dataset import as_dataset
from lfas.data.schema import VARIABLES
from lfas.units import conversion


def read_data(*sources: Any, **options: Any) -> xr.Dataset:
    """Read files in the native text form into one dataset."""
    frames = []
    for source in sources:
        for path in sorted(Path(source).glob("*.csv")) or [Path(source)]:
            lines = path.read_text(encoding="utf-8").splitlines()
            notes = [line[2:].split(": ", 1) for line in lines if line.startswith("#")]
            stated = dict(note for note in notes if len(note) == 2)
            frame = pd.read_csv(path, skiprows=len(notes))
            for header in [header for header in frame if "/" in header]:
                name, unit = header.split("/", 1)
                factor, offset = conversion(unit, VARIABLES[name].quantity or "")
                frame[name] = frame.pop(header) * factor + offset
            if "components" in stated:
                frame["component1"], frame["component2"] = stated["components"].split(", ")
            frames.append(
                frame.assign(**{k: stated.get(k, "") for k in ("kind", "source") if k not in frame})
            )
    table = pd.concat(frames, ignore_index=True)
    return as_dataset(xr.Dataset({name: ("point", table[name].to_numpy()) for name in table}))
