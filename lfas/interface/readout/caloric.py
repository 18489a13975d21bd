"""From the P-H and P-S flashes to the quantities that users get."""

from typing import Any

import numpy as np

from lfas.equilibria.caloric.flash import caloric_flash
from lfas.interface.readout.blends import read_flash
from lfas.kernels.system import System


def blend_flash(system: System, P: Any, value: Any, z: Any, *how: Any) -> tuple:
    T, found = caloric_flash(system, P, value, z, *how)
    return read_flash(system, T, P, z, found)


def binary_flash(system: System, *arguments: Any) -> tuple:
    T, P, z, state, x, *rest = blend_flash(system, *arguments)
    return T, P, z[0], state, np.ascontiguousarray(x[:, 0]), *rest


def pure_flash(system: System, *arguments: Any) -> tuple:
    T, P, _, state, _, fraction, volume, status = blend_flash(system, *arguments)
    return T, P, state, fraction[:2], volume[:2], status
