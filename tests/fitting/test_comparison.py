import re
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from check_fitting import exact_data, points

import lfas
from lfas.data import mirror
from lfas.data.schema import FORMAT_1_NAMES
from lfas.fitting import mixtures_for, summarize
from lfas.plot.fits import comparison

REFERENCE = Path(__file__).parents[2] / "reference_data"


def test_check_values_in_the_order_of_the_mixture(truth):
    parts = [
        points(truth, "vle", T=333.15, x1=0.1, P=5e4),
        points(truth, "he", T=298.15, x1=0.5, HE=500.0),
        points(truth, "gamma_inf", T=333.15, gamma1_inf=30.0),
    ]
    data = xr.concat(parts, "point")
    for given in (data, mirror(data)):
        found, backward = lfas.compare(truth, given), lfas.compare(truth.swapped(), given)
        assert [found["component1"][0], backward["component1"][0]] == ["ethanol", "heptane"]
        assert [found["x1"][0], backward["x1"][0]] == pytest.approx([0.1, 0.9])
        assert found["P_dev"][0] == pytest.approx(4813.596, abs=1e-3)
        assert [found["y1_calc"][0], 1 - backward["y1_calc"][0]] == pytest.approx([0.53174887] * 2)
        assert found["HE_calc"][1] == pytest.approx(554.29064)
        assert [found["gamma1_inf_dev"][2], backward["gamma2_inf_dev"][2]] == pytest.approx(
            [4.235944] * 2
        )
    table = summarize(found, ()).set_index("quantity")
    assert list(table["bias"]) == pytest.approx([9.627192, 54.29064, 14.119813])


def test_two_liquids_and_their_absence(splitting):
    data = points(
        splitting, "lle", T=[290.0, 290.0, 320.0], x1_I=[0.4, 0.7, 0.5], x1_II=[0.6, np.nan, np.nan]
    )
    with pytest.warns(lfas.NoSolutionWarning, match="1 of 3 points.*does not split"):
        found = lfas.compare(splitting, mirror(data))
    assert found["x1_I_calc"].values == pytest.approx(
        [0.395906, 0.660728, np.nan], abs=1e-6, nan_ok=True
    )
    assert list(summarize(found)["unsolved"]) == [1, 0]


def test_many_systems(truth, exact):
    other = lfas.Mixture("ethanol", "octane", parameters="published")
    data = xr.concat([exact, mirror(exact_data(other, 3))], "point")
    table = summarize(lfas.compare(mixtures_for(data, parameters="published"), data), "system")
    assert list(table["system"].unique()) == ["ethanol + heptane", "octane + ethanol"]
    assert table["largest"].max() < 1e-7
    with pytest.warns(lfas.DataWarning, match=r"Not compared.*octane \+ ethanol"):
        assert summarize(lfas.compare(truth, data), ())["points"].sum() == 48


def test_published_measurements(truth, measured, tmp_path):
    vle = measured / "alkanol+alkane" / "ethanol+heptane_vle_berro1982.csv"
    assert summarize(lfas.compare(truth, lfas.read_data(vle)))["mean"][0] == pytest.approx(
        3.1, abs=0.05
    )
    data = lfas.read_data(vle, measured / "alkanol+alkane" / "ethanol+heptane_he_vanness1976.csv")
    result = lfas.fit(truth, data, vary=["zeta12", "q12"])
    mean = result.summary().set_index("quantity")["mean"]
    assert mean["P"] <= 1.2
    assert mean["HE"] <= 55
    result.mixture.save(tmp_path / "fit.toml")
    loaded = lfas.Mixture.load(tmp_path / "fit.toml")
    assert list(summarize(lfas.compare(loaded, data))["mean"]) == pytest.approx(
        list(mean), rel=1e-12
    )


def test_isopleths_are_compared_in_pressure_and_drawn_along_temperature():
    data = lfas.read_data(REFERENCE / "peters1986_vle.csv")
    found = lfas.compare(lfas.Mixture("ethane", "eicosane", model="srk"), data)
    assert found["P_calc"].count() == 158
    values, deviations = comparison({"srk": found}).axes
    assert (values.get_xlabel(), values.get_ylabel()) == ("$T$ / K", "$P$ / MPa")
    assert sum(len(line.get_xdata()) for line in deviations.lines[:-1]) == 158


def test_deviations_have_the_colours_of_their_isotherms(truth):
    T = np.repeat([290.0, 320.0], 3)
    data = points(truth, "he", T=T, x1=[0.1, 0.2, 0.3, 0.6, 0.7, 0.8], HE=500.0)
    values, deviations = (
        {line.get_xdata()[0]: line.get_color() for line in ax.lines if len(line.get_xdata()) == 3}
        for ax in comparison({"lfas": lfas.compare(truth, data)}).axes
    )
    assert deviations == values
    assert values[0.1] != values[0.6]


def test_a_table_of_deviations_tells_what_calculated_it(fitted, tmp_path):
    lfas.write_table(fitted.deviations, tmp_path / "fit.csv")
    text = (tmp_path / "fit.csv").read_text(encoding="utf-8")
    assert "# bank: published" in text
    assert f"q12={fitted.mixture.parameters['q12']!r}" in text


def test_the_vapour_of_a_pure_liquid_is_pure(truth):
    data = points(truth, "vle", T=330.0, P=[2.5e4, 4e4], x1=[0.0, 1.0], y1=[0.0, 1.0])
    assert lfas.compare(truth, data).y1_calc.values.tolist() == [0, 1]


def test_deviations_that_release_0_1_stored_are_summarized(truth, exact):
    found = lfas.compare(truth.replace(q12=-0.1), exact)
    kept = [n for n in found.variables if re.sub("_(calc|dev)$", "", n) in FORMAT_1_NAMES]
    old = found.drop_vars(set(found.variables) - {*kept, "status", "split", "isobaric"})
    assert "component3" not in old
    assert summarize(old).equals(summarize(found))
