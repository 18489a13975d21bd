import warnings

import pytest

import lfas


@pytest.fixture(autouse=True)
def _no_unexpected_warnings():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        yield


@pytest.fixture(scope="session")
def ethanol_heptane():
    return lfas.Mixture("ethanol", "heptane", parameters="published")


@pytest.fixture(scope="session")
def methanol_hexane():
    return lfas.Mixture("methanol", "hexane", parameters="published")
