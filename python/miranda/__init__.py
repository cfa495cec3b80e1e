"""Finds all real roots of a system of equations in a box, and proves it.

>>> import miranda
>>> result = miranda.solve(["x^2 + y^2 = 2", "y = x^2"], {"x": (-3, 3), "y": (-3, 3)})
>>> result.verified, result.complete, len(result.roots)
(True, True, 2)
"""

from ._api import audit, check, prove, solve
from ._api import range as range
from ._errors import Error, InputError, LimitError, RejectedError
from ._native import VERSION as __version__
from ._proof import Proof
from ._results import Audit, Claim, Gap, Interval, Patch, Range, Result, Root, Undecided
from ._sweep import Sweep

# Without `range`, which `import *` would put in place of the built-in one.
__all__ = [
    "Audit",
    "Claim",
    "Error",
    "Gap",
    "InputError",
    "Interval",
    "LimitError",
    "Patch",
    "Proof",
    "Range",
    "RejectedError",
    "Result",
    "Root",
    "Sweep",
    "Undecided",
    "__version__",
    "audit",
    "check",
    "prove",
    "solve",
]
