"""Phases in equilibrium. These solvers know no model.

The modules here solve single points of any number of components, from their own first guesses.
Where that finds nothing, as near a critical point, a binary's answer is read from a
`binary.section`: the whole diagram at that T or P.
"""
