"""Ctrl-C ends the command as a shell expects it to."""

import os
import signal
import subprocess
from pathlib import Path

from shell import HANG_GUARD_SECONDS

COMMAND = Path(os.environ["ZEROLOCUS_RELEASE"]) / "zerolocus"
# More than a pipe holds. Once it is written, the command has started to read.
ROWS = b"1,2\n" * 100_000


def interrupt(*command, disposition=signal.SIG_DFL):
    """Signals a command's process group, as a terminal does, while it reads a matrix."""
    with subprocess.Popen(
        command,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, disposition),
    ) as process:
        process.stdin.write(ROWS)
        process.stdin.flush()
        os.killpg(process.pid, signal.SIGINT)
        if disposition == signal.SIG_DFL:
            process.wait(HANG_GUARD_SECONDS)
        printed, _ = process.communicate(timeout=HANG_GUARD_SECONDS)
    return process.returncode, printed.decode()


def test_the_command_dies_by_the_signal():
    assert interrupt(COMMAND, "kernel", "-") == (-signal.SIGINT, "")


def test_a_shell_loop_stops():
    loop = 'for round in 1 2; do "$0" kernel -; echo went on; exit; done'
    assert interrupt("bash", "-c", loop, COMMAND) == (-signal.SIGINT, "")


def test_an_ignored_signal_stays_ignored():
    kernel = COMMAND, "kernel", "-", "--basis", "exact"
    status, printed = interrupt(*kernel, disposition=signal.SIG_IGN)
    assert (status, printed.splitlines()[-1]) == (0, "2,-1")
