"""Ternary diagrams against flashes all over the triangle, and against symmetry."""

import numpy as np
import pytest
import xarray as xr
from matplotlib.path import Path
from pytest import approx

import lfas
from lfas.cli.app import main
from lfas.fitting import summarize
from lfas.plot.triangles.measured import fractions

SPLITTING = "methanol", "ethanol", "hexane"


def model_blend(*zetas):
    """Three fluids that differ only in how they attract each other."""
    fluids = [lfas.Fluid(name, "sanchez-lacombe", T_star=500, v_star=12e-6, r=8) for name in "ABC"]
    places = zip([(0, 1), (0, 2), (1, 2)], zetas, strict=True)
    return lfas.Blend(
        *fluids, pairs=[lfas.Mixture(fluids[i], fluids[j], zeta12=z) for (i, j), z in places]
    )


@pytest.mark.parametrize(
    ("zetas", "T", "P", "regions", "triangles", "plait_points"),
    [
        ((0.905, 1, 1), 298.15, 1e5, 1, 0, 1),
        ((0.9, 0.89, 1), 298.15, 1e5, 1, 0, 0),  # a band
        ((1.25, 0.94, 1), 298.15, 1e5, 1, 0, 2),  # an island
        ((0.85, 0.85, 0.85), 298.15, 1e5, 3, 1, 0),
        ((0.885, 0.885, 0.885), 298.15, 1e5, 9, 3, 6),
        ((0.96, 0.96, 0.96), 330, 80929, 1, 0, 0),  # a ring of vapour and liquid
    ],
)
def test_regions_hold_every_feed_that_splits_and_no_other(
    zetas, T, P, regions, triangles, plait_points
):
    blend = model_blend(*zetas)
    diagram = blend.lle_diagram(T, P)
    counts = (diagram.sizes.get(part, 0) for part in ("triangle_point", "critical_point"))
    assert (diagram["branch"].max() + 1, *counts) == (regions, triangles, plait_points)
    one, other = fractions(diagram, "x", "_I"), fractions(diagram, "x", "_II")
    phi = [x * np.exp(blend.ln_fugacity_coefficients(T, P, x)) for x in (one, other)]
    assert phi[0] == approx(phi[1], rel=1e-7, abs=1e-12)
    z, phases = np.random.default_rng(13).dirichlet([1, 1, 1], 600), np.ones(600)
    for i in np.flatnonzero(np.diff(diagram["branch"]) == 0):
        corners = [one[:2, i], one[:2, i + 1], other[:2, i + 1], other[:2, i]]
        phases[Path(corners).contains_points(z[:, :2])] = 2
    for at in range(triangles):
        corners = [fractions(diagram, "triangle_x", end)[:2, at] for end in ("_I", "_II", "_III")]
        phases[Path(corners).contains_points(z[:, :2])] = 3
    # A chord of the binodal may cut off a feed.
    assert np.count_nonzero(phases != np.char.str_len(blend.flash(T, P, z.T).state)) <= 1


def test_the_plait_point_lies_on_the_spinodal():
    blend = model_blend(0.905, 1, 1)
    x = fractions(blend.lle_diagram(298.15), "critical_x")[:, 0]
    step = 1e-5 * np.array([1, -1, 0])  # the tie lines' direction, by symmetry
    up, down = (
        np.log(z * blend.activity_coefficients(298.15, 101325, z)) for z in (x + step, x - step)
    )
    assert x[0] == approx(x[1], abs=1e-6) and np.abs(up - down).max() / 2e-5 < 1e-4


@pytest.mark.parametrize("zeta", [0.96, 1.03])
def test_a_symmetric_blend_has_its_azeotropes_in_the_middle(zeta):
    blend = model_blend(zeta, zeta, zeta)
    wanted = np.array([[3, 3, 0], [3, 0, 3], [0, 3, 3], [2, 2, 2]]).T / 6
    assert blend.azeotropes(T=330).x == approx(wanted, abs=1e-7)
    assert blend.azeotrope(P=[9e4, 1e5]).y == approx(np.full((3, 2), 1 / 3), abs=1e-7)


def test_azeotropes_of_pairs_and_of_two_liquids(blend):
    found = blend.azeotropes(P=101325)
    assert approx([pair.azeotrope(P=101325).T for pair in blend.pairs[:2]]) == found.T
    point = model_blend(0.9, 0.95, 0.95).azeotrope(T=300)
    assert point.split and point.y == approx(point.x) and point.x[0] == approx(point.x[1])


def test_residue_curves_follow_the_vapour_from_node_to_node():
    blend = model_blend(1.03, 0.99, 0.985)
    found = blend.residue_curves(T=330, curves=3)
    assert found["azeotrope_kind"].values[-1] == "saddle"
    assert len(np.unique(found["branch"][found["boundary"]])) == 4
    for _, curve in found.groupby("branch"):
        x, y = fractions(curve, "x"), fractions(curve, "y")
        steps, drift = np.diff(x), ((x - y)[:, 1:] + (x - y)[:, :-1])
        cosines = (
            (steps * drift).sum(0) / np.linalg.norm(steps, axis=0) / np.linalg.norm(drift, axis=0)
        )
        assert np.median(cosines) > 0.9999 and (np.diff(curve["P"]) < 1e-3).all()
        assert np.abs(x - y)[:, [0, -1]].max() < 1e-7


@pytest.mark.parametrize(
    ("through", "message"),
    [([np.nan, 0.3, 0.4], "holds NaN"), ([[0.2, 0.3], [0.3] * 3, 0.5], "do not broadcast")],
)
def test_a_residue_curve_through_no_composition_is_refused(blend, through, message):
    with pytest.raises(lfas.InputError, match=message):
        blend.residue_curves(P=1e5, through=through)


def test_diagrams_are_of_three_components_and_say_when_empty(blend):
    with pytest.raises(lfas.InputError, match="for 3 components; this blend has 2"):
        lfas.Blend("ethanol", "hexane").lle_diagram(300)
    with pytest.warns(lfas.NoSolutionWarning, match="every composition is one phase"):
        lfas.plot.ternary(blend.lle_diagram(320))
    with pytest.raises(lfas.InputError, match="Unknown quantity"):
        lfas.plot.ternary(blend.excess_surface(300, points=5), "H")


@pytest.fixture
def exact(tmp_path):
    """A blend's own values as measurements, with its components in another order."""
    blend, x = (
        lfas.Blend(*SPLITTING, parameters="published"),
        np.array([[0.5, 0.02, 0.48], [0.5, 0.01, 0.49]]).T,
    )
    ends, boiling = blend.flash(280, 101325, x).x, blend.bubble_temperature(101325, x)
    tables = {
        "T/K,x1,x2,HE/(J/mol)": [[310] * 2, x[2], x[0], blend.excess_enthalpy(310, 101325, x)],
        "T/K,x1,x2,rho/(kg/m3)": [[310] * 2, x[2], x[0], blend.mass_density(310, 101325, x)],
        "T/K,P/Pa,x1,x2,y1,y2": [boiling.T, [101325] * 2, x[2], x[0], *boiling.y[[2, 0]]],
        "T/K,x1_I,x2_I,x1_II,x2_II": [[280] * 2, *ends[0, [2, 0]], *ends[1, [2, 0]]],
    }
    paths = [tmp_path / f"{number}.csv" for number in range(len(tables))]
    for path, (header, columns) in zip(paths, tables.items(), strict=True):
        header = f"# components: hexane, methanol, ethanol\n{header}"
        np.savetxt(path, np.transpose(columns), "%.12g", ",", header=header, comments="")
    return blend, paths


def test_ternary_measurements_are_compared_and_drawn_but_not_fitted(exact):
    blend, paths = exact
    data = lfas.read_data(*paths)
    table = summarize(lfas.compare(blend, data), by="system")
    assert {"HE", "rho", "y2", "x1_I", "x2_II"} < set(table["quantity"])
    assert table["largest"].max() < 1e-6 and set(table["system"]) == {" + ".join(SPLITTING)}
    assert [ax.name for ax in lfas.plot.measurements(data).axes] == ["ternary"] * 4
    with pytest.raises(lfas.InputError, match="Fits are of one or two components"):
        lfas.fit(blend, data)


def test_commands(exact, tmp_path, capsys):
    blend, paths = exact
    subject, table = [*SPLITTING, "--parameters", "published"], str(tmp_path / "out.nc")
    assert main(["flash", *subject, "--T", "280", "--P", "1 atm", "--z", "0.5,0.02,0.48"]) == 0
    assert "0.357342" in capsys.readouterr().out
    assert main(["excess", *subject, "--T", "310", "--x", "0.2,0.3,0.5", "--out", table]) == 0
    assert xr.load_dataset(table)["HE"].item() == approx(
        blend.excess_enthalpy(310, 101325, [0.2, 0.3, 0.5])
    )
    figure = ["--data", str(paths[3]), "--out", str(tmp_path / "out.svg")]
    assert main(["ternary", *subject, "--T", "280", *figure]) == 0
    assert "Critical point" in capsys.readouterr().out
    assert main(["compare", *map(str, paths), "--parameters", "published"]) == 0
    assert "x2_II" in capsys.readouterr().out
    assert main(["fit", str(paths[0])]) == 1 and "not fitted" in capsys.readouterr().err
    assert main(["flash", *subject, "--T", "280", "--P", "1 atm", "--z", "0.5,0.5"]) == 1
