"""What a notebook shows."""

from xml.etree import ElementTree

import numpy as np
import pytest
import xarray as xr

import lfas


def rows(shown):
    tree = ElementTree.fromstring(shown._repr_html_())
    return [[cell.text or "" for cell in row] for row in tree.iter("tr")]


def test_a_mixture_shows_its_binary_parameters_and_what_was_changed(ethanol_heptane):
    table = {row[0]: row[1:3] for row in rows(ethanol_heptane.replace(E_H=-2e4, r2=9))}
    assert table["q12"] == ["-0.145", ""] and table["E_H"] == ["-20000", "J/mol"]
    assert table["r2"][0] == "9" and not {"r1", "S_H", "q12_slope"} & table.keys()


def test_a_name_stays_text():
    fluid = lfas.Fluid("<b>&", T_star=500, v_star=15e-6, r=8)
    assert "<b>&: lfas" in "".join(ElementTree.fromstring(fluid._repr_html_()).itertext())
    assert ["T_star", "500", "K"] in [row[:3] for row in rows(fluid)]


def test_a_result_has_a_row_for_each_point(methanol_hexane):
    with pytest.warns(lfas.NoSolutionWarning):
        head, split, mixed = rows(methanol_hexane.lle([290, 310], 101325))
    assert head[:4] == ["T/K", "P/Pa", "x1[0]", "x1[1]"] and split[2:4] == ["0.395906", "0.660728"]
    assert mixed[2] == "–" and mixed[-1] == "the liquid does not split"
    assert rows(methanol_hexane.flash(290, 101325, 0.5))[1][3] == "LL"
    assert len(rows(methanol_hexane.flash(290, 101325, []))) == 1


def test_a_long_result_shows_its_ends_and_a_lazy_one_stays_lazy(ethanol_heptane):
    T, x1 = xr.DataArray([300, 310], dims="a"), xr.DataArray(np.linspace(0, 1, 50), dims="b")
    table = rows(ethanol_heptane.flash(T, 101325, x1))
    assert len(table) == 12 and table[6][0] == "…" and table[-1][:3] == ["310", "101325", "1"]
    assert ethanol_heptane.flash(T.chunk(1), 101325, x1)._repr_html_() is None
