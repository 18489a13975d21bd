"""The share of published VLE sets that pass the consistency tests, for docs/laboratory.md.

Usage: python validation/consistency_survey.py FOLDER, where FOLDER has a folder for each family.
"""

import sys
import warnings
from pathlib import Path

import pandas as pd

import lfas

FAMILIES = ("alkanol+alkane", "alkanol+alkanol", "alkane+alkane", "solvents", "beyond", "rejected")


def survey(folder: Path) -> pd.DataFrame:
    """Return every set's row of `lfas.consistency`, with its family and file."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", lfas.LfasWarning)
        return pd.concat(
            lfas.consistency(lfas.read_data(path)).table().assign(family=family, file=path.name)
            for family in FAMILIES
            for path in sorted((folder / family).glob("*_vle_*.csv"))
        )


if __name__ == "__main__":
    sets = survey(Path(sys.argv[1]))
    counts = sets.groupby("family", sort=False).agg(
        sets=("passed", "size"), tested=("tested", "sum"), passed=("passed", "sum")
    )
    counts.loc["all"] = counts.sum()
    print(counts.to_string(), sets["verdict"].value_counts().to_string(), sep="\n\n")
