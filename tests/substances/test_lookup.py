import pytest

import lfas


@pytest.mark.parametrize(
    ("formula", "meant"), [("C3H8O", "'propanol'"), ("C2H5OH", "'ethanol'"), ("C6H14", "'hexane'")]
)
def test_a_formula_is_answered_with_its_own_isomers(formula, meant):
    with pytest.raises(lfas.InputError, match=f"is a formula.*{meant}") as error:
        lfas.Fluid(formula, model="pr")
    assert "formaldehyde" not in str(error.value)
