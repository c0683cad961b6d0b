#!/usr/bin/env python3
"""Races reseau against the peers that are installed, has an independent referee judge every
output, and prints a Markdown table. Exits 1 if reseau gives no reduced basis of some lattice.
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

import workloads
from reducers import BENCH, PEERS, Reducer, find_reseau


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add(
        "names",
        nargs="*",
        default=workloads.LLL,
        help="lattices, as `reseau gen` names them (default: the standard set)",
    )
    add("--peers", default=",".join(PEERS), help="comma-separated (default: %(default)s)")
    add("--seed", type=int, default=0, help="for the lattices (default: %(default)s)")
    add("--timeout", type=float, default=60, help="seconds for each run (default: %(default)s)")
    add("--reseau", metavar="PROGRAM", help="race this program instead of building the tree")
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


def main() -> int:
    options = read_options()
    if sys.platform != "linux":
        sys.exit("the race needs Linux, to measure each program's own peak memory")
    if not all(map(importlib.util.find_spec, ("flint", "fpylll", "cysignals"))):
        sys.exit(f"the referee needs packages: pip install -r {BENCH / 'requirements.txt'}")
    import lll_race

    reseau = find_reseau(options.reseau)
    ours, wanted = Reducer("reseau", [reseau, "lll"]), [PEERS[name] for name in options.peers]
    peers = [peer for peer in wanted if peer.is_installed()]
    missing = ", ".join(peer.name for peer in wanted if peer not in peers)
    with tempfile.TemporaryDirectory() as folder:
        # All inputs come first, so that a bad name shows before a long race and not after.
        paths = [Path(folder, str(i)) for i in range(len(options.names))]
        for name, path in zip(options.names, paths, strict=True):
            workloads.write_lattice(reseau, name, options.seed, path)
        print(f"{describe_machine()}. Seed {options.seed}. Peers not found: {missing or 'none'}.\n")
        print(lll_race.HEADER, flush=True)
        passed = [
            lll_race.race(name, path, ours, peers, options.timeout)
            for name, path in zip(options.names, paths, strict=True)
        ]
    print(f"\n{lll_race.LEGEND}")
    return 0 if all(passed) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except subprocess.CalledProcessError as error:
        sys.exit(f"`{' '.join(error.cmd)}` failed with status {error.returncode}")
    except KeyboardInterrupt:
        sys.exit(130)
