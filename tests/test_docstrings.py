"""Every example in a docstring runs, and the calls of Mixture and Fluid explain themselves."""

import doctest
import inspect
import re
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest

import lfas

PACKAGE = Path(lfas.__file__).parent
WITH_EXAMPLES = [
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted(PACKAGE.rglob("*.py"))
    if ">>> " in path.read_text(encoding="utf-8")
]
# These serve the package's other layers, and the manual does not show them.
PLUMBING = {"as_table", "from_table", "known_molar_mass", "own_shared", "notable_constants"}
PUBLIC = {name: getattr(lfas, name) for name in lfas.__all__ if callable(getattr(lfas, name))}
CALLS = {
    **{name: call for name, call in PUBLIC.items() if not name.endswith(("Error", "Warning"))},
    **{
        f"{owner}.{name}": call
        for owner, kind in PUBLIC.items()
        if inspect.isclass(kind) and not issubclass(kind, Exception)
        for name, call in inspect.getmembers(kind, callable)
        if not name.startswith("_") and name not in PLUMBING
    },
}


@pytest.mark.parametrize("module", WITH_EXAMPLES)
def test_examples_run(module, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    failed, tried = doctest.testmod(
        import_module(module), extraglobs={"lfas": lfas, "np": np}, optionflags=flags, verbose=False
    )
    assert tried and not failed


@pytest.mark.parametrize("name", CALLS)
def test_help_is_enough_to_use_a_call(name):
    text, signature = inspect.getdoc(CALLS[name]), inspect.signature(CALLS[name])
    described = re.findall(r"\w+", " ".join(re.findall(r"^(\S.*?) : ", text, re.MULTILINE)))
    assert set(signature.parameters) - {"self"} <= set(described)
    assert "Examples\n---" in text and ">>> " in text
    assert "Returns\n---" in text or signature.return_annotation in (None, "None")
    assert "_Supports" not in str(signature), "NumPy's ArrayLike is spelled out in full"
