"""Ctrl-C, in the library and in the commands that the wheel installs."""

import signal
import subprocess
import sysconfig
import threading
import time
from pathlib import Path

import pytest

import miranda

SCRIPTS = Path(sysconfig.get_path("scripts"))


def await_progress(folder):
    """Until the search has its temporary file, and has had a moment. Bytes reach that file late."""
    while not any(folder.glob(".miranda-*")):
        time.sleep(0.01)
    time.sleep(0.5)


def test_other_threads_run_and_ctrl_c_keeps_what_is_proved(endless, tmp_path):
    def interrupt():
        await_progress(tmp_path)
        signal.raise_signal(signal.SIGINT)

    # This thread gets nowhere unless the search has released the GIL.
    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        miranda.solve(*endless, threads=1, output=tmp_path / "trace.bin")
    assert not miranda.check(tmp_path / "trace.bin", *endless).complete


def test_the_commands_solve_and_check(tmp_path):
    def run(command, *arguments):
        line = [SCRIPTS / command, *arguments]
        return subprocess.run(line, cwd=tmp_path, capture_output=True, check=False)

    assert run("miranda", "solve", "--eq", "x^2=2", "--var", "x", "-o", "t.bin").returncode == 0
    assert run("check", "t.bin").stdout.startswith(b"VERIFIED: 2 roots")
    assert run("check", "missing.bin").returncode == 2


def test_ctrl_c_ends_the_command_with_a_partial_result(endless, tmp_path):
    equations = [f"--eq={equation}" for equation in endless[0]]
    line = [SCRIPTS / "miranda", "solve", *equations, "--var=[-1000,1000]", "-o", "trace.bin"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(line, cwd=tmp_path, **pipes) as process:
        await_progress(tmp_path)
        process.send_signal(signal.SIGINT)
        output, errors = process.communicate()
    assert (process.returncode, errors) == (3, b"") and output.startswith(b"partial")
