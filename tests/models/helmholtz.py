"""A model's residual Helmholtz energy and PV/RT at a given volume."""

import numpy as np
from scipy.optimize import brentq


def residual_at_volume(fluid, T, volume):
    """This reaches inside the spinodals and to negative pressures, where no phase exists."""
    system = fluid.system
    RT = system.gas_constant * T

    def gibbs(u):
        """G/RT and PV/RT at 1 Pa, with the density held."""
        return system.derivatives([(), ("p",)], T, 1.0, 1.0, u)

    def residual(volume):
        u = brentq(lambda u: gibbs(u)[1] * RT - volume, -30, 30, xtol=1e-14)
        g, work = gibbs(u)
        return g - work + 1 + np.log(work)

    def slope(step):
        return (residual(volume * np.exp(step)) - residual(volume * np.exp(-step))) / (2 * step)

    return residual(volume), 1 - (4 * slope(1e-4) - slope(2e-4)) / 3
