#!/usr/bin/env python3
"""Hunts cliffs in `reseau lll`: sweeps each family, changes each input a little, and prints the
seconds. A time is in bold if it is over three times its neighbour's, allowing for the size.
"""

import argparse
import sys
import tempfile
from pathlib import Path

import measure
import workloads
from reducers import find_program

MOST_JUMP = 3
# Ten times the entry size may cost twenty times the time; the rank enters in about the cube.
BITS_POWER, RANK_POWER = 1.3, 3
# Below this, start-up and noise decide.
LEAST_SECONDS = 0.01

# Both sides of the engine's thresholds: the pool, a leaf, two leaves, a window, and quarters.
RANKS = [8, 16, 24, 31, 33, 48, 63, 65, 96, 127, 129]
HIGH_RANKS = [*RANKS, 192, 256, 287, 289, 383, 385, 512]
WORDS = [8, 12, 20, 28, 34, 40, 46, 54, 62, 66, 100, 126, 130, 200]

SWEEPS = {
    "qary-{}-20": HIGH_RANKS,
    "qary-{}-100": [*RANKS, 192, 256, 287, 289],
    "qary-100-{}": [*WORDS, 500, 1000],
    "qary-256-{}": WORDS[:-4],
    "ntru-{}-12": [rank + rank % 2 for rank in HIGH_RANKS],
    "knapsack-{}-1000": [2, 4, *RANKS, 192, 256],
    "knapsack-32-{}": [*WORDS, 1000, 10**4, 10**5],
    "challenge-{}": [*RANKS, 192],
    "hnp-{}-256": [*RANKS, 192],
    "hnp-64-{}": [*WORDS, 1000, 10**4],
    "uniform-{}-500": [*RANKS, 192, 256],
    "uniform-64-{}": [*WORDS, 1000, 10**4],
    "scrambled-{}-500": RANKS,
    "scrambled-32-{}": [*WORDS[2:], 1000, 10**4],
    "coppersmith-{}-450": [4, 6, *RANKS[:5]],
    "coppersmith-16-{}": [100, 200, 300, 400, 450, 480, 500, 520],
}
# A column's ending of the name, seed and flags. Its neighbour is the first column.
COLUMNS = {
    "As made": ("", 0, []),
    "Another seed": ("", 1, []),
    "Rows shuffled": ("+rows", 0, []),
    "Columns shuffled": ("+columns", 0, []),
    "Dependent rows": ("+dependent", 0, []),
    "Transform": ("", 0, ["--transform"]),
}


def seconds(reseau: str, name: str, column: str, path: Path, timeout: float) -> float:
    ending, seed, flags = COLUMNS[column]
    workloads.write_lattice(reseau, name + ending, seed, path)
    run = measure.run([reseau, "lll", "--json", *flags], path, timeout)
    if run.status != 0 and not run.timed_out:
        sys.exit(f"{name}, {column}: {run.stderr}")
    return run.seconds


def cell(time: float, neighbour: float) -> str:
    is_cliff = time > MOST_JUMP * max(neighbour, LEAST_SECONDS)
    return f"**{time:.3f}**" if is_cliff else f"{time:.3f}"


def sweep(reseau: str, pattern: str, path: Path, timeout: float) -> None:
    power = RANK_POWER if pattern.split("-")[1] == "{}" else BITS_POWER
    last_size, last_time = 1, timeout
    for size in SWEEPS[pattern]:
        name = pattern.format(size)
        first, *others = (seconds(reseau, name, column, path, timeout) for column in COLUMNS)
        cells = [cell(first, last_time * (size / last_size) ** power)]
        cells += [cell(time, first) for time in others]
        print(f"| {name} | {' | '.join(cells)} |", flush=True)
        last_size, last_time = size, first


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("starts", nargs="*", default=[""], help="sweeps that start so, as `qary`")
    parser.add_argument("--timeout", type=float, default=30, help="seconds for each run")
    parser.add_argument("--reseau", metavar="PROGRAM", help="instead of building the tree")
    options = parser.parse_args()
    reseau = find_program(options.reseau, "reseau", "reseau-cli")
    print(f"| Lattice | {' | '.join(COLUMNS)} |\n|---|{'--:|' * len(COLUMNS)}")
    with tempfile.TemporaryDirectory() as folder:
        for pattern in SWEEPS:
            if pattern.startswith(tuple(options.starts)):
                sweep(reseau, pattern, Path(folder, "input"), options.timeout)


if __name__ == "__main__":
    main()
