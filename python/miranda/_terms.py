"""The library's messages name the options of the command. These are Python's words for them."""

import contextlib
import re
from collections.abc import Iterator

from ._errors import InputError, LimitError

# The name under which a traced function is read. Its user has never seen that text.
TRACED = "the function"

_TERMS = {
    "give it a range with --var, or a value with --const": (
        "give it a range in `variables`, or a value in `constants`"
    ),
    "has no --var": "has no range in `variables`",
    "only `miranda solve` sweeps over several": "to sweep, give `solve` an array of values",
    "--eq": "equations",
    "--var": "variables",
    "--const": "constants",
    "--complex": "complex=True",
    "--first": "first=",
    "--resolution": "resolution=",
    "--resume": "resume=",
    "--max-precision": "max_precision",
    "--max-memory": "max_memory",
    "--max-work": "max_work",
    "--timeout": "timeout",
    "--tolerance": "tolerance",
    "--width": "width",
}
_TERM = re.compile(f"(?<![\\w`-])({'|'.join(map(re.escape, _TERMS))})(?![\\w-])")
_PLACE_IN_TRACED = re.compile(f"{TRACED}:\\d+:\\d+: (.*)(\n    .*)*")


def in_python(text: str) -> str:
    """Indented lines quote the user's own text, and stay as they are."""
    lines = _PLACE_IN_TRACED.sub(f"in {TRACED}: \\1", text).split("\n")
    return "\n".join(
        line if line.startswith("    ") else _TERM.sub(lambda found: _TERMS[found[0]], line)
        for line in lines
    )


@contextlib.contextmanager
def python_terms(prefix: str = "") -> Iterator[None]:
    try:
        yield
    except (InputError, LimitError) as error:
        error.args = (prefix + in_python(str(error)),)
        raise
