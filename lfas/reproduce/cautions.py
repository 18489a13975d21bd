"""Silence for the tables that show a model's weak side on purpose."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from lfas.errors import ParameterWarning


@contextmanager
def without_cautions() -> Iterator[None]:
    """Also a decorator. Such a table gives the reason beside the cell, and needs no warning."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ParameterWarning)
        yield
