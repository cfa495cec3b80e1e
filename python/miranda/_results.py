"""What the functions return."""

from __future__ import annotations

import json
import math
import shutil
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from . import _native, _problem
from ._errors import InputError
from ._options import FilePath, Limits
from ._terms import in_python

if TYPE_CHECKING:
    import numpy
    from numpy.typing import NDArray

# A notebook draws unasked, and drawing verifies the certificate again.
_MOST_STEPS_SHOWN = 200_000


@dataclass(frozen=True, repr=False)
class Interval:
    """A closed interval with exact ends. `x in interval` is exact too."""

    _lower: Decimal
    _upper: Decimal

    @property
    def lower(self) -> Fraction | float:
        """A Fraction, or -inf."""
        return _exact(self._lower)

    @property
    def upper(self) -> Fraction | float:
        """A Fraction, or inf."""
        return _exact(self._upper)

    def floats(self) -> tuple[float, float]:
        """The ends, rounded outward."""
        lower, upper = float(self._lower), float(self._upper)
        return (
            math.nextafter(lower, -math.inf) if Decimal(lower) > self._lower else lower,
            math.nextafter(upper, math.inf) if Decimal(upper) < self._upper else upper,
        )

    def __contains__(self, value: float | Fraction) -> bool:
        return bool(self.lower <= value <= self.upper)

    def __repr__(self) -> str:
        return f"[{self._lower}, {self._upper}]"


def _exact(end: Decimal) -> Fraction | float:
    return Fraction(end) if end.is_finite() else float(end)


def _interval(ends: list[str]) -> Interval:
    return Interval(Decimal(ends[0]), Decimal(ends[1]))


def _box(sides: list[list[str]]) -> tuple[Interval, ...]:
    return tuple(map(_interval, sides))


@dataclass(frozen=True)
class Root:
    """A box that holds exactly one zero. One on the boundary may lie outside, and be no root."""

    box: tuple[Interval, ...]
    location: Literal["inside", "boundary"]
    exact: tuple[Fraction | None, ...] = field(default=(), compare=False)
    """For each unknown, its value if that is proved to be this rational, and otherwise None."""


def _root(fields: dict[str, Any]) -> Root:
    exact = fields.get("exact") or [None] * len(fields["box"])
    return Root(_box(fields["box"]), fields["location"], tuple(map(_fraction, exact)))


def _centre(side: Interval, exact: Fraction | None) -> float:
    if exact is None:
        return float((side._lower + side._upper) / 2)
    return float(Decimal(exact.numerator) / exact.denominator)


def _fraction(text: str | None) -> Fraction | None:
    if text is None:
        return None
    # Unlike `int`, Decimal takes integers of any length.
    above, _, below = text.partition("/")
    return Fraction(Decimal(above)) / Fraction(Decimal(below or 1))


@dataclass(frozen=True)
class Undecided:
    """A box about which nothing is claimed. The reason is the solver's guess."""

    box: tuple[Interval, ...]
    reason: str
    hint: str


@dataclass(frozen=True)
class Patch:
    """A box that holds exactly one solution for each value of its free unknowns.

    On the boundary, some or all of those may lie outside a range or fail an inequality.
    """

    box: tuple[Interval, ...]
    free: tuple[str, ...]
    location: Literal["inside", "boundary"]


@dataclass(frozen=True)
class Gap:
    """A box that may hold solutions, of which nothing is proved. The reason is a guess."""

    box: tuple[Interval, ...]
    reason: str


@dataclass(frozen=True)
class Evidence:
    """A certificate with its report, and whether that comes from the checker."""

    description: tuple[str, str, str]
    certificate: bytes | Path
    verified: bool
    limits: Limits


class _Certified:
    verified: bool
    """Whether the checker has verified the certificate, and gives this result."""
    complete: bool
    """Whether nothing is left undecided."""
    variables: tuple[str, ...]
    """The unknowns, in the order of every box."""
    statement_sha256: str
    """Identifies the problem."""
    certificate: bytes | Path
    """The certificate, or the file that holds it."""
    notes: tuple[str, ...]
    """Where the problem, as it was read, may not be the one that was meant."""

    def __init__(self, evidence: Evidence, data: str, text: str) -> None:
        self._evidence, self._text = evidence, text
        self._data: dict[str, Any] = json.loads(data)
        # A range or an audit comes from the solver, and the checker has confirmed it since.
        self._data["verified"] = evidence.verified
        self.verified = evidence.verified
        self.complete = self._data["status"] == "complete"
        self.variables = tuple(self._data["variables"])
        self.statement_sha256 = self._data["statement_sha256"]
        self.certificate = evidence.certificate
        self.notes = tuple(map(in_python, self._data["notes"]))

    def to_json(self) -> str:
        """The object that the command prints with --json."""
        return json.dumps(self._data, ensure_ascii=False, separators=(",", ":"))

    def save(self, path: FilePath) -> None:
        """Writes the certificate to a file."""
        if isinstance(self.certificate, bytes):
            Path(path).write_bytes(self.certificate)
        elif not (Path(path).exists() and self.certificate.samefile(path)):
            shutil.copyfile(self.certificate, path)

    def svg(self, axes: Sequence[Any] | None = None) -> str:
        """Verifies the certificate, and draws its subdivision or its set over two unknowns."""
        return self._picture(axes, page=False)

    def html(self, axes: Sequence[Any] | None = None) -> str:
        """As `svg`, but gives the interactive page of `miranda report`."""
        return self._picture(axes, page=True)

    def _picture(self, axes: Sequence[Any] | None, page: bool) -> str:
        if axes is not None and (isinstance(axes, str) or len(axes) != 2):
            raise InputError("axes are a pair of unknowns")
        names = None if axes is None else [_problem.name(axis) for axis in axes]
        return _native.picture(self.certificate, self._evidence.limits, names, page)

    def _repr_html_(self) -> str:
        import base64
        import html

        shown = f"<pre>{html.escape(repr(self))}</pre>"
        if self.verified and self._data["steps"] <= _MOST_STEPS_SHOWN:
            # As an image, its styles and names cannot meet those of the notebook.
            data = base64.b64encode(self.svg().encode()).decode()
            shown += f'<img alt="The subdivision" src="data:image/svg+xml;base64,{data}">'
        return shown

    def __repr__(self) -> str:
        verdict = "complete" if self.complete else "partial"
        if self.verified:
            verdict = "VERIFIED" if self.complete else "PARTIAL"
        else:
            verdict += ", not verified"
        return f"{verdict}: {in_python(self._text)}".rstrip()


class Result(_Certified):
    """All roots of a system. If it is `complete`, the region holds no others."""

    roots: tuple[Root, ...]
    """Disjoint and sorted."""
    undecided: tuple[Undecided, ...]
    """They hold all other solutions, and so all patches and gaps."""
    exists: bool | None
    """Whether there is a solution, or None if that is not proved either way."""
    witness: Root | None
    """A box with a solution: the first root inside, or one that no root or patch shows."""

    def __init__(self, evidence: Evidence, data: str | None = None) -> None:
        report, summary, table = evidence.description
        super().__init__(evidence, data or report, f"{summary}\n{table}")
        self.roots = tuple(map(_root, self._data["roots"]))
        self.undecided = tuple(
            Undecided(_box(region["box"]), region["reason"], in_python(region["hint"]))
            for region in self._data["undecided"]
        )
        self.exists = self._data["exists"]
        witness = self._data["witness"]
        self.witness = witness and _root({**witness, "location": "inside"})

    # There may be a million, so they are made only when asked for.
    @cached_property
    def patches(self) -> tuple[Patch, ...]:
        """The proved parts of curves, surfaces and regions of solutions. They may overlap."""
        return tuple(
            Patch(_box(patch["box"]), tuple(patch["free"]), patch["location"])
            for patch in self._data["patches"]
        )

    @cached_property
    def gaps(self) -> tuple[Gap, ...]:
        """Every solution that is no root and in no patch lies in one of these."""
        return tuple(Gap(_box(gap["box"]), gap["reason"]) for gap in self._data["gaps"])

    def boxes(self) -> NDArray[numpy.float64]:
        """Of shape (roots, unknowns, 2). Rounded outward, so very close roots may share a box."""
        ends = [[side.floats() for side in root.box] for root in self.roots]
        return self._array(ends, 2)

    def points(self) -> NDArray[numpy.float64]:
        """The centres of the boxes, or the exact values, of shape (roots, unknowns)."""
        centres = [list(map(_centre, root.box, root.exact)) for root in self.roots]
        return self._array(centres)

    def _array(self, values: list[Any], *last: int) -> NDArray[numpy.float64]:
        # Imported late, since the commands start through this package.
        import numpy

        shape = (len(self.roots), len(self.variables), *last)
        return numpy.array(values, dtype=numpy.float64).reshape(shape)


class Range(_Certified):
    """The extrema of an expression. If it is `complete`, each is enclosed to the tolerance."""

    min: Interval | None
    """Encloses the infimum. None if the expression is defined nowhere."""
    max: Interval | None
    """Encloses the supremum."""
    imaginary_min: Interval | None
    """The same for the imaginary part. None for a real expression."""
    imaginary_max: Interval | None

    def __init__(self, evidence: Evidence, data: str, text: str) -> None:
        super().__init__(evidence, data, f"the range of the expression\n{text}")
        self.min, self.max = _extrema(self._data)
        self.imaginary_min, self.imaginary_max = _extrema(self._data.get("imaginary", {}))


def _extrema(part: dict[str, Any]) -> list[Interval | None]:
    return [_interval(part[end]) if part.get(end) else None for end in ("min", "max")]


@dataclass(frozen=True)
class Claim:
    """What one claimed solution has turned out to be."""

    verdict: Literal[
        "confirmed", "duplicate", "spurious", "outside", "non-real", "undecided", "unconverged"
    ]
    root: Root | None
    """The root of a confirmed or duplicate claim."""
    distance: float | None
    """A bound on how far any coordinate is from that root, or from the nearest one."""
    nearest: Root | None = None
    """The root that is nearest to a spurious claim."""


class Audit(Result):
    """All roots of a system, and how another solver's answer compares."""

    agrees: bool
    """Whether it is proved that the claims are the roots, each once."""
    disagrees: bool
    """Whether it is proved that they are not."""
    claims: tuple[Claim, ...]
    """One for each solution, in their order."""
    missed: tuple[Root, ...]

    def __init__(self, evidence: Evidence, data: str, text: str, unconverged: list[int]) -> None:
        super().__init__(evidence, data)
        if evidence.verified:
            text = text.replace("\nfound, but not yet checked: ", "\nproved: ", 1)
        self._text = f"{evidence.description[1]}\n{text}"
        if unconverged:
            self._text += f"left out of the numbering, as not converged: {len(unconverged)}"
        self.agrees, self.disagrees = self._data["agrees"], self._data["disagrees"]
        self.missed = tuple(map(_root, self._data["missed"]))
        claims = [
            Claim(
                claim["verdict"],
                self.roots[claim["root"]] if "root" in claim else None,
                claim.get("distance"),
                self.roots[claim["nearest"]] if "nearest" in claim else None,
            )
            for claim in self._data["claims"]
        ]
        for position in unconverged:
            claims.insert(position, Claim("unconverged", None, None))
        self.claims = tuple(claims)
