import warnings

import pytest

import lfas


@pytest.fixture(autouse=True)
def _only_known_cautions():
    """The cautions have tests of their own. A point without an answer must be expected."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", lfas.ParameterWarning)
        warnings.simplefilter("error", lfas.NoSolutionWarning)
        yield
