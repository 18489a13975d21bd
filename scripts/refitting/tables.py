"""The bank's tables: parameters and summary figures, and no measurement."""

from pathlib import Path

import chemicals
import numpy as np
import pandas as pd

from lfas.files import atomic_path
from lfas.parameters import refit
from refitting.family import Family, Pair
from refitting.measurements import CARBONS, SYSTEM
from refitting.scores import SCORES, fluids_of, pure_deviations
from refitting.unknowns import BOND

_ENOUGH = 4  # points, for a pair's own deviation to say what to expect


def _place(pair: Pair, measured: list[Pair]) -> str:
    """A pair lies between others if an alkanol as long was measured with alkanes on both sides."""
    if pair in measured:
        return "measured"
    alkanol, alkane = map(CARBONS.__getitem__, pair)
    around = [CARBONS[second] for first, second in measured if CARBONS[first] >= alkanol]
    return "between" if around and min(around) <= alkane <= max(around) else "beyond"


def _expected(pairs: list[Pair], deviations: pd.DataFrame, left_out: pd.DataFrame) -> pd.DataFrame:
    """A pair's own mean deviation, or else what left-out systems showed.

    That is their median within the span of their carbon numbers, and outside it what nine in ten
    of them stayed under. A pair's few points can only raise it. Nothing is promised for methanol
    unless it was among them.
    """
    scores = deviations.groupby(SYSTEM)[list(SCORES)]
    own = scores.mean().reindex(pairs)
    table = own.where(scores.count().reindex(pairs) >= _ENOUGH)
    carbons = np.array([[CARBONS[name] for name in pair] for pair in pairs])
    for score in SCORES:
        known = left_out[score].dropna()
        tested = carbons[table.index.isin(known.index)]
        inside = ((tested.min(axis=0) <= carbons) & (carbons <= tested.max(axis=0))).all(axis=1)
        guess = np.where(inside, known.median(), known.quantile(0.9))
        guess[(carbons[:, 0] == 1) & (tested[:, 0].min() > 1)] = np.nan
        table[score] = table[score].fillna(np.fmax(guess, own[score]))
    return table.map(lambda value: float(f"{value:.2g}"))


def pair_table(
    family: Family, fitted: pd.DataFrame, deviations: pd.DataFrame, left_out: pd.DataFrame
) -> pd.DataFrame:
    data = dict(list(fitted[fitted.weight > 0].groupby(SYSTEM)))
    expected = _expected(list(family), deviations, left_out)
    rows = []
    for pair, mixture in family.items():
        row = {"alkanol": pair[0], "alkane": pair[1]}
        row |= {name: mixture.parameters[name] for name in refit.BINARY}
        row["place"] = _place(pair, list(data))
        if pair in data:
            T, kinds = data[pair]["T"].round(), " ".join(sorted(set(data[pair].kind)))
            row |= {"kinds": kinds, "T_min": T.min(), "T_max": T.max()}
        rows.append(row | expected.loc[pair].to_dict())
    columns = ["alkanol", "alkane", *refit.BINARY, "place", "kinds", "T_min", "T_max", *SCORES]
    return pd.DataFrame(rows, columns=columns)


def fluid_table(family: Family) -> pd.DataFrame:
    rows = [
        {"name": fluid.name}
        | {name: fluid.parameters[name] for name in refit.PURE}
        | {name: round(value, 1) for name, value in pure_deviations(fluid).items()}
        for fluid in fluids_of(family)
    ]
    return pd.DataFrame(rows)


def write_bank(folder: Path, family: Family, pairs: pd.DataFrame) -> None:
    shared = next(iter(family.values())).parameters
    bond = pd.DataFrame({"name": list(BOND), "value": [shared[name] for name in BOND]})
    pure_source = f"fitted to vapour pressures and densities of chemicals {chemicals.__version__}"
    for path, table, source in (
        (refit.FLUIDS, fluid_table(family), pure_source),
        (refit.BOND, bond, "fitted to the pure alkanols and to all mixtures at once"),
        (refit.PAIRS, pairs, "fitted to published measurements; see docs/accuracy.md"),
    ):
        remarks = f"# source: {source}\n# note: written by scripts/refit. Parameters are in SI.\n"
        text = table.to_csv(index=False, float_format="%.7g", lineterminator="\n")
        with atomic_path(folder / path.name) as scratch:
            scratch.write_text(remarks + text, encoding="utf-8")
