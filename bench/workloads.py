"""The inputs of the race. `reseau gen` makes them, and a name may add changes to its own, as in
`qary-100-100+rows+dependent`."""

import subprocess
import sys
from pathlib import Path
from random import Random

from matrix_text import Rows, parse, show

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


def shuffled_rows(rows: Rows, random: Random) -> Rows:
    return random.sample(rows, len(rows))


def shuffled_columns(rows: Rows, random: Random) -> Rows:
    order = random.sample(range(len(rows[0])), len(rows[0]))
    return [[row[j] for j in order] for row in rows]


def with_dependent_rows(rows: Rows, random: Random) -> Rows:
    """A tenth more, anywhere, each a small combination of all the others."""
    result = list(rows)
    for _ in range(len(rows) // 10 + 1):
        weights = [random.randint(-3, 3) for _ in rows]
        row = [sum(map(int.__mul__, weights, column)) for column in zip(*rows, strict=True)]
        result.insert(random.randint(0, len(result)), row)
    return result


CHANGES = {"rows": shuffled_rows, "columns": shuffled_columns, "dependent": with_dependent_rows}


def write_lattice(reseau: str, name: str, seed: int, path: Path) -> None:
    family, *changes = name.split("+")
    with path.open("w") as file:
        subprocess.run([reseau, "gen", family, "--seed", str(seed), "-q"], stdout=file, check=True)
    for change in changes:
        if change not in CHANGES:
            sys.exit(f"no change is called {change}; the changes are {', '.join(CHANGES)}")
        path.write_text(show(CHANGES[change](parse(path.read_text()), Random(seed))))
