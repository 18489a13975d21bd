"""`import lfas` is quick, and editors and type checkers see through its lazy imports."""

import ast
import subprocess
import sys
from pathlib import Path

import jedi
import pytest

import lfas

ROOT = Path(lfas.__file__).parents[1]


def test_importing_loads_nothing_heavy_and_the_rest_follows_on_demand():
    program = (
        "import sys, lfas; assert 'numpy' not in sys.modules; "
        "lfas.Mixture('ethanol', 'heptane').bubble_pressure(333.15, 0.5); "
        "assert not {'xarray', 'pandas', 'scipy', 'matplotlib'} & set(sys.modules); lfas.plot.pxy"
    )
    subprocess.run([sys.executable, "-c", program], check=True)


def test_type_checkers_are_shown_what_python_loads():
    tree = ast.parse(Path(lfas.__file__).read_text(encoding="utf-8"))
    (block,) = (node for node in tree.body if isinstance(node, ast.If))
    shown = {name.name: line.module for line in block.body for name in line.names}
    assert shown == lfas._HOMES | dict.fromkeys(lfas._PACKAGES, "lfas")
    assert set(lfas._HOMES) <= set(lfas.__all__) and all(hasattr(lfas, name) for name in shown)
    assert (ROOT / "lfas" / "py.typed").exists()


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("lfas.Mixture('ethanol', 'heptane').dew_t", "dew_temperature"),
        ("lfas.Fluid('hexane').saturation(P=1e5).enth", "enthalpy_of_vaporization"),
        ("lfas.plot.tx", "txy"),
    ],
)
def test_an_editor_completes(typed, offered):
    script = jedi.Script(f"import lfas\n{typed}", project=jedi.Project(ROOT))
    assert offered in [completion.name for completion in script.complete()]


def test_a_sample_by_name():
    assert lfas.read_data(lfas.sample_path("vle.csv")).sizes["point"] == 15
    with pytest.raises(lfas.InputError, match=r"Did you mean 'vle\.csv'"):
        lfas.sample_path("../vle.csv")
