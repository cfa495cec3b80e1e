"""Values that record what is done to them. Arrays of them are NumPy's, with the type `object`."""

from __future__ import annotations

import numbers
from collections.abc import Callable
from decimal import Decimal
from typing import Any, NoReturn

import numpy as np

from .._text import is_sympy
from .refusal import untraceable

Handler = Callable[..., Any]

# Filled by `operations`: what a ufunc of that name does to scalars, and NumPy's other functions.
UFUNCS: dict[str, Handler] = {}
FUNCTIONS: dict[Handler, Handler] = {}

_FLOAT_ADVICE = (
    "write np.sin, np.exp or scipy.special.erf for math.sin, math.exp or math.erf, leave out "
    "float(), and return a list or an array made by np.array, np.zeros or np.zeros_like"
)
_BRANCH_ADVICE = (
    "write np.where(x > 0, a, b) for `if x > 0`, np.maximum(a, b) for max(a, b), and "
    "(x > 0) & (x < 1) for `0 < x < 1` or `and`"
)


def _operator(name: str, reflected: bool = False) -> Handler:
    def apply(self: Value, other: object) -> Any:
        if isinstance(other, np.ndarray | list | tuple):
            operands = (other, self) if reflected else (self, other)
            return getattr(np, name)(*operands)
        return UFUNCS[name](other, self) if reflected else UFUNCS[name](self, other)

    return apply


class Value:
    """One operation: a formula with a place for each operand, as in `sin({0})`."""

    __slots__ = ("formula", "needs_reals", "operands")

    def __init__(self, formula: str, *operands: object, needs_reals: bool = False) -> None:
        self.formula = formula
        self.operands = tuple(map(self._operand, operands))
        self.needs_reals = needs_reals

    @staticmethod
    def _operand(operand: object) -> object:
        return as_number(operand)

    __add__, __radd__ = _operator("add"), _operator("add", True)
    __sub__, __rsub__ = _operator("subtract"), _operator("subtract", True)
    __mul__, __rmul__ = _operator("multiply"), _operator("multiply", True)
    __truediv__, __rtruediv__ = _operator("divide"), _operator("divide", True)
    __floordiv__, __rfloordiv__ = _operator("floor_divide"), _operator("floor_divide", True)
    __mod__, __rmod__ = _operator("remainder"), _operator("remainder", True)
    __pow__, __rpow__ = _operator("power"), _operator("power", True)
    __and__, __rand__ = _operator("logical_and"), _operator("logical_and", True)
    __or__, __ror__ = _operator("logical_or"), _operator("logical_or", True)
    __lt__, __le__ = _operator("less"), _operator("less_equal")
    __gt__, __ge__ = _operator("greater"), _operator("greater_equal")
    __eq__, __ne__ = _operator("equal"), _operator("not_equal")
    __hash__ = object.__hash__

    def __neg__(self) -> Any:
        return UFUNCS["negative"](self)

    def __pos__(self) -> Value:
        return self

    def __abs__(self) -> Any:
        return UFUNCS["absolute"](self)

    def __invert__(self) -> Any:
        return UFUNCS["logical_not"](self)

    def __round__(self, digits: int | None = None) -> Any:
        return FUNCTIONS[np.round](self, digits or 0)

    def __floor__(self) -> Any:
        return UFUNCS["floor"](self)

    def __ceil__(self) -> Any:
        return UFUNCS["ceil"](self)

    def __trunc__(self) -> Any:
        return UFUNCS["trunc"](self)

    def __float__(self) -> NoReturn:
        raise untraceable("it takes an unknown for a float", _FLOAT_ADVICE)

    __complex__ = __float__

    def __int__(self) -> NoReturn:
        raise untraceable("it takes an unknown for an int", "write np.trunc(x) for int(x)")

    def __bool__(self) -> NoReturn:
        raise untraceable("it branches on an unknown", _BRANCH_ADVICE)

    @property
    def real(self) -> Any:
        return UFUNCS["conjugate"](self)

    @property
    def imag(self) -> Value:
        return Value("0*{0}", self, needs_reals=True)

    def item(self) -> Value:
        return self

    def __getattr__(self, name: str) -> Handler:
        """On a plain array of objects, NumPy's `sin` calls the method `sin` of each."""
        if name not in UFUNCS:
            raise AttributeError(f"a traced number has no attribute {name!r}")
        return lambda *others: UFUNCS[name](self, *others)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        return _apply_ufunc(ufunc, method, inputs, options)

    def __array_function__(self, function: Any, types: Any, args: Any, kwargs: Any) -> Any:
        if function in FUNCTIONS:
            return FUNCTIONS[function](*args, **kwargs)
        keywords = dict(zip(kwargs, _as_arrays(kwargs.values()), strict=True))
        return wrapped(function(*_as_arrays(args), **keywords))

    def __repr__(self) -> str:
        return "<traced number>"

    def __format__(self, specification: str) -> str:
        """So that a function may still print its progress."""
        return repr(self)


class Condition(Value):
    """A comparison, or several. As a number it is 1 or 0."""

    __slots__ = ()


class Logic(Condition):
    """An `and`, an `or` or a `not`, whose operands are conditions."""

    __slots__ = ()
    AND = "({0}) and ({1})"

    @staticmethod
    def _operand(operand: object) -> object:
        return as_condition(operand)


class Choice(Value):
    """`if(condition, a, b)`."""

    __slots__ = ()

    def __init__(self, condition: object, then: object, otherwise: object) -> None:
        super().__init__("if({0}, {1}, {2})", then, otherwise)
        self.operands = (as_condition(condition), *self.operands)


class Missing(Value):
    """A result that Miranda lacks, such as Bi from `scipy.special.airy`. Only its use is an error."""

    __slots__ = ()


def as_number(operand: object) -> object:
    if isinstance(operand, np.ndarray) and operand.ndim == 0:
        operand = operand.item()
    if isinstance(operand, Condition):
        return Choice(operand, 1, 0)
    if isinstance(operand, bool | np.bool_):
        return int(operand)
    if isinstance(operand, Value | numbers.Number | Decimal):
        return operand
    if is_sympy(operand) and getattr(operand, "is_number", False):
        return operand
    what = f"a {type(operand).__name__} stands where a number is needed"
    raise untraceable(what, "compute with numbers and NumPy's arrays, and return them")


def as_condition(operand: object) -> Condition:
    return operand if isinstance(operand, Condition) else Condition("{0} != 0", operand)


class Array(np.ndarray[Any, Any]):
    """An array of values. Unlike a plain one, it can be compared, and given to `scipy.special`."""

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        return _apply_ufunc(ufunc, method, inputs, options)

    def __array_function__(self, function: Any, types: Any, args: Any, kwargs: Any) -> Any:
        if function in FUNCTIONS:
            return FUNCTIONS[function](*args, **kwargs)
        result = super().__array_function__(function, (np.ndarray,), args, kwargs)
        # NumPy's own code may go on with an array that has no dimension.
        return result if isinstance(result, Array) else wrapped(result)

    @property  # type: ignore[misc]
    def real(self) -> Any:
        return each(lambda entry: entry.real, self)

    @property  # type: ignore[misc]
    def imag(self) -> Any:
        return each(lambda entry: entry.imag, self)

    def __getitem__(self, index: Any) -> Any:
        return super().__getitem__(_fixed(index))

    def __setitem__(self, index: Any, value: Any) -> None:
        super().__setitem__(_fixed(index), value)

    def astype(self, dtype: Any, *args: Any, **kwargs: Any) -> Any:
        if np.dtype(dtype).kind in "fcO":
            return each(as_number, self)
        return super().astype(dtype, *args, **kwargs)


def _fixed(index: Any) -> Any:
    if isinstance(index, Array | Value):
        what = "it selects entries by the value of an unknown"
        raise untraceable(what, "write r = np.where(x < 0, a, r) for r[x < 0] = a")
    return index


def plain(operand: object) -> Any:
    """As an array of objects that NumPy treats in its own way."""
    return np.asanyarray(operand, dtype=object).view(np.ndarray)


def wrapped(result: Any) -> Any:
    if isinstance(result, np.ndarray) and result.dtype == object:
        return result.view(Array) if result.ndim else result.item()
    if type(result) in (tuple, list):
        return type(result)(map(wrapped, result))
    return result


def each(function: Handler, *operands: object) -> Any:
    """Applies a function of scalars entry by entry, with broadcasting."""
    return wrapped(np.frompyfunc(function, len(operands), 1)(*map(plain, operands)))


def _as_arrays(operands: Any) -> list[Any]:
    """Also inside lists, where NumPy looks for values too."""

    def convert(operand: Any) -> Any:
        if type(operand) in (tuple, list):
            return type(operand)(_as_arrays(operand))
        return plain(operand).view(Array) if isinstance(operand, Value) else operand

    return [convert(operand) for operand in operands]


def _apply_ufunc(ufunc: np.ufunc, method: str, inputs: Any, options: dict[str, Any]) -> Any:
    name, outputs = ufunc.__name__, options.pop("out", ())
    options.pop("dtype", None)
    if options.pop("where", True) is not True or method not in _METHODS:
        raise untraceable(f"it calls {name} with a mask or with indices", "write np.where")
    operands = [plain(operand) for operand in inputs]
    if name == "matmul" or name.endswith("(vectorized)"):
        result = getattr(ufunc, method)(*operands, **options)
    elif name not in UFUNCS:
        advice = "write it with those that docs/python.md lists"
        raise untraceable(f"Miranda has no function {name}", advice)
    elif method == "__call__":
        result = np.frompyfunc(UFUNCS[name], ufunc.nin, ufunc.nout)(*operands)
    else:
        # An identity lets NumPy reduce along several axes, and gives an empty sum its value.
        neutral: dict[str, Any] = {"identity": _IDENTITIES.get(name)}
        result = getattr(np.frompyfunc(UFUNCS[name], 2, 1, **neutral), method)(*operands, **options)
    for output in outputs:
        output[...] = result
    return outputs[0] if outputs else wrapped(result)


_METHODS = ("__call__", "reduce", "accumulate", "outer")
_IDENTITIES = {"add": 0, "multiply": 1, "logical_and": 1, "logical_or": 0}
