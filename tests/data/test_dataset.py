import itertools
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from data.expect import by_hand

import lfas
from lfas import DataWarning, InputError
from lfas.data import (
    as_dataset,
    excess_volumes_from_densities,
    isobaric,
    mirror,
    select_system,
    systems,
)

HERE = Path(__file__).parent
SAMPLES = HERE.parents[1] / "docs" / "samples"
PAIR = ("ethanol", "heptane")
nan = np.nan


def test_mirror(every_kind):
    data = mirror(every_kind)
    assert data.component1.values.tolist() == ["heptane"] * 6 + ["hexane", "my solvent"]
    assert (data.x1[0], data.y1[0], data.x1[7]) == (0.75, 0.375, 1)
    assert (data.gamma2_inf[4], data.u_gamma2_inf[4], data.V1E_inf[5]) == (40, 2, 2e-6)
    assert np.isnan(data.gamma1_inf[4] + 0) and np.isnan(data.u_gamma1_inf[4] + 0)
    assert [data.x1_I[6], data.x1_II[6], data.u_x1_II[6]] == pytest.approx([0.2, 0.7, 0.01])
    xr.testing.assert_allclose(mirror(data), every_kind)
    assert mirror(every_kind, every_kind.kind == "he").x1.values[:2].tolist() == [0.25, 0.75]


def test_systems_and_selection(every_kind):
    both = xr.concat([every_kind, mirror(every_kind)], "point")
    assert systems(both) == [PAIR, ("methanol", "hexane")]
    chosen = select_system(both, "n-heptane", "ethanol")
    assert chosen.x1.values[chosen.kind == "vle"].tolist() == [0.75, 0.75]
    assert select_system(both, "my solvent").sizes["point"] == 2


def test_a_dataset_built_by_hand_is_completed():
    data = by_hand(T=25.0, x1=[0.2, 0.4], HE=[5, 6])
    data["T"].attrs["units"] = "°C"
    data = as_dataset(data, components=("EtOH", "n-heptane"))
    assert data["T"].values.tolist() == [298.15] * 2
    assert data.kind.values.tolist() == ["he"] * 2
    assert systems(data) == [PAIR]
    assert data.VE.isnull().all()


def test_slices_masks_and_grids(every_kind):
    assert as_dataset(every_kind.isel(point=1)).HE.values.tolist() == [540]
    assert as_dataset(every_kind.where(every_kind.HE > 0)).kind.values.tolist() == ["he"]
    assert as_dataset(every_kind.isel(point=[])).sizes["point"] == 0
    grid = xr.Dataset({"HE": (("x1", "T"), [[1, 2], [3, 4]])}, {"T": [300, 310], "x1": [0.2, 0.4]})
    points = as_dataset(grid, PAIR).to_dataframe().set_index(["x1", "T"])
    assert points.HE[0.4, 300] == 3


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (by_hand(T=[300], x1=[35], HE=[5]), "point 0: x1 = 35 is impossible"),
        (by_hand(x1=[0.2], HE=[5]), "no variable T"),
        (by_hand(T=[300], HE=[5]), "no whole measurement"),
        (by_hand(T=["warm"]), "must hold numbers"),
        ({"T": [300]}, "not a dict"),
    ],
)
def test_unusable_datasets(data, message):
    with pytest.raises(InputError, match=message):
        as_dataset(data, PAIR)


def test_incomplete_points_are_reported():
    with pytest.warns(DataWarning, match="left out 1 point"):
        as_dataset(by_hand(T=300, x1=[0.2, nan], HE=[5, 6]), PAIR)


def test_isobars_are_told_from_isotherms():
    data = lfas.read_data(SAMPLES / "vle.csv", SAMPLES / "heats.csv", SAMPLES / "pasted.txt")
    assert isobaric(data).tolist() == [False] * 37 + [True] * 9
    data["source"] = xr.full_like(data.source, "one article")
    assert isobaric(select_system(data, *PAIR)).tolist() == [False] * 37 + [True] * 9


def test_a_grid_of_isobars_is_no_set_of_isopleths():
    P, x1 = np.repeat([5e4, 7e4, 9e4, 11e4], 3), np.tile([0.2, 0.5, 0.8], 4)
    assert isobaric(as_dataset(by_hand(T=300 + P / 2e3 - 7 * x1, P=P, x1=x1), PAIR)).all()
    assert not isobaric(lfas.read_data(HERE.parents[1] / "reference_data/peters1986_vle.csv")).any()


@pytest.mark.parametrize(
    ("rows", "kinds"),
    [
        ("300,,0.2,,5; 333,50,0.3,,; 333,55,0.6,,", ["he", "vle", "vle"]),
        ("300,100,0.2,,5; 333,50,0.3,0.5,; 333,55,0.6,,; 300,100,0.4,,", ["he", "vle", "vle"]),
        ("300,100,0.2,,5; 300,100,0.3,,; 300,500,0.3,,", ["he"]),
        ("300,100,0,,; 300,,0.3,,5", ["he"]),
    ],
)
@pytest.mark.filterwarnings("ignore::lfas.DataWarning")
def test_bubble_points_are_told_from_rows_that_miss_their_heat(rows, kinds, tmp_path):
    path = tmp_path / "both.csv"
    path.write_text("T/K,P/kPa,x1,y1,HE/(J/mol)\n" + rows.replace("; ", "\n"))
    assert lfas.read_data(path, components=PAIR).kind.values.tolist() == kinds
    T, P, x1, y1, HE = np.genfromtxt(path, delimiter=",", skip_header=1).T
    assert (
        as_dataset(by_hand(T=T, P=1e3 * P, x1=x1, y1=y1, HE=HE), PAIR).kind.values.tolist() == kinds
    )


def test_excess_volumes_from_densities():
    V1, V2, VE = 58.7e-6, 147.5e-6, 0.45e-6
    M1, M2 = 46.06844e-3, 100.20194e-3
    rho = (0.3 * M1 + 0.7 * M2) / (0.3 * V1 + 0.7 * V2 + VE)
    data = by_hand(
        component1=["ethanol", "ethanol", "heptane", "ethanol", "ethanol", "ethanol"],
        component2=["heptane", "heptane", "", "heptane", "heptane", "heptane"],
        source=["a", "a", "a", "a", "a", "b"],
        T=[298.15, 298.15, 298.15, 308.15, 298.15, 298.15],
        P=[101e3, 101325, nan, 101e3, 1e7, 101e3],
        x1=[0.3, 1, 1, 0.3, 0.3, 0.3],
        rho=[rho, M1 / V1, M2 / V2, rho, rho, rho],
        kind="density",
    )
    result = excess_volumes_from_densities(data)
    assert result.kind.values.tolist() == ["ve"] + ["density"] * 5
    assert result.VE[0] == pytest.approx(VE, rel=1e-9)
    assert np.isnan(result.rho[0].item())


def test_a_wavering_thermostat_loses_no_excess_volume():
    steady = {"x1": [0, 0.5, 0.5, 0.5, 1], "rho": [679.5, 706, 706, 706, 785.1]}
    exact = excess_volumes_from_densities(as_dataset(by_hand(T=298.15, **steady), PAIR))
    T = [298.15, 298.14, 298.16, 298.18, 298.15]
    found = excess_volumes_from_densities(as_dataset(by_hand(T=T, **steady), PAIR))
    assert found.kind.values.tolist() == ["density", "ve", "ve", "density", "density"]
    assert found.VE.values[1:3] == pytest.approx(exact.VE.values[1:3], abs=1e-15)


def test_a_density_beside_its_excess_volume_counts_once(read):
    data = read("T/K,x1,rho/(kg/m3),VE/(cm3/mol)\n298,0,679.5,\n298,0.5,706,0.5\n298,1,785.1,")
    result = excess_volumes_from_densities(data)
    assert result.kind.values.tolist() == ["density", "ve", "density"]
    assert result.VE[1] == 5e-7


TERNARY = ("ethanol", "toluene", "dodecane")


@pytest.mark.parametrize("order", list(itertools.permutations(range(3))))
def test_a_ternary_is_selected_in_any_order(order):
    x, y, poor, rich = np.array([[2, 3, 5], [6, 3, 1], [1, 2, 7], [8, 1.5, 0.5]]) / 10
    given = {"x1": x[0], "x2": x[1], "y1": y[0], "y2": y[1], "T": 350.0, "P": 1e5}
    given |= {"x1_I": poor[0], "x2_I": poor[1], "x1_II": rich[0], "x2_II": rich[1]}
    binary = as_dataset(by_hand(T=300.0, x1=0.5, HE=800.0), TERNARY[:2])
    data = xr.concat([as_dataset(by_hand(**given), TERNARY), binary], "point")
    assert (systems(data), systems(data, 3)) == ([TERNARY[:2]], [TERNARY])
    assert select_system(data, *TERNARY[:2]).kind.values.tolist() == ["he"]

    names, two = [TERNARY[i] for i in order], list(order[:2])
    vle, lle = (select_system(data, *names).isel(point=i) for i in (0, 1))
    assert [vle[f"component{n}"].item() for n in "123"] == names
    np.testing.assert_allclose([vle.x1, vle.x2, vle.y1, vle.y2], [*x[two], *y[two]])
    liquids = sorted([poor[two].tolist(), rich[two].tolist()])
    np.testing.assert_allclose([[lle.x1_I, lle.x2_I], [lle.x1_II, lle.x2_II]], liquids)


def test_a_third_component_must_be_named():
    with pytest.raises(InputError, match=r"x1 \+ x2 = 0.5 .* third component"):
        as_dataset(by_hand(T=300.0, x1=0.2, x2=0.3, HE=5.0), PAIR)
    assert as_dataset(by_hand(T=300.0, x1=0.2, x2=0.8, HE=5.0), PAIR).x2.isnull()


def test_ternary_densities_give_no_binary_excess_volume():
    data = by_hand(T=298.15, x1=[1, 0, 0.3], x2=[0, 1, 0.3], rho=[785.0, 862, 780])
    assert (excess_volumes_from_densities(as_dataset(data, TERNARY)).kind == "density").all()


def test_labels_that_masking_or_joining_left_blank(every_kind):
    with xr.open_dataset(HERE / "format1.nc") as old:
        stored = old.load()
    assert systems(stored) == systems(every_kind)
    masked = every_kind.reset_coords().where(every_kind.kind.variable == "he")
    assert systems(masked) == [PAIR]
    assert select_system(masked, *PAIR).HE.item() == 540
