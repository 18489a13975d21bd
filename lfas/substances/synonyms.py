"""Other names of the substances that are neither 1-alkanols nor n-alkanes, and some formulas."""

import re

# Only names and formulas that can mean nothing else. "co" is not cobalt, which is no fluid.
_SYNONYMS = {
    "acetone": "propanone|2-propanone|propan-2-one|dimethyl ketone",
    "ammonia": "nh3",
    "argon": "ar",
    "butanone": "2-butanone|butan-2-one|methyl ethyl ketone|mek",
    "butyl acetate": "n-butyl acetate|butyl ethanoate|1-butyl acetate",
    "carbon dioxide": "co2",
    "carbon disulfide": "cs2|carbon disulphide",
    "carbon monoxide": "co",
    "chlorine": "cl2",
    "dibutyl disulfide": "5,6-dithiadecane",
    "dibutyl ether": "di-n-butyl ether|n-butyl ether|butyl ether|1-butoxybutane|dbe",
    "diethyl disulfide": "3,4-dithiahexane",
    "dimethyl disulfide": "2,3-dithiabutane",
    "dimethyl sulfoxide": "dmso",
    "dipropyl disulfide": "4,5-dithiaoctane",
    "ethane": "c2h6",
    "ethene": "ethylene|c2h4",
    "ethyl acetate": "ethyl ethanoate|etoac",
    "helium": "he",
    "hydrogen": "h2",
    "hydrogen sulfide": "h2s|hydrogen sulphide",
    "isobutane": "2-methylpropane|i-butane|iso-butane",
    "isopentane": "2-methylbutane|i-pentane|iso-pentane",
    "methane": "ch4",
    "methyl tert-butyl ether": "mtbe|tert-butyl methyl ether|2-methoxy-2-methylpropane",
    "neopentane": "2,2-dimethylpropane",
    "nitrogen": "n2",
    "nitrous oxide": "n2o",
    "oxygen": "o2",
    "propane": "c3h8",
    "propene": "propylene",
    "sulfur dioxide": "so2|sulphur dioxide",
    "tetrafluoromethane": "cf4|carbon tetrafluoride",
    "tetrahydrofuran": "thf",
    "toluene": "methylbenzene",
    "water": "h2o",
    "2,2,4-trimethylpentane": "isooctane|iso-octane",
    "2-propanol": "isopropanol|propan-2-ol|isopropyl alcohol|iso-propanol|i-propanol|ipa",
}
_USUAL = {other: name for name, others in _SYNONYMS.items() for other in others.split("|")}


def usual_name(name: str) -> str:
    """Return the one name that we use for a tidied, lower-case spelling."""
    # A straight side chain needs no "n-". Before "methyl" or "ethyl" it would mean nitrogen.
    name = re.sub(
        r"^n-(?!m?ethyl|alkyl)(?=[a-z]+(ylbenzene|ylcyclohexane|cosane|contane)$)", "", name
    )
    return _USUAL.get(name, name)
