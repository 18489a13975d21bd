"""Saved parameters open in every later release, whatever the banks become."""

import errno
from contextlib import nullcontext
from pathlib import Path

import pytest
from pytest import approx

import lfas

pytestmark = pytest.mark.usefixtures("no_unexpected_warnings")
FORMAT_1 = Path(__file__).parent / "parameters_format1.toml"


def test_format_1_opens_whole():
    mix = lfas.Mixture.load(FORMAT_1)
    assert mix.names == ("heptane", "my ethanol") and mix.bank == "published"
    assert (mix.q12, mix.q12_slope, mix.E_H, mix.r2) == (-0.145, 1e-4, -25100, 4.74)
    assert mix.provenance.T_range == (298.15, 333.15) and mix.provenance.kinds == ("vle", "he")
    assert mix.fit_record["covariance"] == [[4e-6, -1e-6], [-1e-6, 9e-6]]
    # At 298.15 K the slope has no effect, so the check value of the published pair applies.
    assert mix.molar_volume(298.15, 101325, 0.5) == approx(102.479656e-6, abs=1e-12)


def test_format_2_opens_whole():
    mix = lfas.Mixture.load(FORMAT_1.with_name("parameters_format2.toml"))
    assert mix.names == ("ethanol", "B") and (mix.accepts2, mix.E_AB2) == (1, -20000)
    assert mix.excess_enthalpy(298.15, 101325, 0.4) == approx(305.69550, abs=1e-5)


def test_what_format_1_can_hold_is_saved_in_it(tmp_path):
    mix = lfas.Mixture("ethanol", "heptane", parameters="refit")
    for changes, version in (({}, 1), ({"A21": 0.1}, 2), ({"S_own1": 1.0}, 2)):
        mix.with_values(changes).save(tmp_path / "mix.toml")
        assert f"format_version = {version}" in (tmp_path / "mix.toml").read_text()
        assert lfas.Mixture.load(tmp_path / "mix.toml") == mix.with_values(changes)


def test_saving_loses_nothing(tmp_path):
    mix = lfas.Mixture.load(FORMAT_1).with_fit_record({"sources": ['=1+1 "ü"\n[x]']})
    mix.save(tmp_path / "again.toml")
    again = lfas.Mixture.load(tmp_path / "again.toml")
    assert (again, again.provenance, again.fit_record) == (mix, mix.provenance, mix.fit_record)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_that_an_editor_saved_again(tmp_path, encoding):
    path = tmp_path / "edited.toml"
    path.write_text("# 25 °C\n" + FORMAT_1.read_text(), encoding=encoding, newline="\r\n")
    with pytest.warns(lfas.DataWarning) if encoding == "cp1252" else nullcontext():
        assert lfas.Mixture.load(path) == lfas.Mixture.load(FORMAT_1)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format_version = 1", "format_version = 99", "update lfas"),
        ("format_version = 1", "", "no format_version"),
        ("zeta12 = 1.019", "zeta = 1.019", "Did you mean 'zeta12'"),
        ("zeta12 = 1.019", "zeta12 = 1,019", "not a TOML file.*line"),
        ("zeta12 = 1.019", "zeta12 = '1.019'", "zeta12 must be a number"),
        ("zeta12 = 1.019", "", "lacks zeta12"),
        ("E_H = -25100.0", "", "lacks E_H"),
        ("r = 4.74", "", "lacks r"),
        ("associates = 1.0", "", "lacks associates"),
        ("[binary]", "[binery]", "Did you mean 'binary'"),
    ],
)
def test_a_damaged_file_is_refused(tmp_path, old, new, message):
    path = tmp_path / "damaged.toml"
    path.write_text(FORMAT_1.read_text().replace(old, new))
    with pytest.raises(lfas.InputError, match=f"damaged.toml.*{message}"):
        lfas.Mixture.load(path)


def test_missing_files_and_folders(tmp_path, ethanol_heptane):
    with pytest.raises(lfas.InputError, match="No such file"):
        lfas.Mixture.load(tmp_path / "absent.toml")
    with pytest.raises(lfas.InputError, match="does not exist"):
        ethanol_heptane.save(tmp_path / "absent" / "mix.toml")


def test_a_failed_save_leaves_the_old_file(tmp_path, ethanol_heptane, monkeypatch):
    path, cut_short = tmp_path / "mix.toml", []
    ethanol_heptane.save(path)

    def fill_the_disk(self, text, **_):
        cut_short.append(self.write_bytes(text.encode()[:50]))
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_text", fill_the_disk)
    with pytest.raises(lfas.InputError, match="No space left"):
        ethanol_heptane.replace(q12=0).save(path)
    assert cut_short == [50]
    assert lfas.Mixture.load(path) == ethanol_heptane and list(tmp_path.iterdir()) == [path]


def test_a_renamed_component_is_questioned(tmp_path):
    path = tmp_path / "edited.toml"
    lfas.Mixture("ethanol", "heptane").save(path)
    path.write_text(path.read_text().replace('"heptane"', '"octane"'))
    with pytest.warns(lfas.ParameterWarning, match="octane a molar mass of 0.1002 .* not 0.1142"):
        lfas.Mixture.load(path)
