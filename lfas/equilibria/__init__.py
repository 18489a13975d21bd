"""Phases in equilibrium. These solvers know no model.

Single points are solved by compiled code from their own first guesses. Where that finds nothing,
as near a critical point, the answer is read from a `section`: the whole diagram at that T or P.
"""
