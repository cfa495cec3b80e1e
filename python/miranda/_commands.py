"""The commands `miranda` and `check`, as the wheel installs them."""

import signal
import sys

from . import _native


def _release_ctrl_c() -> None:
    # Python's handler only leaves a note for the interpreter, which does not run meanwhile.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)


def miranda() -> int:
    _release_ctrl_c()
    return _native.miranda_main(["miranda", *sys.argv[1:]])


def check() -> int:
    _release_ctrl_c()
    return _native.check_main(["check", *sys.argv[1:]])
