"""Gathers a problem from strings, a file, SymPy's objects or a Python function."""

import os
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias, TypeGuard

from . import _native
from ._errors import InputError
from ._options import readable
from ._terms import TRACED
from ._text import is_sympy, number, quoted

if TYPE_CHECKING:
    from ._tracing import Program, Returns


class Symbolic(Protocol):
    """An object of SymPy's."""

    @property
    def free_symbols(self) -> Any: ...


Expression: TypeAlias = str | Symbolic | Callable[..., Any]
Equation: TypeAlias = Expression | os.PathLike[str]
Equations: TypeAlias = Equation | Iterable[Equation]
Variables: TypeAlias = str | Mapping[Any, Any] | Iterable[Any]
Constants: TypeAlias = Mapping[Any, Any]

# A vector such as x[3], or its entries x(2) and x(1:2), which quotes would make a plain name.
_SUBSCRIPTED = re.compile(r"\w+((\[\d+\])+|\([\d:, ]+\))")


@dataclass(frozen=True)
class Problem:
    """All but the values of the constants, in the words of the command line."""

    file: Path | tuple[str, str] | None
    constraints: list[str]
    variables: list[str]
    complex: bool
    claims: tuple[str, ...] = ()

    def question(self, constants: Constants | None) -> _native.Question:
        settings = [_constant(*setting, self.complex) for setting in (constants or {}).items()]
        return _native.Question(
            self.file, self.constraints, list(self.claims), self.variables, settings, self.complex
        )


def system(
    equations: Equations,
    variables: Variables | None,
    constants: Constants | None,
    args: Any,
    complex: bool,
) -> Problem:
    items = _items(equations, "equations")
    file, functions = _file(items), [item for item in items if _is_function(item)]
    lines = [line for item in items for line in _constraints(item, complex)]
    if functions:
        return replace(
            _traced(functions, variables, constants, args, complex)[0], constraints=lines
        )
    ranges = _ranges(items, variables, constants, args, complex)
    return Problem(file, lines, ranges, complex)


def claim(
    claims: Equations,
    assumptions: Equations,
    variables: Variables | None,
    constants: Constants | None,
    args: Any,
) -> Problem:
    claimed, assumed = _items(claims, "a claim"), _items(assumptions, "assumptions")
    file = _file(claimed + assumed)
    if not claimed and file is None:
        raise InputError("there is nothing to prove: the list of claims is empty")
    claim_lines = [line for item in claimed for line in _conditions(item, is_assumed=False)]
    assumed_lines = [line for item in assumed for line in _conditions(item, is_assumed=True)]
    functions = [item for item in claimed + assumed if _is_function(item)]
    if not functions:
        ranges = _ranges(claimed + assumed, variables, constants, args, complex=False)
        return Problem(file, assumed_lines, ranges, False, tuple(claim_lines))

    program, declared, results = _trace(functions, variables, constants, args, False, "conditions")
    claiming = sum(map(_is_function, claimed))
    claim_lines += [program.operand(result) for own in results[:claiming] for result in own]
    for own in results[claiming:]:
        assumed_lines += [line for result in own for line in program.assumptions(result)]
    return Problem((TRACED, str(program)), assumed_lines, declared, False, tuple(claim_lines))


def expression(
    value: Expression,
    variables: Variables | None,
    constants: Constants | None,
    args: Any,
    complex: bool,
) -> tuple[str, Problem]:
    if _is_function(value):
        problem, written = _traced([value], variables, constants, args, complex, is_system=False)
        return written, problem
    ranges = _ranges([value], variables, constants, args, complex)
    if variables is None or isinstance(variables, Mapping):
        ranges.append(_range(None, complex))
    return _value(value, complex), Problem(None, [], ranges, complex)


def is_expression(value: object) -> TypeGuard[Expression]:
    """Whether this can be the subject of `range`."""
    if isinstance(value, str):
        return not re.search("[=<>]", re.sub(r"\(.*\)", "", value))
    return _is_function(value) or (is_sympy(value) and not getattr(value, "is_Relational", False))


def approximately(value: Any) -> float:
    """A constant's value as a float."""
    return float(Fraction(value) if isinstance(value, str) else value)


def name(key: object) -> str:
    if is_sympy(key):
        from . import _sympy

        return _sympy.name(key)
    if not isinstance(key, str):
        raise TypeError(f"a name is a string or a symbol, not {type(key).__name__}")
    return key


def _items(equations: Any, what: str) -> list[Any]:
    if isinstance(equations, str | os.PathLike) or is_sympy(equations) or callable(equations):
        return [equations]
    if not isinstance(equations, Iterable):
        raise TypeError(f"expected {what}, not {type(equations).__name__}")
    return list(equations)


def _file(items: list[Any]) -> Path | None:
    files = [readable(item) for item in items if isinstance(item, os.PathLike)]
    if len(files) + any(map(_is_function, items)) > 1:
        raise InputError("a problem has at most one file, and then no function")
    return files[0] if files else None


def _is_function(item: object) -> bool:
    return callable(item) and not is_sympy(item)


def _named(constants: Constants | None) -> dict[str, Any]:
    if not isinstance(constants, Mapping | None):
        raise TypeError("constants are a mapping from names to values or to pairs")
    return {name(key): value for key, value in (constants or {}).items()}


def _ranges(
    items: list[Any],
    variables: Variables | None,
    constants: Constants | None,
    args: Any,
    complex: bool,
) -> list[str]:
    if not isinstance(args, tuple) or args:
        raise InputError(
            "args are for a Python function; give the others' constants in `constants`"
        )
    given = _named(constants)
    symbols: list[str] = []
    if symbolic := [item for item in items if is_sympy(item)]:
        from . import _sympy

        symbols = _sympy.names(symbolic)
        _sympy.warn_of_meanings(symbolic, given, complex)
    # The order in which SymPy's terms appear is not one that a user could foresee.
    unknowns = [s for s in symbols if s not in given] if len(symbolic) == len(items) else []
    return _variables(variables, unknowns, complex)


def _traced(
    functions: list[Any],
    variables: Variables | None,
    constants: Constants | None,
    args: Any,
    complex: bool,
    is_system: bool = True,
) -> tuple[Problem, str]:
    """The problem in which all results are 0; or, if it is no system, the text of the only one."""
    kind: Returns = "residuals" if is_system and len(functions) == 1 else "numbers"
    program, declared, each = _trace(functions, variables, constants, args, complex, kind)
    results = [result for own in each for result in own]
    if is_system:
        for result in results:
            program.require_zero(result)
    elif len(results) != 1:
        raise InputError(f"a range is that of one number, but the function returns {len(results)}")
    written = "" if is_system else program.operand(results[0])
    return Problem((TRACED, str(program)), [], declared, complex), written


def _trace(
    functions: list[Any],
    variables: Variables | None,
    constants: Constants | None,
    args: Any,
    complex: bool,
    returns: "Returns",
) -> tuple["Program", list[str], list[list[object]]]:
    """A program that is still empty, the ranges of the unknowns, and each function's results."""
    # NumPy is slow to import, and the commands start through this package.
    from . import _tracing

    unknowns, ranges = None, _range_of_each(variables)
    if isinstance(variables, Mapping):
        unknowns = _tracing.Unknowns(tuple(map(name, variables)), len(variables) == 1)
    elif ranges is not None:
        unknowns = _tracing.Unknowns.vector(len(ranges))
    # As in SciPy, one further argument needs no tuple around it.
    args, results = args if isinstance(args, tuple) else (args,), []
    for function in functions:
        unknowns, own = _tracing.trace(
            function, unknowns, args, _named(constants), complex=complex, returns=returns
        )
        results.append(own)
    assert unknowns is not None
    pairs = zip(unknowns.texts(), ranges or [variables] * len(unknowns.names), strict=True)
    declared = [f"x[{len(unknowns.names)}]"] if unknowns.is_vector() else []
    declared += [f"{text} in {_range(ends, complex)}" for text, ends in pairs]
    return _tracing.Program(lambda number: _value(number, complex), complex), declared, results


def _range_of_each(variables: Any) -> list[Any] | None:
    """None if one range is for all. As in SciPy, there may be a list of pairs, or a `Bounds`."""
    if isinstance(variables, Mapping):
        return list(variables.values())
    if hasattr(variables, "lb") and hasattr(variables, "ub"):
        return list(zip(variables.lb, variables.ub, strict=True))
    if not is_collection(variables):
        return None

    def is_range(item: object) -> bool:
        return item is None or is_collection(item) or (isinstance(item, str) and "[" in item)

    ranges = list(variables)
    if (
        ranges
        and all(map(is_range, ranges))
        and not (isinstance(variables, tuple) and all(it is None for it in ranges))
    ):
        return ranges
    if len(ranges) != 2:
        raise InputError(
            f"expected a range (lower, upper) for each unknown, not {variables!r}; "
            "Miranda searches a box, and needs no starting point"
        )
    return None


def _constraints(item: object, complex: bool) -> list[str]:
    if isinstance(item, os.PathLike) or _is_function(item):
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


def _conditions(item: object, is_assumed: bool) -> list[str]:
    if not is_sympy(item):
        return _constraints(item, complex=False)
    from . import _sympy

    return _sympy.conditions(item, is_assumed)


def _variables(variables: Variables | None, unknowns: list[str], complex: bool) -> list[str]:
    if variables is None or isinstance(variables, Mapping):
        given = variables or {}
        named = set(map(name, given))
        # The entries of a vector are symbols too, and are declared with it.
        others = [it for it in unknowns if it not in named and "(" not in it]
        ranges = [f"{_key(key)} in {_range(ends, complex)}" for key, ends in given.items()]
        return [*ranges, *map(quoted, others)]
    if isinstance(variables, str) and not variables.lstrip().startswith("["):
        return [variables]
    common = _range(variables, complex)
    return [*(f"{quoted(unknown)} in {common}" for unknown in unknowns), common]


def _constant(key: object, value: object, complex: bool) -> str:
    if (isinstance(value, str) and value.lstrip().startswith("[")) or is_collection(value):
        return f"{_key(key)} in {_range(value, complex)}"
    return f"{_key(key)} = {_value(value, complex)}"


def _key(key: object) -> str:
    return key if isinstance(key, str) and _SUBSCRIPTED.fullmatch(key) else quoted(name(key))


def is_collection(value: object) -> bool:
    is_scalar = isinstance(value, str | bytes) or getattr(value, "ndim", None) == 0
    return isinstance(value, Iterable) and not is_scalar


def _range(ends: Any, complex: bool) -> str:
    if ends is None:
        return "[-oo, oo]"
    if isinstance(ends, str):
        return ends
    pair = list(ends) if is_collection(ends) and not isinstance(ends, set | frozenset) else []
    if len(pair) != 2 or any(is_collection(end) for end in pair):
        raise InputError(
            f"a range is a pair (lower, upper), not {ends!r}; "
            "give several as a mapping, such as {'x': (0, 1), 'y': (0, 2)}"
        )
    lower = "-oo" if pair[0] is None else _value(pair[0], complex)
    upper = "oo" if pair[1] is None else _value(pair[1], complex)
    return f"[{lower}, {upper}]"


def _value(value: object, is_complex: bool) -> str:
    if isinstance(value, str):
        return value
    if is_sympy(value):
        from . import _sympy

        return _sympy.expression(value, is_complex)
    if is_complex and isinstance(value, complex):
        # A plain i could be a name of the user's.
        return f"({number(value.real)}) + sympy.I*({number(value.imag)})"
    return number(value)
