import io

import matplotlib as mpl
import numpy as np
import pytest
import xarray as xr
from matplotlib.figure import Figure

import lfas
from lfas import plot
from lfas.plot.overlay import measured_on


@pytest.fixture(scope="module")
def mixture():
    return lfas.Mixture("methanol", "hexane", parameters="published")


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_a_heteroazeotrope_has_its_three_phase_line_and_no_line_across_the_gap(mixture):
    ax = plot.pxy(mixture.pxy(290)).axes[0]
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("$x_1$, $y_1$", "$P$ / kPa")
    assert legend(ax) == ["bubble points", "dew points", "two liquids", "three phases", "azeotrope"]
    across = [line for line in ax.lines if np.abs(np.diff(line.get_xdata())).max(initial=0) > 0.2]
    expected = [[x1, 24.35278] for x1 in (0.396275, 0.419982, 0.660465)]
    np.testing.assert_allclose([line.get_xydata() for line in across], [expected], atol=5e-6)


def test_the_legend_names_what_differs_and_the_title_what_does_not(mixture):
    other = lfas.Mixture("methanol", "hexane", model="srk", k12=0.05)
    ax = plot.yx(mixture.pxy(400, 11), other.pxy(400, 11)).axes[0]
    assert ax.get_title() == "methanol (1) + hexane (2), 400 K"
    assert legend(ax)[:2] == ["lfas", "srk"]


def test_users_text_is_not_mathematics(mixture):
    name = r"$\nosuch$ at 5$"
    diagram = mixture.pxy(320, 11).assign_attrs(component1=name)
    points = {"T": 320.0, "P": ("point", [8e4, 8.1e4]), "x1": ("point", [0.3, 0.6])}
    labels = {"component1": name, "component2": "hexane", "source": ("point", ["_lab", "$^$"])}
    figure, picture = plot.pxy(diagram, data=xr.Dataset(points, labels)), io.StringIO()
    with mpl.rc_context({"svg.fonttype": "none"}):
        figure.savefig(picture, format="svg")
    assert all(text in picture.getvalue() for text in (name, "_lab", "$^$"))


def test_plots_use_the_callers_axes_and_leave_global_settings_alone(mixture, tmp_path):
    before, figure = dict(mpl.rcParams.copy()), Figure((3, 2))
    assert plot.txy(mixture.txy(1e5, 11), ax=figure.add_subplot()) is figure
    for name in ("a.svg", "b.svg"):
        plot.save(figure, tmp_path / name)
    assert (tmp_path / "a.svg").read_bytes() == (tmp_path / "b.svg").read_bytes()
    assert dict(mpl.rcParams.copy()) == before and figure.get_figheight() == 2


def test_only_points_at_the_diagrams_conditions_are_drawn(mixture):
    columns = {
        "T": [323, 323, 323, 290, 290],
        "P": [101300, 100000, 50000, np.nan, 5e7],
        "x1": [0.1, 0.2, 0.3, np.nan, np.nan],
        "x1_I": [np.nan, np.nan, np.nan, 0.2, 0.1],
        "y1": [0.4, 0.45, 0.5, np.nan, np.nan],
    }
    names = {"component1": "methanol", "component2": "hexane"}
    data = xr.Dataset({name: ("point", values) for name, values in columns.items()}, names)
    on_isobar = measured_on(data, mixture.txy(101325, 11))
    assert on_isobar["x1"].fillna(on_isobar["x1_I"]).values.tolist() == [0.1, 0.2]
    assert on_isobar["kind"].values.tolist() == ["vle", "lle"]
    assert measured_on(data, mixture.isopleth(0.3, T_min=500))["P"].values.tolist() == [50000]


def test_wrong_datasets_and_endings_are_refused(mixture, tmp_path):
    isotherm = mixture.pxy(320, 11)
    for draw in (plot.txy, plot.isopleth, plot.critical_line, plot.lle_diagram):
        with pytest.raises(lfas.InputError, match=f"Mixture.{draw.__name__}"):
            draw(isotherm)
    with pytest.raises(lfas.InputError, match=r"Mixture\.pxy"):
        plot.pxy()
    with pytest.raises(lfas.InputError, match=r"\.png, \.svg or \.pdf"):
        plot.save(plot.pxy(isotherm), tmp_path / "a.jpg")


def test_many_isotherms_get_a_short_legend_and_too_many_are_refused(mixture):
    isotherm = mixture.pxy(400, 5)
    many = [isotherm.assign(T=isotherm["T"] + n).assign_attrs(T=400.0 + n) for n in range(40)]
    keys = [text for text in legend(plot.pxy(*many).axes[0]) if text.endswith(" K")]
    assert (len(keys), keys[0], keys[-1]) == (12, "400 K", "439 K")
    with pytest.raises(lfas.InputError, match="at most 1000"):
        plot.pxy(*[isotherm] * 1001)


def test_critical_points_are_drawn_on_the_critical_line(mixture):
    columns = {"T": 485.0, "P": 6e6, "x1": ("point", [0.3])}
    data = xr.Dataset(
        columns, {"component1": "hexane", "component2": "methanol", "kind": "critical"}
    )
    left, right = plot.critical_line(mixture.critical_line(11), data=data).axes
    assert [[485.0, 6.0]] in [line.get_xydata().tolist() for line in left.lines]
    assert [[0.7, 485.0]] in [line.get_xydata().tolist() for line in right.lines]
