"""The public functions."""

from __future__ import annotations

import json
import threading
import time
import warnings
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, overload

from . import _native, _problem, _sweep
from ._claims import Solutions
from ._errors import InputError, LimitError, RejectedError
from ._options import MOST, FilePath, Limits, Search, Size, file, source
from ._problem import Constants, Equations, Expression, Problem, Variables
from ._proof import Proof
from ._results import Audit, Evidence, Range, Result
from ._sweep import Sweep
from ._terms import python_terms

if TYPE_CHECKING:
    from collections.abc import Mapping
    from decimal import Decimal
    from fractions import Fraction
    from typing import TypeAlias

    from distributed import Client
    from typing_extensions import TypedDict, Unpack

    _OneValue: TypeAlias = complex | str | Fraction | Decimal | tuple[Any, Any]

    class _Options(TypedDict, total=False):
        args: Any
        complex: bool
        width: Size | None
        resolution: Size | None
        first: int | None
        method: Literal["auto", "miranda", "newton"]
        timeout: float | None
        threads: int | None
        max_precision: int
        resume: bytes | FilePath | None
        output: FilePath | None
        check: bool
        client: Client | None

    class _CheckOptions(TypedDict, total=False):
        constants: Constants | None
        args: Any
        complex: bool
        threads: int | None
        max_precision: int | None
        max_memory: int | None
        max_work: int | None


@overload
def solve(
    equations: Equations,
    variables: Variables | None = None,
    *,
    constants: Mapping[Any, _OneValue] | None = None,
    **options: Unpack[_Options],
) -> Result: ...


# A list may be a pair or a sweep, which only its length tells.
@overload
def solve(
    equations: Equations,
    variables: Variables | None = None,
    *,
    constants: Constants | None,
    **options: Unpack[_Options],
) -> Any: ...


def solve(
    equations: Equations,
    variables: Variables | None = None,
    *,
    constants: Constants | None = None,
    args: Any = (),
    complex: bool = False,
    width: Size | None = None,
    resolution: Size | None = None,
    first: int | None = None,
    method: Literal["auto", "miranda", "newton"] = "auto",
    timeout: float | None = None,
    threads: int | None = None,
    max_precision: int = 4096,
    resume: bytes | FilePath | None = None,
    output: FilePath | None = None,
    check: bool = True,
    client: Client | None = None,
) -> Result | Sweep:
    """Finds all roots of a system, and has the checker verify the certificate.

    Args:
        equations: A string such as "x^2 = 2", a function as `scipy.optimize.root` takes it, a SymPy
            expression or relation, the `Path` of a problem file, or a list of these. Inequalities
            go here too.
        variables: A mapping from names to ranges `(lower, upper)`, or one range for all; for a
            function, also a list of ranges. An unknown with no range has the whole line.
            A float means the decimal that Python prints: 0.1 is 1/10.
        constants: A mapping from names to values, or to pairs: the ranges over which the result
            shall hold. With an array of values, the result is a `Sweep`, and `output` a folder.
            A function gets its constants by name.
        args: Further arguments of a function, as in SciPy.
        complex: Takes each unknown z as complex, and gives z_re and z_im.
        width: The greatest width of a root's box. The default gives about 15 digits.
        resolution: The width of the boxes that cover a curve, a surface or a region of solutions.
            The default takes seconds at most, and a note says which it is.
        first: Stops at so many roots, those that are least in the first unknown.
        method: The default search, or that of one of the papers.
        timeout: Seconds after which the search ends with a partial result. The check follows.
        threads: The default is all cores. The certificate is the same for any number.
        max_precision: The most bits to use where doubles stall.
        resume: A partial certificate of this problem, to be continued.
        output: A file for the certificate, which is otherwise kept in memory.
        check: Without it, the result is the solver's own word, and is not `verified`.
        client: A Dask client, whose workers then do the search.
    """
    cases = _sweep.swept(constants)
    search = Search(
        threads, timeout, max_precision, width, method, resolution=resolution, first=first
    )
    if first is not None and client is not None:
        raise InputError("first is for one process, and not for a client")
    path = None if output is None else file(output)
    with python_terms():
        problem = _problem.system(equations, variables, constants, args, complex)
        if cases is None:
            question = problem.question(constants)
            earlier = None if resume is None else source(resume)
            if client is None:
                report, data = _native.solve(question, search.effort(), earlier, path)
            else:
                from . import _dask

                report, data = _dask.solve(client, question, search, earlier, path)
                report = _with_notes(report, question.notes())
            return Result(_evidence(report, path or data, check, threads))
    if resume is not None or client is not None:
        raise InputError("resume and client are for one problem, and not for a sweep")
    return _solve_each(problem, constants or {}, cases, search, path, check)


def _solve_each(
    problem: Problem,
    constants: Constants,
    cases: list[_sweep.Case],
    search: Search,
    folder: Path | None,
    check: bool,
) -> Sweep:
    """The timeout is for all cases together."""
    search.effort()
    questions = []
    # A value that makes no problem is refused before any work is done that would be lost.
    for case in cases:
        with python_terms(f"for {_sweep.label(case)}: "):
            settings = {key: case.get(_problem.name(key), at) for key, at in constants.items()}
            questions.append(problem.question(settings))
            questions[-1].notes()
    if folder is not None:
        folder.mkdir(parents=True, exist_ok=True)
    start, is_stopped = time.monotonic(), threading.Event()
    efforts: list[_native.Effort] = []

    def solve_one(position: int, threads: int) -> Result:
        left = search.timeout and max(search.timeout - (time.monotonic() - start), 0)
        effort = replace(search, threads=threads, timeout=left).effort()
        efforts.append(effort)
        if is_stopped.is_set():
            effort.stop()
        path = folder and folder / _sweep.file_name(cases[position])
        report, data = _native.solve(questions[position], effort, None, path)
        return Result(_evidence(report, path or data, check and not is_stopped.is_set(), threads))

    def stop() -> None:
        is_stopped.set()
        for effort in efforts:
            effort.stop()

    with python_terms():
        return Sweep(cases, _sweep.run(solve_one, len(cases), search.threads, stop))


def prove(
    claim: Equations,
    variables: Variables | None = None,
    *,
    assumptions: Equations = (),
    constants: Constants | None = None,
    args: Any = (),
    timeout: float | None = None,
    threads: int | None = None,
    max_precision: int = 4096,
    output: FilePath | None = None,
) -> Proof:
    """Proves a claim for all points of the ranges that meet the assumptions, or refutes it.

    A claim or an assumption is a string such as "sin(x) <= x", a SymPy relation, a function that
    returns comparisons, the `Path` of a problem file, or a list of these. A point at which the claim
    is undefined refutes it. The checker verifies every answer. The other arguments are as for `solve`.
    """
    effort = Search(threads, timeout, max_precision).effort()
    path = None if output is None else file(output)
    with python_terms():
        problem = _problem.claim(claim, assumptions, variables, constants, args)
        report, data = _native.prove(problem.question(constants), effort, path)
    return Proof(Evidence(report, path or data, True, Limits(threads)))


@overload
def check(
    certificate: bytes | FilePath,
    equations: Equations | None = None,
    variables: Variables | None = None,
    *,
    assumptions: None = None,
    **options: Unpack[_CheckOptions],
) -> Result | Range: ...


@overload
def check(
    certificate: bytes | FilePath,
    equations: Equations,
    variables: Variables | None = None,
    *,
    assumptions: Equations,
    **options: Unpack[_CheckOptions],
) -> Proof: ...


def check(
    certificate: bytes | FilePath,
    equations: Equations | None = None,
    variables: Variables | None = None,
    *,
    assumptions: Equations | None = None,
    constants: Constants | None = None,
    args: Any = (),
    complex: bool = False,
    threads: int | None = None,
    max_precision: int | None = None,
    max_memory: int | None = None,
    max_work: int | None = None,
) -> Result | Range | Proof:
    """Verifies a certificate and returns what it proves, or raises RejectedError.

    Given a problem, as for `solve` or `range`, it also rejects a certificate of any other. With
    `assumptions`, even an empty list, the problem is a claim as for `prove`, and the result a `Proof`.
    The limits are those of the `check` command: bits, MiB, and operations for each byte.
    """
    if equations is None and (variables is not None or constants is not None or complex):
        raise TypeError("variables, constants and complex need the equations")
    if equations is None and assumptions is not None:
        raise TypeError("assumptions need the claim")
    with python_terms():
        found, limits = source(certificate), Limits(threads, max_precision, max_memory, max_work)
        evidence = Evidence(_native.check(found, limits), found, True, limits)
    data, _, table = evidence.description
    fields = json.loads(data)
    if equations is not None:
        with python_terms():
            if assumptions is not None:
                problem = _problem.claim(equations, assumptions, variables, constants, args)
                expected = problem.question(constants).statement_sha256()
            elif "min" in fields and _problem.is_expression(equations):
                written, problem = _problem.expression(
                    equations, variables, constants, args, complex
                )
                expected = problem.question(constants).range_sha256(written)
            else:
                problem = _problem.system(equations, variables, constants, args, complex)
                expected = problem.question(constants).statement_sha256()
        if expected != (actual := fields["statement_sha256"]):
            message = f"it proves another problem: its statement is {actual}, not {expected}"
            raise RejectedError(message)
    if assumptions is not None and "claim" not in fields:
        raise InputError("there is no claim: give one, or a file with a section `Claims`")
    if assumptions is None and "claim" in fields:
        raise InputError("the certificate is about a claim: give that claim, and `assumptions`")
    if assumptions is not None:
        return Proof(evidence)
    return Range(evidence, data, table) if "min" in fields else Result(evidence)


def range(
    expression: Expression,
    variables: Variables | None = None,
    *,
    constants: Constants | None = None,
    args: Any = (),
    complex: bool = False,
    tolerance: Size = 1e-12,
    timeout: float | None = None,
    threads: int | None = None,
    max_precision: int = 4096,
    output: FilePath | None = None,
    check: bool = True,
) -> Range:
    """Encloses the least and the greatest value of an expression over a box.

    `tolerance` is the width of each enclosure, relative for values above 1. The other arguments
    are as for `solve`.
    """
    effort = Search(threads, timeout, max_precision, tolerance=tolerance).effort()
    path = None if output is None else file(output)
    with python_terms():
        written, problem = _problem.expression(expression, variables, constants, args, complex)
        question = problem.question(constants)
        report, fields, text, data = _native.range(written, question, effort, path)
    return Range(_evidence(report, path or data, check, threads), fields, text)


def audit(
    equations: Equations,
    solutions: object,
    variables: Variables | None = None,
    *,
    constants: Constants | None = None,
    args: Any = (),
    complex: bool = False,
    tolerance: float | None = None,
    timeout: float | None = None,
    threads: int | None = None,
    max_precision: int = 4096,
    output: FilePath | None = None,
    check: bool = True,
) -> Audit:
    """Finds all roots, and holds another solver's solutions against them.

    `solutions` is an array with a row for each, one or many of SciPy's results, or a file that
    `miranda audit` reads. A solution stands for a root if each coordinate x is within
    `tolerance` * max(1, |x|) of it. Without a tolerance that is 1e-6, and the digits count too: a
    root that is rounded correctly to three or more is confirmed, and a solution with no correct
    digit of a nonzero root is not. The other arguments are as for `solve`.
    """
    effort = Search(threads, timeout, max_precision).effort()
    claims = Solutions(solutions, complex, as_printed=tolerance is None)
    path = None if output is None else file(output)
    with python_terms():
        problem = _problem.system(equations, variables, constants, args, complex)
        question = problem.question(constants)
        report, fields, text, data = _native.audit(question, claims.read, tolerance, effort, path)
    return Audit(_evidence(report, path or data, check, threads), fields, text, claims.unconverged)


def _evidence(
    report: tuple[str, str, str], certificate: bytes | Path, check: bool, threads: int | None
) -> Evidence:
    """Replaces the solver's report by the checker's."""
    # The default limits guard against strangers' files. This one is the solver's own.
    limits = Limits(threads, max_memory=MOST, max_work=MOST)
    if not check:
        return Evidence(report, certificate, False, limits)
    try:
        verified = _native.check(certificate, limits)
    except LimitError as error:
        # An exception would take the certificate with it, and the search may have been long.
        warnings.warn(f"the result is not verified: {error}", RuntimeWarning, 3)
        return Evidence(report, certificate, False, limits)
    # Ranges and audits say more than the checker does, and build that on the solver's report.
    claimed, proved = json.loads(report[0]), json.loads(verified[0])
    fields = ("statement_sha256", "status", "roots", "min", "max", "imaginary")
    if any(claimed.get(field) != proved.get(field) for field in fields):
        raise RejectedError("the certificate does not prove what the solver reports")
    # Only the solver has seen the problem's text, and has notes on how that was read.
    return Evidence(_with_notes(verified, claimed["notes"]), certificate, True, limits)


def _with_notes(report: tuple[str, str, str], notes: list[str]) -> tuple[str, str, str]:
    """Adds those that the report lacks."""
    data, summary, table = report
    fields = json.loads(data)
    lacking = [note for note in notes if note not in fields["notes"]]
    fields["notes"] = lacking + fields["notes"]
    return json.dumps(fields), summary, table + "".join(f"note: {note}\n" for note in lacking)
