"""Small calls from Python, where crossing into the library is much of the time. An input is
lattices of rank 10, a row on each line. reseau's side needs `pip install .`."""

from collections.abc import Iterator
from functools import partial
from random import Random

from areas import Lines, Workload
from clock import Clock

Rows = list[list[int]]

RANK, LATTICES = 10, 1000


def dense(most: int, random: Random) -> Lines:
    for _ in range(LATTICES * RANK):
        yield [random.randrange(-most, most) for _ in range(RANK)]


def qary(bits: int, random: Random) -> Lines:
    modulus, half = 2**bits - 1, RANK // 2
    for i in list(range(RANK)) * LATTICES:
        left = [random.randrange(modulus) if i >= half else modulus * (i == j) for j in range(half)]
        yield left + [int(i == j) for j in range(half, RANK)]


def lattices(rows: Rows) -> list[Rows]:
    return [rows[start : start + RANK] for start in range(0, len(rows), RANK)]


def reseau_lll(lines: Iterator[list[int]], clock: Clock) -> Lines:
    import reseau

    given = lattices(list(lines))
    return [row for basis in clock(lambda: list(map(reseau.lll, given))) for row in basis]


def fpylll_lll(lines: Iterator[list[int]], clock: Clock) -> Lines:
    from fpylll import LLL, IntegerMatrix

    def reduce(rows: Rows) -> Rows:
        result = [[0] * RANK for _ in range(RANK)]
        LLL.reduction(IntegerMatrix.from_matrix(rows)).to_matrix(result)
        return result

    given = lattices(list(lines))
    return [row for basis in clock(lambda: list(map(reduce, given))) for row in basis]


def are_reduced(given: Rows, answer: Rows) -> bool:
    import referee

    return len(given) == len(answer) and all(
        referee.same_lattice(before, after) and referee.quality(after).lll_reduced
        for before, after in zip(lattices(given), lattices(answer), strict=True)
    )


WORKLOADS = [
    Workload(name, "lll", make, {"fpylll": fpylll_lll}, are_reduced, ours=reseau_lll)
    for name, make in [
        ("python-1000-lll-dense-10-10", partial(dense, 1000)),
        ("python-1000-lll-qary-10-20", partial(qary, 20)),
        ("python-1000-lll-qary-10-100", partial(qary, 100)),
    ]
]
