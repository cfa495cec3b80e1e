"""Writes traced values as Minibex. Each gets a name, so that what is shared is written once."""

from collections.abc import Callable, Iterable

from .._errors import InputError
from .values import Condition, Logic, Missing, Value


class Program:
    """The definitions of some values and of all their operands."""

    def __init__(self, constant: Callable[[object], str], complex: bool) -> None:
        self._constant, self._complex = constant, complex
        self._lines: list[str] = []
        # Values are kept, so that no other gets the same id.
        self._texts: dict[int, tuple[Value, str]] = {}

    def operand(self, root: object) -> str:
        """The text that stands for a value. A sum of thousands is too deep for recursion."""
        pending = [root]
        while pending:
            value = pending.pop()
            if isinstance(value, Value) and id(value) not in self._texts:
                lacking = list(self._lacking(value.operands))
                if lacking:
                    pending += [value, *lacking]
                else:
                    self._texts[id(value)] = value, self._define(value)
        return self._known(root)

    def require_zero(self, value: object) -> None:
        self._lines.append(f"{self.operand(value)} == 0;")

    def assumptions(self, condition: object) -> list[str]:
        """Constraints that all hold just if the condition does."""
        pending, lines = [condition], []
        while pending:
            part = pending.pop()
            if not isinstance(part, Logic):
                lines.append(self.operand(part))
            elif part.formula == Logic.AND:
                pending += reversed(part.operands)
            else:
                lines.append(f"if({self.operand(part)}, 1, 0) > 0")
        return lines

    def __str__(self) -> str:
        return "\n".join(["Constraints", *self._lines, "end"])

    def _lacking(self, operands: Iterable[object]) -> Iterable[object]:
        return (it for it in operands if isinstance(it, Value) and id(it) not in self._texts)

    def _known(self, value: object) -> str:
        if isinstance(value, Value):
            return self._texts[id(value)][1]
        if isinstance(value, complex) and not self._complex:
            raise InputError("the function has a complex number, which needs complex=True")
        return f"({self._constant(value)})"

    def _define(self, value: Value) -> str:
        if isinstance(value, Missing):
            raise InputError(f"the function cannot be traced: Miranda lacks {value.formula}")
        if value.needs_reals and self._complex:
            raise InputError("not supported: .real, .imag, conj and norms of complex unknowns")
        text = value.formula.format(*map(self._known, value.operands))
        if isinstance(value, Condition):
            return text
        # No name of the user's has an @.
        name = f'"@{len(self._lines)}"'
        self._lines.append(f"{name} = {text};")
        return name
