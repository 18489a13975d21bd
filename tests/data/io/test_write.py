import csv
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from data.expect import assert_holds, by_hand
from hypothesis import given
from hypothesis import strategies as st

import lfas
from lfas import InputError
from lfas.data import (
    as_dataset,
)

HERE = Path(__file__).parents[1]
PAIR = ("ethanol", "heptane")
nan = np.nan


@pytest.mark.parametrize("name", ["format1.csv", "format1.nc"])
def test_stored_formats_stay_readable(name):
    data = lfas.read_data(HERE / name)
    kinds = ["vle", "he", "ve", "density", "gamma_inf", "volume_inf", "lle", "saturation"]
    assert data.kind.values.tolist() == kinds
    assert (data.P[0], data.u_P[0], data.HE[1], data.x1_II[6]) == (62500, 50, 540, 0.8)
    assert data.source[1] == "=A1"
    assert data.VE.attrs["units"] == "m3/mol"


def test_a_later_format_is_refused(read):
    with pytest.raises(InputError, match="Upgrade lfas"):
        read("# format: lfas data 3\nT/K,x1,HE/(J/mol)\n300,0.2,5")


@pytest.mark.parametrize("name", ["format2.csv", "format2.nc"])
def test_format_2_stays_readable(name):
    data = lfas.read_data(HERE / name)
    kinds = ["cpe", "sound", "critical", "azeotrope", "sle", "slve", "vlle", "critical_endpoint"]
    assert_holds(
        data, kind=[*kinds, "vle", "lle", "he"], component3=[""] * 8 + ["benzene"] * 2 + [""]
    )
    assert (data.CpE[0], data.u_CpE[0], data.w[1], data.P[2]) == (12.5, 0.25, 1140, 4.5e6)
    assert (data.x1_I[6], data.x1_II[6], data.y1[6]) == (0.25, 0.75, 0.5)
    assert (data.x2[8], data.u_x2[8], data.y2[8], data.x2_II[9]) == (0.5, 0.002, 0.375, 0.0625)


@pytest.mark.parametrize("ending", [".csv", ".nc"])
def test_round_trip_of_format_2(tmp_path, ending):
    whole = lfas.read_data(HERE / "format2.csv")
    for data in (whole, *(whole.isel(point=[i]) for i in range(whole.sizes["point"]))):
        lfas.write_data(data, tmp_path / f"data{ending}")
        xr.testing.assert_identical(lfas.read_data(tmp_path / f"data{ending}"), data)


@pytest.mark.parametrize(("sample", "version"), [("format1.csv", 1), ("format2.csv", 2)])
def test_a_file_is_in_the_oldest_format_that_holds_it(tmp_path, sample, version):
    for ending in ("csv", "nc"):
        lfas.write_data(lfas.read_data(HERE / sample), tmp_path / f"data.{ending}")
    assert (tmp_path / "data.csv").read_text().startswith(f"# format: lfas data {version}")
    with (
        xr.open_dataset(tmp_path / "data.nc") as new,
        xr.open_dataset(HERE / f"format{version}.nc") as old,
    ):
        assert new.attrs["lfas_data_format"] == version
        assert set(new.variables) == set(old.variables)


@pytest.mark.parametrize("name", ["Müller", "M\udcfcller"], ids=["Unicode", "Latin-1"])
def test_netcdf_in_a_folder_whose_name_its_library_cannot_encode(every_kind, tmp_path, name):
    """The first name stops the library on Windows, and the second on Linux."""
    try:
        (folder := tmp_path / name).mkdir()
    except OSError:
        pytest.skip("this file system has no such names")
    lfas.write_data(every_kind, folder / "Wärme.nc")
    xr.testing.assert_identical(lfas.read_data(folder / "Wärme.nc"), every_kind)


def test_a_write_that_fails_half_way_leaves_the_old_file(every_kind, tmp_path, monkeypatch):
    def full_disk(file, **_):
        file.flush()
        raise OSError(28, "No space left on device")

    (path := tmp_path / "data.csv").write_text("old")
    monkeypatch.setattr(csv, "writer", full_disk)
    with pytest.raises(InputError, match="No space left"):
        lfas.write_data(every_kind, path)
    assert path.read_text() == "old" and list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("ending", [".csv", ".tsv", ".nc"])
def test_round_trip(every_kind, tmp_path, ending):
    for data in (every_kind, *(every_kind.isel(point=[i]) for i in range(8))):
        lfas.write_data(data, tmp_path / f"data{ending}")
        xr.testing.assert_identical(lfas.read_data(tmp_path / f"data{ending}"), data)


@pytest.mark.filterwarnings("ignore::lfas.DataWarning")
@given(
    st.lists(st.floats(1e-3, 1e8), min_size=2, max_size=2),
    st.lists(st.text("=+-@'\"#,;|\t\r\n é1a\u2028", max_size=8), min_size=2, max_size=2),
    st.booleans(),
)
def test_numbers_and_text_survive_and_text_stays_text(tmp_path_factory, P, sources, shared):
    sources = [sources[0]] * 2 if shared else sources
    data = as_dataset(by_hand(T=300.0, P=P, x1=0.1, VE=1e-6 / 3, source=sources), PAIR)
    path = tmp_path_factory.getbasetemp() / "text.csv"
    lfas.write_data(data, path)
    xr.testing.assert_identical(lfas.read_data(path), data)
    with path.open(newline="", encoding="utf-8") as file:
        assert not any(
            cell.startswith(tuple("=+-@\t\r")) for row in csv.reader(file) for cell in row
        )


@pytest.mark.filterwarnings("ignore::lfas.DataWarning")
def test_published_measurements_round_trip(measured, tmp_path):
    data = lfas.read_data(
        measured / "ternary", measured / "other_kinds", measured / "alkane+alkane"
    )
    lfas.write_data(data, tmp_path / "all.csv")
    xr.testing.assert_identical(lfas.read_data(tmp_path / "all.csv"), data)
    assert (tmp_path / "all.csv").read_text().splitlines()[1].startswith("T/K,P/kPa,x1,y1,")


def test_an_unknown_ending_is_refused(every_kind, tmp_path):
    with pytest.raises(InputError, match="End the name in"):
        lfas.write_data(every_kind, tmp_path / "data.xls")
