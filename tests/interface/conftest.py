import pytest


@pytest.fixture(autouse=True)
def _strict(no_unexpected_warnings):
    pass
