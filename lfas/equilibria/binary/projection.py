"""The lines of a mixture in the P-T plane, as rows of Phases."""

from collections.abc import Iterator, Sequence
from math import inf, log
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lfas.equilibria.binary.critical_lines import critical_lines, pure_critical_point
from lfas.equilibria.binary.sle import Freezing
from lfas.equilibria.binary.vlle_line import as_end_point, is_end_point, three_phase_lines
from lfas.equilibria.saturation import saturation
from lfas.equilibria.tracing.continuation import tangent_at
from lfas.equilibria.tracing.curves import Curve, trace
from lfas.equilibria.tracing.sampling import cropped, resampled, runs
from lfas.kernels.kernel import Floats
from lfas.kernels.system import System
from lfas.numerics.composition import PURE
from lfas.numerics.phases import LN_P, LN_T, NO_VARIABLE, S_A, S_B, S_C, U_A, U_B, U_C, Phases

Mask = NDArray[np.bool_]


class EndPoint(NamedTuple):
    """The critical phase and the other, and whether the three phases lie below it in T."""

    state: Phases
    upper: bool


def _unfrozen(rows: Floats, freezing: Freezing | None) -> Mask:
    return ~freezing.freezes(Phases(*rows.T)) if freezing else np.full(len(rows), True)


def _stretches(rows: Floats, keep: Mask) -> list[Floats]:
    return [rows[start:stop] for start, stop in runs(keep) if keep[start]]


def end_points(system: System, freezing: Freezing | None, T_min: float) -> list[EndPoint]:
    """The critical end points above T_min that the solid does not hide, by rising T."""
    found = [
        EndPoint(as_end_point(line.points[end]), line.points[end].t > line.points[inward].t)
        for line in three_phase_lines(system)
        for end, inward in ((0, 1), (-1, -2))
        if is_end_point(line.points[end])
        and line.points[end].t >= log(T_min)
        and not (freezing and freezing.freezes(line.points[end]))
    ]
    return sorted(found, key=lambda point: point.state.t)


def _in_order(rows: Floats) -> Floats:
    """Rising T; the liquids by rising x1, then the vapour, as they are halfway along."""
    middle = rows[len(rows) // 2]
    vapor, *liquids = sorted((U_A, U_B, U_C), key=lambda u: middle[u])
    phases = [*sorted(liquids, key=lambda u: middle[u + 1]), vapor]
    rows = rows[:, [LN_P, LN_T, *(u + k for u in phases for k in (0, 1))]]
    return rows if rows[0, LN_T] < rows[-1, LN_T] else rows[::-1]


def three_phase_curves(
    system: System, freezing: Freezing | None, T_min: float, count: int
) -> list[Floats]:
    def drawing(rows: Floats) -> Floats:
        T = np.exp(rows[:, LN_T])
        x = (np.tanh(rows[:, s] / 2) for s in (S_A, S_B, S_C))
        return np.stack([np.column_stack([across, T]) for across in x])

    stretches = [
        part
        for line in three_phase_lines(system)
        for rows in cropped(line, LN_T, log(T_min), inf)
        for part in _stretches(rows, _unfrozen(rows, freezing))
        if len(part) > 1
    ]
    return [_in_order(rows) for rows in resampled(system, NO_VARIABLE, stretches, drawing, count)]


def _all_critical_lines(system: System, ends: list[EndPoint]) -> list[Curve]:
    """Those from the pure components, and those of two liquids that start at an end point."""
    lines = list(critical_lines(system))
    for end, _ in ends:
        start = Phases(*end[:4])
        if not any(np.allclose(line.points[-1][:4], start[:4], 0, 1e-2) for line in lines):
            # Towards lower pressure the liquids would boil.
            tangent = tangent_at(system, start, LN_P, 1.0, NO_VARIABLE)
            lines.append(trace(system, start, tangent, NO_VARIABLE, True))
    return lines


def _critical_curves(
    system: System, ends: list[EndPoint], P_max: float, count: int
) -> list[Floats]:
    def drawing(rows: Floats) -> Floats:
        return np.column_stack([rows[:, LN_T], np.exp(rows[:, LN_P])])[None]

    return [
        rows
        for line in _all_critical_lines(system, ends)
        for stretch in cropped(line, LN_P, -inf, log(P_max))
        for rows in resampled(system, NO_VARIABLE, [stretch], drawing, count)
    ]


def natural_pressure_limit(system: System) -> float:
    """A little above the critical lines from the pure components, unless they climb for ever."""
    pure = np.nanmax([pure_critical_point(system, s).p for s in (PURE, -PURE)] + [0.0])
    tops = [line.table[:, LN_P].max() for line in critical_lines(system)]
    return float(1.15 * np.exp(min(max([pure, *tops]), pure + log(10))))


def _vapor_pressure_curve(system: System, s: float, T_min: float, count: int) -> Floats:
    critical = pure_critical_point(system, s)
    t = np.log(np.linspace(min(T_min, np.exp(critical.t)), np.exp(critical.t), count)[:-1])
    return np.vstack([np.column_stack(saturation(system, LN_T, t, s)[0]), critical])


def _solid_lines(freezing: Freezing, P_max: float, count: int) -> Iterator[tuple[str, Floats]]:
    triple = freezing.boiling_at_composition(freezing.pure)[0]
    # The line bends most where the liquid is nearly pure solvent.
    solute = np.append(
        np.linspace(1, 0.05, count - count // 3, endpoint=False),
        np.geomspace(0.05, 1e-6, count // 3),
    )
    x = 1 - solute if freezing.component else solute
    yield (
        "solid-liquid-vapor",
        np.array([freezing.boiling_at_composition(at)[0] for at in x.tolist()]),
    )
    melting = [
        freezing.temperature(P, freezing.pure)[0] for P in np.linspace(0, P_max, 11)[1:].tolist()
    ]
    yield "melting", np.array([triple, *melting])
    yield "triple point", np.array([triple])


def projection(
    system: System, freezing: Freezing | None, T_min: float, P_max: float, count: int
) -> Sequence[tuple[str, Floats]]:
    """Return each line or special point with its kind. What would freeze is left out."""
    parts, ends = [], end_points(system, freezing, T_min)
    for number, s in enumerate((PURE, -PURE)):
        coldest = T_min
        if freezing and freezing.component == number:
            coldest = np.fmax(T_min, np.exp(freezing.boiling_at_composition(freezing.pure)[0].t))
        curve = _vapor_pressure_curve(system, s, coldest, count)
        parts += [(f"vapor pressure {number + 1}", curve), ("pure critical point", curve[-1:])]
    parts += [("critical", rows) for rows in _critical_curves(system, ends, P_max, count)]
    for rows in three_phase_curves(system, freezing, T_min, count):
        parts.append(("liquid-liquid-vapor", rows))
    for state, upper in ends:
        parts.append((f"{'upper' if upper else 'lower'} critical end point", np.array([state])))
    if freezing:
        parts += _solid_lines(freezing, P_max, count)

    def shown(rows: Floats) -> Mask:
        inside = (rows[:, LN_T] > log(T_min) - 1e-9) & (rows[:, LN_P] < log(P_max) + 1e-9)
        return inside & _unfrozen(rows, freezing)

    return [(kind, part) for kind, rows in parts for part in _stretches(rows, shown(rows))]
