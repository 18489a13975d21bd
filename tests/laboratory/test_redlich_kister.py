import numpy as np
import openpyxl
import pytest
import xarray as xr

import lfas
from lfas.data import excess_volumes_from_densities

X = np.linspace(0.04, 0.96, 24)
TRUE = np.array([2400.0, -700.0, 900.0])


def series(x1, coefficients):
    return x1 * (1 - x1) * np.polynomial.polynomial.polyval(2 * x1 - 1, coefficients)


def test_coefficients_come_back_within_errors_that_are_true(points):
    T = np.repeat(280.0 + np.arange(100), len(X))
    x1 = np.tile(X, 100)
    noise = np.random.default_rng(1).normal(0, 3.0, len(T))
    data = points(("a fluid", "another"), T=T, x1=x1, HE=series(x1, TRUE) + noise)
    table = lfas.redlich_kister(data, terms=3).table()
    truths = {"A0": TRUE[0], "A1": TRUE[1], "A2": TRUE[2], "partial1_inf": TRUE @ [1, -1, 1]}
    for name, truth in truths.items():
        scores = (table[name] - truth) / table[f"u_{name}"]
        assert abs(scores.mean()) < 0.35 and 0.8 < scores.std() < 1.25
    assert table["sigma"].mean() == pytest.approx(3.0, rel=0.05)
    assert (lfas.redlich_kister(data).table()["terms"] == 3).mean() >= 0.9
    assert table["partial1_inf_model"].isna().all()


@pytest.mark.parametrize("coefficients", [[5.0], [5.0, 0.0, 2.0], [5.0, 1.0, 0.0, 0.5]])
def test_the_f_test_steps_over_an_idle_term_and_stops_on_exact_data(points, coefficients):
    row = lfas.redlich_kister(points(T=300, x1=X, CpE=series(X, coefficients))).table().iloc[0]
    assert row["terms"] == len(coefficients) and row["quantity"] == "CpE"
    assert [row[f"A{k}"] for k in range(row["terms"])] == pytest.approx(coefficients, abs=1e-9)


@pytest.mark.parametrize(
    "name", ["ethanol+heptane_he_vanness1976", "butanol+heptane_density_kijevcanin2009"]
)
def test_real_sets_agree_with_plain_least_squares(measured, name):
    data = lfas.read_data(measured / "alkanol+alkane" / f"{name}.csv")
    table, plain = lfas.redlich_kister(data, 4).table(), excess_volumes_from_densities(data)
    for row in table.itertuples():
        own = (abs(plain["T"] - row.T) < 0.1) & (plain["x1"] % 1 > 0)
        x1, values = plain["x1"].values[own], plain[row.quantity].values[own]
        weights = x1 * (1 - x1)
        best, covariance = np.polyfit(2 * x1 - 1, values / weights, 3, w=weights, cov=True)
        assert pytest.approx(best, rel=1e-7, abs=0) == [row.A3, row.A2, row.A1, row.A0]
        assert row.u_A0 == pytest.approx(covariance[-1, -1] ** 0.5, rel=1e-7, abs=0)


def test_partial_molar_values_are_derivatives_and_the_model_stands_beside(points, ethanol_heptane):
    data = points(T=298.15, x1=X, VE=series(X, TRUE) * 1e-9)
    fits = lfas.redlich_kister(data, 3, ethanol_heptane.swapped())
    found = fits.partial_molar([0.0, 0.3])

    def whole(n1):
        return (n1 + 0.7) * series(n1 / (n1 + 0.7), TRUE)

    assert 1e9 * found["V1E"][1].item() == pytest.approx((whole(0.30001) - whole(0.29999)) / 2e-5)
    limits, row = ethanol_heptane.infinite_dilution(298.15, 101325).volume, fits.table().iloc[0]
    assert [row.partial1_inf_model, row.partial2_inf_model] == pytest.approx(limits, abs=1e-12)
    assert found["V1E_model"][0].item() == pytest.approx(limits[0], abs=1e-12)
    assert 1e9 * row.partial2_inf == pytest.approx(TRUE.sum())


def test_densities_stay_beside_their_excess_volumes(samples, points):
    data = samples("lab.xlsx")
    kept, replaced = (excess_volumes_from_densities(data, keep) for keep in (True, False))
    assert kept["rho"].equals(data["rho"]) and (kept["VE"] == replaced["VE"].fillna(0)).all()
    stated = points(T=298.15, x1=[0, 0.5, 1], rho=[680, 706, 785], VE=[np.nan, 5e-7, np.nan])
    both = excess_volumes_from_densities(stated, keep_densities=True)
    assert both["rho"].values.tolist() == [680, 706, 785] and both["VE"][1] == 5e-7


def test_tables_for_a_paper_keep_text_as_text(points, tmp_path):
    x1, noise = X[::2], np.tile([3.0, -3.0], 6)
    data = points(T=298.15, x1=x1, HE=series(x1, TRUE) + noise)
    fits = lfas.redlich_kister(data.assign_coords(source=("point", ["=1+1 & 5%"] * 12)), 3)
    for name in ("fit.xlsx", "fit.tex"):
        lfas.write_table(fits, tmp_path / name)
    book, row = openpyxl.load_workbook(tmp_path / "fit.xlsx"), fits.table().iloc[0]
    assert book.sheetnames == ["Table", "Limits", "Points", "About"]
    cells = {head.value: cell for head, cell in zip(*book["Table"].rows, strict=True)}
    assert cells["source"].data_type == "s" and cells["A0"].value == pytest.approx(row.A0)
    text = (tmp_path / "fit.tex").read_text(encoding="utf-8")
    assert 1 < row.u_A0 < 10 and f"${row.A0:.1f}({10 * row.u_A0:.0f})$" in text
    assert r"=1+1 \& 5\%" in text


def test_bad_input(points, samples):
    few = points(T=300, x1=[0, 0.2, 0.5, 0.5, 0.5, 1], HE=[0, 300, 500, 501, 499, 0])
    with pytest.raises(lfas.InputError, match="Too few points for 3 terms"):
        lfas.redlich_kister(few, terms=3)
    with pytest.warns(lfas.DataWarning, match="Left out 1 series"):
        assert (
            len(lfas.redlich_kister(xr.concat([few, samples("heats.csv")], "point"), 3).table())
            == 2
        )
    for terms in (0, 2.5, "3", True):
        with pytest.raises(lfas.InputError, match="whole number"):
            lfas.redlich_kister(few, terms)
    with pytest.raises(lfas.InputError, match="both pure liquids"):
        lfas.redlich_kister(points(T=300, x1=[0.2, 0.5], rho=[690, 706]))
    with pytest.raises(lfas.InputError, match="The model is of methanol"):
        lfas.redlich_kister(few, 1, lfas.Mixture("methanol", "hexane"))
