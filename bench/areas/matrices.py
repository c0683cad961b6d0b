"""Exact linear algebra. `calls/src/matrices.rs` describes the lines."""

from collections.abc import Callable, Iterator
from ctypes import c_ulong, c_void_p
from itertools import combinations
from random import Random
from typing import Any

import native_flint as flint
from areas import P23, P60, Lines, Peer, Workload
from areas.numbers import pari as pari_session
from clock import Clock

Rows = list[list[int]]
Source = Iterator[list[int]]

# The places of the fields that all of FLINT's matrices start with.
ENTRIES, ROWS, COLUMNS = 0, 1, 2


def residues(modulus: int, order: int, count: int) -> Callable[[Random], Lines]:
    def make(random: Random) -> Lines:
        yield [modulus]
        for _ in range(count):
            yield [order, order]
            for _ in range(order):
                yield (random.randrange(modulus) for _ in range(order))

    return make


def given(*makers: Callable[[Random], Rows]) -> Callable[[Random], Lines]:
    def make(random: Random) -> Lines:
        for maker in makers:
            rows = maker(random)
            yield [len(rows), len(rows[0])]
            yield from rows

    return make


def dense(rows: int, columns: int, bits: int) -> Callable[[Random], Rows]:
    return lambda random: [
        [random.randrange(1 - 2**bits, 2**bits) for _ in range(columns)] for _ in range(rows)
    ]


def through(order: int, scales: list[int], bits: int) -> Callable[[Random], Rows]:
    """A random matrix, times a diagonal one, times another random one."""

    def make(random: Random) -> Rows:
        left, right = (dense(order, len(scales), bits)(random) for _ in range(2))
        scaled = [[x * scale for x, scale in zip(row, scales, strict=True)] for row in left]
        return [[sum(map(int.__mul__, row, column)) for column in right] for row in scaled]

    return make


def boundary(vertices: int, count: int) -> Callable[[Random], Rows]:
    """The boundary map of random triangles."""

    def make(random: Random) -> Rows:
        edges = list(combinations(range(vertices), 2))
        triangles = random.sample(list(combinations(range(vertices), 3)), count)
        faces = ({(b, c): 1, (a, c): -1, (a, b): 1} for a, b, c in triangles)
        return [[signs.get(edge, 0) for edge in edges] for signs in faces]

    return make


def place(kind: str, a: Any, i: int, j: int) -> int:
    """The address of an entry: the rows follow each other, and a fraction has two words."""
    return int(a[ENTRIES] + (16 if kind == "fmpq" else 8) * (i * a[COLUMNS] + j))


def word_rows(a: Any) -> Iterator[Any]:
    return ((c_ulong * a[COLUMNS]).from_address(place("nmod", a, i, 0)) for i in range(a[ROWS]))


def word_matrix(modulus: int, lines: Source) -> Any:
    a = flint.new("nmod_mat", *next(lines), modulus)
    for row in word_rows(a):
        row[:] = next(lines)
    return a


def integer_matrix(lines: Source) -> Any:
    a = flint.new("fmpz_mat", *next(lines))
    for i in range(a[ROWS]):
        for j, entry in enumerate(next(lines)):
            flint.set_integer(place("fmpz", a, i, j), entry)
    return a


def integer_rows(a: Any) -> Iterator[list[int]]:
    for i in range(a[ROWS]):
        yield [flint.get_integer(c_void_p(place("fmpz", a, i, j))) for j in range(a[COLUMNS])]


def word_product(lines: Source, clock: Clock) -> Lines:
    [modulus] = next(lines)
    a, b = word_matrix(modulus, lines), word_matrix(modulus, lines)
    product = flint.new("nmod_mat", a[ROWS], b[COLUMNS], modulus)
    clock(lambda: flint.call("nmod_mat_mul", product, a, b))
    return word_rows(product)


def word_determinant(lines: Source, clock: Clock) -> Lines:
    a = word_matrix(next(lines)[0], lines)
    return [[clock(lambda: flint.call("nmod_mat_det", a))]]


def integer_call(name: str, operands: int) -> Callable[[Source, Clock], Iterator[list[int]]]:
    def peer(lines: Source, clock: Clock) -> Iterator[list[int]]:
        inputs = [integer_matrix(lines) for _ in range(operands)]
        result = flint.new("fmpz_mat", inputs[0][ROWS], inputs[-1][COLUMNS])
        clock(lambda: flint.call(name, result, *inputs))
        return integer_rows(result)

    return peer


def integer_determinant(lines: Source, clock: Clock) -> Lines:
    a, result = integer_matrix(lines), flint.integer()
    clock(lambda: flint.call("fmpz_mat_det", result, a))
    return [[flint.get_integer(result)]]


def smith(lines: Source, clock: Clock) -> Lines:
    return [[d for row in integer_call("fmpz_mat_snf", 1)(lines, clock) for d in row if d]]


def solve(lines: Source, clock: Clock) -> Lines:
    a, b = integer_matrix(lines), integer_matrix(lines)
    x = flint.new("fmpq_mat", b[ROWS], b[COLUMNS])
    clock(lambda: flint.call("fmpq_mat_solve_fmpz_mat", x, a, b))
    places = (place("fmpq", x, i, j) for i in range(x[ROWS]) for j in range(x[COLUMNS]))
    return ([flint.get_integer(c_void_p(at + part)) for part in (0, 8)] for at in places)


def pari_columns(lines: Source) -> tuple[Any, Any, int, int]:
    """PARI, and the rows as reversed columns, for which its Hermite form is ours reversed."""
    height, width = next(lines)
    pari, rows = pari_session(), [next(lines) for _ in range(height)]
    entries = [row[j] for j in reversed(range(width)) for row in rows]
    return pari, pari.matrix(width, height, entries), height, width


def pari_hermite(lines: Source, clock: Clock) -> Lines:
    pari, a, height, width = pari_columns(lines)
    rows = [[int(x) for x in column][::-1] for column in clock(lambda: pari.mathnf(a))][::-1]
    return rows + [[0] * width] * (height - len(rows))


def pari_smith(lines: Source, clock: Clock) -> Lines:
    pari, a, _, _ = pari_columns(lines)
    return [sorted(int(d) for d in clock(lambda: pari.matsnf(a)) if d)]


PEERS: dict[str, dict[str, Peer]] = {
    "product": {"FLINT": word_product},
    "determinant": {"FLINT": word_determinant},
    "integer-product": {"FLINT": integer_call("fmpz_mat_mul", 2)},
    "integer-determinant": {"FLINT": integer_determinant},
    "integer-solve": {"FLINT": solve},
    "integer-hermite": {"FLINT": integer_call("fmpz_mat_hnf", 1), "PARI": pari_hermite},
    "integer-smith": {"FLINT": smith, "PARI": pari_smith},
}

# Shapes beside the dense square one, on which a method made for that could fall off a cliff.
SHAPES = {
    "300x280": dense(300, 280, 10),
    "rank-150": through(300, [1] * 150, 5),
    "many-invariants": through(150, list(range(1, 151)), 2),
    "boundary-1000": boundary(45, 1000),
}


def workload(
    name: str, call: str, make: Callable[[Random], Lines], *, extra: bool = False
) -> Workload:
    return Workload(f"matrices-{name}", call, make, PEERS[call], on_request=extra)


WORKLOADS = [
    workload("smoke", "integer-hermite", given(dense(12, 10, 10)), extra=True),
    workload("product-2000-p23", "product", residues(P23, 2000, 2)),
    workload("product-2000-p60", "product", residues(P60, 2000, 2)),
    workload("determinant-2000-p60", "determinant", residues(P60, 2000, 1)),
    workload("product-256-1000-bits", "integer-product", given(*[dense(256, 256, 1000)] * 2)),
    workload("product-64-50000-bits", "integer-product", given(*[dense(64, 64, 50000)] * 2)),
    workload("determinant-500-16-bits", "integer-determinant", given(dense(500, 500, 16))),
    workload("solve-500-16-bits", "integer-solve", given(dense(500, 500, 16), dense(500, 1, 16))),
    workload("hermite-300-10-bits", "integer-hermite", given(dense(300, 300, 10))),
    workload("smith-200-10-bits", "integer-smith", given(dense(200, 200, 10))),
    *(
        workload(f"{form}-{name}", f"integer-{form}", given(make), extra=True)
        for name, make in SHAPES.items()
        for form in ("hermite", "smith")
    ),
]
