"""The source papers' tables and figures, calculated afresh with their published parameters."""

from importlib import import_module

from lfas.errors import unknown
from lfas.reproduce.paper import Paper

# By name, the module of this package that holds the paper as PAPER.
PAPERS = {
    "panayiotou": "panayiotou",
    "costas": "costas",
    "cotterman": "cotterman",
    "peters": "peters",
    "peters-lennard-jones": "peters_lennard_jones",
}
# A model's name leads to its paper too.
_OF_MODEL = {
    "lfas": "panayiotou",
    "costas-sanctuary": "costas",
    "phc": "cotterman",
    **dict.fromkeys(("rk", "srk", "pr"), "peters"),
    "lennard-jones": "peters-lennard-jones",
}


def find_paper(name: str) -> Paper:
    key = _OF_MODEL.get(name.casefold(), name.casefold())
    if key not in PAPERS:
        raise unknown("paper", name, PAPERS)
    return import_module(f"{__name__}.{PAPERS[key]}").PAPER
