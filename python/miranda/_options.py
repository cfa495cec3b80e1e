"""Validates options, so that a mistake is named in Python's terms."""

import operator
import os
from dataclasses import dataclass
from decimal import ROUND_DOWN, Context, Decimal
from fractions import Fraction
from pathlib import Path
from typing import TypeAlias

from . import _native
from ._errors import InputError

FilePath: TypeAlias = str | os.PathLike[str]
Size: TypeAlias = str | float | Decimal | Fraction

MOST = 2**32 - 1


def _count(name: str, value: int | None) -> int | None:
    if value is not None and not 1 <= operator.index(value) <= MOST:
        raise InputError(f"{name} must be from 1 to {MOST}, not {value}")
    return value


def _size(name: str, value: Size | None) -> str | None:
    if value is None:
        return None
    try:
        if isinstance(value, Fraction):
            size = Context(rounding=ROUND_DOWN).divide(value.numerator, value.denominator)
        else:
            size = Decimal(str(value))
        if size.is_finite() and size > 0:
            return str(size)
    except ArithmeticError:
        pass
    raise InputError(f"{name} must be a positive number, such as 1e-30 or '1e-1000'")


@dataclass(frozen=True)
class Search:
    """How to search. Unlike the native form, it can be sent to another process."""

    threads: int | None
    timeout: float | None
    max_precision: int
    width: Size | None = None
    method: str | None = None
    tolerance: Size | None = None
    resolution: Size | None = None
    first: int | None = None

    def effort(self) -> _native.Effort:
        if self.timeout is not None and not self.timeout >= 0:
            raise InputError(f"timeout must be a number of seconds, not {self.timeout}")
        return _native.Effort(
            threads=_count("threads", self.threads),
            timeout=self.timeout,
            width=_size("width", self.width),
            max_precision=_count("max_precision", self.max_precision),
            method=self.method,
            tolerance=_size("tolerance", self.tolerance),
            resolution=_size("resolution", self.resolution),
            first=_count("first", self.first),
        )


@dataclass(frozen=True)
class Limits:
    """Of the checker. None is its default."""

    threads: int | None = None
    max_precision: int | None = None
    max_memory: int | None = None
    max_work: int | None = None

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            _count(name, value)


def file(path: FilePath) -> Path:
    """Absolute, so that it outlasts a change of folder, and `-` is no standard stream."""
    return Path(path).absolute()


def readable(path: FilePath) -> Path:
    """Raises Python's own FileNotFoundError and the like, which carry the name and the errno."""
    found = file(path)
    found.stat()
    return found


def source(certificate: bytes | FilePath) -> bytes | Path:
    if isinstance(certificate, bytes | bytearray | memoryview):
        return bytes(certificate)
    return readable(certificate)
