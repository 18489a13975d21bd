"""The long checks of the regression.

python validation/check_fitting.py starts|coverage|systems|table2 [--bank NAME] [--measured FOLDER]
"""

import argparse
import sys
import time
import warnings
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

import lfas
from lfas.data import mirror, select_system, systems
from lfas.fitting import summarize
from lfas.mixture import Mixture
from lfas.reference import read_rows

ROOT = Path(__file__).parents[1]
BINARY = ["zeta12", "xi12", "q12"]
# Not in the proportions of the default weights, which the intervals must not rely on.
NOISE = {"P": 0.004, "y1": 0.002, "HE": 4.0, "VE": 0.01e-6}


def points(mixture: Mixture, kind: str, **columns: object) -> xr.Dataset:
    """A dataset of one kind, from numbers and arrays."""
    arrays = np.broadcast_arrays(*map(np.atleast_1d, columns.values()))
    variables = {name: ("point", array) for name, array in zip(columns, arrays, strict=True)}
    labels = dict(zip(("component1", "component2"), mixture.names, strict=True))
    return lfas.data.as_dataset(xr.Dataset(variables, labels | {"kind": kind, "source": kind}))


def exact_data(mixture: Mixture, count: int = 12) -> xr.Dataset:
    """VLE, H^E and V^E from the public calls, which share no code with the fit's residuals."""
    x = np.linspace(0.04, 0.96, count)
    boiling, state = mixture.bubble_pressure(333.15, x), (298.15, 101325.0, x)
    parts = [
        points(mixture, "vle", T=333.15, x1=x, P=boiling.P, y1=boiling.y1),
        points(mixture, "he", T=298.15, x1=x, HE=mixture.excess_enthalpy(*state)),
        points(mixture, "ve", T=298.15, x1=x, VE=mixture.excess_volume(*state)),
    ]
    return xr.concat(parts, "point")


def with_noise(data: xr.Dataset, rng: np.random.Generator) -> xr.Dataset:
    noisy = data.copy(deep=True)
    for name, size in NOISE.items():
        scatter = size * rng.standard_normal(data.sizes["point"])
        noisy[name].values += scatter * (data[name].values if name == "P" else 1)
    return noisy


def errors_from_starts(truth: Mixture, count: int) -> Iterator[float]:
    """The largest error of a parameter from each start, in both orders; inf for a failure."""
    data, rng = exact_data(truth), np.random.default_rng(0)
    for values in rng.uniform([0.95, 0.95, -0.4], [1.05, 1.05, 0.1], (count, 3)):
        start = truth.replace(**dict(zip(BINARY, values, strict=True)))
        for mixture, own in ((start, data), (start.swapped(), mirror(data))):
            result = lfas.fit(mixture, own, BINARY)
            error = max(abs(result.values[name] - truth.parameters[name]) for name in BINARY)
            yield error if result.success else np.inf


def coverage(truth: Mixture, count: int, **options: object) -> pd.Series:
    """The share of noisy replicates whose 95 % interval holds the truth, for each parameter."""
    data, rng = exact_data(truth), np.random.default_rng(0)
    true, hits = [truth.parameters[name] for name in BINARY], 0
    for _ in range(count):
        table = lfas.fit(truth, with_noise(data, rng), BINARY, **options).intervals()
        hits += (table["low"] < true) & (table["high"] > true)
    return hits / count


def check_starts(bank: str | None, measured: Path) -> bool:
    errors = list(errors_from_starts(Mixture("ethanol", "heptane", parameters=bank), 100))
    print(f"{len(errors)} fits; the largest error of a parameter is {max(errors):.1e}")
    return max(errors) < 1e-6


def check_coverage(bank: str | None, measured: Path) -> bool:
    truth = Mixture("ethanol", "heptane", parameters=bank)
    variants = {
        "default": {},
        "staged": {"staged": True},
        "soft_l1": {"loss": "soft_l1", "loss_scale": 0.3},
    }
    table = pd.DataFrame({name: coverage(truth, 500, **own) for name, own in variants.items()})
    print(f"Of 500 replicates, the 95 % interval holds the truth in\n{table}")
    return bool(((table >= 0.92) & (table <= 0.98)).all(axis=None))


def check_systems(bank: str | None, measured: Path) -> bool:
    data, tally = lfas.read_data(measured), Counter[str]()
    for names in systems(data):
        try:
            mixture = Mixture(*names, parameters=bank)
        except lfas.InputError:
            tally["not in the bank"] += 1
            continue
        began = time.perf_counter()
        result = lfas.fit(mixture, select_system(data, *names))
        before, after = result.initial_objective, result.objective
        tally["worse" if after > before else "converged" if result.success else "failed"] += 1
        seconds = time.perf_counter() - began
        print(f"{' + '.join(names)}: {before:.4g} → {after:.4g}, {seconds:.2f} s, {result!r}")
    print(dict(tally))
    return not tally["worse"]


def check_table2(bank: str | None, measured: Path) -> bool:
    """Print the manual's table: the paper's VLE deviations, and ours below 430 K."""
    data = lfas.read_data(measured)
    for row in read_rows(ROOT / "reference_data" / "panayiotou_table2_vle_deviations.csv"):
        mixture = Mixture(row["alkanol"], row["alkane"], parameters="published")
        own = select_system(data, *mixture.names)
        own = own.isel(point=(own["kind"] == "vle") & (own["T"] < 430))
        fitted = lfas.fit(mixture, own, ["zeta12", "q12"], vle="P")
        cells = [
            " + ".join(mixture.names),
            f"{float(row['T_min/K']):.0f}–{float(row['T_max/K']):.0f}",
            f"{row['P_AAD/%']} / {row['y_MAD']}",
        ]
        T = own["T"].values
        cells += [f"{len(T)} ({own['y1'].count().item()})", f"{T.min():.0f}–{T.max():.0f}"]
        for deviations in (fitted.initial_deviations, fitted.deviations):
            mean = summarize(deviations, ()).set_index("quantity")["mean"]
            cells.append(f"{mean['P']:.2f} / " + (f"{mean['y1']:.4f}" if "y1" in mean else "–"))
        print(f"| {' | '.join(cells)} |")
    return True


CHECKS = {
    "starts": check_starts,
    "coverage": check_coverage,
    "systems": check_systems,
    "table2": check_table2,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("check", choices=CHECKS)
    parser.add_argument("--bank")
    measured = ROOT.parent / "shared" / "measured" / "alkanol+alkane"
    parser.add_argument("--measured", type=Path, default=measured)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", lfas.LfasWarning)
    sys.exit(0 if CHECKS[arguments.check](arguments.bank, arguments.measured) else 1)
