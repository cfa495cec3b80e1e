"""Python's numbers and names in the language of problem files."""

import math
import numbers
import sys
from decimal import Decimal

from ._errors import InputError


def is_sympy(value: object) -> bool:
    """SymPy is optional and slow to import. Whoever holds one of its objects has imported it."""
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic | sympy.MatrixBase)


def number(value: object) -> str:
    """A rational exactly, and a float as the decimal that Python prints for it."""
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        # Unlike `str`, Decimal takes integers of any length.
        above, below = (Decimal(int(part)) for part in (value.numerator, value.denominator))
        return f"{above}" if below == 1 else f"{above}/{below}"
    if isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool):
        if Decimal(str(value)).is_nan():
            raise InputError("NaN is not a number")
        if value in (math.inf, -math.inf):
            return "oo" if value == math.inf else "-oo"
        return str(value)
    raise TypeError(f"expected a real number, not {type(value).__name__}")


def quoted(name: str) -> str:
    """Between quotes, a name is never taken for a keyword or for an expression."""
    if not name or not all(letter.isalnum() or letter in "_(),." for letter in name):
        raise InputError(f"the name {name!r} may hold only letters, digits and _(),.")
    return f'"{name}"'
