"""Use every dependency once, through the installed package. It writes to the current folder."""

import contextlib
import io
import shlex
import shutil
from math import isclose

import pint

import lfas
from lfas.cli import main

paper = lfas.Mixture("ethanol", "heptane", parameters="published")
room = pint.Quantity(25, "degC")
assert isclose(paper.excess_enthalpy(room, 101325, 0.5), 554.29064, rel_tol=1e-6)
assert isclose(paper.azeotrope(T=333.15).P, 62132.2, rel_tol=1e-5)
assert isclose(lfas.Fluid("benzene", "pr").saturation(P=101325).T, 353.2, abs_tol=1)

for name in ("vle.csv", "heats.csv", "lab.xlsx"):
    shutil.copy(lfas.sample_path(name), name)
for line in (
    "--help",
    "fit --help",
    "data lab.xlsx --out lab.nc",
    "data lab.nc --out lab.png",
    "fit vle.csv heats.csv --vary zeta12,q12 --out fit.toml --out report.html",
    "compare vle.csv --model lfas,pr --out deviations.csv",
    "pxy ethanol heptane --T '60 degC' --T 313.15 --parameters fit.toml --data vle.csv "
    "--out pxy.png --out pxy.nc --out pxy.csv --out pxy.xlsx --out pxy.tex",
    "flash methanol hexane --T 290:350:3 --P '760 mmHg' --z1 0.5 --out flash.pdf",
    "list ethanol heptane",
    "reproduce panayiotou --only table4",
):
    with contextlib.redirect_stdout(io.StringIO()):
        assert main(shlex.split(line)) == 0, line
print(f"lfas {lfas.__version__} passed the smoke test.")
