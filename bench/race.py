#!/usr/bin/env python3
"""Races reseau against the peers that are installed, checks every answer, and prints Markdown
tables. Exits 1 if reseau gives a wrong answer, or none.
"""

import argparse
import importlib.util
import os
import platform
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from random import Random

import call_race
import native_flint
import workloads
from areas import Workload, all_workloads
from call_peer import write_lines
from reducers import BENCH, PEERS, Reducer, find_program


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add(
        "names",
        nargs="*",
        default=["lll", *sorted({area for area, _ in all_workloads().values()})],
        help="areas, workloads, or lattices as `reseau gen` names them (default: %(default)s)",
    )
    add("--peers", default=",".join(PEERS), help="for LLL, comma-separated (default: %(default)s)")
    add("--seed", type=int, default=0, help="for the inputs (default: %(default)s)")
    add("--timeout", type=float, default=60, help="seconds for each run (default: %(default)s)")
    add("--reseau", metavar="PROGRAM", help="race this program instead of building the tree")
    add("--calls", metavar="PROGRAM", help="the same for the program in calls/")
    options = parser.parse_args()
    options.peers = options.peers.lower().replace(",", " ").split()
    if unknown := [name for name in options.peers if name not in PEERS]:
        parser.error(f"no peer is called {unknown[0]}; the peers are {', '.join(PEERS)}")
    if not 0 < options.timeout <= 1e6:
        parser.error("the timeout must be above 0 and at most a million seconds")
    return options


def describe_machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return f"{model[1] if model else platform.machine()}, {len(os.sched_getaffinity(0))} cores"


def race_lll(names: list[str], options: argparse.Namespace, folder: Path) -> bool:
    import lll_race

    reseau = find_program(options.reseau, "reseau", "reseau-cli")
    ours, wanted = Reducer("reseau", [reseau, "lll"]), [PEERS[name] for name in options.peers]
    peers = [peer for peer in wanted if peer.is_installed()]
    missing = ", ".join(peer.name for peer in wanted if peer not in peers)
    # All inputs come first, so that a bad name shows before a long race and not after.
    paths = [folder / str(i) for i in range(len(names))]
    for name, path in zip(names, paths, strict=True):
        workloads.write_lattice(reseau, name, options.seed, path)
    print(f"\nPeers not found: {missing or 'none'}.\n\n{lll_race.HEADER}", flush=True)
    passed = [
        lll_race.race(name, path, ours, peers, options.timeout)
        for name, path in zip(names, paths, strict=True)
    ]
    print(f"\n{lll_race.LEGEND}")
    return all(passed)


def race_calls(calls: list[tuple[str, Workload]], options: argparse.Namespace, path: Path) -> bool:
    program = find_program(options.calls, "reseau-calls", "reseau-calls")
    print(f"\nFLINT is {native_flint.path() or 'not found'}.\n\n{call_race.HEADER}", flush=True)
    passed = True
    for area, workload in calls:
        with path.open("w") as file:
            write_lines(workload.make(Random(options.seed)), file)
        passed &= call_race.race(workload, [program, area, workload.call], path, options.timeout)
    print(f"\n{call_race.LEGEND}")
    return passed


def main() -> int:
    options = read_options()
    if sys.platform != "linux":
        sys.exit("the race needs Linux, to measure each program's own peak memory")
    if not all(map(importlib.util.find_spec, ("flint", "fpylll", "cysignals"))):
        sys.exit(f"the referee needs packages: pip install -r {BENCH / 'requirements.txt'}")
    sys.set_int_max_str_digits(0)
    lattices: list[str] = []
    calls: list[tuple[str, Workload]] = []
    for name in options.names:
        named = [
            (area, workload)
            for area, workload in all_workloads().values()
            if name == workload.name or (name == area and not workload.on_request)
        ]
        calls += named
        lattices += workloads.LLL if name == "lll" else [] if named else [name]
    print(f"{describe_machine()}. Seed {options.seed}.")
    with tempfile.TemporaryDirectory() as folder:
        passed = not lattices or race_lll(lattices, options, Path(folder))
        passed &= not calls or race_calls(calls, options, Path(folder, "input"))
    return 0 if passed else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except subprocess.CalledProcessError as error:
        sys.exit(f"`{' '.join(error.cmd)}` failed with status {error.returncode}")
    except KeyboardInterrupt:
        sys.exit(130)
