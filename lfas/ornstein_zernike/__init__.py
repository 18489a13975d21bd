"""The Lennard-Jones fluid from the Ornstein–Zernike equation, in reduced units.

C. J. Peters, thesis, Technische Hogeschool Delft (1986), chapters 7 and 8, after D. D. Carley,
Phys. Rev. A 10, 863 (1974) and 18, 1190 (1978). The equation is solved for a reference fluid with
weak attraction; the remaining attraction is a first-order perturbation.

Lengths are in σ, T in ε/k, and rho = Nσ³/V. The range is 0.72 ≤ T ≤ 5 and 0 ≤ rho ≤ 1.
"""

from lfas.ornstein_zernike.correlations import Grid, Structure, structure
from lfas.ornstein_zernike.routes import Properties, properties

__all__ = ["Grid", "Properties", "Structure", "properties", "structure"]
