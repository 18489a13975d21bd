"""What a fit compares: each measured quantity, its default weight and how it is shown."""

from typing import NamedTuple


class Quantity(NamedTuple):
    """`sigma` is the default uncertainty in SI units, or as a fraction if `relative`."""

    kind: str
    variable: str  # in the dataset
    sigma: float
    relative: bool = False
    unit: str = ""  # in which deviations are shown
    factor: float = 1.0  # from SI, or from a fraction, to that unit


# The defaults are about what a good model achieves, which is more than a good instrument's error.
QUANTITIES = {
    "P": Quantity("vle", "P", 0.01, True, "%", 100.0),
    "T": Quantity("vle", "T", 0.3, False, "K"),
    "y1": Quantity("vle", "y1", 0.01),
    "HE": Quantity("he", "HE", 25.0, False, "J/mol"),
    "VE": Quantity("ve", "VE", 0.02e-6, False, "cm³/mol", 1e6),
    "rho": Quantity("density", "rho", 0.005, True, "%", 100.0),
    "gamma1_inf": Quantity("gamma_inf", "gamma1_inf", 0.1, True, "%", 100.0),
    "gamma2_inf": Quantity("gamma_inf", "gamma2_inf", 0.1, True, "%", 100.0),
    "V1E_inf": Quantity("volume_inf", "V1E_inf", 0.3e-6, False, "cm³/mol", 1e6),
    "V2E_inf": Quantity("volume_inf", "V2E_inf", 0.3e-6, False, "cm³/mol", 1e6),
    # A coexisting liquid's residual is its margin of stability, which should be zero.
    "x1_I": Quantity("lle", "x1_I", 0.005),
    "x1_II": Quantity("lle", "x1_II", 0.005),
    "P_sat": Quantity("saturation", "P", 0.01, True, "%", 100.0),
    "rho_sat": Quantity("saturation", "rho", 0.005, True, "%", 100.0),
    # No measurement but a restraint: the margin of a liquid that was seen not to split.
    "one_liquid": Quantity("", "x1", 0.005),
}
NAMES = list(QUANTITIES)
