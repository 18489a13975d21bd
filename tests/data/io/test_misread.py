"""Layouts met in public files that release 0.1 got wrong. The numbers are invented."""

import re
import warnings
from pathlib import Path

import numpy as np
import pytest
from data.expect import assert_holds

import lfas
from lfas import InputError
from lfas.cli import main

FILES = Path(__file__).parent / "misread"
nan = np.nan

# For each file: a pattern for each warning that must be given, and the points.
RIGHT = {
    "bubble_dew.csv": (
        [],
        {
            "P": [29e3, 31.5e3, 28.1e3, 27.5e3, 30.2e3, 20.4e3],
            "x1": [0.1, 0.4, 0.8, nan, nan, nan],
            "y1": [nan, nan, nan, 0.1, 0.4, 0.8],
        },
    ),
    "pair_in_one_cell.csv": ([], {"component1": ["ethanol"] * 3, "component2": ["hexane"] * 3}),
    "stale_pressure.csv": (["line 10: cannot read this pressure"], {"P": [15e6] * 3 + [nan] * 3}),
    "critical_points.csv": (["line 8.*critical"], {"kind": ["vle"] * 2 + ["critical"] * 3}),
    "alpha_beta.csv": ([], {"x1_I": [0.13, 0.18, 0.26], "x1_II": [0.915, 0.895, 0.865]}),
    "constants_between.xlsx": (
        ["skipped the row 'geo. avg'", "skipped the row 'Margules constants'"],
        {"T": [349, 344.9, 344.8, 346, 344.4], "kind": ["vle"] * 5},
    ),
    "name_after_space.csv": (
        [],
        {"component2": ["water"] * 2, "x1": [0.8, 0.3], "y1": [0.81, 0.58]},
    ),
    "heat_of_mixing.csv": ([], {"HE": [540, 580]}),
    "component_list.txt": (["line 3"], {"component1": ["hexane"] * 3, "x1": [0.2, 0.5, 0.8]}),
    "long_note.csv": ([], {"gamma1_inf": [38, 22], "gamma2_inf": [6.4, 6]}),
    "swapped_densities.csv": (["look swapped"], {"x1": [0, 0.25, 0.5, 0.75, 1]}),
}


@pytest.mark.parametrize("name", RIGHT)
def test_the_right_points_and_warnings(name):
    patterns, expected = RIGHT[name]
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", lfas.DataWarning)
        assert_holds(lfas.read_data(FILES / name), **expected)
    messages = "\n".join(str(w.message) for w in caught if w.category is lfas.DataWarning)
    assert all(re.search(pattern, messages) for pattern in patterns)
    assert patterns or not messages


def test_a_list_of_headers_on_the_command_line(tmp_path):
    flags = ["--columns", "T/K,P/kPa,x1,y1", "--components", "ethanol,heptane"]
    assert main(["data", str(FILES / "no_header.dat"), *flags, "--out", f"{tmp_path}/a.csv"]) == 0
    assert_holds(lfas.read_data(tmp_path / "a.csv"), P=[45e3, 63e3, 62e3], y1=[0.39, 0.58, 0.67])


@pytest.mark.parametrize("name", ["polyethylene", "petroleum ether", "PEG", "natural gas"])
def test_what_has_no_one_molar_mass_needs_a_stated_one(read, name):
    text = (FILES / "polymer_by_mass.csv").read_text().replace("polyethylene", name)
    with pytest.raises(InputError, match=f"molar mass of '{name}' is unknown"):
        read(text)
    moles = np.array([0.1, 0.2]) / 86.17536, np.array([0.9, 0.8]) / 52000
    data = read(f"# molar mass: {name} = 52 kg/mol\n{text}")
    assert_holds(data, x1=moles[0] / sum(moles))
