"""The common solvents that the default bank has beside the 1-alkanols and n-alkanes."""

import re
from dataclasses import dataclass

from lfas.substances.homologues import canonical_name, formula_mass


@dataclass(frozen=True)
class Solvent:
    """A substance outside both homologous series."""

    name: str
    family: str
    cas: str
    carbons: int
    hydrogens: int
    oxygens: int = 0

    @property
    def molar_mass(self) -> float:
        """In kg/mol."""
        return formula_mass(self.carbons, self.hydrogens, self.oxygens)


SOLVENTS = (
    Solvent("2-propanol", "secondary alkanol", "67-63-0", 3, 8, 1),
    Solvent("cyclohexane", "cycloalkane", "110-82-7", 6, 12),
    Solvent("2,2,4-trimethylpentane", "branched alkane", "540-84-1", 8, 18),
    Solvent("benzene", "arene", "71-43-2", 6, 6),
    Solvent("toluene", "arene", "108-88-3", 7, 8),
    Solvent("methyl tert-butyl ether", "ether", "1634-04-4", 5, 12, 1),
    Solvent("dibutyl ether", "ether", "142-96-1", 8, 18, 1),
    Solvent("acetone", "ketone", "67-64-1", 3, 6, 1),
    Solvent("butanone", "ketone", "78-93-3", 4, 8, 1),
    Solvent("ethyl acetate", "ester", "141-78-6", 4, 8, 2),
    Solvent("butyl acetate", "ester", "123-86-4", 6, 12, 2),
)
_BY_SPELLING = {key: member for member in SOLVENTS for key in (member.name, member.cas)}

# Hydrogen bonds that neither a chain nor a cap describes, by the names that give them away.
_OTHER_BONDS = {
    r"\bwater\b|^steam$|^7732-18-5$|(diol|triol|glycol|glycerol|glycerine?)$": "networks",
    r"\bacid$|^64-1(8-6|9-7)$": "closed pairs",
    r"amine$|amide$|^ammonia$|^aniline$|^hydrogen fluoride$": "bonds of another kind",
    r"^chloroform$|^trichloromethane$": "bonds as a donor alone",
}


def solvent(name: str) -> Solvent | None:
    """Return the solvent of this name or CAS number."""
    return _BY_SPELLING.get(canonical_name(name))


def unmodelled_bonds(name: str) -> str:
    """A sentence on how the substance associates, if LFAS cannot describe that; else ""."""
    for pattern, kind in _OTHER_BONDS.items():
        if re.search(pattern, canonical_name(name)):
            return (
                f"The hydrogen bonds of {name.strip()} are beyond this model: it forms {kind}, "
                "and the model has only the alkanols' chains and the fluids that cap them."
            )
    return ""
