"""The error for what cannot be traced."""

import threading

from .._errors import InputError


class _Refusals(threading.local):
    """NumPy, or the function itself, may catch the error, so the first is also kept here."""

    first: InputError | None = None


refusals = _Refusals()


def untraceable(what: str, advice: str) -> InputError:
    error = InputError(f"the function cannot be traced: {what}; {advice}")
    refusals.first = refusals.first or error
    return error
