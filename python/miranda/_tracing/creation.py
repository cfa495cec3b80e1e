"""Lets `np.zeros(n)` and `np.array(x, dtype=float)` hold symbolic values.

Many functions fill an array of floats with their results. NumPy has no hook for the creation of
one, so its functions are replaced for the time of one call. Other threads, and NumPy's and SciPy's
own code, go on getting plain arrays.
"""

import contextlib
import functools
import sys
import threading
from collections.abc import Iterator
from typing import Any

import numpy as np

from .values import Array, Handler, Value

_FILLED = ("zeros", "ones", "empty", "full", "eye", "identity")
_FILLED_LIKE = ("zeros_like", "ones_like", "empty_like", "full_like")
_CONVERTED = ("array", "asarray", "asanyarray")
_LIBRARIES = ("numpy", "scipy", "miranda")

_lock = threading.RLock()


@contextlib.contextmanager
def symbolic_arrays(function: object, of_constants: bool) -> Iterator[None]:
    """`of_constants` also converts `np.array([0.0, 0.0])`, which may be filled later."""
    # A module that is imported meanwhile may keep a replacement, which must then do nothing.
    threads = {threading.get_ident()}
    convert = functools.partial(_converted, of_constants)
    # After `from numpy import zeros`, the function's module has its own name for it.
    namespaces = [vars(np), getattr(getattr(function, "func", function), "__globals__", {})]
    with _lock, contextlib.ExitStack() as undo:
        undo.callback(threads.clear)
        for name in (*_FILLED, *_FILLED_LIKE, *_CONVERTED):
            original = getattr(np, name)
            replacement = _replacement(
                original, convert if name in _CONVERTED else _filled, threads
            )
            for namespace in namespaces:
                if namespace.get(name) is original:
                    undo.callback(namespace.__setitem__, name, original)
                    namespace[name] = replacement
        yield


def _replacement(original: Handler, make: Handler, threads: set[int]) -> Handler:
    @functools.wraps(original)
    def create(*args: Any, **kwargs: Any) -> Any:
        caller = sys._getframe(1).f_globals.get("__name__", "").partition(".")[0]
        if threading.get_ident() in threads and caller not in _LIBRARIES:
            return make(original, *args, **kwargs)
        return original(*args, **kwargs)

    return create


def _filled(original: Handler, *args: Any, **kwargs: Any) -> Any:
    array = original(*args, **kwargs)
    if array.dtype.kind not in "fcO":
        return array
    array = array.view(np.ndarray).astype(object)
    if original.__name__.startswith("empty"):
        # An entry that is never set must not pass for a number.
        array.fill(None)
    return array.view(Array)


def _converted(
    of_constants: bool, original: Handler, data: Any, dtype: Any = None, **kwargs: Any
) -> Any:
    entries = original(data, dtype=object, **kwargs)
    is_symbolic = any(isinstance(entry, Value) for entry in entries.flat)
    if is_symbolic and (dtype is None or np.dtype(dtype).kind in "fcO"):
        return entries.view(Array)
    array = original(data, dtype=dtype, **kwargs)
    # An array that was given may be shared, and a copy of it would not be.
    is_new = of_constants and array.dtype.kind == "f" and array is not data
    return array.astype(object).view(Array) if is_new else array
