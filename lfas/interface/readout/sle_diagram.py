"""The liquidus of both solids at one pressure, as the parts of a dataset."""

from itertools import groupby, pairwise
from math import exp

import numpy as np

from lfas.equilibria.binary import sle
from lfas.equilibria.binary.diagrams import liquid_diagram
from lfas.equilibria.binary.sle import Freezing
from lfas.interface.readout.datasets import DiagramWriter
from lfas.interface.readout.solids import Liquidus
from lfas.numerics.composition import logistic
from lfas.numerics.phases import Phases
from lfas.status import NO_SOLID, OK, UNSTABLE_BESIDE_SOLID


def write_liquidus(writer: DiagramWriter, liquidus: Liquidus, P: float, count: int) -> int:
    """Add the liquidus, its eutectic, and any miscibility gap above it. Return a status."""
    eutectic = Phases() if liquidus.solids.lacking else sle.eutectic(*liquidus.both(), P)[0]
    ends = [0.0, 1.0] if eutectic.failed else [0.0, logistic(eutectic.sa), 1.0]
    solve, boils = liquidus.solver(Freezing.temperature), False
    curves, names, monotectics = [], [], []
    for side, (low, high) in enumerate(pairwise(ends)):
        nodes = max(round(count * (0.2 + 0.6 * (high - low))), 2) if low < high else 2
        x = low + (high - low) * np.sin(np.linspace(0, np.pi / 2, nodes)) ** 2  # it bends at ends
        states, reasons = map(list, zip(*(solve(P, x1) for x1 in x.tolist()), strict=True))
        if not eutectic.failed:  # its x1 may be too near 1 to be told by a mole fraction
            states[0 if side else -1] = eutectic
        boils |= UNSTABLE_BESIDE_SOLID in reasons
        monotectics += [state for state in states if state.number == 2]
        for failed, run in groupby(states, lambda state: state.failed):
            if not failed:
                curves.append(rows := _with_level_ends(list(run)))
                names.append(own := liquidus.identify(Phases(*rows.T))[0].astype(object))
                own[rows[:, 1] == eutectic.t] = liquidus.solids.names[1 - side]  # both saturate it
    writer.add_liquidus(curves, names, eutectic)
    if monotectics:
        T_min = exp(min(state.t for state in monotectics))
        writer.add_liquids(liquid_diagram(liquidus.solids.system, P, T_min, count, True), "lle")
    return UNSTABLE_BESIDE_SOLID if boils else OK if curves else NO_SOLID


def _with_level_ends(states: list[Phases]) -> np.ndarray:
    """Across a miscibility gap the liquidus is level, so its two liquids stand for all between."""
    rows: list[Phases] = []
    for number, run in groupby(states, lambda state: state.number):
        p, t, *_ = (own := list(run))[0]
        rows += own if number == 1 else [Phases(p, t, *own[0].a), Phases(p, t, *own[0].b)]
    return np.array(rows)
