"""`lfas ternary`: diagrams on the triangle of three substances."""

from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lfas.cli.commands.lle import Metastable
from lfas.cli.options.common import option
from lfas.cli.options.quantities import optional
from lfas.cli.prediction import Run, predicting
from lfas.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ATMOSPHERE = 101325.0


class DiagramName(StrEnum):
    lle = "lle"
    bubble = "bubble"
    residue = "residue"
    azeotropes = "azeotropes"
    HE = "HE"
    GE = "GE"
    VE = "VE"
    CpE = "CpE"


Kind = Annotated[
    DiagramName,
    typer.Option(
        "--diagram",
        case_sensitive=False,
        help="Tie lines, bubble points, residue curves, azeotropes, or an excess property.",
    ),
]
Temperature = Annotated[str | None, option("--T", "VALUE", 'In K, or as "25 degC".')]
Pressure = Annotated[str | None, option("--P", "VALUE", 'In Pa, or as "1 atm", the default.')]
Points = Annotated[
    int | None,
    typer.Option("--points", metavar="N", min=2, help="Tie lines, points an edge, or curves."),
]


@predicting(blends=True)
def ternary(
    run: Run,
    diagram: Kind = DiagramName.lle,
    T: Temperature = None,
    P: Pressure = None,
    metastable: Metastable = False,
    points: Points = None,
) -> None:
    """A triangular diagram of three substances. Boiling takes --T or --P; the others need --T."""
    if len(run.names) != 3:
        raise InputError(f"Name three substances, not {len(run.names)}.")
    blend, given = run.blend, {"T": optional(T, "T"), "P": optional(P, "P")}
    boils = diagram in (DiagramName.bubble, DiagramName.residue, DiagramName.azeotropes)
    if not (boils and T) and not P:
        given["P"] = _ATMOSPHERE
    if not boils and not T:
        raise InputError('Give --T, as in --T "25 degC".')
    options: dict[str, Any] = {name: value for name, value in given.items() if value is not None}
    run.read(**options)
    if boils or diagram == DiagramName.lle:
        options["stable"] = not metastable
    if points:
        options["curves" if diagram == DiagramName.residue else "points"] = points
    if diagram == DiagramName.azeotropes:
        return _list_azeotropes(run, options)
    calls = {
        "lle": blend.lle_diagram,
        "bubble": blend.bubble_surface,
        "residue": blend.residue_curves,
    }
    calculate: Any = calls.get(diagram, blend.excess_surface)
    found = run.solve(lambda options: calculate(**options), [options])
    return run.deliver_diagrams(
        found, "ternary", quantity=None if diagram in calls else diagram.value
    )


def _list_azeotropes(run: Run, options: dict[str, Any]) -> None:
    from lfas.export.datasets import flattened

    points = options.pop("points", 61)
    if not (found := run.blend.azeotropes(**options)).T.size:  # type: ignore[union-attr]
        raise InputError("There is no azeotrope.")

    def draw() -> "Figure":
        from lfas import plot

        return plot.ternary(run.blend.bubble_surface(**options, points=points), data=run.data)

    run.deliver(run.solve(flattened, [found]), draw)
