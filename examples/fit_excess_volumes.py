"""Fit ξ12, from its neutral value, to the measured excess volumes of Panayiotou's table 4."""

import pandas as pd

import lfas
from lfas.reference import REFERENCE_DATA

table = pd.read_csv(REFERENCE_DATA / "panayiotou_table4_excess_volumes.csv", comment="#")
table = table.dropna(subset="VE_measured")

print(f"{'system':<20}{'points':>7}{'paper':>9}{'fitted':>9}{'±':>9}   mean |ΔVE|, cm³/mol")
for names, rows in table.groupby(["alkanol", "alkane"], sort=False):
    volumes = pd.DataFrame({"T/K": rows["T/K"], "x1": 0.5, "VE/(cm3/mol)": rows["VE_measured"]})
    data = lfas.read_data(volumes, components=names)
    paper = lfas.Mixture(*names, parameters="published")
    result = lfas.fit(paper.replace(xi12=1), data, vary=["xi12"])
    if not result.success:
        raise SystemExit(result.message)
    xi12 = result.params["xi12"]
    error = f"{xi12.stderr:.4f}" if xi12.stderr else "-"
    before, after = (
        1e6 * abs(mix.excess_volume(data["T"], 101325, 0.5) - data.VE).mean().item()
        for mix in (paper, result.mixture)
    )
    print(
        f"{' + '.join(names):<20}{len(rows):>7}{paper.xi12:>9.4f}{xi12.value:>9.4f}{error:>9}"
        f"   {before:.3f} with the paper's, {after:.3f} fitted"
    )
