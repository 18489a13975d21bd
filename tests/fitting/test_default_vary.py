"""A fit without `vary` holds what its data do not determine."""

import numpy as np
import pytest
from check_fitting import points

import lfas

ROOM = 298.15, 101325.0
X = np.linspace(0.1, 0.9, 9)


def top(mixture):
    return mixture.upper_critical_solution_point(stable=False).T


@pytest.mark.filterwarnings("ignore::lfas.NoSolutionWarning")
def test_heats_leave_the_gap_and_the_volume_alone(splitting):
    HE = 0.85 * splitting.excess_enthalpy(320.0, 101325.0, X)
    heats = points(splitting, "he", T=320.0, x1=X, HE=HE)
    result = lfas.fit(splitting, heats)
    assert result.varied == ["zeta12"]
    assert result.summary()["mean"].item() < result.summary()["before"].item() / 2
    assert top(result.mixture) == pytest.approx(top(splitting), abs=2)
    volumes = [mixture.excess_volume(*ROOM, 0.5) for mixture in (splitting, result.mixture)]
    assert volumes[1] == pytest.approx(volumes[0], abs=0.02e-6)
    assert "hold the excess properties" in result.report()
    with pytest.warns(lfas.ParameterWarning, match="miscibility gap.* 30. K.* vanished"):
        assert np.isnan(top(lfas.fit(splitting, heats, "zeta12").mixture))


def test_one_isotherm_leaves_the_heat_alone(truth):
    P = truth.replace(q12=-0.11).bubble_pressure(310.0, X).P
    result = lfas.fit(truth, points(truth, "vle", T=310.0, x1=X, P=P))
    assert result.summary()["mean"].item() < result.summary()["before"].item() / 3
    heats = [mixture.excess_enthalpy(*ROOM, 0.5) for mixture in (truth, result.mixture)]
    assert heats[1] == pytest.approx(heats[0], abs=5)


@pytest.mark.filterwarnings("ignore::lfas.ParameterWarning")
@pytest.mark.parametrize(
    "name",
    [
        "methanol+hexane_he_fluid-2005-12-029",
        "ethanol+heptane_he_fluid-2007-06-007",
        "ethanol+dodecane_density_thermomla",
    ],
)
def test_measured_sets_that_once_wrecked_the_rest(measured, name):
    before = lfas.Mixture(*name.split("_")[0].split("+"), parameters="refit")
    after = lfas.fit(before, lfas.read_data(measured / "alkanol+alkane" / f"{name}.csv")).mixture
    assert after.excess_volume(*ROOM, X) == pytest.approx(before.excess_volume(*ROOM, X), abs=5e-8)
    assert after.excess_enthalpy(*ROOM, X) == pytest.approx(
        before.excess_enthalpy(*ROOM, X), abs=80
    )
    if "heptane" in name:
        assert not after.liquid_splits(np.linspace(200, 350, 7)[:, None], 101325.0, X).any()
    else:
        assert top(after) == pytest.approx(top(before), abs=1)


def test_a_slope_that_the_data_do_not_determine_is_held(truth):
    HE = 0.9 * truth.excess_enthalpy(*ROOM, X)
    heats = points(truth, "he", T=ROOM[0], x1=X, HE=HE)
    with pytest.warns(lfas.ParameterWarning, match="do not determine zeta12_slope"):
        result = lfas.fit(truth, heats, slopes=True)
    assert result.values == pytest.approx(lfas.fit(truth, heats).values)


def test_a_slope_that_the_data_determine_is_found(truth):
    T, x1 = (grid.ravel() for grid in np.meshgrid([280.0, 300.0, 320.0, 340.0], X))
    VE = truth.replace(xi12_slope=1e-4).excess_volume(T, 101325.0, x1)
    result = lfas.fit(truth, points(truth, "ve", T=T, x1=x1, VE=VE), slopes=True)
    assert result.values["xi12_slope"] == pytest.approx(1e-4, rel=0.05)
