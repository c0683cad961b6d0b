"""Number theory. `factors` takes any known factors of the modulus, which save factoring it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, cast

from reseau._call import Input, Number, Watch, call
from reseau._errors import TimeLimitError

if TYPE_CHECKING:
    from typing import Unpack


def factor(
    n: Input, *, factors: Sequence[Input] = (), **watch: Unpack[Watch]
) -> list[tuple[int, int]]:
    """The primes of |n| with their exponents. Those above 2**64 are probable primes.

    At the time limit, the partial result is the pair of that list and the one of the parts left.
    """
    record = call("numbers", "factor", watch, factors, n)
    if record["unfinished"]:
        raise TimeLimitError("the time limit was reached", (record["factors"], record["rest"]))
    return cast("list[tuple[int, int]]", record["factors"])


def is_prime(n: Input, *, prove: bool = False, **watch: Unpack[Watch]) -> bool:
    """By the Baillie-PSW test, a proof under 2**64; with `prove`, by a proof at any size."""
    return bool(call("numbers", "prove_prime" if prove else "is_prime", watch, (), n))


def bezout(a: Input, b: Input, **watch: Unpack[Watch]) -> tuple[int, int, int]:
    """The gcd g, and s and t with s*a + t*b = g."""
    return cast("tuple[int, int, int]", call("numbers", "bezout", watch, (), a, b))


def crt(congruences: Input, **watch: Unpack[Watch]) -> tuple[int, int] | None:
    """The (residue, modulus) that all these pairs give, or None. Moduli may share factors."""
    return cast("tuple[int, int] | None", call("numbers", "crt", watch, (), congruences))


def valuation(x: Input, p: Input, **watch: Unpack[Watch]) -> int | None:
    """The exponent of p in an integer or a fraction; None for zero."""
    return cast("int | None", call("numbers", "valuation", watch, (), x, p))


def rational_reconstruction(residue: Input, n: Input, **watch: Unpack[Watch]) -> Number | None:
    """The fraction with small terms that is `residue` modulo n, or None."""
    return cast("Number | None", call("numbers", "rational_reconstruction", watch, (), residue, n))


def next_prime(n: Input, **watch: Unpack[Watch]) -> int:
    """The least prime above n."""
    return int(call("numbers", "next_prime", watch, (), n))


def primes_between(low: Input, high: Input, **watch: Unpack[Watch]) -> list[int]:
    """The primes from `low` to `high`, both included."""
    return cast("list[int]", call("numbers", "primes_between", watch, (), low, high))


def phi(n: Input, *, factors: Sequence[Input] = (), **watch: Unpack[Watch]) -> int:
    """Euler's totient."""
    return int(call("numbers", "phi", watch, factors, n))


def carmichael_lambda(n: Input, *, factors: Sequence[Input] = (), **watch: Unpack[Watch]) -> int:
    """The exponent of the units modulo n."""
    return int(call("numbers", "carmichael_lambda", watch, factors, n))


def unit_group(
    n: Input, *, factors: Sequence[Input] = (), **watch: Unpack[Watch]
) -> tuple[list[int], list[int]]:
    """The invariants of the units modulo n, and a generator for each."""
    return cast("tuple[list[int], list[int]]", call("numbers", "unit_group", watch, factors, n))


def order(
    a: Input, n: Input, *, factors: Sequence[Input] = (), **watch: Unpack[Watch]
) -> int | None:
    """The order of a modulo n; None if it is no unit."""
    return cast("int | None", call("numbers", "order", watch, factors, a, n))


def primitive_root(
    n: Input, *, factors: Sequence[Input] = (), **watch: Unpack[Watch]
) -> int | None:
    """The least primitive root, or None."""
    return cast("int | None", call("numbers", "primitive_root", watch, factors, n))


def discrete_log(
    target: Input, base: Input, n: Input, *, factors: Sequence[Input] = (), **watch: Unpack[Watch]
) -> int | None:
    """The least k with base**k = target modulo n, or None."""
    return cast("int | None", call("numbers", "discrete_log", watch, factors, target, base, n))


def jacobi(a: Input, n: Input, **watch: Unpack[Watch]) -> int:
    """The Jacobi symbol, for odd positive n."""
    return int(call("numbers", "jacobi", watch, (), a, n))


def kronecker(a: Input, n: Input, **watch: Unpack[Watch]) -> int:
    """The Kronecker symbol."""
    return int(call("numbers", "kronecker", watch, (), a, n))


def square_roots(
    a: Input, n: Input, *, factors: Sequence[Input] = (), **watch: Unpack[Watch]
) -> list[int]:
    """All square roots of a modulo n, ascending."""
    return cast("list[int]", call("numbers", "square_roots", watch, factors, a, n))


def sum_of_squares(
    n: Input, count: int, *, factors: Sequence[Input] = (), **watch: Unpack[Watch]
) -> tuple[int, ...] | None:
    """2, 3 or 4 numbers whose squares add up to n, or None."""
    return cast(
        "tuple[int, ...] | None", call("numbers", "sum_of_squares", watch, factors, n, count)
    )


def cornacchia(d: Input, p: Input, **watch: Unpack[Watch]) -> tuple[int, int] | None:
    """x and y with x**2 + d*y**2 = p for a prime p, or None."""
    return cast("tuple[int, int] | None", call("numbers", "cornacchia", watch, (), d, p))


def pell(d: Input, **watch: Unpack[Watch]) -> tuple[int, int] | None:
    """The least positive x and y with x**2 - d*y**2 = 1, or None."""
    return cast("tuple[int, int] | None", call("numbers", "pell", watch, (), d))


def continued_fraction(
    a: Input, b: Input = 0, d: Input = 0, **watch: Unpack[Watch]
) -> tuple[list[int], list[int]]:
    """The first terms and the period of a + b*sqrt(d), for fractions a and b."""
    return cast(
        "tuple[list[int], list[int]]", call("numbers", "continued_fraction", watch, (), a, b, d)
    )


def lcg_period(
    multiplier: Input,
    increment: Input,
    modulus: Input,
    start: Input,
    *,
    factors: Sequence[Input] = (),
    **watch: Unpack[Watch],
) -> tuple[int, int]:
    """The tail and the period of a linear congruential generator."""
    return cast(
        "tuple[int, int]",
        call("numbers", "lcg_period", watch, factors, multiplier, increment, modulus, start),
    )


def spectral_test(multiplier: Input, modulus: Input, dimension: int, **watch: Unpack[Watch]) -> int:
    """The square of the accuracy of such a generator in this dimension."""
    return int(call("numbers", "spectral_test", watch, (), multiplier, modulus, dimension))
