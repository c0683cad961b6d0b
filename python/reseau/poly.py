"""Polynomials in one variable: strings or coefficients in, coefficients from the constant up out.

The ring is Z, or Q if there are fractions, unless `mod` is a modulus or "Q".
"""

from __future__ import annotations

from typing import TYPE_CHECKING, cast

from reseau._call import Input, Number, Vector, Watch, call

if TYPE_CHECKING:
    from typing import Unpack


def mul(f: Input, g: Input, *, mod: Input = None, **watch: Unpack[Watch]) -> Vector:
    """The product."""
    return cast("Vector", call("poly", "mul", watch, mod, f, g))


def divrem(
    f: Input, g: Input, *, mod: Input = None, **watch: Unpack[Watch]
) -> tuple[Vector, Vector]:
    """The quotient and the remainder."""
    return cast("tuple[Vector, Vector]", call("poly", "divrem", watch, mod, f, g))


def gcd(f: Input, g: Input, *, mod: Input = None, **watch: Unpack[Watch]) -> Vector:
    """The greatest common divisor: monic over a field."""
    return cast("Vector", call("poly", "gcd", watch, mod, f, g))


def xgcd(
    f: Input, g: Input, *, mod: Input = None, **watch: Unpack[Watch]
) -> tuple[Vector, Vector, Vector]:
    """The gcd, and s and t with s*f + t*g equal to it; over Q by default."""
    return cast(
        "tuple[Vector, Vector, Vector]",
        call("poly", "xgcd", watch, "Q" if mod is None else mod, f, g),
    )


def resultant(f: Input, g: Input, *, mod: Input = None, **watch: Unpack[Watch]) -> Number:
    """The resultant."""
    return cast("Number", call("poly", "resultant", watch, mod, f, g))


def discriminant(f: Input, *, mod: Input = None, **watch: Unpack[Watch]) -> Number:
    """The discriminant."""
    return cast("Number", call("poly", "discriminant", watch, mod, f))


def compose(f: Input, g: Input, *, mod: Input = None, **watch: Unpack[Watch]) -> Vector:
    """f(g(x))."""
    return cast("Vector", call("poly", "compose", watch, mod, f, g))


def series_inverse(f: Input, order: int, *, mod: Input = None, **watch: Unpack[Watch]) -> Vector:
    """1/f modulo x**order."""
    return cast("Vector", call("poly", "series_inverse", watch, mod, f, order))


def evaluate(f: Input, points: Input, *, mod: Input = None, **watch: Unpack[Watch]) -> Vector:
    """The value at each point."""
    return cast("Vector", call("poly", "evaluate", watch, mod, f, points))


def interpolate(
    points: Input, values: Input, *, mod: Input = None, **watch: Unpack[Watch]
) -> Vector:
    """The polynomial of least degree with these values; over Q by default."""
    return cast(
        "Vector", call("poly", "interpolate", watch, "Q" if mod is None else mod, points, values)
    )


def factor(
    f: Input, *, mod: Input = None, **watch: Unpack[Watch]
) -> tuple[Number, list[tuple[Vector, int]]]:
    """A constant, and the irreducible factors with their exponents."""
    return cast("tuple[Number, list[tuple[Vector, int]]]", call("poly", "factor", watch, mod, f))


def roots(f: Input, *, mod: Input = None, **watch: Unpack[Watch]) -> Vector:
    """The distinct roots in the ring, ascending."""
    return cast("Vector", call("poly", "roots", watch, mod, f))


def pade(
    series: Input, m: int, n: int, *, mod: Input = None, **watch: Unpack[Watch]
) -> tuple[Vector, Vector] | None:
    """The Pade approximant of degrees m over n, or None; over Q by default."""
    return cast(
        "tuple[Vector, Vector] | None",
        call("poly", "pade", watch, "Q" if mod is None else mod, series, m, n),
    )


def recurrence(sequence: Input, *, mod: Input = None, **watch: Unpack[Watch]) -> Vector:
    """The characteristic polynomial of the shortest linear recurrence; over Q by default."""
    return cast("Vector", call("poly", "recurrence", watch, "Q" if mod is None else mod, sequence))
