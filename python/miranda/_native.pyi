from collections.abc import Callable
from pathlib import Path
from typing import TypeAlias, final

from ._options import Limits

VERSION: str

_Source: TypeAlias = bytes | Path
# The JSON of `check --json`, the claim in one line, and the table.
_Description: TypeAlias = tuple[str, str, str]
# The report, the command's JSON and text, and the certificate unless it has gone to a file.
_Answer: TypeAlias = tuple[_Description, str, str, bytes]

@final
class Question:
    def __new__(
        cls,
        file: Path | tuple[str, str] | None,
        constraints: list[str],
        claims: list[str],
        variables: list[str],
        constants: list[str],
        complex: bool,
    ) -> Question: ...
    def notes(self) -> list[str]: ...
    def statement_sha256(self) -> str: ...
    def range_sha256(self, expression: str) -> str: ...

@final
class Effort:
    def __new__(
        cls,
        *,
        threads: int | None = None,
        timeout: float | None = None,
        width: str | None = None,
        max_precision: int | None = None,
        method: str | None = None,
        tolerance: str | None = None,
        resolution: str | None = None,
        first: int | None = None,
    ) -> Effort: ...
    def stop(self) -> None: ...

def solve(
    question: Question, effort: Effort, resume: _Source | None, output: Path | None
) -> tuple[_Description, bytes]: ...
def prove(
    question: Question, effort: Effort, output: Path | None
) -> tuple[_Description, bytes]: ...
def range(expression: str, question: Question, effort: Effort, output: Path | None) -> _Answer: ...
def audit(
    question: Question,
    solutions: Callable[[int], Path | list[list[str]]],
    tolerance: float | None,
    effort: Effort,
    output: Path | None,
) -> _Answer: ...
def check(certificate: _Source, limits: Limits) -> _Description: ...
def picture(certificate: _Source, limits: Limits, axes: list[str] | None, page: bool) -> str: ...
def split(
    question: Question, resume: _Source | None, count: int, effort: Effort, base: Path
) -> list[bytes]: ...
def advance(shard: bytes, count: int, effort: Effort) -> tuple[bytes, list[bytes]]: ...
def merge(paths: list[Path], output: Path | None) -> tuple[_Description, bytes]: ...
def miranda_main(arguments: list[str]) -> int: ...
def check_main(arguments: list[str]) -> int: ...
