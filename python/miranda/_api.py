"""The four public functions."""

from __future__ import annotations

import json
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from . import _native, _problem
from ._claims import Solutions
from ._errors import LimitError, RejectedError
from ._options import MOST, FilePath, Limits, Search, Size, file, source
from ._problem import Constants, Equations, Symbolic, Variables
from ._results import Audit, Evidence, Range, Result

if TYPE_CHECKING:
    from distributed import Client


def solve(
    equations: Equations,
    variables: Variables | None = None,
    *,
    constants: Constants | None = None,
    complex: bool = False,
    width: Size | None = None,
    method: Literal["auto", "miranda", "newton"] = "auto",
    timeout: float | None = None,
    threads: int | None = None,
    max_precision: int = 4096,
    resume: bytes | FilePath | None = None,
    output: FilePath | None = None,
    check: bool = True,
    client: Client | None = None,
) -> Result:
    """Finds all roots of a system, and has the checker verify the certificate.

    Args:
        equations: A string such as "x^2 = 2", a SymPy expression or relation, the `Path` of a
            problem file, or a list of these. Inequalities go here too.
        variables: A mapping from names to ranges `(lower, upper)`, or one range for all.
            A float means the decimal that Python prints: 0.1 is 1/10.
        constants: A mapping from names to values, or to ranges over which the result shall hold.
        complex: Takes each unknown z as complex, and gives z_re and z_im.
        width: The greatest width of a root's box. The default gives about 15 digits.
        method: The default search, or that of one of the papers.
        timeout: Seconds after which the search ends with a partial result. The check follows.
        threads: The default is all cores. The certificate is the same for any number.
        max_precision: The most bits to use where doubles stall.
        resume: A partial certificate of this problem, to be continued.
        output: A file for the certificate, which is otherwise kept in memory.
        check: Without it, the result is the solver's own word, and is not `verified`.
        client: A Dask client, whose workers then do the search.
    """
    question = _problem.question(equations, variables, constants, complex)
    search = Search(threads, timeout, max_precision, width=width, method=method)
    earlier = None if resume is None else source(resume)
    path = None if output is None else file(output)
    if client is None:
        report, data = _native.solve(question, search.effort(), earlier, path)
    else:
        from . import _dask

        report, data = _dask.solve(client, question, search, earlier, path)
        report = _with_notes(report, question.notes())
    return Result(_evidence(report, path or data, check, threads))


def check(
    certificate: bytes | FilePath,
    equations: Equations | None = None,
    variables: Variables | None = None,
    *,
    constants: Constants | None = None,
    complex: bool = False,
    threads: int | None = None,
    max_precision: int | None = None,
    max_memory: int | None = None,
    max_work: int | None = None,
) -> Result | Range:
    """Verifies a certificate and returns what it proves, or raises RejectedError.

    Given a problem, as for `solve`, it also rejects a certificate of any other. The limits are
    those of the `check` command: bits, MiB, and operations for each byte.
    """
    expected = None
    if equations is not None:
        expected = _problem.question(equations, variables, constants, complex).statement_sha256()
    elif variables is not None or constants is not None or complex:
        raise TypeError("variables, constants and complex need the equations")
    found, limits = source(certificate), Limits(threads, max_precision, max_memory, max_work)
    evidence = Evidence(_native.check(found, limits), found, True, limits)
    data, _, table = evidence.description
    fields = json.loads(data)
    if expected not in (None, actual := fields["statement_sha256"]):
        raise RejectedError(f"it proves another problem: its statement is {actual}, not {expected}")
    return Range(evidence, data, table) if "min" in fields else Result(evidence)


def range(
    expression: str | Symbolic,
    variables: Variables | None = None,
    *,
    constants: Constants | None = None,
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
    written, question = _problem.expression(expression, variables, constants, complex)
    effort = Search(threads, timeout, max_precision, tolerance=tolerance).effort()
    path = None if output is None else file(output)
    report, fields, text, data = _native.range(written, question, effort, path)
    return Range(_evidence(report, path or data, check, threads), fields, text)


def audit(
    equations: Equations,
    solutions: object,
    variables: Variables | None = None,
    *,
    constants: Constants | None = None,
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
    question = _problem.question(equations, variables, constants, complex)
    effort = Search(threads, timeout, max_precision).effort()
    claims = Solutions(solutions, complex, as_printed=tolerance is None)
    path = None if output is None else file(output)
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
