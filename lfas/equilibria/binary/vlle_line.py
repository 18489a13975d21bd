"""The line of two liquids and a vapour, and the critical end points where two of them merge.

A line is found from its end, where a critical line turns unstable, or from a bubble point that
falls in a miscibility gap. So a short line is met by the first way and a long one by the second.
"""

from collections.abc import Iterator
from functools import lru_cache
from math import exp, isnan

import numpy as np

from lfas.equilibria.binary.critical_lines import critical_lines
from lfas.equilibria.binary.section import beside_critical_point
from lfas.equilibria.bubble_dew import direct_boundary
from lfas.equilibria.coexistence import coexist, coexistence_equations
from lfas.equilibria.stability import is_stable, lowest_trial_phase
from lfas.equilibria.tracing.continuation import correct, leading, moved, tangent_at
from lfas.equilibria.tracing.curves import Curve, trace
from lfas.kernels.language import Array, compiled, zeros
from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import System
from lfas.numerics.newton import Problem, matrix_size, newton, row_width
from lfas.numerics.phases import LN_T, NO_VARIABLE, Phase, Phases, distance, two_phases
from lfas.properties.criticality import critical_equations
from lfas.properties.density import LIQUID
from lfas.properties.pseudocritical import pseudocritical

_PLACES = ((0, 1, 2), (0, 2, 1), (1, 2, 0))  # of two phases, and of the third


@compiled
def _end_point_equations(system: System, z: Array, problem: Problem, matrix: Array) -> None:
    """Phase `a` is critical, and coexists with `b`."""
    critical_equations(system, z, problem, matrix)
    pair, width = zeros(matrix_size(system.count)), row_width(system.count)
    coexistence_equations(system, z, problem, pair)
    for k in range(width, 4 * width):  # its first row, the density root of `a`, is there already
        matrix[2 * width + k] = pair[k]


@pointwise
def _end_point(system: System, start: Phases) -> Phases:
    return newton(_end_point_equations, system, start, NO_VARIABLE, NO_VARIABLE)


def _phases(triple: Phases) -> tuple[Phase, Phase, Phase]:
    return triple.a, triple.b, triple.c


def as_end_point(triple: Phases) -> Phases:
    """The mean of the two phases that are most alike, and the third."""
    phases = _phases(triple)
    i, j, other = min(_PLACES, key=lambda at: distance(phases[at[0]], phases[at[1]]))
    mean = Phase(*(float(value) for value in np.mean([phases[i], phases[j]], axis=0)))
    return two_phases(triple.p, triple.t, mean, phases[other])


def is_end_point(triple: Phases) -> bool:
    return triple.separation == 0


def is_complete(line: Curve, T_min: float) -> bool:
    """Whether the line is whole above T_min; far colder, rounding may end its trace early."""
    ends = line.points[0], line.points[-1]
    return line.ending != "lost" or all(is_end_point(end) or exp(end.t) < T_min for end in ends)


def _close(line: Curve) -> None:
    """Add the critical end point that the line is about to reach."""
    last = line.points[-1]
    start = as_end_point(last)
    end = _end_point(line.system, start)
    if end.failed or distance(end.a, start.a) > 0.05:
        line.ending = "lost"
        return
    merged = (end.b if phase == start.b else end.a for phase in _phases(last))
    line.add(Phases(end.p, end.t, *(value for phase in merged for value in phase)))


def _half_line(system: System, start: Phases, by: int, sign: float) -> Curve:
    line = trace(system, start, tangent_at(system, start, by, sign, NO_VARIABLE), NO_VARIABLE, True)
    if line.ending == "critical":
        _close(line)
    return line


def _line_through(system: System, start: Phases, by: int) -> Curve:
    back, line = _half_line(system, start, by, -1.0), _half_line(system, start, by, 1.0)
    line.points[:0] = back.points[:0:-1]
    line.tangents[:0] = [Phases(*(-np.array(tangent))) for tangent in back.tangents[:0:-1]]
    if back.ending == "lost":
        line.ending = "lost"
    return line


def _seeds_at_end_points(system: System) -> Iterator[tuple[Phases, int]]:
    for line in critical_lines(system):
        if line.ending != "unstable":
            continue
        last = line.points[-1]
        beyond = _new_phase_beyond(system, last, line.tangents[-1])
        end = _end_point(system, two_phases(last.p, last.t, last.a, beyond))
        split, by = beside_critical_point(system, Phases(*end[:4]))
        yield coexist(system, split._replace(uc=end.ub, sc=end.sb), by, NO_VARIABLE), by


def _new_phase_beyond(system: System, last: Phases, tangent: Phases) -> Phase:
    """The phase that makes a critical line unstable just past its last point."""
    for length in (1e-5, 1e-4, 1e-3, 1e-2):
        beyond = correct(system, moved(last, tangent, length), leading(tangent)[0], NO_VARIABLE)
        trial = lowest_trial_phase(system, beyond, False)
        if not isnan(trial.u):
            break
    return trial


def _seeds_in_gaps(system: System) -> Iterator[tuple[Phases, int]]:
    critical = [exp(pseudocritical(system, x).t) for x in (0.0, 1.0)]
    t = np.log(np.linspace(0.3 * min(critical), 1.2 * min(critical), 200))[:, None]
    x = np.linspace(0.05, 0.95, 13)
    found = np.stack(direct_boundary(system, LN_T, t, x, LIQUID, True, Phases()), axis=-1)
    for isotherm in found[::-1]:
        for row in isotherm[~np.isnan(isotherm[:, -1])][:1]:
            yield Phases(*row.tolist()), LN_T


@lru_cache(maxsize=32)
def three_phase_lines(system: System) -> tuple[Curve, ...]:
    """Every stable line. At a critical end point, two of the three phases are equal."""
    lines: list[Curve] = []

    def is_known(t: float) -> bool:
        return any(line.table[:, LN_T].min() <= t <= line.table[:, LN_T].max() for line in lines)

    for seeds in (_seeds_at_end_points(system), _seeds_in_gaps(system)):
        for seed, by in seeds:
            if not seed.failed and not is_known(seed.t) and is_stable(system, seed, False):
                line = _line_through(system, seed, by)
                if not is_known(line.table[:, LN_T].mean()):  # a seed can lie just past an end
                    lines.append(line)
    return tuple(sorted(lines, key=lambda line: line.table[:, LN_T].min()))
