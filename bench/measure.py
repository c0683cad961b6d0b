"""Runs one command, and measures its wall time and its own peak memory. Needs Linux."""

import ctypes
import os
import signal
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path

PR_SET_CHILD_SUBREAPER = 36

# A process's recorded peak starts at the size of the process that forked it, and ours is large.
# So a small shell forks the command and exits, and we adopt the orphan. It waits for a line from
# us before it starts, which also keeps the shell's start-up out of the time.
LAUNCHER = """
given=$1 folder=$2
shift 2
exec 3<&0
(read -r _ <&3 && exec "$@" <"$given" >"$folder/stdout" 2>"$folder/stderr" 3<&-) &
echo $!
"""


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_bytes: int
    status: int  # negative for a signal
    timed_out: bool
    stdout: str
    stderr: str


def run(command: list[str], stdin: Path, timeout: float) -> Run:
    if ctypes.CDLL(None, use_errno=True).prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) != 0:
        raise OSError(ctypes.get_errno(), "cannot adopt child processes")
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen(
            ["sh", "-c", LAUNCHER, "sh", str(stdin), folder, *command],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
        ) as shell,
    ):
        assert shell.stdin is not None and shell.stdout is not None
        pid = int(shell.stdout.readline())
        shell.wait()
        start = time.perf_counter()
        shell.stdin.write(b"\n")
        seconds = wait_or_kill(pid, timeout) - start
        _, status, usage = os.wait4(pid, 0)
        stdout, stderr = (
            Path(folder, name).read_text(errors="replace") for name in ("stdout", "stderr")
        )
    code = os.waitstatus_to_exitcode(status)
    return Run(seconds, usage.ru_maxrss * 1024, code, seconds >= timeout, stdout, stderr)


def wait_or_kill(pid: int, timeout: float) -> float:
    """The moment at which the child ends. It is left unreaped, so the id is still its own."""
    alarm = threading.Timer(timeout, os.kill, (pid, signal.SIGKILL))
    alarm.start()
    try:
        os.waitid(os.P_PID, pid, os.WEXITED | os.WNOWAIT)
        return time.perf_counter()
    finally:
        alarm.cancel()
        alarm.join()
        # A shell's background job ignores Ctrl-C, and would outlive us.
        os.kill(pid, signal.SIGKILL)
