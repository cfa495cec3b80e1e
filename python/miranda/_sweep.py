"""Solves a problem for each of several values of its constants."""

from __future__ import annotations

import csv
import io
import itertools
import os
import warnings
from collections.abc import Callable, Mapping, Sequence, Sized
from concurrent.futures import ThreadPoolExecutor
from typing import TYPE_CHECKING, Any, overload
from urllib.parse import quote

from . import _problem
from ._errors import InputError
from ._results import Result

if TYPE_CHECKING:
    import numpy
    from numpy.typing import NDArray

Case = dict[str, Any]

# The frames from `swept` up to the caller of `solve`.
_CALLER = 3


class Sweep(Sequence[Result]):
    """A `Result` for each value of a constant, or for each combination of those of several."""

    constants: tuple[Case, ...]
    """For each result, the values of the constants that are swept."""
    variables: tuple[str, ...]
    verified: bool
    """Whether every result is."""
    complete: bool
    """Whether every result is."""

    def __init__(self, cases: list[Case], results: list[Result]) -> None:
        self._results, self.constants = tuple(results), tuple(cases)
        self.variables = results[0].variables
        self.verified = all(result.verified for result in results)
        self.complete = all(result.complete for result in results)

    @overload
    def __getitem__(self, index: int) -> Result: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Result]: ...
    def __getitem__(self, index: int | slice) -> Result | Sequence[Result]:
        return self._results[index]

    def __len__(self) -> int:
        return len(self._results)

    def points(self) -> NDArray[numpy.float64]:
        """A row for each root: the values of the constants, then the centre of its box."""
        import numpy

        rows = [
            [*map(_problem.approximately, case.values()), *point]
            for case, result in zip(self.constants, self, strict=True)
            for point in result.points()
        ]
        width = len(self.constants[0]) + len(self.variables)
        return numpy.array(rows, dtype=numpy.float64).reshape(len(rows), width)

    def to_csv(self) -> str:
        """The rows of `points`, under their names."""
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerows([[*self.constants[0], *self.variables], *self.points().tolist()])
        return text.getvalue()

    def __repr__(self) -> str:
        pairs = zip(self.constants, self, strict=True)
        return "\n".join(f"{label(case)}: {result!r}" for case, result in pairs)


def swept(constants: object) -> list[Case] | None:
    """The combinations of values, with the last constant changing fastest. None if none is swept."""
    if not isinstance(constants, Mapping):
        return None
    values = {}
    for key, value in constants.items():
        if not _problem.is_collection(value) or not isinstance(value, Sized):
            continue
        name = _problem.name(key)
        if isinstance(value, set | frozenset):
            values[name] = sorted(value)
        elif len(value) != 2:
            values[name] = list(value)  # type: ignore[call-overload]
        elif not isinstance(value, tuple | list):
            message = f"{name} has two values, so it is an interval; to sweep over them, give a set"
            warnings.warn(message, UserWarning, _CALLER)
    if empty := [name for name, listed in values.items() if not listed]:
        raise InputError(f"the constant {empty[0]} has no value")
    cases = [dict(zip(values, case, strict=True)) for case in itertools.product(*values.values())]
    return cases if values else None


def label(case: Case) -> str:
    return ", ".join(f"{name} = {value}" for name, value in case.items())


def file_name(case: Case) -> str:
    """Such as `a=0.1,b=2.bin`, as the command has it."""
    return ",".join(f"{quote(name, '')}={quote(str(at), '')}" for name, at in case.items()) + ".bin"


def run(
    solve: Callable[[int, int], Result], count: int, threads: int | None, stop: Callable[[], None]
) -> list[Result]:
    """Calls `solve` with each position, and with the threads that it may use."""
    threads = threads or os.cpu_count() or 1
    workers = min(threads, count)
    pool = ThreadPoolExecutor(workers)
    try:
        return list(pool.map(solve, range(count), itertools.repeat(-(-threads // workers))))
    except BaseException:
        # Ctrl-C reaches only this thread.
        pool.shutdown(wait=False, cancel_futures=True)
        stop()
        raise
    finally:
        pool.shutdown()
