"""The names, arguments and flags that the installed lfas offers, as plain data."""

import dataclasses
import inspect
from importlib import import_module

import typer

import lfas
from lfas.cli.app import app

MODULES = ("lfas", "lfas.data", "lfas.fitting", "lfas.plot", "lfas.ornstein_zernike")
_PLAIN = (type(None), bool, int, float, str)


def arguments(function):
    """Each argument's name, kind and default; a default that is no plain value is "other"."""
    return [
        [
            p.name,
            p.kind.name,
            "required"
            if p.default is p.empty
            else repr(p.default)
            if isinstance(p.default, _PLAIN)
            else "other",
        ]
        for p in inspect.signature(function).parameters.values()
    ]


def members(owner):
    """The arguments of each public method, and None for any other public attribute."""
    fields = [f.name for f in dataclasses.fields(owner)] if dataclasses.is_dataclass(owner) else []
    found = dict.fromkeys(name for name in [*dir(owner), *fields] if not name.startswith("_"))
    for name in found:
        if not isinstance(inspect.getattr_static(owner, name), property):
            member = getattr(owner, name)
            found[name] = arguments(member) if inspect.ismethod(member) else None
    return found


def objects():
    """One of each class that a public call returns."""
    mix = lfas.Mixture("methanol", "hexane", parameters="published")
    fluid = lfas.Fluid("ethanol", parameters="published")
    waxy = lfas.Mixture("ethane", "eicosane", model="srk")
    return {
        "Mixture": mix,
        "Fluid": fluid,
        "provenance": mix.provenance,
        "bubble_pressure": mix.bubble_pressure(320, 0.1),
        "flash": mix.flash(290, 1e5, 0.5),
        "lle": mix.lle(290, 1e5),
        "vlle": mix.vlle(290),
        "critical_point": mix.critical_point(0.5),
        "infinite_dilution": mix.infinite_dilution(300, 1e5),
        "association": mix.association(300, 1e5, 0.1),
        "saturation": fluid.saturation(330),
        "spinodals": fluid.spinodals(450),
        "pure critical_point": fluid.critical_point(),
        "sle": waxy.sle(P=5e6, x1=0.6),
        "slve": waxy.slve(x1=0.6),
    }


def functions():
    found = {}
    for module in map(import_module, MODULES):
        for name in module.__all__:
            item = getattr(module, name)
            # Users make these three themselves; the other classes are results, or exceptions.
            called = inspect.isfunction(item) or name in ("Mixture", "Fluid", "Vary", "Grid")
            found[f"{module.__name__}.{name}"] = arguments(item) if called else None
    return found


def commands():
    """For each command its flags, and whether each takes a value."""
    return {
        name: {
            flag: not parameter.is_flag
            for parameter in command.params
            if parameter.param_type_name == "option"
            for flag in [*parameter.opts, *parameter.secondary_opts]
        }
        for name in COMMANDS
        for command in [typer.main.get_command(app).get_command(None, name)]
    }


COMMANDS = [
    *("pxy", "txy", "excess", "flash", "lle", "isopleth", "critical", "projection"),
    *("data", "compare", "fit", "list", "reproduce"),
]
