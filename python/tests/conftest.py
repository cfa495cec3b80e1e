import signal

import pytest


@pytest.fixture(autouse=True, scope="session")
def interruptible():
    """A shell starts background jobs with Ctrl-C ignored, and then nothing ends an endless search."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def crossing():
    """Has the roots (-1, 1) and (1, 1)."""
    return ["x^2 + y^2 = 2", "y = x^2"], {"x": (-3, 3), "y": (-3, 3)}


@pytest.fixture
def endless():
    """Has some 10^17 roots, so only a timeout or a signal ends its search."""
    return ["sin(x + y*z) = 0.1", "sin(y - x*z) = 0.2", "sin(z + x*y) = 0.3"], (-1000, 1000)
