"""Lattices of subgroups. An input is the moduli; an answer, the numbers of subgroups and covers."""

import shutil
import subprocess
from collections.abc import Iterator

from areas import Lines, MissingPeerError, Workload
from clock import Clock

SCRIPT = """
group := AbelianGroup({});; start := NanosecondsSinceEpoch();;
covers := MaximalSubgroupsLattice(LatticeSubgroups(group));;
Print(NanosecondsSinceEpoch() - start, " ", Length(covers), " ", Sum(covers, Length), "\\n");
"""


def with_gap(lines: Iterator[list[int]], clock: Clock) -> Lines:
    if not shutil.which("gap"):
        raise MissingPeerError
    script = SCRIPT.format(next(lines))
    run = subprocess.run(
        ["gap", "-q", "-A"], input=script, capture_output=True, text=True, check=True
    )
    nanoseconds, *counts = map(int, run.stdout.split()[-3:])
    clock.record(nanoseconds / 1e9)
    return [counts]


WORKLOADS = [
    Workload("subgroups-120-120", "lattice", lambda _: [[120, 120]], {"GAP": with_gap}),
    Workload("groups-smoke", "lattice", lambda _: [[4, 6]], {"GAP": with_gap}, on_request=True),
]
