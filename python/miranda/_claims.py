"""Another solver's answers, in the forms in which SciPy and NumPy give them."""

import numbers
import os
from collections.abc import Iterable, Mapping
from decimal import Context, Decimal
from pathlib import Path
from typing import Any

from ._options import readable
from ._text import is_sympy

# Far finer than any tolerance that a float can state.
_DIGITS = 400


class Solutions:
    """Leaves out the runs that a solver has itself called failures: they claim nothing."""

    def __init__(self, solutions: object, complex: bool, as_printed: bool) -> None:
        """`as_printed` takes a float for the digits that Python shows, and not for all its own."""
        self._as_printed = as_printed
        self._solutions = solutions
        self._complex = complex
        self.unconverged: list[int] = []

    def read(self, real_unknowns: int) -> Path | list[list[str]]:
        solutions = self._solutions
        if isinstance(solutions, str | os.PathLike):
            return readable(solutions)
        if _run(solutions) is not None or _is_number(solutions):
            entries = [solutions]
        else:
            entries = _listed(solutions)
            several = real_unknowns > (2 if self._complex else 1)
            if several and entries and all(map(_is_number, entries)):
                entries = [entries]
        rows = []
        for position, entry in enumerate(entries):
            point, converged = _run(entry) or (entry, True)
            if converged:
                values = [point] if _is_number(point) else _listed(point)
                rows.append([_spelt(value, self._as_printed) for value in values])
            else:
                self.unconverged.append(position)
        return rows


def _run(entry: Any) -> tuple[Any, bool] | None:
    """The point and the success of one of SciPy's results."""
    if hasattr(entry, "x") and hasattr(entry, "success"):
        return entry.x, bool(entry.success)
    if hasattr(entry, "root") and hasattr(entry, "converged"):
        return entry.root, bool(entry.converged)
    # With full_output=True: fsolve, and then brentq and its kin.
    if isinstance(entry, tuple) and len(entry) == 4 and isinstance(entry[3], str):
        return (entry[0], entry[2] == 1) if isinstance(entry[1], Mapping) else None
    if isinstance(entry, tuple) and len(entry) == 2 and _is_number(entry[0]):
        return _run(entry[1])
    return None


def _is_number(value: Any) -> bool:
    symbolic = is_sympy(value) and getattr(value, "is_number", False)
    return isinstance(value, numbers.Number) or symbolic or getattr(value, "ndim", None) == 0


def _listed(values: object) -> list[Any]:
    if is_sympy(values) and hasattr(values, "flat"):
        return list(values.flat())
    if isinstance(values, Mapping | bytes | str) or not isinstance(values, Iterable):
        raise TypeError(f"expected a sequence of numbers, not {type(values).__name__}")
    return list(values)


def _spelt(value: Any, as_printed: bool) -> str:
    def digits(part: float) -> Decimal:
        return Decimal(repr(float(part)) if as_printed else part)

    if getattr(value, "ndim", None) == 0:
        value = value.item()
    if as_printed and is_sympy(value) and getattr(value, "is_Float", False):
        return str(value)
    if is_sympy(value) and _is_number(value):
        real, imaginary = value.evalf(_DIGITS).as_real_imag()
        return f"{real!s}+{imaginary!s}j" if imaginary else str(real)
    if isinstance(value, str | Decimal):
        return str(value)
    if isinstance(value, numbers.Rational):
        return str(Context(prec=_DIGITS).divide(int(value.numerator), int(value.denominator)))
    if isinstance(value, float):
        return str(digits(value))
    if isinstance(value, complex):
        return f"{digits(value.real)}{digits(value.imag):+}j"
    if isinstance(value, numbers.Complex):
        return str(value)
    raise TypeError(f"a coordinate is a number, not {type(value).__name__}")
