"""Ethane + eicosane in Peters' thesis: what it calculates, and then what it measures."""

from lfas.reference import REFERENCE_DATA, read_remarks
from lfas.reproduce import peters_fluid as fluid
from lfas.reproduce import peters_three_phases as three_phases
from lfas.reproduce.paper import Illustration, Paper

_SOURCE = read_remarks(REFERENCE_DATA / "peters1986_slve.csv", "source")

PAPER = Paper(
    _SOURCE.partition(", table")[0] + ", chapters 4 and 6: ethane (1) + eicosane",
    {
        "table6.7": fluid.binary_parameters,
        "table6.10": fluid.critical_line,
        "table4.3": fluid.bubble_pressures,
        "table4.10": fluid.volumes,
        "section6.7": three_phases.solid_parameters,
        "table4.6": three_phases.solid_liquid_vapor,
        "table4.1": three_phases.freezing_points,
        "table2.1": three_phases.end_points,
    },
    {
        "projection": Illustration(
            "The P-T projection by SRK with the parameters of section 6.7, and the measured "
            "three-phase lines of tables 4.6 and 4.9",
            three_phases.projection,
            [three_phases.draw_projection, three_phases.draw_measured_lines],
        )
    },
)
