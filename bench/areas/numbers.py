"""Factoring and primality proofs. The input is one number.

A factorisation has a line for each prime, ascending, with its exponent. A proof answers 1.
"""

import ctypes
import math
from collections.abc import Iterator
from random import Random
from typing import Any

import native_flint
from areas import Lines, Workload
from clock import Clock

WORD_BYTES = 8


class FlintFactors(ctypes.Structure):
    """An `fmpz_factor_t`."""

    _fields_ = (
        ("sign", ctypes.c_int),
        ("primes", ctypes.c_void_p),
        ("exponents", ctypes.POINTER(ctypes.c_ulong)),
        ("room", ctypes.c_long),
        ("count", ctypes.c_long),
    )


def prime(random: Random, bits: int) -> int:
    while True:
        n = random.getrandbits(bits) | 1 << (bits - 1) | 1
        if all(pow(base, n - 1, n) == 1 for base in (2, 3, 5, 7)):
            return n


def pari() -> Any:
    import cypari2

    session = cypari2.Pari(size=1 << 24, sizemax=1 << 32)
    session.default("threadsizemax", 1 << 30)
    return session


def flint_factor(lines: Iterator[list[int]], clock: Clock) -> Lines:
    n, room = native_flint.integer(next(lines)[0]), native_flint.new("fmpz_factor")
    clock(lambda: native_flint.call("fmpz_factor", room, n))
    found = FlintFactors.from_buffer(room)
    return sorted(
        [native_flint.get_integer(found.primes + WORD_BYTES * i), found.exponents[i]]
        for i in range(found.count)
    )


def pari_factor(lines: Iterator[list[int]], clock: Clock) -> Lines:
    n = pari()(next(lines)[0])
    primes, exponents = clock(n.factor)
    return [[int(p), int(e)] for p, e in zip(primes, exponents, strict=True)]


def flint_prove(lines: Iterator[list[int]], clock: Clock) -> Lines:
    n = native_flint.integer(next(lines)[0])
    return [[ctypes.c_int(clock(lambda: native_flint.call("fmpz_is_prime", n))).value]]


def pari_prove(lines: Iterator[list[int]], clock: Clock) -> Lines:
    n = pari()(next(lines)[0])
    return [[int(clock(n.isprime))]]


def factoring(name: str, *lengths: int, on_request: bool = False) -> Workload:
    """A product of primes with these lengths."""
    return Workload(
        name,
        "factor",
        lambda random: [[math.prod(prime(random, bits) for bits in lengths)]],
        {"FLINT": flint_factor, "PARI": pari_factor},
        on_request=on_request,
    )


def proving(bits: int, on_request: bool = False) -> Workload:
    return Workload(
        f"prove-{bits}",
        "prove",
        lambda random: [[prime(random, bits)]],
        {"FLINT": flint_prove, "PARI": pari_prove},
        on_request=on_request,
    )


WORKLOADS = [
    factoring("numbers-smoke", 30, 40, on_request=True),
    factoring("factor-100-100", 100, 100),
    factoring("factor-120-120", 120, 120, on_request=True),
    proving(1024),
    proving(2048, on_request=True),
]
