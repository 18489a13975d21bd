"""Rebuild the refit2 bank from the folders of measurements, and print its scores."""

import argparse
import sys
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

import lfas
from lfas.models.series import COEFFICIENTS
from lfas.parameters.bank import TABLES
from lfas.parameters.registry import BANKS
from refitting import tables
from refitting.fit.stages import corrected, fit_trends, left_out
from refitting.fluids import Parameters, mixture_of
from refitting.measurements import SYSTEM, read_folders, read_measurements
from refitting.pair_map import draw_map
from refitting.pure_fluids import TWELVE
from refitting.score import mixtures, pc_saft, ternaries, unifac
from refitting.score.mixtures import Bank, by_system, calculated, deviations
from refitting.score.pure import pure_deviations

ROOT = Path(__file__).resolve().parents[2]
TERMS = {
    "series": tuple(COEFFICIENTS),
    "own-terms": ("second_order", "dense_entropy", "dense_energy"),
    "dipoles": ("polarity",),
    "nonrandomness": ("nonrandomness",),
    "first-bond": ("E_first", "S_first"),
    "rings": ("ring_closure",),
    "own-bonds": ("E_own", "S_own", "V_own"),
    "first-cap": ("E_first_cap", "S_first_cap"),
    "solvation": ("accepts",),
}


def _show(title: str, table: pd.DataFrame, style: str = "{:.3g}") -> None:
    print(f"{title}\n{table.to_string(float_format=style.format, na_rep='')}\n", flush=True)


def _bank(parameters: Parameters) -> Bank:
    return {pair: mixture_of(pair, values) for pair, values in parameters.items()}


def _pure_scores(fluids: dict) -> pd.DataFrame:
    return pd.DataFrame({name: pure_deviations(name, fluid) for name, fluid in fluids.items()}).T


def _spread(table: pd.DataFrame) -> pd.DataFrame:
    columns = {"count": table.count(), "median": table.median(), "mean": table.mean()}
    return pd.DataFrame(columns | {"9 in 10": table.quantile(0.9), "worst": table.max()})


def _check_liquids(bank: Bank, predicted: Bank, table: pd.DataFrame) -> None:
    points = mixtures.solution_points(bank, table)
    points["left out"] = mixtures.solution_points(predicted, table).calculated
    _show("Upper critical solution temperatures / K", points, "{:.1f}")
    split = mixtures.false_splits(bank, table)
    print(f"{len(split)} points that were measured as one liquid are split.")
    print(split[[*SYSTEM, "kind", "T", "x1"]].to_string() if len(split) else "")


def _compare_with_others(bank: Bank, scored: pd.DataFrame, ours: pd.DataFrame, root: Path) -> None:
    old = {pair: lfas.Mixture(*pair, parameters="refit") for pair in BANKS["lfas"]["refit"].pairs()}
    family = scored[scored.family == "alkanol + alkane"]
    groups = by_system(deviations(scored, unifac.calculated(scored)))
    saft = by_system(pc_saft.mixture_deviations(scored))
    models = {
        "refit": by_system(deviations(family, calculated(old, family))),
        "UNIFAC": groups.drop(columns="VE/(cm3/mol)"),
        "PC-SAFT": saft,
        "k_ij by kind": by_system(pc_saft.mixture_deviations(scored, each_kind=True)),
        "refit2 on PC-SAFT's": ours.loc[saft.index],
    }
    _show("Other models on the same points", mixtures.summary(models))
    pure = {
        "refit": {name: lfas.Fluid(name, parameters="refit") for name in TWELVE},
        "PC-SAFT": {name: pc_saft.PureFluid(name) for name in TWELVE},
    }
    medians = {model: _pure_scores(fluids).median() for model, fluids in pure.items()}
    _show("Their medians for the twelve pure fluids", pd.DataFrame(medians))
    table = read_folders(root, "ternary")
    found = {"refit2": ternaries.ternary_deviations(bank, table)}
    found["UNIFAC"] = unifac.ternary_deviations(table)
    _show("Ternaries, from the binaries alone", pd.DataFrame(found))
    _show("Their medians", pd.DataFrame(found).groupby(level=0).median())


def rebuild(root: Path, out: Path | None, without: tuple[str, ...]) -> None:
    table, liquids = read_measurements(root)
    parameters = corrected(*fit_trends(table, liquids, without), table)
    bank, predicted = _bank(parameters), _bank(left_out(table, liquids, without))

    pure = _pure_scores({fluid.name: fluid for mix in bank.values() for fluid in mix.fluids})
    _show("The twelve pure fluids", _spread(pure.loc[list(TWELVE)]))
    _show("All 41", _spread(pure).assign(fluid=pure.idxmax()))
    scored = table[table.scored]
    found = deviations(scored, calculated(bank, scored))
    ours, unseen = by_system(found), by_system(deviations(scored, calculated(predicted, scored)))
    _show(
        "Systems' mean absolute deviations", mixtures.summary({"refit2": ours, "left out": unseen})
    )
    _check_liquids(bank, predicted, table)
    _show("Beyond the scores", _spread(mixtures.other_kinds(bank, table)))
    if without:
        return
    pairs = tables.pair_table(parameters, table, found, unseen)
    tables.write_bank(out or TABLES, parameters, pairs, pure)
    draw_map(pairs, (out or ROOT / "docs") / "accuracy_map.svg")
    _compare_with_others(bank, scored, ours, root)


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/refit", description=__doc__)
    parser.add_argument("folder", type=Path, help="holds a folder of CSV files for each family")
    parser.add_argument("--out", type=Path, help="a folder for the tables, in place of the bank's")
    parser.add_argument(
        "--without", choices=TERMS, help="score the model without this term, and write nothing"
    )
    arguments = parser.parse_args()
    if arguments.out and not arguments.out.is_dir():
        parser.error(f"{arguments.out} is not a folder")
    # Outliers and points without an answer are expected: the loss and the scores deal with them.
    warnings.simplefilter("ignore", lfas.LfasWarning)
    np.seterr(all="ignore")
    try:
        rebuild(arguments.folder, arguments.out, TERMS.get(arguments.without, ()))
    except lfas.InputError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
