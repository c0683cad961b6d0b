"""Small roots. An input is a polynomial, and a line with the modulus, the bound and the least
divisor."""

from collections.abc import Iterator
from functools import partial
from random import Random

from areas import Lines, Workload
from clock import Clock


def prime(bits: int, random: Random) -> int:
    from flint import fmpz

    candidate = random.getrandbits(bits) | 3 << (bits - 2)
    while not fmpz(candidate).is_probable_prime():
        candidate += 1
    return candidate


def factor_lacking(unknown: int, random: Random) -> Lines:
    p, q = prime(1024, random), prime(1024, random)
    return [[p >> unknown << unknown, 1], [p * q, 1 << unknown, 1 << 1023]]


def cubic(unknown: int, random: Random) -> Lines:
    n, known = prime(1024, random) * prime(1024, random), random.getrandbits(2040)
    cipher = pow(known + random.getrandbits(unknown), 3, n)
    return [[(known**3 - cipher) % n, 3 * known**2 % n, 3 * known % n, 1], [n, 1 << unknown, n]]


def with_pari(lines: Iterator[list[int]], clock: Clock) -> Lines:
    import cypari2

    pari = cypari2.Pari(size=1 << 26, sizemax=1 << 33)
    f, (modulus, bound, least) = pari.Polrev(next(lines)), map(pari, next(lines))
    return [sorted(map(int, clock(lambda: pari.zncoppersmith(f, modulus, bound, least))))]


PEERS = {"PARI": with_pari}

WORKLOADS = [
    *(
        Workload(f"roots-factor-{bits}", "solve", partial(factor_lacking, bits), PEERS)
        for bits in (400, 480, 495)
    ),
    Workload("roots-cubic-660", "solve", partial(cubic, 660), PEERS),
    Workload("roots-smoke", "solve", partial(cubic, 300), PEERS, on_request=True),
]
