"""Turns a Python function into a problem, by calling it with symbolic values.

`values` has those values, `operations` what NumPy's and SciPy's functions make of them, `calls`
the ways in which a function is called, and `text` writes the result in the problem language.
"""

from .calls import Returns, Unknowns, trace
from .text import Program

__all__ = ["Program", "Returns", "Unknowns", "trace"]
