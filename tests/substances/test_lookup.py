import math

import pytest

import lfas
from lfas.data.components import molar_mass


@pytest.mark.parametrize(
    ("formula", "meant"), [("C3H8O", "'propanol'"), ("C2H5OH", "'ethanol'"), ("C6H14", "'hexane'")]
)
def test_a_formula_is_answered_with_its_own_isomers(formula, meant):
    with pytest.raises(lfas.InputError, match=f"is a formula.*{meant}") as error:
        lfas.Fluid(formula, model="pr")
    assert "formaldehyde" not in str(error.value)


def test_a_formula_never_gets_the_molar_mass_of_another():
    assert math.isnan(molar_mass("C3H8O")) and molar_mass("C2H5OH") == pytest.approx(0.04607, 1e-4)
