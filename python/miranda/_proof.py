"""What `prove` returns."""

from __future__ import annotations

import html

from ._results import Evidence, Root, Undecided, _box, _Certified, _root
from ._terms import in_python


class Proof(_Certified):
    """A claim, and whether it holds. As a truth value, it is true only if the claim is proved."""

    claim: str
    """The claim as the checker has read it, with its ranges and assumptions."""
    holds: bool | None
    """None if the claim is neither proved nor refuted."""
    counterexample: Root | None
    """A box with a point at which the claim is false or undefined. `exact` may give that point."""
    undefined: str | None
    """The expression that is undefined at the counterexample, if any is."""
    undecided: tuple[Undecided, ...]
    """They hold every counterexample that there may be."""

    def __init__(self, evidence: Evidence) -> None:
        report, summary, table = evidence.description
        super().__init__(evidence, report, f"{summary}\n{table}")
        claim = self._data["claim"]
        self.claim, self.holds = claim["text"], claim["holds"]
        point = claim["counterexample"]
        self.counterexample = _root({**point, "location": "inside"}) if point else None
        self.undefined = point["undefined"] if point else None
        self.undecided = tuple(
            Undecided(_box(region["box"]), region["reason"], in_python(region["hint"]))
            for region in self._data["undecided"]
        )

    def __bool__(self) -> bool:
        return self.holds is True

    def __repr__(self) -> str:
        verdict = {True: "VERIFIED", False: "REFUTED", None: "PARTIAL"}[self.holds]
        return f"{verdict}: {in_python(self._text)}".rstrip()

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(repr(self))}</pre>"
