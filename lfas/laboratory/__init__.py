"""What is done with measurements besides fitting an equation of state to them.

`redlich_kister` smooths excess properties, `reduction` turns VLE into activity coefficients,
`consistency` tests those, and `activity` fits the models that process simulators take.
"""

# Here, so that a caller can tell these names from those of other models without loading thermo.
ACTIVITY_MODELS = ("nrtl", "wilson", "uniquac")
