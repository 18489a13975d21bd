"""Making a blend, the forms of a composition, and saving."""

import pickle
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from pytest import approx

import lfas
from lfas.interface import progress
from lfas.kernels.machine_code import compiling
from lfas.substances import ALKANES

NAMES, X, ROOM = ["ethanol", "hexane", "heptane"], [0.3, 0.2, 0.5], (298.15, 101325)


def pair(*names, **values):
    return lfas.Mixture(*names, parameters="published", **values)


@pytest.mark.parametrize(
    "x",
    [
        np.array(X),
        {"n-heptane": 0.5, "ethanol": 0.3, "110-54-3": 0.2},
        pd.Series(X[::-1], NAMES[::-1]),
        pd.Series(X),
        xr.DataArray(X, dims="component"),
        xr.DataArray(X[::-1], coords={"component": NAMES[::-1]}),
        [0.3 * 0.999, 0.2 * 0.999, 0.5 * 0.999],
    ],
)
def test_every_form_of_a_composition_means_the_same(blend, x):
    assert float(blend.excess_enthalpy(*ROOM, x)) == approx(blend.excess_enthalpy(*ROOM, X))


def test_a_component_that_is_left_out_or_a_rounding_error_below_zero_is_absent(blend):
    edge = blend.bubble_pressure(333.15, [0.9, 0.1, 0])
    assert edge.y[2] == 0
    for x in {"ethanol": 0.9, "hexane": 0.1}, [0.9, 0.1, 1 - 0.9 - 0.1]:
        assert blend.bubble_pressure(333.15, x).y.tolist() == edge.y.tolist()


def test_arrays_broadcast_behind_the_components(blend):
    x1, T = np.array([0.1, 0.4, 0.6, np.nan]), np.array([[320.0], [345.0]])
    found = blend.flash(T, 1e5, [x1, 0.2, 0.8 - x1])
    assert (found.x.shape, found.z.shape, found.fraction.shape) == (
        (3, 3, 2, 4),
        (3, 2, 4),
        (3, 2, 4),
    )
    one = blend.flash(345, 1e5, [0.4, 0.2, 0.4])
    assert found.x[:2, :, 1, 1] == approx(one.x[:2]) and found.state[1, 1] == one.state == "LV"
    assert found.status[0, 3] == "the input is NaN"
    assert found.to_xarray()["x"].sel(component="hexane").dims == ("phase", "dim_0", "dim_1")
    assert "x[1, 2]" in found._repr_html_()


@pytest.mark.parametrize("lazy", [False, True])
def test_labels_are_kept(blend, lazy):
    T = xr.DataArray([340.0, 345.0], coords={"run": [1, 2]})
    feeds = {"component": NAMES, "feed": ["a", "b"]}
    z = xr.DataArray(np.array([X, [0.4, 0.2, 0.4]]).T, coords=feeds)
    if lazy:
        pytest.importorskip("dask")
        z = z.chunk(feed=1)
    found = blend.flash(T, 1e5, z)
    assert found.x.dims == ("phase", "component", "run", "feed")
    y = found.to_xarray()["x"].sel(phase=1, component="hexane", run=2, feed="b")
    assert float(y) == approx(blend.flash(345, 1e5, [0.4, 0.2, 0.4]).x[1, 1])


@pytest.mark.parametrize(
    ("x", "message"),
    [
        ([0.5, 0.5], "must hold 3 mole fractions"),
        (0.5, "must hold 3 mole fractions"),
        (np.full((5, 3), 1 / 3), "transpose"),
        ([0.6, 0.5, -0.1], "x of heptane is a mole fraction"),
        ([30, 20, 50], "between 0 and 1"),
        ([0.3, 0.3, 0.39], "must sum to 1, not to 0.99"),
        ([[0.3, 0.4], 0.2, 0.5], "must sum to 1, not to 1.1"),
        ([[0.3, 0.3], [0.2] * 3, 0.5], "do not broadcast"),
        ({"ethanol": 0.5, "octane": 0.5}, "Unknown component 'octane'"),
        ({"hexane": 0.5, "n-hexane": 0.5}, "names hexane twice"),
        (xr.DataArray(X), "dimension named 'component'"),
        ("abc", "must be a number"),
    ],
)
def test_a_wrong_composition_is_refused(blend, x, message):
    with pytest.raises(lfas.InputError, match=message):
        blend.molar_volume(*ROOM, x)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: lfas.Blend("hexane"), "use Fluid"),
        (
            lambda: lfas.Blend(*(alkane.name for alkane in ALKANES[:11])),
            "2 to 10 components, not 11",
        ),
        (lambda: lfas.Blend("hexane", "ethanol", "n-hexane"), "repeated"),
        (lambda: lfas.Blend(*NAMES, model="costas-sanctuary"), "pure fluids only"),
        (lambda: lfas.Blend(*NAMES, q12=0.1), "pairs="),
        (lambda: lfas.Blend(*NAMES, pairs=["fit.toml"]), "takes Mixtures"),
        (lambda: lfas.Blend(*NAMES, pairs=[pair("ethanol", "octane")]), "no part of"),
        (lambda: lfas.Blend(*NAMES, pairs=[pair(*NAMES[:2]), pair(*NAMES[1::-1])]), "twice"),
        (
            lambda: lfas.Blend(*NAMES, pairs=[pair(*NAMES[:2]), pair(*NAMES[::2], r1=3.3)]),
            "disagree.*: r",
        ),
        (lambda: lfas.Blend(*NAMES, pairs=[pair(*NAMES[:2]), pair(*NAMES[::2], S_H=-25)]), "S_H"),
        (
            lambda: lfas.Blend(*NAMES, parameters="refit", pairs=[pair(*NAMES[1:])]),
            "all components share",
        ),
        (lambda: lfas.Mixture(*NAMES), r"lfas.Blend\('ethanol', 'hexane', 'heptane'"),
        (lambda: lfas.Mixture(*NAMES, "octane"), "lfas.Blend"),
    ],
)
def test_wrong_components_and_pairs_are_refused(make, message):
    with pytest.raises(lfas.InputError, match=message):
        make()


def test_a_given_pair_is_that_edge_in_either_order_and_says_so():
    fitted = pair("heptane", "ethanol", q12=-0.12, q12_slope=1e-4, S_H=-26.0, r1=9.6)
    with pytest.warns(lfas.ParameterWarning, match=r"hexane \+ ethanol were not fitted together"):
        blend = lfas.Blend("hexane", "ethanol", "heptane", pairs=[fitted])
    assert blend.pair("heptane", "ethanol") == fitted and blend.bank == "published"
    assert blend.excess_volume(320, 1e5, [0, 0.3, 0.7]) == approx(
        fitted.excess_volume(320, 1e5, 0.7)
    )
    assert [p.origin for p in blend.provenance.values()] == ["published", "neutral", "user"]
    assert "q12=-0.12" in repr(blend) and "given by the user" in blend._repr_html_()


def test_missing_pairs_are_named_in_one_warning():
    with pytest.warns(lfas.ParameterWarning, match=r"hexane \+ heptane, hexane \+ octane") as seen:
        lfas.Blend(*NAMES, "octane", parameters="published")
    assert len(seen) == 1


@pytest.mark.parametrize("count", [2, 3])
def test_saving_and_pickling_lose_nothing(count, tmp_path):
    fitted = pair("ethanol", "hexane", q12=-0.12).with_fit_record({"points": 9})
    blend = lfas.Blend(*NAMES[:count], pairs=[fitted])
    blend.molar_volume(*ROOM, np.full(count, 1 / count))
    blend.save(tmp_path / "blend.toml")
    for copy in lfas.Blend.load(tmp_path / "blend.toml"), pickle.loads(pickle.dumps(blend)):
        assert copy == blend and hash(copy) == hash(blend) and copy.parameters == blend.parameters
        assert copy.provenance == blend.provenance and copy.pairs[0].fit_record == {"points": 9}


def test_a_stored_blend_opens_and_an_edit_disowns_only_its_pair(tmp_path):
    sample = Path(__file__).with_name("blend_format2.toml")
    stored = lfas.Blend.load(sample)
    assert approx(79610.097, abs=1e-3) == stored.bubble_pressure(333.15, [0.3, 0.3, 0.4]).P
    (edited := tmp_path / "edited.toml").write_text(
        sample.read_text().replace("q12 = -0.145", "q12 = -0.15", 1)
    )
    origins = [p.origin for p in lfas.Blend.load(edited).provenance.values()]
    assert origins == ["user", "published", "neutral"]
    edited.write_text(sample.read_text().rpartition("[[pairs]]")[0])
    with pytest.raises(lfas.InputError, match=r"must hold the pair hexane \+ heptane"):
        lfas.Blend.load(edited)
    with pytest.raises(lfas.InputError, match=r"Blend\.load"):
        lfas.Mixture.load(sample)


@pytest.mark.parametrize(
    ("added", "message"),
    [
        ('[[pairs]]\ncomponents = ["hexane", "ethanol"]\nbinary = {q12 = 0.1}', "in their order"),
        ('[[pairs]]\ncomponents = ["ethanol", "hexan"]\nbinary = {q12 = 0.1}', "hexan is not two"),
        ('[[pairs]]\ncomponents = ["ethanol", "hexane"]\nbinary = {q12 = 0.1}', "hexane once"),
        ("[binary]\nq12 = 0.1", "each of its pairs has one"),
    ],
)
def test_values_that_are_added_to_a_file_are_never_passed_over(blend, added, message, tmp_path):
    blend.save(path := tmp_path / "blend.toml")
    path.write_text(f"{path.read_text()}\n{added}\n")
    with pytest.raises(lfas.InputError, match=message):
        lfas.Blend.load(path)


def test_a_long_compilation_is_announced_once(monkeypatch, capsys):
    monkeypatch.setattr(progress, "_PATIENCE", 0.0)
    for _ in range(2):
        with progress.announcing_compilation("a test"), compiling:
            while "a test" not in progress._announced:
                time.sleep(0.01)
    assert capsys.readouterr().err.count("compiling a test") == 1


def test_a_given_pair_leaves_a_fluid_its_own_data():
    mine = lfas.Fluid("heptane", melting_point=200.0, ideal_heat_capacity=100.0)
    plain, light = lfas.Mixture("ethanol", "heptane"), lfas.Mixture("hexane", "heptane")
    for blend in (
        lfas.Blend("ethanol", "hexane", mine, pairs=[plain]),
        lfas.Blend(*NAMES, pairs=[light, lfas.Mixture("ethanol", mine)]),
    ):
        assert blend.fluids[2].own_data == mine.own_data
        assert blend.heat_capacity(400, 1e-3, [0, 0, 1]) == approx(100.0)
    with pytest.raises(lfas.InputError, match=r"molar_mass of heptane is 0\.116 in the Fluid"):
        lfas.Blend("ethanol", "hexane", lfas.Fluid("heptane", molar_mass=0.116), pairs=[plain])


@pytest.mark.filterwarnings("ignore:The data barely determine")
@pytest.mark.parametrize("vary", [["zeta12", "q12"], ["q12", "surface_ratio"]])
def test_a_fit_keeps_its_errors_in_the_other_order(vary):
    names, x1 = ("methanol", "hexanol"), np.linspace(0.1, 0.9, 9)
    mix = lfas.Mixture(*names).replace(surface_ratio=1.5, q12=0.1, q12_slope=0)
    table = pd.DataFrame({"T/K": 298.15, "x1": x1})
    table["HE/(J/mol)"] = mix.excess_enthalpy(*ROOM, x1) + np.resize([1, -1], 9)
    table["VE/(m3/mol)"] = mix.excess_volume(*ROOM, x1) + np.resize([1e-9, -1e-9], 9)
    data = lfas.read_data(table, components=names)
    forward, backward = (lfas.fit(start, data, vary).mixture for start in (mix, mix.swapped()))
    blend = lfas.Blend("hexane", *names[::-1], pairs=[forward])
    found = blend.pair(*names[::-1]).fit_record
    assert found["stderr"] == approx(backward.fit_record["stderr"], rel=0.01)
    assert np.array(found["covariance"]) == approx(
        np.array(backward.fit_record["covariance"]), rel=0.02
    )


def test_expected_deviations_follow_the_order_of_the_names():
    one, other = lfas.Mixture("ethanol", "methanol"), lfas.Mixture("methanol", "ethanol")
    assert one.provenance != other.provenance and one.swapped().provenance == other.provenance
