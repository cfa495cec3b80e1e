"""SymPy's expressions in the language of problem files.

SymPy's own printers write whatever they do not know as if it were a function call, and round
floats. This one refuses the former, and keeps all digits of the latter.
"""

import warnings
from collections.abc import Collection
from fractions import Fraction
from typing import Any

import sympy

from ._errors import InputError
from ._text import number, quoted

_SAME = (
    "exp log sin cos tan cot sec csc asin acos atan atan2 asec acsc sinh cosh tanh sech csch asinh "
    "acosh atanh acoth asech acsch erf erfc gamma digamma airyai besselj bessely besseli besselk "
    "airyaiprime sign floor"
)
_FUNCTIONS = {getattr(sympy, name): name for name in _SAME.split()} | {
    sympy.Abs: "abs",
    sympy.Min: "min",
    sympy.Max: "max",
    sympy.ceiling: "ceil",
    sympy.Mod: "mod",
}
# For each function and number of arguments.
_FORMULAS = {
    (sympy.coth, 1): "cosh({0})/sinh({0})",
    (sympy.acot, 1): "if({0} < 0, -pi/2, pi/2) - atan({0})",
    (sympy.sinc, 1): "if({0} == 0, 1, sin({0})/{0})",
    # Below 0, SymPy's is complex.
    (sympy.loggamma, 1): "lgamma({0}) + 0*ln({0})",
    (sympy.factorial, 1): "gamma({0} + 1)",
    (sympy.beta, 2): "gamma({0})*gamma({1})/gamma({0} + {1})",
    (sympy.LambertW, 1): "lambertw({0})",
    (sympy.elliptic_k, 1): "ellipk({0})",
    (sympy.elliptic_e, 1): "ellipe({0})",
    (sympy.frac, 1): "mod({0}, 1)",
    (sympy.Heaviside, 2): "if({0} < 0, 0, if({0} > 0, 1, {1}))",
}
_CONSTANTS = {sympy.pi: "pi", sympy.E: "exp(1)", sympy.oo: "oo", -sympy.oo: "(-oo)"}
_CONSTANTS |= {sympy.GoldenRatio: "((1 + sqrt(5))/2)", sympy.EulerGamma: "(-digamma(1))"}
_RELATIONS = {"==": "=", "<": "<", "<=": "<=", ">": ">", ">=": ">="}
# Every unknown of the solver has these, so they restrict nothing.
_HOLD_FOR_COMPLEX = sympy.Dummy(complex=True).assumptions0
_HOLD_FOR_REAL = sympy.Dummy(real=True).assumptions0
# SymPy derives dozens of assumptions from one. The first of these that holds is the one to name.
_RESTRICTIONS = (
    "zero prime even odd integer rational positive negative nonnegative nonpositive irrational "
    "nonzero imaginary real"
)
# The frames from `warn_of_meanings` up to the caller of a public function.
_CALLER = 5


def constraints(value: Any, complex: bool) -> list[str]:
    """A bare expression is one that shall be zero."""
    if isinstance(value, sympy.MatrixBase | sympy.And | sympy.Tuple):
        parts = value if isinstance(value, sympy.MatrixBase) else value.args
        return [line for part in parts for line in constraints(part, complex)]
    if value is sympy.true or value is sympy.false:
        raise InputError(f"SymPy has already decided that a constraint is {value}")
    if isinstance(value, sympy.Rel) and value.rel_op in _RELATIONS:
        left, right = (expression(side, complex) for side in value.args)
        return [f"{left} {_RELATIONS[value.rel_op]} {right}"]
    return [f"{expression(value, complex)} = 0"]


def conditions(value: Any, is_assumed: bool) -> list[str]:
    """Claims or assumptions. The problem language has `or` and `not` only in the former."""
    if isinstance(value, sympy.And | sympy.Tuple):
        return [line for part in value.args for line in conditions(part, is_assumed)]
    if value is sympy.true or value is sympy.false:
        raise InputError(f"SymPy has already decided that a condition is {value}")
    if value.has(sympy.I):
        raise InputError("not supported: claims about complex numbers")
    text = _condition(value)
    return [f"if({text}, 1, 0) > 0" if is_assumed and not value.is_Relational else text]


def expression(value: Any, complex: bool) -> str:
    if isinstance(value, sympy.Poly):
        value = value.as_expr()
    if not isinstance(value, sympy.Expr) or isinstance(value, sympy.MatrixBase):
        raise InputError(f"not supported: SymPy's {type(value).__name__}")
    if value.has(sympy.I) and not complex:
        raise InputError("the imaginary unit needs complex=True")
    if complex and value.has(sympy.re, sympy.im, sympy.conjugate):
        raise InputError("not supported: re, im and conjugate of complex unknowns")
    return _written(value)


def name(symbol: Any) -> str:
    if not isinstance(symbol, sympy.Symbol):
        raise InputError(f"{symbol} is not a symbol")
    # Dummies of one name are different symbols.
    dummy = isinstance(symbol, sympy.Dummy)
    return f"{symbol.name}_{symbol.dummy_index}" if dummy else str(symbol.name)


def names(values: list[Any]) -> list[str]:
    """Of all symbols, sorted, with x2 before x10."""
    symbols = set().union(*(value.free_symbols for value in values))
    found = [name(symbol) for symbol in symbols]
    if len(set(found)) < len(found):
        raise InputError("two symbols have the same name, and different assumptions")
    if "pi" in found and any(value.has(sympy.pi) for value in values):
        raise InputError("a symbol named pi would hide the number; rename it")
    if "i" in found and any(value.has(sympy.I) for value in values):
        raise InputError("a symbol named i would hide the imaginary unit; rename it")
    return sorted(found, key=lambda text: (text.rstrip("0123456789"), len(text), text))


def warn_of_meanings(values: list[Any], constants: Collection[str], complex: bool) -> None:
    """For the symbols that mean more to SymPy, or to their author, than they do to the solver."""
    symbols = set().union(*(value.free_symbols for value in values))
    unknowns = sorted((symbol for symbol in symbols if name(symbol) not in constants), key=name)
    restricted = [
        f"{restriction} on {symbol}"
        for symbol in unknowns
        if (restriction := _restriction(symbol, complex))
    ]
    if restricted:
        listed = ", ".join(restricted[:4]) + (" and more" if len(restricted) > 4 else "")
        message = (
            f"SymPy's assumptions are no constraints, and are ignored: {listed}; "
            "only ranges and inequalities, on symbols without assumptions, restrict the unknowns"
        )
        warnings.warn(message, UserWarning, _CALLER)
    # sympify("e**x") makes a symbol of e.
    powers = set().union(*(value.atoms(sympy.Pow) for value in values))
    bases = {power.base for power in powers if not power.exp.is_number}
    if any(symbol in bases and name(symbol) == "e" for symbol in unknowns):
        message = "the symbol e is taken as an unknown; Euler's number is sympy.E"
        warnings.warn(message, UserWarning, _CALLER)


def _restriction(symbol: Any, complex: bool) -> str | None:
    """An assumption that not every value of the unknown meets, such as `positive=True`."""
    general = _HOLD_FOR_COMPLEX if complex else _HOLD_FOR_REAL
    own = {key: holds for key, holds in symbol.assumptions0.items() if general.get(key) != holds}
    named = [key for key in _RESTRICTIONS.split() if own.get(key)] + sorted(own)
    return f"{named[0]}={own[named[0]]}" if named else None


def _written(value: Any) -> str:
    """Always a single operand, so that no rule of precedence matters."""
    if isinstance(value, sympy.Symbol):
        return quoted(name(value))
    if isinstance(value, sympy.Rational):
        return f"({number(Fraction(value.p, value.q))})"
    if isinstance(value, sympy.Float):
        double = float(value)
        return f"({double!r})" if sympy.Float(double) == value else f"({value})"
    if value is sympy.I:
        return "i"
    if value in _CONSTANTS:
        return _CONSTANTS[value]
    if isinstance(value, sympy.Piecewise):
        return _pieces(value)
    if isinstance(value, sympy.Derivative):
        steps = [_written(part) for step in value.variable_count for part in step]
        return f"diff({_written(value.expr)}, {', '.join(steps)})"
    if isinstance(value, sympy.polygamma) and value.args[0] == 0:
        return f"digamma({_written(value.args[1])})"
    # SymPy's real_root asks whether its argument is real, which a polynomial in unknowns is.
    if isinstance(value, sympy.re | sympy.im | sympy.conjugate) and value.args[0].is_polynomial():
        return "0" if isinstance(value, sympy.im) else _written(value.args[0])
    formula = _FORMULAS.get((value.func, len(value.args)))
    is_operator = isinstance(value, sympy.Add | sympy.Mul | sympy.Pow)
    if not (formula or is_operator or value.func in _FUNCTIONS):
        raise InputError(f"not supported: SymPy's {type(value).__name__}")
    operands = [_written(operand) for operand in value.args]
    if formula:
        return f"({formula.format(*operands)})"
    if value.func in _FUNCTIONS:
        return f"{_FUNCTIONS[value.func]}({', '.join(operands)})"
    sign = " + " if value.is_Add else "*" if value.is_Mul else "^"
    return f"({sign.join(operands)})"


def _pieces(value: Any) -> str:
    """Where no condition holds, SymPy has no value, and neither has this square root."""
    symbol = min(value.free_symbols, key=name, default=sympy.Integer(0))
    text = undefined = f"sqrt(-1 - {_written(symbol)}^2)"
    for piece, condition in reversed(value.args):
        written = undefined if piece is sympy.nan else _written(piece)
        text = (
            written
            if condition is sympy.true
            else f"if({_condition(condition)}, {written}, {text})"
        )
    return text


def _condition(value: Any) -> str:
    if isinstance(value, sympy.Rel):
        return f"{_written(value.lhs)} {value.rel_op} {_written(value.rhs)}"
    if isinstance(value, sympy.And | sympy.Or):
        word = " and " if isinstance(value, sympy.And) else " or "
        return word.join(f"({_condition(part)})" for part in value.args)
    if isinstance(value, sympy.Not):
        return f"not ({_condition(value.args[0])})"
    if isinstance(value, sympy.ITE | sympy.Xor | sympy.Implies):
        return _condition(value.to_nnf())
    raise InputError(f"not supported: SymPy's {type(value).__name__} as a condition")
