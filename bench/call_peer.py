"""Runs one peer on one workload: `call_peer.py WORKLOAD PEER`.

The input and the answer are lines of hexadecimal integers. The last word on standard error is the
time of the call alone, in seconds.
"""

import sys
from collections.abc import Iterable, Iterator
from typing import TextIO

from areas import Lines, MissingPeerError, all_workloads
from clock import Clock

NOT_INSTALLED = 77


def read_lines(lines: Iterable[str]) -> Iterator[list[int]]:
    return ([int(word, 16) for word in line.split()] for line in lines)


def write_lines(lines: Lines, file: TextIO) -> None:
    for line in lines:
        print(" ".join(f"{int(value):x}" for value in line), file=file)


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    workload, clock = all_workloads()[sys.argv[1]][1], Clock()
    peer = workload.peers.get(sys.argv[2], workload.ours)
    if peer is None:
        sys.exit(f"{workload.name} has no peer called {sys.argv[2]}")
    try:
        write_lines(peer(read_lines(sys.stdin), clock), sys.stdout)
    except (ImportError, MissingPeerError):
        sys.exit(NOT_INSTALLED)
    print(f"\n{clock.seconds}", file=sys.stderr)
