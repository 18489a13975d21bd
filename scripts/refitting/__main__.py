"""Rebuild the refit bank from a folder of measurements, and print its scores."""

import argparse
import sys
import warnings
from pathlib import Path

import pandas as pd

import lfas
from lfas.parameters.bank import TABLES
from refitting import scores, tables
from refitting.family import Family, fit_trends, left_out, with_corrections
from refitting.measurements import SYSTEM, read_measurements, to_fit
from refitting.pair_map import draw_map
from refitting.yardstick import pc_saft_by_system

ROOT = Path(__file__).resolve().parents[2]
TERMS = {
    "first-bond": ("E_first",),
    "rings": ("ring_closure",),
    "short-chains": ("S_short", "V_short"),
    "second-order": ("second_order",),
}


def _show(title: str, table: pd.DataFrame, style: str = "{:.3g}") -> None:
    print(f"{title}\n{table.to_string(float_format=style.format, na_rep='')}\n", flush=True)


def _compare_with_pc_saft(fitted: pd.DataFrame, scored: pd.DataFrame, ours: pd.DataFrame) -> None:
    theirs = pc_saft_by_system(fitted, scored, set(scored.kind))
    columns = {
        "systems": theirs.count(),
        "PC-SAFT": theirs.median(),
        "fitted to VLE alone": pc_saft_by_system(fitted, scored, {"vle"}).median()[["P/%", "y1"]],
        "refit": ours.loc[theirs.index].median(),
    }
    _show("The systems that PC-SAFT has constants for", pd.DataFrame(columns, theirs.columns))


def _check_liquids(family: Family, predicted: Family, table: pd.DataFrame) -> None:
    points = scores.solution_points(family, table)
    points["left out"] = scores.solution_points(predicted, table).calculated
    _show("Upper critical solution temperatures / K", points, "{:.1f}")
    split = scores.false_splits(family, table)
    print(f"{len(split)} points that were measured as one liquid are split.")
    print(split[[*SYSTEM, "T", "x1"]].to_string() if len(split) else "")


def rebuild(folder: Path, out: Path | None, without: list[str]) -> None:
    table = read_measurements(folder)
    fitted, scored = to_fit(table), table[table.scored]
    family = with_corrections(fit_trends(fitted, without), fitted)
    predicted = left_out(fitted, without)
    deviations = scores.deviations(scored, scores.calculated(family, scored))
    ours, unseen = deviations.groupby(SYSTEM).mean(), scores.by_system(predicted, scored)
    columns = {
        "systems": ours.count(),
        "points": deviations[ours.columns].count(),
        "refit": ours.median(),
        "worst": ours.max(),
        "left out": unseen.median(),
        "9 in 10": unseen.quantile(0.9),
    }
    _show("Median over systems of the mean absolute deviation", pd.DataFrame(columns))
    _check_liquids(family, predicted, table)
    pure = tables.fluid_table(family).set_index("name")[["P_sat/%", "V_sat/%"]]
    _show("Mean deviations of the pure fluids", pure.agg(["median", "max"]))
    _show("Beyond the scores", scores.beyond_the_scores(family, table))
    if without:
        return
    _compare_with_pc_saft(fitted, scored, ours)
    pairs = tables.pair_table(family, fitted, deviations, unseen)
    tables.write_bank(out or TABLES, family, pairs)
    draw_map(pairs, (out or ROOT / "docs") / "accuracy_map.svg")


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/refit", description=__doc__)
    parser.add_argument("folder", type=Path, help="its CSV files are read, as lfas.read_data does")
    parser.add_argument("--out", type=Path, help="a folder for the tables, in place of the bank's")
    parser.add_argument(
        "--without", choices=TERMS, help="score the model without this term, and write nothing"
    )
    arguments = parser.parse_args()
    if arguments.out and not arguments.out.is_dir():
        parser.error(f"{arguments.out} is not a folder")
    # Outliers and points without an answer are expected: the loss and the scores deal with them.
    warnings.simplefilter("ignore", lfas.LfasWarning)
    try:
        rebuild(arguments.folder, arguments.out, list(TERMS.get(arguments.without, ())))
    except lfas.InputError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
