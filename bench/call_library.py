"""Gives a peer that is a Python package the face of a command: `call_library.py PEER`.

Reduces the matrix on standard input. The last word on standard error is the time of the call
alone, in seconds.
"""

import os
import sys
import time
from collections.abc import Callable
from typing import Any

from matrix_text import Rows, parse, show

CORES = len(os.sched_getaffinity(0))


def timed(call: Callable[[], Any]) -> Any:
    start = time.perf_counter()
    result = call()
    print(f"\n{time.perf_counter() - start}", file=sys.stderr)
    return result


def with_flint(rows: Rows) -> Any:
    import flint

    flint.ctx.threads = CORES
    return timed(flint.fmpz_mat(rows).lll).tolist()


def with_pari(rows: Rows) -> Any:
    import cypari2

    pari = cypari2.Pari(size=1 << 31)
    entries = [a for row in rows for a in row]
    columns = pari.matrix(len(rows), len(rows[0]), entries).mattranspose()
    # Flag 3 asks for the basis, not the transform.
    return timed(lambda: pari.qflll(columns, 3))


def with_blaster(rows: Rows) -> Any:
    # Idle BLAS threads spin and starve BLASter's own workers.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    import blaster
    import numpy

    columns = numpy.ascontiguousarray(numpy.array(rows, dtype=numpy.int64).T)
    return timed(lambda: blaster.reduce(columns, cores=CORES, use_seysen=True))[1].T.tolist()


if __name__ == "__main__":
    reduce = {"flint": with_flint, "pari": with_pari, "blaster": with_blaster}[sys.argv[1]]
    vectors = reduce(parse(sys.stdin.read()))
    print(show([[int(a) for a in vector] for vector in vectors]), end="")
