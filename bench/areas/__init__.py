"""The workloads that time one library call. Each module here is an area, and lists its `WORKLOADS`.

An input or an answer is lines of integers. `calls/` holds reseau's side of each call. Each area
there has a workload `AREA-smoke`, which takes a moment and checks the race itself.
"""

import importlib
import pkgutil
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from random import Random

from clock import Clock

Lines = Iterable[Iterable[int]]
# Reads the input a line at a time, passes its one call to the clock, and gives the answer.
Peer = Callable[[Iterator[list[int]], Clock], Lines]

P23, P30, P60 = 8388593, 998244353, 2**60 - 93


class MissingPeerError(Exception):
    """Raised by a peer that is not installed. An `ImportError` means the same."""


@dataclass(frozen=True)
class Workload:
    name: str
    call: str  # as the area's module in `calls/` names it
    make: Callable[[Random], Lines]
    peers: Mapping[str, Peer]
    # Whether an answer is right for an input. Without a judge, all answers must be equal.
    judge: Callable[[list[list[int]], list[list[int]]], bool] | None = None
    # Not in the standard set: a small input that checks the race itself, or a very long one.
    on_request: bool = False
    # reseau's side, where that is the Python package and not `calls/`.
    ours: Peer | None = None


def all_workloads() -> dict[str, tuple[str, Workload]]:
    """Each workload with its area, by name."""
    areas = [module.name for module in pkgutil.iter_modules(__path__)]
    return {
        workload.name: (area, workload)
        for area in areas
        for workload in importlib.import_module(f"areas.{area}").WORKLOADS
    }
