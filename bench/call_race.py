"""Races reseau and its peers on one library call, and gives their lines of the table."""

import hashlib
import sys
from dataclasses import dataclass
from pathlib import Path

import measure
from areas import Workload
from call_peer import NOT_INSTALLED, read_lines
from reducers import BENCH

HEADER = """\
| Workload | Program | Seconds | Ratio | Peak MB |
|---|---|--:|--:|--:|"""

LEGEND = """\
Ratio is the fastest peer's time over that of the line. The call alone is timed; the peers' memory
includes a Python interpreter."""


@dataclass(frozen=True)
class Finish:
    seconds: float
    peak_bytes: int
    digest: bytes


def attempt(command: list[str], workload: Workload, path: Path, timeout: float) -> Finish | str:
    """The time and memory of a run, or why there are none."""
    run = measure.run(command, path, timeout)
    if run.timed_out:
        return f"> {timeout:g}"
    if run.status == NOT_INSTALLED:
        return "not found"
    if run.status != 0:
        print(f"{workload.name}: {run.stderr.strip()[-300:]}", file=sys.stderr)
        return f"failed with status {run.status}"
    if workload.judge:
        given, answer = (list(read_lines(t.splitlines())) for t in (path.read_text(), run.stdout))
        if not workload.judge(given, answer):
            return "wrong answer"
    digest = b"" if workload.judge else hashlib.sha256(run.stdout.encode()).digest()
    return Finish(float(run.stderr.split()[-1]), run.peak_bytes, digest)


def race(workload: Workload, ours: list[str], path: Path, timeout: float) -> bool:
    """Prints a line for each program. Returns whether ours answered, and no peer disagreed."""
    peer_command = [sys.executable, str(BENCH / "call_peer.py"), workload.name]
    commands = {"reseau": [*peer_command, "reseau"] if workload.ours else ours}
    commands |= {name: [*peer_command, name] for name in workload.peers}
    results = {name: attempt(c, workload, path, timeout) for name, c in commands.items()}
    finished = {name: result for name, result in results.items() if isinstance(result, Finish)}
    to_beat = min((r.seconds for name, r in finished.items() if name != "reseau"), default=None)
    for name, result in results.items():
        if isinstance(result, str):
            cells = [result, "", ""]
        else:
            ratio = f"{to_beat / result.seconds:.2f}" if to_beat else ""
            cells = [f"{result.seconds:.3g}", ratio, f"{result.peak_bytes / 1e6:.0f}"]
        print("| " + " | ".join([workload.name, name, *cells]) + " |", flush=True)
    agreed = len({result.digest for result in finished.values()}) <= 1
    if not agreed:
        print(f"{workload.name}: the answers differ", file=sys.stderr)
    return agreed and ("reseau" in finished or results["reseau"] == "not found")
