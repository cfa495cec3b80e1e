"""Calls a function as SciPy's solvers would, with symbolic values for its unknowns."""

import contextlib
import inspect
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np

from .._errors import InputError
from .._text import quoted
from . import operations  # noqa: F401  (It fills the tables of `values`.)
from .creation import symbolic_arrays
from .refusal import refusals, untraceable
from .values import Array, Condition, Value, as_number, plain

# Where one range is given for all, the number of unknowns is found by trying, up to this.
_MOST_TRIED = 32
# How NumPy says that it cannot work on an array of objects.
_OF_OBJECTS = ("dtype('O')", "not supported for the input types", "loop of ufunc", "object arrays")
_MISFITS = (TypeError, IndexError, ValueError, AttributeError)

# Residuals are numbers too, and there is one for each unknown.
Returns: TypeAlias = Literal["residuals", "numbers", "conditions"]


@dataclass(frozen=True)
class Unknowns:
    """What a function is called with."""

    names: tuple[str, ...]
    is_scalar: bool
    """Whether one unknown is passed as a number, and not in an array."""

    def is_vector(self) -> bool:
        """Whether they are the entries of the vector x."""
        return self.names == Unknowns.vector(len(self.names)).names

    def texts(self) -> list[str]:
        """How the problem language refers to each."""
        return list(self.names if self.is_vector() else map(quoted, self.names))

    @staticmethod
    def vector(size: int) -> "Unknowns":
        return Unknowns(tuple(f"x({index + 1})" for index in range(size)), False)


def trace(
    function: Callable[..., Any],
    unknowns: Unknowns | None,
    args: Sequence[Any],
    constants: Mapping[str, Any],
    *,
    complex: bool,
    returns: Returns,
) -> tuple[Unknowns, list[object]]:
    """Gives the unknowns, which are found if there are none, and what the function returns."""
    parameters = _parameters(function)
    keywords = {name: Value(quoted(name)) for name in _taken(parameters, constants)}
    free = [it for it in parameters if _is_required(it) and it.name not in keywords]
    free = free[: max(len(free) - len(args), 0)]

    def call(given: Unknowns) -> list[object]:
        def attempt() -> Any:
            values = [Value(text) for text in given.texts()]
            if {it.name for it in free} == set(given.names) and len(free) > 1:
                values = [values[given.names.index(it.name)] for it in free]
            if given.is_scalar or len(free) == len(values) > 1:
                return function(*values, *args, **keywords)
            return function(plain(values).view(Array), *args, **keywords)

        # In a plain array of objects, `.real` would do nothing.
        entries = _entries(_with_fallback(attempt, function, is_plain_safe=not complex))
        return _conditions(entries) if returns == "conditions" else _numbers(entries)

    if unknowns is None and len(free) > 1:
        unknowns = Unknowns(tuple(it.name for it in free), False)
    if unknowns is None:
        return _fitting(call, returns)
    if len(free) > 1 and len(free) != len(unknowns.names):
        missing = ", ".join(it.name for it in free[1:])
        raise InputError(f"the function also takes {missing}; give args=(...) or constants={{...}}")
    if unknowns.is_scalar:
        with contextlib.suppress(TypeError):
            return unknowns, call(unknowns)
        unknowns = Unknowns(unknowns.names, False)
    return unknowns, call(unknowns)


def _parameters(function: Callable[..., Any]) -> list[inspect.Parameter]:
    if isinstance(function, np.ufunc):
        return []
    try:
        return list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):
        return []


def _is_required(parameter: inspect.Parameter) -> bool:
    is_positional = parameter.kind in (parameter.POSITIONAL_ONLY, parameter.POSITIONAL_OR_KEYWORD)
    return is_positional and parameter.default is parameter.empty


def _taken(parameters: list[inspect.Parameter], constants: Mapping[str, Any]) -> Iterator[str]:
    """The constants that the function takes by name. Any other may serve a range."""
    takes_any = any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters)
    names = {parameter.name for parameter in parameters}
    return (name for name in constants if takes_any or name in names)


def _with_fallback(attempt: Callable[[], Any], function: object, is_plain_safe: bool) -> Any:
    """NumPy is left as it is, unless the function cannot do without arrays of values."""
    if is_plain_safe:
        with contextlib.suppress(InputError, AttributeError):
            return _strictly(attempt)
    try:
        with symbolic_arrays(function, of_constants=False):
            return _strictly(attempt)
    except InputError:
        # If this fails too, the error before it is nearer to the cause.
        with contextlib.suppress(Exception), symbolic_arrays(function, of_constants=True):
            return _strictly(attempt)
        raise


def _strictly(attempt: Callable[[], Any]) -> Any:
    """A function that has caught a refusal has gone a way that it would not go with numbers."""
    refusals.first = None
    try:
        result = attempt()
    except Exception as error:
        if isinstance(error, TypeError) and any(words in str(error) for words in _OF_OBJECTS):
            advice = "write that step with arithmetic and NumPy's ufuncs"
            untraceable(f"NumPy needs floats here ({error})", advice)
        if refusals.first is None or refusals.first is error:
            raise
        raise refusals.first from error
    if refusals.first is not None:
        raise refusals.first
    return result


def _entries(returned: Any) -> list[object]:
    if isinstance(returned, Iterator):
        returned = list(returned)
    if isinstance(returned, list | tuple):
        return [entry for part in returned for entry in _entries(part)]
    return list(plain(returned).ravel().tolist())


def _conditions(entries: list[object]) -> list[object]:
    if not all(isinstance(entry, Condition) for entry in entries):
        raise InputError(
            "the function returns a number or a bool; return a comparison of its arguments, "
            "as in f(x) >= 0"
        )
    return entries


def _numbers(entries: list[object]) -> list[object]:
    if any(isinstance(entry, Condition) for entry in entries):
        raise InputError(
            "the function returns a comparison; return a - b for a == b, "
            "and give an inequality beside the function, as in [f, 'x(1) > 0']"
        )
    return [as_number(entry) for entry in entries]


def _fitting(
    call: Callable[[Unknowns], list[object]], returns: Returns
) -> tuple[Unknowns, list[object]]:
    """One number; or else the shortest vector for which a system has as many results."""
    scalar = Unknowns(("x",), True)
    vectors = map(Unknowns.vector, range(1, _MOST_TRIED + 1)) if returns == "residuals" else ()
    cause = None
    for unknowns in (scalar, *vectors):
        try:
            results = call(unknowns)
        except InputError:
            raise
        except _MISFITS as error:
            cause = cause or error
            continue
        if returns == "conditions" or len(results) == len(unknowns.names):
            return unknowns, results
    advice = "give a list with a range for each, such as [(-3, 3), (-3, 3)]"
    failure = f" (with one number, it fails: {cause})" if cause else ""
    raise InputError(
        f"the function does not tell its number of unknowns{failure}; {advice}"
    ) from cause
