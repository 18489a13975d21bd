"""Does a default fit to one file spoil what its data do not measure, and keep quiet about it?

    python validation/default_fits.py [--bank NAME] [--measured FOLDER]

Each file of alkanol + alkane measurements is fitted without `vary`. The gap and V^E before and
after come from the public calls, and not from the coarse survey that a fit makes of itself.
"""

import argparse
import sys
import warnings
from collections import Counter
from pathlib import Path

import numpy as np

import lfas
from lfas import Mixture
from lfas.data import systems

GAP_LIMIT, VOLUME_LIMIT = 5.0, 0.2e-6  # K and m³/mol
ATMOSPHERE, COLDEST = 101325.0, 150.0  # Pa and K
X = np.linspace(0.05, 0.95, 19)


def gap_top(mixture: Mixture) -> float:
    """COLDEST without a gap, and infinity for one that never closes."""
    top = mixture.upper_critical_solution_point(stable=False).T
    if np.isnan(top):
        return np.inf if mixture.liquid_splits(250.0, ATMOSPHERE, X).any() else COLDEST
    # A liquid near the limit of its superheating can split where the stable mixture never does.
    is_real = mixture.lle(top - 30, ATMOSPHERE, stable=False).ok or mixture.vlle(top - 2).ok
    return max(float(top), COLDEST) if is_real else COLDEST


def unmeasured_moves(before: Mixture, after: Mixture, path: Path) -> dict[str, str]:
    """Those beyond the limits, by the words with which a report would tell of them."""
    data, moves = lfas.read_data(path), {}
    kinds, x1 = set(data["kind"].values), data["x1"].values
    old, new = gap_top(before), gap_top(after)
    if "lle" not in kinds and old != new and abs(new - old) > GAP_LIMIT:
        moves["miscibility gap"] = f"{old:.0f} → {new:.0f} K"
    if not ("ve" in kinds or ("density" in kinds and 0 in x1 and 1 in x1)):
        old, new = (mixture.excess_volume(298.15, ATMOSPHERE, X) for mixture in (before, after))
        if (shift := np.nanmax(np.abs(new - old), initial=0.0)) > VOLUME_LIMIT:
            moves["excess volume moved"] = f"by {1e6 * shift:.2f} cm³/mol"
    return moves


def main(folder: Path, bank: str | None) -> bool:
    tally = Counter[str]()
    for path in sorted(folder.glob("*.csv")):
        data = lfas.read_data(path)
        mixture = Mixture(*systems(data)[0], parameters=bank)
        tally["files"] += 1
        try:
            result = lfas.fit(mixture, data)
        except lfas.InputError as error:
            tally["refused"] += 1
            print(f"{path.name}: refused. {error}", flush=True)
            continue
        tally["converged" if result.success else "failed"] += 1
        tally["gross misfit"] += "gross" in result.ending
        tally["said to be swapped"] += "swapped" in result.message
        if not result.success or "gross" in result.ending or "swapped" in result.message:
            print(f"{path.name}: {result.message}", flush=True)
        for words, move in unmeasured_moves(mixture, result.mixture, path).items():
            told = "warned" if words in result.message else "reported"
            told = told if words in result.report() else "SILENT"
            tally[f"{words}, {told}"] += 1
            print(f"{path.name}: {words} {move}, {told}", flush=True)
    print(*(f"{count:4} {what}" for what, count in sorted(tally.items())), sep="\n")
    return bool(tally["files"]) and not any("SILENT" in what for what in tally)


if __name__ == "__main__":
    measured = Path(__file__).parents[2] / "shared" / "measured" / "alkanol+alkane"
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bank")
    parser.add_argument("--measured", type=Path, default=measured)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", lfas.LfasWarning)
    sys.exit(0 if main(arguments.measured, arguments.bank) else 1)
