"""What the functions of NumPy and of `scipy.special` are in the problem language.

Each is defined where Python's has a finite real value, or on less. A note names the rest.
"""

import functools
import itertools
import operator
from typing import Any

import numpy as np

from .refusal import untraceable
from .values import (
    FUNCTIONS,
    UFUNCS,
    Choice,
    Condition,
    Logic,
    Missing,
    Value,
    each,
    plain,
    wrapped,
)

_SAME = (
    "sin cos tan arcsin arccos arctan sinh cosh tanh arcsinh arccosh arctanh exp exp2 exp10 expm1 "
    "log log2 log10 log1p sqrt cbrt square radians degrees deg2rad rad2deg sign floor ceil erf "
    "erfc gamma ellipk ellipe"
)
_FORMULAS = {name: name + "({0})" for name in _SAME.split()} | {
    "add": "{0} + {1}",
    "subtract": "{0} - {1}",
    "multiply": "{0}*{1}",
    "divide": "{0}/{1}",
    "true_divide": "{0}/{1}",
    "power": "{0}^{1}",
    "float_power": "{0}^{1}",
    "negative": "-{0}",
    "positive": "{0}",
    "reciprocal": "1/{0}",
    "absolute": "abs({0})",
    "fabs": "abs({0})",
    "maximum": "max({0}, {1})",
    "minimum": "min({0}, {1})",
    "fmax": "max({0}, {1})",
    "fmin": "min({0}, {1})",
    "clip": "min(max({0}, {1}), {2})",
    "arctan2": "atan2({0}, {1})",
    "hypot": "hypot({0}, {1})",
    "logaddexp": "ln(exp({0}) + exp({1}))",
    "remainder": "mod({0}, {1})",
    "floor_divide": "floor({0}/{1})",
    "trunc": "if({0} < 0, ceil({0}), floor({0}))",
    "fmod": "{0} - {1}*if({0}/{1} < 0, ceil({0}/{1}), floor({0}/{1}))",
    # Halves go to the even neighbour, as they do in Python.
    "rint": "floor({0}/2 + 1/4) + ceil({0}/2 - 1/4)",
    "heaviside": "if({0} < 0, 0, if({0} > 0, 1, {1}))",
    "copysign": "if({1} < 0, -abs({0}), abs({0}))",
    "gammaln": "lgamma({0})",
    "loggamma": "lgamma({0}) + 0*ln({0})",
    "beta": "gamma({0})*gamma({1})/gamma({0} + {1})",
    "psi": "digamma({0})",
    "erfcx": "exp({0}^2)*erfc({0})",
    "ndtr": "erfc(-{0}/sqrt(2))/2",
    "expit": "1/(1 + exp(-{0}))",
    "logit": "ln({0}/(1 - {0}))",
    "xlogy": "if({0} == 0, 0, {0}*ln({1}))",
    "ellipkm1": "ellipk(1 - {0})",
    "sindg": "sind({0})",
    "cosdg": "cosd({0})",
    "tandg": "tand({0})",
    "cotdg": "cotd({0})",
    "jn": "besselj({0}, {1})",
    "yn": "bessely({0}, {1})",
    "kn": "besselk({0}, {1})",
    "ive": "besseli({0}, {1})*exp(-abs({1}))",
    "kve": "besselk({0}, {1})*exp({1})",
}
for _kind in "jyik":
    _FORMULAS[f"{_kind}v"] = f"bessel{_kind}({{0}}, {{1}})"
    _FORMULAS |= {f"{_kind}{order}": f"bessel{_kind}({order}, {{0}})" for order in (0, 1)}
for _order in 0, 1:
    _FORMULAS[f"i{_order}e"] = f"besseli({_order}, {{0}})*exp(-abs({{0}}))"
    _FORMULAS[f"k{_order}e"] = f"besselk({_order}, {{0}})*exp({{0}})"

_COMPARISONS = {
    "less": "<",
    "less_equal": "<=",
    "greater": ">",
    "greater_equal": ">=",
    "equal": "==",
    "not_equal": "!=",
}
_LOGIC = {"and": Logic.AND, "or": "({0}) or ({1})", "not": "not ({0})"}

# The work for a determinant doubles with each row.
_LARGEST_MATRIX = 10


def _logic(word: str, *operands: object) -> Logic:
    """`&`, `|` and `~` work on the bits of a number, which an unknown has not."""
    if any(isinstance(it, Value) and not isinstance(it, Condition) for it in operands):
        raise untraceable(
            f"it applies `{word}` to a number", "compare first, as in (x > 0) & (y > 0)"
        )
    return Logic(_LOGIC[word], *operands)


def _airy(argument: object) -> tuple[Value, ...]:
    missing = Missing("Airy's Bi")
    return Value("airyai({0})", argument), Value("airyaiprime({0})", argument), missing, missing


def _lambertw(argument: object, branch: object, tolerance: object) -> Value:
    if isinstance(branch, Value) or branch != 0:
        raise untraceable(
            "lambertw has only its branch k=0", "solve w*exp(w) = x for a further unknown w"
        )
    return Value("lambertw({0})", argument)


UFUNCS |= {name: functools.partial(Value, formula) for name, formula in _FORMULAS.items()}
UFUNCS |= {
    name: functools.partial(Condition, f"{{0}} {sign} {{1}}") for name, sign in _COMPARISONS.items()
}
UFUNCS |= {
    f"{kind}_{word}": functools.partial(_logic, word)
    for kind, word in itertools.product(("logical", "bitwise"), _LOGIC)
}
UFUNCS |= {
    "invert": UFUNCS["logical_not"],
    "conjugate": functools.partial(Value, "{0}", needs_reals=True),
    "airy": _airy,
    "_lambertw": _lambertw,
}


def _where(condition: object, *branches: object) -> Any:
    def choose(holds: object, then: object, otherwise: object) -> object:
        if isinstance(holds, Value):
            return Choice(holds, then, otherwise)
        return then if holds else otherwise

    if len(branches) != 2:
        raise untraceable("it asks where a condition holds", "write np.where(condition, a, b)")
    return each(choose, condition, *branches)


def _select(condlist: Any, choicelist: Any, default: object = 0) -> Any:
    for condition, choice in reversed(list(zip(condlist, choicelist, strict=True))):
        default = _where(condition, choice, default)
    return default


def _piecewise(x: Any, condlist: Any, funclist: Any) -> Any:
    """Unlike `select`, the last condition that holds decides."""
    conditions = condlist if isinstance(condlist, list | tuple) else [condlist]
    pieces = [piece(x) if callable(piece) else piece for piece in funclist]
    default = pieces.pop() if len(pieces) > len(conditions) else 0
    return _select(conditions[::-1], pieces[::-1], default)


def _clip(a: Any, a_min: Any = None, a_max: Any = None, *, min: Any = None, max: Any = None) -> Any:
    for name, ends in ("maximum", (a_min, min)), ("minimum", (a_max, max)):
        for end in ends:
            a = a if end is None else each(UFUNCS[name], a, end)
    return a


def _round(a: Any, decimals: int = 0) -> Any:
    scale = Value(f"10^({operator.index(decimals)})")
    return each(lambda entry: UFUNCS["rint"](entry * scale) / scale, a)


def _sinc(x: Any) -> Any:
    return each(functools.partial(Value, "if({0} == 0, 1, sin(pi*{0})/(pi*{0}))"), x)


def _norm(x: Any, ord: Any = None, axis: Any = None, keepdims: bool = False) -> Any:
    entries = each(UFUNCS["conjugate"], x)
    along: dict[str, Any] = {"axis": axis, "keepdims": keepdims}
    is_vector = np.ndim(entries) == 1 or isinstance(axis, int)
    if ord in (None, "fro") or (ord == 2 and is_vector):
        return np.sqrt(np.sum(entries**2, **along))
    if ord in (1, np.inf) and is_vector:
        return (np.sum if ord == 1 else np.max)(np.abs(entries), **along)
    raise untraceable(f"it takes a norm of the order {ord}", "write it with np.sum and np.abs")


def _determinant(a: Any) -> Any:
    """By minors, since elimination would divide by what may be 0."""
    matrix = plain(a)
    size = len(matrix)
    if matrix.shape != (size, size) or size > _LARGEST_MATRIX:
        what = f"it needs the determinant of a matrix of the shape {matrix.shape}"
        raise untraceable(
            what, f"beyond {_LARGEST_MATRIX} rows, make the linear system a part of the equations"
        )

    @functools.cache
    def minor(columns: tuple[int, ...]) -> Any:
        row = matrix[size - len(columns)] if columns else ()
        terms = (
            (-1) ** at * row[column] * minor(columns[:at] + columns[at + 1 :])
            for at, column in enumerate(columns)
        )
        return sum(terms) if columns else Value("1")

    return minor(tuple(range(size)))


def _solve(a: Any, b: Any) -> Any:
    """By Cramer's rule."""
    matrix, sides = plain(a), plain(b)
    determinant, solution = _determinant(matrix), np.empty(sides.shape, dtype=object)
    for row, *column in np.ndindex(sides.shape):
        replaced = matrix.copy()
        replaced[:, row] = sides[(slice(None), *column)]
        solution[(row, *column)] = _determinant(replaced) / determinant
    return wrapped(solution)


FUNCTIONS |= {
    np.where: _where,
    np.select: _select,
    np.piecewise: _piecewise,
    np.clip: _clip,
    np.round: _round,
    np.around: _round,
    np.sinc: _sinc,
    np.real: lambda val: val.real,
    np.imag: lambda val: val.imag,
    np.linalg.norm: _norm,
    np.linalg.det: _determinant,
    np.linalg.solve: _solve,
    np.linalg.inv: lambda a: _solve(a, np.identity(len(a), dtype=int)),
}
