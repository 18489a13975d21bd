"""Every kind of measurement has its treatment, and no point leaves a fit unnoticed."""

import numpy as np
import pytest
import xarray as xr
from check_fitting import points

import lfas
from lfas.data.schema import KINDS, VARIABLES
from lfas.fitting import summarize
from lfas.fitting.residuals.kinds import EXPERIMENTS, QUANTITIES, TREATMENTS

pytestmark = pytest.mark.filterwarnings("ignore::lfas.ParameterWarning")


def test_each_kind_of_the_schema_has_a_treatment():
    assert TREATMENTS.keys() == KINDS.keys()
    assert len(EXPERIMENTS) == 1 + sum(len(own.experiments) for own in TREATMENTS.values())
    for kind, treatment in TREATMENTS.items():
        quantities = [q for experiment in treatment.experiments for q in experiment.quantities]
        compared = {quantity.variable for quantity in quantities}
        assert not quantities or set(KINDS[kind].names) <= compared <= VARIABLES.keys()
        assert all(QUANTITIES[quantity.name] == quantity for quantity in quantities)


def made_by(mixture, kind):
    """From the public calls."""
    x, T = np.array([0.2, 0.5, 0.8]), np.array([300.0, 340.0, 380.0])
    if kind == "cpe":
        CpE = mixture.excess_heat_capacity(T, 101325.0, x)
        return points(mixture, kind, T=T, x1=x, CpE=CpE)
    found = mixture.critical_point(x) if kind == "critical" else mixture.azeotrope(T)
    return points(mixture, kind, T=found.T, P=found.P * [1, np.nan, 1], x1=found.x1)


@pytest.mark.parametrize(
    ("kind", "quantities"),
    [("cpe", ["CpE"]), ("critical", ["T_c", "P_c"]), ("azeotrope", ["P_az", "x1_az"])],
)
def test_a_kind_is_compared_fitted_and_drawn(truth, kind, quantities):
    data = made_by(truth, kind)
    table = summarize(lfas.compare(truth.swapped(), data))
    assert table["quantity"].tolist() == quantities
    assert table["largest"].max() < 1e-5
    result = lfas.fit(truth.swapped().replace(q12=-0.1), data, "q12")
    assert result.values["q12"] == pytest.approx(truth.q12, abs=1e-6)
    axes = result.plot().axes
    assert len(axes) == 2 * len(quantities) == 2 * len(lfas.plot.measurements(data).axes)
    for ax in axes[::2]:
        assert max(np.isfinite(line.get_ydata()).sum() for line in ax.lines) >= 21


def test_an_azeotrope_that_the_start_lacks_is_found(truth):
    start, data = truth.replace(q12=0.3), made_by(truth, "azeotrope")
    with pytest.warns(lfas.NoSolutionWarning, match="no azeotrope"):
        lfas.compare(start, data)
    assert lfas.fit(start, data, "q12").values["q12"] == pytest.approx(truth.q12)


@pytest.mark.parametrize("other", ["ternary", "pure end"])
def test_what_cannot_be_calculated_is_named(truth, exact, other):
    own, words = {
        "pure end": (points(truth, "lle", T=300.0, x1_I=0.0), "1 of the kind lle"),
        "ternary": (
            exact.isel(point=[13]).assign(x2=("point", [0.1]), component3=("point", ["octane"])),
            "1 of the kind he of three components",
        ),
    }[other]
    both = xr.concat([exact, own.set_coords("component3")], "point")
    with pytest.warns(lfas.DataWarning, match=f"Not fitted.*{words}"):
        assert lfas.fit(truth, both, "q12").values_used == 48
    with pytest.warns(lfas.DataWarning, match=f"Not compared.*{words}"):
        assert lfas.compare(truth, both)["status"].values[-1] != "ok"
    for call in (lfas.fit, lfas.compare):
        with pytest.raises(lfas.InputError, match=words):
            call(truth, own)


@pytest.mark.parametrize(
    ("kind", "quantity", "limit"),
    [("cpe", "CpE", 3), ("azeotrope", "x1_az", 0.1), ("critical", "T_c", 50)],
)
def test_published_measurements(measured, kind, quantity, limit):
    data = lfas.read_data(measured / "other_kinds" / f"ethanol+heptane_{kind}.csv")
    mixture = lfas.Mixture("ethanol", "heptane", parameters="refit")
    row = summarize(lfas.compare(mixture, data), ()).set_index("quantity").loc[quantity]
    assert (row["points"], row["unsolved"]) == (data.sizes["point"], 0)
    assert row["mean"] < limit
