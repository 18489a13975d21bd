"""Each companion paper's tables agree as far as they can, and every other cell has its reason."""

from functools import cache

import numpy as np
import pytest
from pytest import approx

from lfas.cli import main
from lfas.reproduce import find_paper
from lfas.reproduce.paper import UNEXPLAINED

pytestmark = pytest.mark.filterwarnings(
    "ignore::lfas.ParameterWarning", "error::lfas.NoSolutionWarning"
)
LJ = "peters-lennard-jones"
# The number of values compared, and of those that differ.
COUNTS = {
    ("costas", "table2"): (24, 12),
    ("costas", "table3"): (4, 0),
    ("cotterman", "table4"): (17, 0),
    ("cotterman", "tableVI2"): (106, 21),
    ("peters", "table6.7"): (72, 9),
    ("peters", "table6.10"): (30, 0),
    ("peters", "table4.3"): (72, 5),
    ("peters", "table4.10"): (45, 34),
    ("peters", "section6.7"): (2, 0),
    ("peters", "table4.6"): (32, 0),
    ("peters", "table4.1"): (32, 25),
    ("peters", "table2.1"): (8, 8),
    (LJ, "table8.2"): (1150, 93),
    (LJ, "table8.10"): (30, 4),
    (LJ, "table9.1"): (2, 0),
    (LJ, "table9.6"): (22, 0),
    (LJ, "table9.7"): (20, 4),
}


@cache
def table(paper, name):
    return find_paper(paper).tables[name]()


def pairs(paper, name, quantity, where=lambda *labels: True):
    """Our values and the printed ones, in the rows whose labels pass."""
    cells = [
        (cell.ours, float(cell.printed))
        for row, kind, cell in table(paper, name).compared()
        if kind.name == quantity and where(*row.labels)
    ]
    return np.array(cells).T


def gaps(*selection):
    return np.subtract(*pairs(*selection))


def percent(*selection):
    return 100 * (np.divide(*pairs(*selection)) - 1)


def span(values):
    return values.min(), values.max()


def test_every_table_is_counted():
    papers = {paper for paper, _ in COUNTS}
    assert {(paper, name) for paper in papers for name in find_paper(paper).tables} == set(COUNTS)


@pytest.mark.parametrize("paper, name", COUNTS)
def test_what_differs_is_explained(paper, name):
    found = table(paper, name)
    assert (len(found.compared()), len(found.differing())) == COUNTS[paper, name]
    assert np.isfinite([cell.ours for _, _, cell in found.compared()]).all()
    unexplained = [row.labels for row, _, cell in found.differing() if cell.why == UNEXPLAINED]
    assert unexplained == ([("PR", "400.0")] if name == "table6.7" else [])


def test_costas_aromatics():
    assert np.abs(gaps("costas", "table2", "density")).max() < 0.00005
    assert np.abs(gaps("costas", "table2", "ΔH eq. 12")).max() < 0.01
    assert span(percent("costas", "table2", "cohesion")) == approx((-0.41, -0.26), abs=0.006)
    assert span(percent("costas", "table2", "ΔH")) == approx((-18, -16), abs=0.5)


def test_phc_deviations_are_near_the_papers():
    worst = {"heptadecane": 3.4, "octadecane": 5.6, "eicosane": 3.7, "phenanthrene": 3.2}
    ours = {row.labels[0]: row.cells[0].ours for row in table("cotterman", "tableVI2").rows}
    assert {name: ours[name] for name in worst} == approx(worst, abs=0.06)
    usual = {"methane", "decane", "benzene", "carbon dioxide", "water", "ammonia", "acetone"}
    assert not usual & {row.labels[0] for row, _, _ in table("cotterman", "tableVI2").differing()}


def test_every_fit_of_the_thesis_is_recovered():
    for name in ("k12", "l12"):
        assert gaps("peters", "table6.7", name) == approx(np.zeros(18), abs=0.0001)


def test_rms_of_the_cubics():
    differing = {row.labels[:2] for row, _, _ in table("peters", "table6.7").differing()}
    assert differing == {("SRK", "350.0"), ("PR", "350.0"), ("PR", "400.0")}
    assert (np.abs(gaps("peters", "table6.7", "RMS")) < 0.012).sum() == 27


@pytest.mark.parametrize(
    "model, expected", [("RK", (3.9, 2.2, 0.8)), ("SRK", (1.4, 2.0, 0.9)), ("PR", (1.5, 1.8, 1.3))]
)
def test_bubble_pressures(model, expected):
    for T, rms in zip((350, 400, 450), expected, strict=True):
        misses = percent("peters", "table4.3", model, lambda at, _, T=T: float(at) == T)
        assert np.sqrt(np.mean(misses**2)) == approx(rms, abs=0.06)
        assert model == "RK" or np.abs(misses).max() < 4


def test_what_srk_misses_it_misses_as_stated():
    for P, expected in ((4, (0.2, 3.5)), (10, (3.8, 7.7))):
        warmer = gaps("peters", "table4.1", "T", lambda at, _, P=P: round(float(at)) == P)
        assert span(warmer) == approx(expected, abs=0.1)
    assert span(gaps("peters", "table2.1", "T")) == approx((-7, -2), abs=0.5)
    assert span(percent("peters", "table4.10", "SRK")) == approx((30, 44), abs=0.5)
    assert span(percent("peters", "table4.10", "PR")) == approx((17, 29), abs=0.5)
    assert span(gaps("peters", "table4.6", "T")) == approx((-0.8, 1.6), abs=0.05)


def test_integral_equation():
    def worst(name, where):
        return np.abs(gaps(LJ, "table8.2", name, lambda *at: where(*map(float, at)))).max()

    for name in ("Z_V", "Z_C", "Gstar"):
        assert worst(name, lambda T, rho: rho <= 0.8) < 0.005
        assert worst(name, lambda T, rho: rho > 0.8) < 0.04
    assert worst("Astar", lambda T, rho: True) < 0.003
    assert worst("Hstar", lambda T, rho: 1 <= T <= 4 and rho <= 0.8) < 0.005
    assert worst("Hstar", lambda T, rho: True) < 0.15
    assert pairs(LJ, "table9.1", "misfit")[0] == approx([0.0046, 0.0028], abs=0.00005)
    assert [row.labels[0] for row, _, _ in table(LJ, "table9.7").differing()][::2] == [
        "70.0",
        "80.0",
    ]


def test_the_command_marks_what_differs(capsys):
    assert main(["reproduce", "costas-sanctuary"]) == 0
    shown = capsys.readouterr()
    benzene = next(line for line in shown.out.splitlines() if line.startswith("benzene")).split()
    assert benzene[7:10] == ["6.15", "5.15", "*1"]
    assert "*1 The paper's eq. 12" in shown.out and not shown.err
