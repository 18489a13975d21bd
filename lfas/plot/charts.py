"""Which variable is drawn against which, for each kind of measurement."""

from typing import NamedTuple

from lfas.data.schema import KINDS


class Chart(NamedTuple):
    """How one sort of point is drawn. Points that share the variables `held` make a series."""

    compared: tuple[str, ...]
    along: str = "x1"
    held: tuple[str, ...] = ()
    isobaric: bool = False  # it is for VLE that is compared in T
    nodes: int = 121  # of a model's line; 0 for points that lie on none
    overhang: float = 2.0  # K, by which a line along T outruns the points


_SPECIAL = {
    "vle": tuple(
        Chart((compared,), along, (held,), isobaric=free == "T")
        for free, fixed in ("PT", "TP")
        for along, held in (("x1", fixed), (fixed, "x1"))
        for compared in (free, "y1")
    ),
    "lle": (Chart(("x1_I", "x1_II"), "T", ("P",), nodes=400, overhang=30.0),),
    "saturation": (Chart(("P",), "T"), Chart(("rho",), "T")),
    "critical": (Chart(("T",), nodes=41), Chart(("P",), nodes=41)),
    "azeotrope": tuple(Chart((name,), "T", nodes=21, overhang=10.0) for name in ("P", "x1")),
    "sle": (Chart(("T",), "x1", ("P",), nodes=61),),
    "slve": (Chart(("P",), "T", nodes=41), Chart(("T",), nodes=41)),
    "vlle": tuple(Chart(names, "T", nodes=41) for names in (("P",), ("x1_I", "x1_II", "y1"))),
    "critical_endpoint": (Chart(("P",), "T", nodes=0), Chart(("T",), "P", nodes=0)),
}


def charts_of(kind: str) -> tuple[Chart, ...]:
    """Return a kind's charts. Most kinds need none of their own: their record tells enough."""
    if kind in _SPECIAL:
        return _SPECIAL[kind]
    own, has_x1 = KINDS[kind].names, "x1" in KINDS[kind].needs
    if own:
        return (Chart(own, "x1", ("T", "P")) if has_x1 else Chart(own, "T"),)
    return (Chart(("T",)) if has_x1 else Chart(("P",), "T"),)
