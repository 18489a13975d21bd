"""The source papers' tables and figures, calculated afresh with their published parameters."""

from importlib import import_module
from typing import TYPE_CHECKING

from lfas.errors import unknown
from lfas.reproduce.datasets import dataset_of
from lfas.reproduce.paper import Paper

if TYPE_CHECKING:
    import xarray as xr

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


def table(paper: str, name: str) -> "xr.Dataset":
    """Calculate one of a paper's tables afresh, as `lfas reproduce` does.

    Parameters
    ----------
    paper : str
        "panayiotou", "costas", "cotterman", "peters" or "peters-lennard-jones".
    name : str
        One of its tables, such as "table4".

    Returns
    -------
    xarray.Dataset
        Along `cell`: the labels of its row, its `quantity`, and the values `measured`, `printed`
        and `ours` in the paper's `unit`. Where `differs` is "yes", `why` gives the reason.

    Examples
    --------
    >>> cells = lfas.reproduce.table("panayiotou", "table5")
    >>> cells.sizes["cell"], set(cells["differs"].values.tolist())
    (18, {'no'})
    """
    tables = find_paper(paper).tables
    if name not in tables:
        raise unknown("table", name, tables)
    return dataset_of({(paper, name): tables[name]()})


def curves(paper: str, name: str) -> "dict[str, xr.Dataset]":
    """Calculate the curves of one of a paper's figures.

    Parameters
    ----------
    paper : str
        As for `table`.
    name : str
        One of its figures, such as "figure2".

    Returns
    -------
    dict of xarray.Dataset
        Each curve by name, in SI units.

    Examples
    --------
    >>> len(lfas.reproduce.curves("panayiotou", "figure2"))
    2
    """
    figures = find_paper(paper).figures
    if name not in figures:
        raise unknown("figure", name, figures)
    return dict(figures[name].curves())
