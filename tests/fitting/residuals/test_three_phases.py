"""Speeds of sound, freezing points and three phases as measurements."""

import numpy as np
import pytest
import xarray as xr
from check_fitting import points
from pytest import approx

import lfas
from lfas.fitting import summarize
from lfas.reference import REFERENCE_DATA

pytestmark = pytest.mark.filterwarnings("ignore::lfas.ParameterWarning")


def made_by(mixture, kind):
    """From the public calls."""
    x = np.array([0.1, 0.4, 0.95])
    if kind == "sound":
        return points(mixture, kind, T=300.0, x1=x, w=mixture.speed_of_sound(300, 101325, x))
    if kind == "sle":
        return points(mixture, kind, T=mixture.sle(x1=x).T, x1=x)
    if kind == "slve":
        at = mixture.slve(x1=x)
        return points(mixture, kind, T=at.T, P=at.P, x1=x * [1, np.nan, 1])
    if kind == "vlle":
        at = mixture.vlle(T=np.array([280.0, 290.0]))
        return points(mixture, kind, T=at.T, P=at.P, x1_I=at.x1[0], x1_II=at.x1[1], y1=at.y1)
    ends = mixture.critical_end_points(T_min=280)
    return points(mixture, kind, T=ends["T"].values, P=ends["P"].values)


@pytest.mark.parametrize(
    ("kind", "names", "varied"),
    [
        ("sound", ("ethanol", "heptane"), "xi12"),
        ("sle", ("octanol", "dodecane"), "q12"),
        ("slve", ("octanol", "dodecane"), "q12"),
        ("vlle", ("methanol", "hexane"), "q12"),
        ("critical_endpoint", ("methanol", "hexane"), "q12"),
    ],
)
def test_a_kind_is_compared_fitted_and_drawn(kind, names, varied):
    truth = lfas.Mixture(*names, parameters="refit")
    data, value = made_by(truth, kind), truth.parameters[varied]
    table = summarize(lfas.compare(truth.swapped(), data))
    assert table["unsolved"].sum() == 0 and table["largest"].max() < 1e-4
    result = lfas.fit(truth.swapped().replace(**{varied: value + 0.003}), data, varied)
    assert result.values[varied] == approx(value, abs=1e-6)
    assert len(result.plot().axes) == 2 * len(lfas.plot.measurements(data).axes) > 0


def test_sound_does_not_bend_a_fit_to_other_data(truth, exact):
    sound = made_by(truth, "sound")
    both = xr.concat([exact, sound.assign(w=1.05 * sound["w"])], "point")
    with pytest.warns(lfas.DataWarning, match="not fitted: 3 of the kind sound"):
        assert lfas.fit(truth, both, "xi12").values["xi12"] == approx(truth.xi12, abs=1e-8)
    bent = lfas.fit(truth, both, "xi12", weights={"sound": 100})
    assert bent.values["xi12"] != approx(truth.xi12, abs=1e-6)


def test_points_that_need_an_unknown_constant_are_left_out():
    mixture = lfas.Mixture("undecanol", "hexane")
    with pytest.raises(lfas.InputError, match="cannot be calculated: 1 of the kind sle"):
        lfas.compare(mixture, points(mixture, "sle", T=280.0, x1=0.5))


@pytest.mark.filterwarnings("ignore::lfas.NoSolutionWarning")
def test_the_thesis_measurements():
    """Its SLV line is met from −0.8 to +1.6 K, and the end points are 2 to 7.4 K too low."""
    parts = ("slve", "critical_endpoints")
    data = lfas.read_data(*(REFERENCE_DATA / f"peters1986_{part}.csv" for part in parts))
    mixture = lfas.Mixture("ethane", "eicosane", model="srk", k12=0.0259, l12=0.0290)
    found = lfas.compare(mixture, data)
    assert found["T_calc"].values[-2:] == approx([299.31, 306.42], abs=0.006)
    assert np.sqrt(np.mean(found["T_dev"].values[:-2] ** 2)) == approx(1.06, abs=0.01)
