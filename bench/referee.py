"""Judges a reduction with FLINT and fpylll, and no code of reseau's."""

import math
import random
import statistics
from collections.abc import Iterator
from dataclasses import dataclass

from flint import fmpz, fmpz_mat, nmod_mat
from fpylll import FPLLL, GSO, IntegerMatrix

from matrix_text import Rows

DELTA, ETA = 0.99, 0.51
SLACK = 1e-9  # for the rounding of Gram-Schmidt data to doubles
WORD_PRIME = 2**61 - 1
SAMPLES = 32
LONG_BITS = 4000


@dataclass(frozen=True)
class Quality:
    lll_reduced: bool
    root_hermite_factor: float
    slope: float  # of log2 |b*_i| against i, by least squares


def longest_entry(rows: Rows) -> int:
    return max(a.bit_length() for row in rows for a in row)


def pivot_columns(rows: Rows) -> list[int]:
    echelon, rank = nmod_mat(fmpz_mat(rows), WORD_PRIME).rref()
    return [next(j for j in range(i, len(rows[0])) if echelon[i, j] != 0) for i in range(rank)]


def contains(basis: Rows, pivots: list[int], vectors: Rows) -> bool:
    """Whether random combinations of `vectors` lie in the lattice; errs once in 2^SAMPLES."""
    weights = fmpz_mat([[random.getrandbits(16) for _ in vectors] for _ in range(SAMPLES)])
    samples = weights * fmpz_mat(vectors)
    square = fmpz_mat([[row[j] for row in basis] for j in pivots])
    wanted = fmpz_mat([[samples[i, j] for i in range(SAMPLES)] for j in pivots])
    lengths = longest_entry(basis), longest_entry(vectors)
    if min(lengths) > LONG_BITS:
        # Coordinates are seldom much longer than the entries, but FLINT pays for the worst case.
        for guess in modular_solutions(square, wanted, 2 * max(lengths)):
            if square * guess == wanted:
                return bool(guess.transpose() * fmpz_mat(basis) == samples)
    coordinates, denominator = square.solve(wanted).numer_denom()
    return bool(denominator == 1 and coordinates.transpose() * fmpz_mat(basis) == samples)


def modular_solutions(square: fmpz_mat, wanted: fmpz_mat, most_bits: int) -> Iterator[fmpz_mat]:
    """The least solutions modulo ever higher powers of the word prime, by Newton's iteration."""

    def centred(matrix: fmpz_mat) -> fmpz_mat:
        half = modulus // 2
        return fmpz_mat([[(a + half) % modulus - half for a in row] for row in matrix.tolist()])

    modulus = fmpz(WORD_PRIME)
    inverse = fmpz_mat([list(map(int, row)) for row in nmod_mat(square, WORD_PRIME).inv().tolist()])
    while modulus.bit_length() < most_bits:
        modulus *= modulus
        inverse = centred(2 * inverse - inverse * centred(centred(square) * inverse))
        yield centred(inverse * centred(wanted))


def non_zero(rows: Rows) -> Rows:
    return [row for row in rows if any(row)]


def same_lattice(a: Rows, b: Rows) -> bool:
    a, b = non_zero(a), non_zero(b)
    if not a or not b or len(a[0]) != len(b[0]):
        return not a and not b
    pivots = pivot_columns(a)
    if len(a) == len(b) == len(pivots) and pivots == pivot_columns(b):
        # The index of a sublattice is the ratio of the minors. It is compared modulo the prime.
        minor_a, minor_b = (
            nmod_mat(fmpz_mat([[row[j] for j in pivots] for row in rows]), WORD_PRIME).det()
            for rows in (a, b)
        )
        return minor_b in (minor_a, -minor_a) and contains(a, pivots, b)
    return non_zero(fmpz_mat(a).hnf().tolist()) == non_zero(fmpz_mat(b).hnf().tolist())


def quality(reduced: Rows) -> Quality:
    rows = non_zero(reduced)
    n = len(rows)
    if n < 2:
        return Quality(True, 1.0, 0.0)
    if fmpz_mat(rows).rank() < n:
        return Quality(False, math.nan, math.nan)
    # Enough for any reduced basis, so what it cannot resolve is not reduced.
    lengths = [longest_entry([row]) for row in rows]
    FPLLL.set_precision(100 + 2 * n + 2 * (max(lengths) - min(lengths)))
    gso = GSO.Mat(IntegerMatrix.from_matrix(rows), float_type="mpfr", flags=GSO.INT_GRAM)
    gso.update_gso()
    profile = [gso.get_log_det(i, i + 1) / (2 * math.log(2)) for i in range(n)]
    if not all(map(math.isfinite, profile)):
        return Quality(False, math.nan, math.nan)
    size_reduced = all(abs(gso.get_mu(i, j)) <= ETA + SLACK for i in range(n) for j in range(i))
    lll_reduced = size_reduced and all(
        4 ** min(profile[i] - profile[i - 1], 1) + gso.get_mu(i, i - 1) ** 2 >= DELTA - SLACK
        for i in range(1, n)
    )
    exponent = (profile[0] - statistics.fmean(profile)) / n
    slope = statistics.linear_regression(range(n), profile).slope
    return Quality(lll_reduced, 2**exponent if exponent < 1000 else math.inf, slope)
