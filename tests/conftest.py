import warnings
from pathlib import Path

import pytest
from hypothesis import settings

import lfas

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def measured():
    """The folder of published measurements, which we may read but not redistribute."""
    folder = Path(__file__).parents[2] / "shared" / "measured"
    if not folder.is_dir():
        pytest.skip("the measurements in ../shared/measured are absent")
    return folder


@pytest.fixture(scope="session")
def ethanol_heptane():
    return lfas.Mixture("ethanol", "heptane", parameters="published")


@pytest.fixture(scope="session")
def methanol_hexane():
    return lfas.Mixture("methanol", "hexane", parameters="published")


@pytest.fixture
def no_unexpected_warnings():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        yield
