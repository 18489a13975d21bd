import warnings

import pytest

import lfas


@pytest.fixture(autouse=True)
def neutral_pairs_are_expected():
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The .* has no binary parameters", lfas.ParameterWarning)
        yield


@pytest.fixture
def blend():
    return lfas.Blend("ethanol", "hexane", "heptane", parameters="published")
