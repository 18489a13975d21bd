"""The bank's tables: parameters and summary figures, and no measurement."""

from itertools import product
from pathlib import Path

import chemicals
import CoolProp
import numpy as np
import pandas as pd

from lfas.files import atomic_path
from lfas.models.lfas import MODEL
from lfas.parameters import refit2
from refitting.fluids import FLUIDS, PAIRS, Pair, Parameters, family_of, is_solvent
from refitting.measurements import SYSTEM
from refitting.pure_fluids import REFERENCE
from refitting.score.mixtures import SCORES

_ENOUGH = 4  # points or systems, for their deviations to say what to expect
_UNFITTED_KINDS = ["azeotrope", "sle", "sound"]


def _position(pair: Pair) -> tuple[tuple[str, ...], np.ndarray]:
    """The series or solvents that a pair is of, and its carbon numbers."""
    names = sorted(pair, key=is_solvent)
    series = tuple(name if is_solvent(name) else FLUIDS[name].family for name in names)
    return series, np.array([FLUIDS[name].carbons for name in names])


def _place(pair: Pair, measured: list[Pair]) -> str:
    """A pair lies between others if one of its kind was measured in each direction from it."""
    if pair in measured:
        return "measured"
    series, here = _position(pair)
    around = [there - here for other, there in map(_position, measured) if other == series]
    if not around:  # two solvents, for the most part
        return "rough"
    directions = product((1, -1), repeat=2)
    surrounded = all((np.multiply(around, signs) >= 0).all(axis=1).any() for signs in directions)
    return "between" if surrounded else "beyond"


def _expected(pair: Pair, own: pd.DataFrame | None, left_out: pd.DataFrame) -> dict:
    """A pair's own mean deviation, or else what the left-out systems of its family showed.

    That is their median, or what nine in ten stayed under if the pair lies beyond those for which
    that quantity was measured. Nothing is promised if it was measured for none of its kind. A
    pair's few points can only raise the figure.
    """
    guess = pd.Series(np.nan, list(SCORES))
    for score, others in left_out.loc[family_of(pair)].items():
        place = _place(pair, list(others.dropna().index))
        if place != "rough" and others.count() >= _ENOUGH - 1:
            guess[score] = others.quantile(0.9 if place == "beyond" else 0.5)
    if own is not None:
        own = own[list(SCORES)]
        guess = own.mean().where(own.count() >= _ENOUGH, np.fmax(guess, own.mean()))
    return {score: float(f"{value:.2g}") for score, value in guess.items()}


def pair_table(
    parameters: Parameters, measured: pd.DataFrame, deviations: pd.DataFrame, left_out: pd.DataFrame
) -> pd.DataFrame:
    data = dict(list(measured[~measured.kind.isin(_UNFITTED_KINDS)].groupby(SYSTEM)))
    scored, rows = dict(list(deviations.groupby(SYSTEM))), []
    for pair in PAIRS:
        row = {"first": pair[0], "second": pair[1], "place": _place(pair, list(data))}
        row |= {name: parameters[pair][name] for name in refit2.BINARY}
        if pair in data:
            T, kinds = data[pair]["T"].round(), " ".join(sorted(set(data[pair].kind)))
            row |= {"kinds": kinds, "T_min": T.min(), "T_max": T.max()}
        rows.append(row | _expected(pair, scored.get(pair), left_out))
    columns = ["first", "second", *refit2.BINARY, "place", "kinds", "T_min", "T_max", *SCORES]
    return pd.DataFrame(rows, columns=columns)


def _fluid_table(parameters: Parameters, deviations: pd.DataFrame) -> pd.DataFrame:
    constants = {
        name: {key: values[key + side] for key in MODEL.pure}
        for pair, values in parameters.items()
        for name, side in zip(pair, "12", strict=True)
    }
    table = pd.DataFrame([{"name": name} | constants[name] for name in FLUIDS])
    table["reference"] = np.where(table.name.isin(REFERENCE), "CoolProp", "handbooks")
    return table.join(deviations[["P_sat/%", "V_sat/%"]].round(2), on="name")


def write_bank(
    folder: Path, parameters: Parameters, pairs: pd.DataFrame, pure_deviations: pd.DataFrame
) -> None:
    values = parameters[PAIRS[0]]
    shared = pd.DataFrame(
        [(name, values[name]) for name in MODEL.shared], columns=["name", "value"]
    )
    references = (
        f"CoolProp {CoolProp.__version__}, or the handbooks in chemicals {chemicals.__version__}"
    )
    for path, table, source in (
        (refit2.FLUIDS, _fluid_table(parameters, pure_deviations), f"fitted to {references}"),
        (refit2.SHARED, shared, "fitted to all pure fluids and all mixtures at once"),
        (refit2.PAIRS, pairs, "fitted to published measurements; see docs/accuracy.md"),
    ):
        remarks = f"# source: {source}\n# note: written by scripts/refit. Parameters are in SI.\n"
        text = table.to_csv(index=False, float_format="%.8g", lineterminator="\n")
        with atomic_path(folder / path.name) as scratch:
            scratch.write_text(remarks + text, encoding="utf-8")
