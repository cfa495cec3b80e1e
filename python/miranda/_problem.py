"""Gathers a problem from strings, a file or SymPy's objects."""

import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Protocol, TypeAlias

from . import _native
from ._errors import InputError
from ._options import readable
from ._text import is_sympy, number, quoted


class Symbolic(Protocol):
    """An object of SymPy's."""

    @property
    def free_symbols(self) -> Any: ...


Equation: TypeAlias = str | os.PathLike[str] | Symbolic
Equations: TypeAlias = Equation | Iterable[Equation]
Variables: TypeAlias = str | Mapping[Any, Any] | Iterable[Any]
Constants: TypeAlias = Mapping[Any, Any]

# A vector such as x[3], or its entries x(2) and x(1:2), which quotes would make a plain name.
_SUBSCRIPTED = re.compile(r"\w+((\[\d+\])+|\([\d:, ]+\))")


def question(
    equations: Equations, variables: Variables | None, constants: Constants | None, complex: bool
) -> _native.Question:
    single = isinstance(equations, str | os.PathLike) or is_sympy(equations)
    if not single and not isinstance(equations, Iterable):
        raise TypeError(f"expected equations, not {type(equations).__name__}")
    items: list[Any] = [equations] if single else list(equations)  # type: ignore[arg-type]
    files = [readable(item) for item in items if isinstance(item, os.PathLike)]
    if len(files) > 1:
        raise InputError("a problem has at most one file")
    lines = [line for item in items for line in _constraints(item, complex)]
    return _assemble(files[0] if files else None, lines, items, variables, constants, complex)


def expression(
    value: str | Symbolic, variables: Variables | None, constants: Constants | None, complex: bool
) -> tuple[str, _native.Question]:
    return _value(value, complex), _assemble(None, [], [value], variables, constants, complex)


def name(key: object) -> str:
    if is_sympy(key):
        from . import _sympy

        return _sympy.name(key)
    if not isinstance(key, str):
        raise TypeError(f"a name is a string or a symbol, not {type(key).__name__}")
    return key


def _assemble(
    file: Path | None,
    lines: list[str],
    items: list[Any],
    variables: Variables | None,
    constants: Constants | None,
    complex: bool,
) -> _native.Question:
    if not isinstance(constants, Mapping | None):
        raise TypeError("constants are a mapping from names to values or to pairs")
    constants = constants or {}
    given = {name(key) for key in constants}
    symbols: list[str] = []
    if symbolic := [item for item in items if is_sympy(item)]:
        from . import _sympy

        symbols = _sympy.names(symbolic)
        _sympy.warn_of_meanings(symbolic, given, complex)
    # The order in which SymPy's terms appear is not one that a user could foresee.
    unknowns = [s for s in symbols if s not in given] if len(symbolic) == len(items) else []
    return _native.Question(
        file,
        lines,
        _variables(variables, unknowns, complex),
        [_constant(key, value, complex) for key, value in constants.items()],
        complex,
    )


def _constraints(item: object, complex: bool) -> list[str]:
    if isinstance(item, os.PathLike):
        return []
    if isinstance(item, str):
        if not re.search("[=<>]", item) and os.path.isfile(item):
            raise InputError(f"a string is an equation; for the file, pass pathlib.Path({item!r})")
        return [item]
    if is_sympy(item):
        from . import _sympy

        return _sympy.constraints(item, complex)
    hint = "; write sympy.Eq(a, b) for a == b" if isinstance(item, bool) else ""
    raise TypeError(f"expected an equation, not {type(item).__name__}{hint}")


def _variables(variables: Variables | None, unknowns: list[str], complex: bool) -> list[str]:
    if variables is None:
        return []
    if isinstance(variables, Mapping):
        return [f"{_key(key)} in {_range(ends, complex)}" for key, ends in variables.items()]
    if isinstance(variables, str) and not variables.lstrip().startswith("["):
        return [variables]
    common = _range(variables, complex)
    return [*(f"{quoted(unknown)} in {common}" for unknown in unknowns), common]


def _constant(key: object, value: object, complex: bool) -> str:
    if (isinstance(value, str) and value.lstrip().startswith("[")) or _is_collection(value):
        return f"{_key(key)} in {_range(value, complex)}"
    return f"{_key(key)} = {_value(value, complex)}"


def _key(key: object) -> str:
    return key if isinstance(key, str) and _SUBSCRIPTED.fullmatch(key) else quoted(name(key))


def _is_collection(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def _range(ends: Any, complex: bool) -> str:
    if ends is None:
        return "[-oo, oo]"
    if isinstance(ends, str):
        return ends
    pair = list(ends) if _is_collection(ends) and not isinstance(ends, set | frozenset) else []
    if len(pair) != 2 or any(_is_collection(end) for end in pair):
        raise InputError(
            f"a range is a pair (lower, upper), not {ends!r}; "
            "give several as a mapping, such as {'x': (0, 1), 'y': (0, 2)}"
        )
    return f"[{_value(pair[0], complex)}, {_value(pair[1], complex)}]"


def _value(value: object, is_complex: bool) -> str:
    if isinstance(value, str):
        return value
    if is_sympy(value):
        from . import _sympy

        return _sympy.expression(value, is_complex)
    if is_complex and isinstance(value, complex):
        return f"({number(value.real)}) + i*({number(value.imag)})"
    return number(value)
