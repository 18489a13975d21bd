import numpy as np

from lfas.data.series import same, series_of


def test_rounded_conditions_are_the_same():
    assert same("T", [298.1, 298.2, 298.3], 298.15).tolist() == [True, True, False]
    assert same("P", [101e3, 100e3], 101325).tolist() == [True, False]
    assert same("P", 100e3, 101325, liquid=True)


def test_series():
    found = series_of("T", [313.15, 298.1, np.nan, 298.15, 298.2, 313.2])
    assert [index.tolist() for index in found] == [[1, 3, 4], [0, 5]]


def test_a_slow_ramp_is_no_isotherm():
    T = np.linspace(300, 310, 1001)
    assert max(np.ptp(T[index]) for index in series_of("T", T)) < 0.13
