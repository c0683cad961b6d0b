"""The inputs of the race. `reseau gen` makes them."""

import subprocess
from pathlib import Path

LLL = (
    # Entries that fit a word.
    "qary-128-10",
    "ntru-256-12",
    "qary-256-20",
    "qary-512-20",
    # Long entries.
    "qary-100-100",
    "qary-160-160",
    "knapsack-64-10000",
    "knapsack-128-10000",
    "challenge-120",
    "hnp-100-256",
    "scrambled-80-2000",
    "coppersmith-32-480",
    "coppersmith-64-495",
    # Little to do, so that fixed costs show.
    "uniform-150-500",
    "knapsack-20-1000",
)


def write_lattice(reseau: str, name: str, seed: int, path: Path) -> None:
    with path.open("w") as file:
        subprocess.run([reseau, "gen", name, "--seed", str(seed), "-q"], stdout=file, check=True)
