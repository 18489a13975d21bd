"""Diagrams against the flash, which reaches its answers by another way."""

import numpy as np
import pytest
from pytest import approx

import lfas

ATM = 101325.0
SECTIONS = [
    ("ethanol", "heptane", "pxy", 333.15),
    ("ethanol", "heptane", "pxy", 523.0),  # two loops, between critical points
    ("ethanol", "heptane", "pxy", 545.0),
    ("ethanol", "heptane", "txy", ATM),
    ("ethanol", "heptane", "txy", 4e6),
    ("hexane", "methanol", "pxy", 280.0),
    ("methanol", "hexane", "txy", 2e4),
    ("decanol", "pentane", "pxy", 250.0),  # ten decades of pressure
    ("decanol", "pentane", "pxy", 600.0),
]


@pytest.mark.parametrize(("first", "second", "kind", "at"), SECTIONS)
def test_each_tie_line_is_the_flash_of_its_middle(first, second, kind, at):
    mix = lfas.Mixture(first, second, parameters="published")
    diagram = getattr(mix, kind)(at)
    assert diagram.sizes["point"] == 101 and diagram.P.units == "Pa"
    T, P, x, y, branch = (diagram[name].values for name in ("T", "P", "x1", "y1", "branch"))
    # Beside a critical point, a shorter tie line gains less G than the flash resolves.
    inner = np.flatnonzero((branch[:-2] == branch[2:]) & (np.abs(x - y)[1:-1] > 1.5e-3)) + 1
    split = mix.flash(T[inner], P[inner], (x + y)[inner] / 2)
    assert len(inner) > 70 and set(split.state) == {"LV"}
    assert split.x1 == approx(np.array([x, y])[:, inner], abs=1e-6)
    joined = np.diff(branch) == 0
    assert np.abs([np.diff(x)[joined], np.diff(y)[joined]]).max() < 0.1


def test_a_heteroazeotrope_has_all_its_parts(methanol_hexane):
    diagram, three = methanol_hexane.pxy(290), methanol_hexane.vlle(T=290)
    assert diagram.P.max() == approx(three.P) == diagram.vlle_P.item()
    assert not np.any((diagram.x1 > three.x1[0] + 1e-9) & (diagram.x1 < three.x1[1] - 1e-9))
    liquids = methanol_hexane.lle(290, diagram.lle_P.values[1:])
    assert liquids.x1 == approx(np.array([diagram.x1_I, diagram.x1_II])[:, 1:])


def test_an_isopleth_joins_bubble_and_dew_curve_at_the_critical_point(ethanol_heptane):
    envelope, top = ethanol_heptane.isopleth(0.3), ethanol_heptane.critical_point(0.3)
    assert envelope.critical_T.item() == approx(top.T)
    for kind in ("bubble", "dew"):
        part = envelope.where((envelope.kind == kind) & (envelope["T"] < top.T - 1), drop=True)
        point = getattr(ethanol_heptane, f"{kind}_pressure")(part["T"].values, 0.3)
        assert part.sizes["point"] > 10 and approx(part.P.values) == point.P


def test_the_critical_line_runs_from_one_pure_fluid_to_the_other(ethanol_heptane):
    line = ethanol_heptane.critical_line()
    pure = sorted(fluid.critical_point().T for fluid in ethanol_heptane.fluids)
    assert sorted(line["T"].values[[0, -1]]) == approx(pure)
    assert approx(line.P.values) == ethanol_heptane.critical_point(line.x1.values).P


def test_the_miscibility_loop(methanol_hexane):
    loop = methanol_hexane.lle_diagram(ATM)
    liquids = methanol_hexane.lle(loop["T"].values[2:-2], ATM)
    assert liquids.x1 == approx(np.array([loop.x1_I, loop.x1_II])[:, 2:-2], abs=1e-6)


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda mix: mix.pxy(600), "empty: no vapour and liquid coexist at 600 K"),
        (lambda mix: mix.pxy(300, P_max=100), "empty: .* at 300 K below 100 Pa"),
        (lambda mix: mix.pxy(20), "empty: too cold"),
        (lambda mix: mix.txy(2e7, T_min=200), "lacks its main curves"),
    ],
)
@pytest.mark.filterwarnings("ignore::lfas.UnitWarning")
def test_a_diagram_without_a_vapor_says_why(methanol_hexane, draw, message):
    with pytest.warns(lfas.NoSolutionWarning, match=message):
        assert draw(methanol_hexane).sizes["point"] == 0


def test_gaps_that_never_meet_the_vapor_are_drawn(methanol_hexane):
    assert methanol_hexane.txy(ATM, T_min=200).sizes["critical_point"] == 2
    opening = methanol_hexane.pxy(305, P_max=5e7).critical_P.item()
    assert approx(305) == methanol_hexane.upper_critical_solution_point(opening).T


def test_a_three_phase_line_that_is_lost_only_far_below_the_diagram_gives_no_warning():
    line = lfas.Mixture("propane", "hexanol", parameters="published", q12=0).vlle_line()
    assert line.y1[-1] == line.x1_II[-1] and line["T"][0] < 160


@pytest.mark.parametrize("T", [553.13, 554.06, 554.2])
def test_the_liquid_stays_the_denser_phase_beside_a_pure_critical_point(ethanol_heptane, T):
    diagram = ethanol_heptane.pxy(T)
    assert diagram.sizes["point"] == 101 and (diagram.y1 >= diagram.x1).all()


def test_a_three_phase_line_is_found_once_and_an_open_envelope_says_so():
    mix = lfas.Mixture("propane", "dodecanol", parameters="published", q12=0)
    assert mix.critical_end_points().sizes["point"] == 1
    with pytest.warns(lfas.NoSolutionWarning, match="open at the top from 386.6 to 432"):
        mix.isopleth(0.9, T_min=380)


def test_diagrams_of_one_layout_share_nothing(ethanol_heptane):
    first, other = ethanol_heptane.pxy(T=330), ethanol_heptane.pxy(T=340)
    kept = [diagram.copy(deep=True) for diagram in (first, other)]
    assert first.sizes == other.sizes and first["branch"].dtype.kind == "i"
    for variable in first.variables.values():
        variable.data[...] = -1
        variable.attrs["units"] = variable.encoding["dtype"] = "spoilt"
    first.attrs["model"] = first.encoding["source"] = "spoilt"
    first.coords["more"] = 1.0
    again = ethanol_heptane.pxy(T=330)
    assert again.identical(kept[0]) and other.identical(kept[1])
    assert not again.encoding and not again["P"].encoding
