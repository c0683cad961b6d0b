"""Shortest vectors and block reduction. An input is a matrix; for BKZ a line follows with the block
size and the slope to reach, times -10000."""

import os
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from random import Random
from typing import Any

from areas import Lines, MissingPeerError, Workload
from clock import Clock

Rows = list[list[int]]

# A peer follows the recipe that reaches the slope on average, so it may miss it by this much.
SLOPE_TOLERANCE = 0.0008


def challenge(rank: int, random: Random) -> Lines:
    from flint import fmpz

    prime = random.getrandbits(10 * rank) | 1 << (10 * rank - 1)
    while not fmpz(prime).is_probable_prime():
        prime += 1
    yield [rank, rank]
    for i in range(rank):
        yield [random.randrange(prime) if i else prime] + [int(i == j) for j in range(1, rank)]


def qary(rank: int, block: int, fall: int, random: Random) -> Lines:
    modulus, half = 1021, rank // 2
    yield [rank, rank]
    for i in range(rank):
        left = [random.randrange(modulus) if i >= half else modulus * (i == j) for j in range(half)]
        yield left + [int(i == j) for j in range(half, rank)]
    yield [block, fall]


def read_rows(lines: Iterator[list[int]]) -> Rows:
    return [next(lines) for _ in range(next(lines)[0])]


def fpylll_svp(lines: Iterator[list[int]], clock: Clock) -> Lines:
    from fpylll import BKZ, GSO, LLL, Enumeration, IntegerMatrix

    rows = read_rows(lines)

    def shortest() -> Any:
        basis = LLL.reduction(IntegerMatrix.from_matrix(rows))
        BKZ.reduction(basis, BKZ.Param(min(30, len(rows)), flags=BKZ.AUTO_ABORT))
        gso = GSO.Mat(basis, update=True)
        _, x = Enumeration(gso).enumerate(0, len(rows), gso.get_r(0, 0) * 1.0001, 0)[0]
        return basis.multiply_left([round(a) for a in x])

    return [[sum(a * a for a in clock(shortest))]]


def fplll_bkz(lines: Iterator[list[int]], clock: Clock) -> Lines:
    from fpylll import BKZ, LLL, IntegerMatrix, load_strategies_json

    rows, (block, _) = read_rows(lines), next(lines)
    places = [Path(os.fsdecode(BKZ.DEFAULT_STRATEGY)), *Path("/usr/share").glob("*fplll*/*/*.json")]
    if not (found := [place for place in places if place.is_file()]):
        raise MissingPeerError
    parameters = BKZ.Param(block, strategies=load_strategies_json(str(found[0])), max_loops=8)
    basis = clock(lambda: BKZ.reduction(LLL.reduction(IntegerMatrix.from_matrix(rows)), parameters))
    return [list(row) for row in basis]


def blaster_bkz(lines: Iterator[list[int]], clock: Clock) -> Lines:
    # Idle BLAS threads spin and starve BLASter's own workers.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    import blaster
    import numpy

    rows, (block, _) = read_rows(lines), next(lines)
    columns = numpy.ascontiguousarray(numpy.array(rows, dtype=numpy.int64).T)
    options = {"cores": len(os.sched_getaffinity(0)), "use_seysen": True, "depth": 0}
    options |= {"beta": block, "bkz_tours": 1, "bkz_prog": 2, "bkz_size": 64}
    reduced: Rows = clock(lambda: blaster.reduce(columns, **options))[1].T.tolist()
    return reduced


def is_flat_enough(given: Rows, answer: Rows) -> bool:
    import referee

    least = given[-1][1] / -1e4 - SLOPE_TOLERANCE
    return referee.same_lattice(given[1:-1], answer) and referee.quality(answer).slope >= least


WORKLOADS = [
    Workload("svp-challenge-50", "svp", partial(challenge, 50), {"fpylll": fpylll_svp}),
    Workload(
        "bkz-qary-128-to-0.0387",
        "bkz",
        partial(qary, 128, 40, 387),
        {"fplll": fplll_bkz},
        is_flat_enough,
    ),
    Workload(
        "bkz-qary-128-to-0.0363",
        "bkz",
        partial(qary, 128, 60, 363),
        {"BLASter": blaster_bkz},
        is_flat_enough,
    ),
    Workload(
        "vectors-smoke", "svp", partial(challenge, 20), {"fpylll": fpylll_svp}, on_request=True
    ),
]
