"""Programs written against release 0.1 keep working, and its files keep their numbers.

Nothing in this folder changes with the package: if a test fails, a promise was broken.
"""

import json
from pathlib import Path

import numpy as np
import pytest
from release_0_1 import offered, programs

pytestmark = pytest.mark.filterwarnings("ignore::lfas.LfasWarning")


def recorded(name):
    return json.loads(Path(__file__).with_name(name).read_text())


def assert_takes_the_same_calls(name, then, now):
    by_name = {argument[0]: argument for argument in now}
    for place, (argument, kind, default) in enumerate(then):
        if kind.startswith("VAR"):
            assert kind in [kind for _, kind, _ in now], f"{name} lost *{argument}"
            continue
        assert argument in by_name, f"{name} lost {argument}"
        if kind == "POSITIONAL_OR_KEYWORD":
            assert now[place][:2] == [argument, kind], f"{name} moved {argument}"
        if default != "required":
            assert by_name[argument][2] in (default, "other"), f"{name} changed {argument}"
    known = [argument for argument, _, _ in then]
    for argument, kind, default in now:
        assert argument in known or default != "required" or kind.startswith("VAR"), name


def assert_offers(then, now):
    assert then.keys() <= now.keys(), then.keys() - now.keys()
    for name, arguments in then.items():
        if arguments is not None:
            assert_takes_the_same_calls(name, arguments, now[name])


def test_functions_and_classes():
    assert_offers(recorded("functions.json"), offered.functions())


def test_methods_and_attributes():
    objects = offered.objects() | {"fit": programs.fit("published")}
    for name, then in recorded("members.json").items():
        assert_offers(then, offered.members(objects[name]))


def test_commands_and_flags():
    now = offered.commands()
    for name, flags in recorded("commands.json").items():
        assert flags.items() <= now[name].items(), name


NUMBERS = recorded("numbers.json")


@pytest.mark.parametrize("name", NUMBERS)
def test_numbers(name):
    then, now = NUMBERS[name], programs.PROGRAMS[name]()
    fitted = name.startswith("fit")  # a search stops within its tolerance
    for key, value in then.items():
        expected = np.asarray(value)
        if expected.dtype.kind != "f":
            np.testing.assert_array_equal(now[key], expected, err_msg=key)
            continue
        # The second virial coefficient is an extrapolation, which magnifies rounding.
        tolerance = 1e-5 if fitted or key == "second_virial_coefficient" else 1e-7
        rounding = 1e-9 * np.abs(expected[np.isfinite(expected)]).max(initial=0)
        floor = rounding if key.startswith("excess") else 0
        np.testing.assert_allclose(now[key], expected, rtol=tolerance, atol=floor, err_msg=key)
