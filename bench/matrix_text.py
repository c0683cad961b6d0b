"""Integer matrices in fplll's format."""

import re

from flint import fmpz

Rows = list[list[int]]


def show(rows: Rows) -> str:
    return "[" + "".join("[" + " ".join(str(fmpz(a)) for a in row) + "]\n" for row in rows) + "]\n"


def parse(text: str) -> Rows:
    """Raises ValueError unless the rows are integers, equally many in each."""
    # Python's own conversion of long decimals takes quadratic time.
    rows = [[int(fmpz(a)) for a in row.split()] for row in re.findall(r"\[([^\[\]]*)\]", text)]
    if not rows or any(len(row) != len(rows[0]) for row in rows):
        raise ValueError("not a matrix")
    return rows
