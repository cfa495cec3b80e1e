"""The package's exceptions. A file that cannot be read or written raises OSError."""


class Error(Exception):
    """The base of Miranda's exceptions."""

    __module__ = "miranda"


class InputError(Error, ValueError):
    """The problem, an option or a certificate to build on is not valid."""

    __module__ = "miranda"


class LimitError(Error):
    """The input is over a stated limit, so there is no verdict."""

    __module__ = "miranda"


class RejectedError(Error):
    """A step of the certificate fails, it is damaged, or it proves another problem."""

    __module__ = "miranda"
