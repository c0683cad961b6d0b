"""Polynomials in one variable. `calls/src/poly.rs` describes the lines.

Factors are listed without exponents, by degree and then by their coefficients from the top.
"""

from collections.abc import Callable, Iterable, Iterator
from ctypes import c_long, c_ulong, c_void_p
from functools import partial
from random import Random
from typing import Any

import native_flint as flint
from areas import P30, P60, Lines, Peer, Workload
from clock import Clock

REPEATS = 1000
# The words of FLINT's structures, and the places of the fields that are read.
WORD_POLY_WORDS, INTEGER_POLY_WORDS = 6, 3
COEFFICIENTS, LENGTH = 0, 2
WORD_FACTORS, WORD_FACTOR_COUNT = 0, 2
INTEGER_FACTORS, INTEGER_FACTOR_COUNT = 1, 3


def residues(modulus: int, *lengths: int) -> Callable[[Random], Lines]:
    def make(random: Random) -> Lines:
        yield [modulus]
        for length in lengths:
            yield [*(random.randrange(modulus) for _ in range(length - 1)), modulus - 1]

    return make


def integers(length: int, bits: int) -> Callable[[Random], Lines]:
    def make(random: Random) -> Lines:
        for _ in range(2):
            yield (random.randrange(1 - 2**bits, 2**bits) for _ in range(length))

    return make


def times(a: list[int], b: list[int]) -> list[int]:
    product = [0] * (len(a) + len(b) - 1)
    for i, x in enumerate(a):
        for j, y in enumerate(b):
            product[i + j] += x * y
    return product


def swinnerton_dyer(count: int) -> list[int]:
    """The minimal polynomial of the sum of the square roots of the first primes."""
    f = [0, 1]
    for p in (2, 3, 5, 7, 11, 13, 17, 19)[:count]:
        # f(x + sqrt p) = a + b sqrt p, by Horner's rule.
        a, b = [f[-1]], [0]
        for c in reversed(f[:-1]):
            a, b = (
                [u + p * v for u, v in zip([c, *a], [*b, 0], strict=True)],
                [u + v for u, v in zip([0, *b], [*a, 0], strict=True)],
            )
        f = [u - p * v for u, v in zip(times(a, a), times(b, b), strict=True)]
    return f


def word_poly(modulus: int, coefficients: list[int]) -> Any:
    f = flint.new("nmod_poly", modulus)
    flint.call("nmod_poly_fit_length", f, len(coefficients))
    if coefficients:
        (c_ulong * len(coefficients)).from_address(f[COEFFICIENTS])[:] = [*coefficients]
    f[LENGTH] = len(coefficients)
    return f


def word_coefficients(f: Any) -> Iterable[int]:
    return (c_ulong * f[LENGTH]).from_address(f[COEFFICIENTS]) if f[LENGTH] else []


def integer_poly(coefficients: list[int]) -> Any:
    f, value = flint.new("fmpz_poly"), flint.integer()
    for i, c in enumerate(coefficients):
        flint.call("fmpz_poly_set_coeff_fmpz", f, i, flint.set_integer(value, c))
    return f


def integer_coefficients(f: Any) -> Iterable[int]:
    return (flint.get_integer(c_void_p(f[COEFFICIENTS] + 8 * i)) for i in range(f[LENGTH]))


def in_order(array: int, count: int, words: int, read: Callable[[Any], Iterable[int]]) -> Lines:
    factors = [
        list(read((c_long * words).from_address(array + 8 * words * i))) for i in range(count)
    ]
    return sorted(factors, key=lambda f: (len(f), f[::-1]))


def word_call(name: str, results: int = 1, repeats: int = 1) -> Peer:
    def peer(lines: Iterator[list[int]], clock: Clock) -> Lines:
        [modulus] = next(lines)
        given = [word_poly(modulus, line) for line in lines]
        answer = [word_poly(modulus, []) for _ in range(results)]
        call = partial(getattr(flint.library(), name), *answer, *given)
        clock(lambda: [call() for _ in range(repeats)])
        return map(word_coefficients, answer)

    return peer


def factored(kind: str, f: Any, clock: Clock) -> Any:
    def call() -> Any:
        found = flint.new(f"{kind}_factor")
        flint.call(f"{kind}_factor", found, f)
        return found

    return clock(call)


def word_factor(lines: Iterator[list[int]], clock: Clock) -> Lines:
    [modulus] = next(lines)
    found = factored("nmod_poly", word_poly(modulus, next(lines)), clock)
    return in_order(
        found[WORD_FACTORS], found[WORD_FACTOR_COUNT], WORD_POLY_WORDS, word_coefficients
    )


def integer_factor(lines: Iterator[list[int]], clock: Clock) -> Lines:
    found = factored("fmpz_poly", integer_poly(next(lines)), clock)
    array, count = found[INTEGER_FACTORS], found[INTEGER_FACTOR_COUNT]
    return in_order(array, count, INTEGER_POLY_WORDS, integer_coefficients)


def integer_product(lines: Iterator[list[int]], clock: Clock) -> Lines:
    a, b, product = *map(integer_poly, lines), integer_poly([])
    clock(lambda: flint.call("fmpz_poly_mul", product, a, b))
    return [integer_coefficients(product)]


PEERS = {
    "product": word_call("nmod_poly_mul"),
    "products": word_call("nmod_poly_mul", repeats=REPEATS),
    "divide": word_call("nmod_poly_divrem", results=2),
    "gcd": word_call("nmod_poly_gcd"),
    "factor": word_factor,
    "integer-product": integer_product,
    "integer-factor": integer_factor,
}


def workload(
    name: str, call: str, make: Callable[[Random], Lines], *, extra: bool = False
) -> Workload:
    return Workload(f"poly-{name}", call, make, {"FLINT": PEERS[call]}, on_request=extra)


WORKLOADS = [
    workload("smoke", "factor", residues(P60, 30), extra=True),
    workload("1000-products-256-p60", "products", residues(P60, 256, 256)),
    workload("product-2^20-p30", "product", residues(P30, 2**20, 2**20)),
    workload("product-2^20-p60", "product", residues(P60, 2**20, 2**20)),
    workload("product-10^4-1000-bits", "integer-product", integers(10**4, 1000)),
    workload("divide-2^19-p60", "divide", residues(P60, 2**19 + 1, 2**18 + 1)),
    workload("gcd-10^5-p60", "gcd", residues(P60, 10**5 + 1, 10**5 + 1)),
    workload("factor-2000-p60", "factor", residues(P60, 2001)),
    workload("factor-S7-S8", "integer-factor", lambda _: [times(*map(swinnerton_dyer, (7, 8)))]),
    # How the time grows with the length.
    *(
        workload(f"{call}-10^{k}-p60", call, residues(P60, scale * 10**k, 10**k), extra=True)
        for call, scale in (("product", 1), ("divide", 2))
        for k in (4, 5, 6)
    ),
]
