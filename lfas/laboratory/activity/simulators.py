"""A pair's parameters under the names, and in the units, that each simulator takes.

DWSIM's forms are those of its source code: NRTL.vb, UNIQUAC.vb and WilsonModel.vb.
"""

from typing import NamedTuple

import numpy as np

from lfas.laboratory.activity.equations import Binary

Entry = tuple[str, float, str]  # a parameter's name, value and unit


class Form(NamedTuple):
    """How a simulator writes one model."""

    equation: str
    # DWSIM's A is b times its R, and its B is a times its R, each with a sign.
    gas_constant: float = 0.0
    signs: tuple[int, int] = (1, 1)


SIMULATORS = {"aspen": "Aspen Plus", "dwsim": "DWSIM"}
FORMS = {
    ("aspen", "nrtl"): Form("τij = aij + bij/T and Gij = exp(−cij τij)"),
    ("aspen", "wilson"): Form("ln Λij = aij + bij/T"),
    ("aspen", "uniquac"): Form("τij = exp(aij + bij/T)"),
    ("dwsim", "nrtl"): Form("τ12 = (A12 + B12 T)/RT and G12 = exp(−alpha12 τ12)", 1.98721),
    ("dwsim", "wilson"): Form("Λ12 = (V2/V1) exp(−A12/RT)", 1.9872, (-1, 0)),
    ("dwsim", "uniquac"): Form("τ12 = exp((−A12 + B12 T)/RT)", 1.98721, (-1, 1)),
}


def caption(simulator: str, model: str) -> str:
    form = FORMS[simulator, model]
    R = f", R = {form.gas_constant} cal/(mol K)" * bool(form.gas_constant)
    return f"{SIMULATORS[simulator]}: {form.equation}, with T in K{R}, and any other term zero"


def entries(simulator: str, binary: Binary) -> list[Entry]:
    """Return nothing if the simulator's form cannot hold these parameters."""
    (a12, a21), (b12, b21), is_nrtl = binary.a, binary.b, binary.equation.name == "nrtl"
    if simulator == "aspen":
        found = [("aij", a12, ""), ("aji", a21, ""), ("bij", b12, "K"), ("bji", b21, "K")]
        return found + [("cij", binary.alpha, "")] * is_nrtl
    _, R, (of_A, of_B) = FORMS[simulator, binary.equation.name]
    found = [("A12", of_A * R * b12, "cal/mol"), ("A21", of_A * R * b21, "cal/mol")]
    if not of_B:
        V1, V2 = binary.constants["V"]
        return found if np.allclose(binary.a, np.log([V2 / V1, V1 / V2]), 0, 1e-12) else []
    found += [("B12", of_B * R * a12, "cal/(mol K)"), ("B21", of_B * R * a21, "cal/(mol K)")]
    return found + [("alpha12", binary.alpha, "")] * is_nrtl
