"""Races reducers on one lattice, one after the other, and gives their lines of the table."""

import sys
from dataclasses import dataclass
from pathlib import Path

import measure
import referee
from matrix_text import Rows, parse
from reducers import Reducer

HEADER = """\
| Lattice | Reducer | Seconds | Ratio | Peak MB | LLL-reduced | Root Hermite factor | Slope |
|---|---|--:|--:|--:|---|--:|--:|"""

LEGEND = f"""\
Ratio is the fastest peer's time over that of the line. LLL-reduced is for delta {referee.DELTA} and
eta {referee.ETA}. Commands are timed as whole processes. Python packages (\\*) are timed around the
call alone, but their memory includes the interpreter and its copy of the input."""

# A run is repeated until there are this many, or they have taken this long together.
MOST_RUNS, ENOUGH_SECONDS = 5, 3.0


@dataclass(frozen=True)
class Finish:
    seconds: float
    peak_bytes: int
    quality: referee.Quality


def attempt(reducer: Reducer, given: Rows, path: Path, timeout: float) -> Finish | str:
    """The best time, highest peak and worst verdict of a few runs, or why there are none."""
    if reducer.max_bits and referee.longest_entry(given) > reducer.max_bits:
        return f"skipped: entries past {reducer.max_bits} bits"
    runs: list[measure.Run] = []
    while len(runs) < MOST_RUNS and sum(run.seconds for run in runs) < ENOUGH_SECONDS:
        run = measure.run(reducer.command, path, timeout)
        if run.timed_out:
            return f"> {timeout:g}"
        if run.status != 0:
            print(f"{reducer.name}: {run.stderr.strip()[-300:]}", file=sys.stderr)
            return f"failed with status {run.status}"
        runs.append(run)
    try:
        outputs = [parse(text) for text in {run.stdout for run in runs}]
        times = [float(run.stderr.split()[-1]) if reducer.module else run.seconds for run in runs]
    except ValueError:
        return "unreadable output"
    if not all(referee.same_lattice(given, output) for output in outputs):
        return "wrong lattice"
    worst = min(map(referee.quality, outputs), key=lambda q: (q.lll_reduced, q.slope))
    return Finish(min(times), max(run.peak_bytes for run in runs), worst)


def line(lattice: str, reducer: Reducer, result: Finish | str, to_beat: float | None) -> str:
    cells = [lattice, reducer.name + ("\\*" if reducer.module else "")]
    if isinstance(result, str):
        cells += [result] + [""] * 5
    else:
        cells += [
            f"{result.seconds:.4f}" if result.seconds < 1 else f"{result.seconds:.2f}",
            f"{to_beat / result.seconds:.2f}" if to_beat else "",
            f"{result.peak_bytes / 1e6:.0f}",
            "yes" if result.quality.lll_reduced else "no",
            f"{result.quality.root_hermite_factor:.4f}",
            f"{result.quality.slope:.4f}",
        ]
    return "| " + " | ".join(cells) + " |"


def race(lattice: str, path: Path, ours: Reducer, peers: list[Reducer], timeout: float) -> bool:
    """Prints a line for each reducer. Returns whether ours gave a reduced basis of the lattice."""
    given, reducers = parse(path.read_text()), [ours, *peers]
    results = [attempt(reducer, given, path, timeout) for reducer in reducers]
    to_beat = min((r.seconds for r in results[1:] if isinstance(r, Finish)), default=None)
    for reducer, result in zip(reducers, results, strict=True):
        print(line(lattice, reducer, result, to_beat), flush=True)
    return isinstance(results[0], Finish) and results[0].quality.lll_reduced
