"""One record is all that the data layer needs of a kind of measurement."""

import subprocess
import sys
from pathlib import Path

import pytest

from lfas.data import schema
from lfas.data.io.syntax.headers import parse_header
from lfas.data.kinds import kind_named
from lfas.units import with_unit


@pytest.mark.parametrize("name", schema.VARIABLES)
def test_every_variable_is_read_under_the_header_that_it_is_written_with(name):
    header = parse_header(with_unit(name, schema.VARIABLES[name].customary.unit))
    assert header.name.replace("1", header.owner or "1") == name


@pytest.mark.parametrize("kind", schema.KINDS.values(), ids=schema.KINDS)
def test_a_record_is_consistent(kind):
    assert kind_named(kind.name) == kind.name
    assert {*kind.borrows, *"|".join(("T", *kind.needs)).split("|")} <= set(schema.VARIABLES)
    assert kind.variables or kind.title


WITH_VISCOSITY = """
import sys, types
import pandas as pd

record = '''
    Kind("viscosity", "viscosity", (
        Variable("eta", "viscosity", "Pa s", spellings="eta|η", bounds=(0, 1e6),
                 thermoml="Viscosity, Pa*s"),
    )),'''
source = open(sys.argv[1], encoding="utf-8").read().replace("_RECORDS = (", "_RECORDS = (" + record)
module = sys.modules["lfas.data.schema"] = types.ModuleType("lfas.data.schema")
exec(source, vars(module))

import lfas
from lfas.data.io.thermoml.reader import _VARIABLES

table = pd.DataFrame({"x1": [0.5], "η/(mPa·s)": [0.6], "u(η)/%": [1], "HE/(J/mol)": [580]})
data = lfas.read_data(table, components="ethanol, heptane", T=298.15)
for name in ("data.csv", "data.nc"):
    lfas.write_data(data, name)
    assert lfas.read_data(name).identical(data)
print(*data.kind.values, f"{data.eta[0]:g} {data.u_eta[0]:g}", _VARIABLES["Viscosity, Pa*s"])
"""


def test_a_new_kind_takes_one_record(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(schema.__file__).parents[2]))
    (script := tmp_path / "script.py").write_text(WITH_VISCOSITY, encoding="utf-8")
    printed = subprocess.check_output([sys.executable, script, schema.__file__], cwd=tmp_path)
    assert printed.split() == [b"viscosity", b"he", b"0.0006", b"6e-06", b"eta"]
