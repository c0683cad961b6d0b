"""Exact linear algebra, and lattices as objects.

The ring is Z, or Q if there are fractions, unless `mod` is a modulus or "Q". A lattice is given by
rows that generate it.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, cast

from reseau._call import Input, Number, Rows, Vector, Watch, call

if TYPE_CHECKING:
    from typing import Unpack


@dataclass(frozen=True)
class Hermite:
    """`transform` times the matrix is `form`, whose rows start in the columns `pivots`."""

    form: Rows
    pivots: list[int]
    transform: Rows | None


@dataclass(frozen=True)
class Smith:
    """`left` times the matrix times `right` is `form`, whose non-zero entries are `invariants`."""

    form: Rows
    invariants: Vector
    left: Rows | None
    right: Rows | None


def mul(a: Input, b: Input, *, mod: Input = None, **watch: Unpack[Watch]) -> Rows:
    """The product."""
    return cast("Rows", call("matrices", "mul", watch, mod, a, b))


def det(a: Input, *, mod: Input = None, **watch: Unpack[Watch]) -> Number:
    """The determinant."""
    return cast("Number", call("matrices", "det", watch, mod, a))


def rank(a: Input, *, mod: Input = None, **watch: Unpack[Watch]) -> int:
    """The rank."""
    return int(call("matrices", "rank", watch, mod, a))


def inverse(a: Input, *, mod: Input = None, **watch: Unpack[Watch]) -> Rows:
    """The inverse; over Q by default."""
    return cast("Rows", call("matrices", "inverse", watch, "Q" if mod is None else mod, a))


def charpoly(a: Input, *, mod: Input = None, **watch: Unpack[Watch]) -> Vector:
    """The characteristic polynomial, from the constant up."""
    return cast("Vector", call("matrices", "charpoly", watch, mod, a))


def kernel(a: Input, *, mod: Input = None, **watch: Unpack[Watch]) -> Rows:
    """Rows that generate the x with a*x = 0."""
    return cast("Rows", call("matrices", "kernel", watch, mod, a))


def solve(
    a: Input, b: Input, *, mod: Input = None, **watch: Unpack[Watch]
) -> tuple[Rows | None, Rows]:
    """One X with a*X = b, or None, and the `kernel`."""
    return cast("tuple[Rows | None, Rows]", call("matrices", "solve", watch, mod, a, b))


def hermite(
    a: Input, *, mod: Input = None, transform: bool = False, **watch: Unpack[Watch]
) -> Hermite:
    """The Hermite form, by rows."""
    return Hermite(**call("matrices", "hermite", watch, mod, a, transform))


def smith(a: Input, *, mod: Input = None, transform: bool = False, **watch: Unpack[Watch]) -> Smith:
    """The Smith form."""
    return Smith(**call("matrices", "smith", watch, mod, a, transform))


def dual(a: Input, **watch: Unpack[Watch]) -> Rows:
    """A basis of the dual lattice."""
    return cast("Rows", call("matrices", "lattice_dual", watch, a))


def saturation(a: Input, **watch: Unpack[Watch]) -> Rows:
    """A basis of the integer vectors in the span."""
    return cast("Rows", call("matrices", "lattice_saturation", watch, a))


def volume_squared(a: Input, **watch: Unpack[Watch]) -> Number:
    """The Gram determinant of the lattice."""
    return cast("Number", call("matrices", "lattice_volume_squared", watch, a))


def lattice_sum(a: Input, b: Input, **watch: Unpack[Watch]) -> Rows:
    """A basis of the sum of two lattices."""
    return cast("Rows", call("matrices", "lattice_sum", watch, a, b))


def intersection(a: Input, b: Input, **watch: Unpack[Watch]) -> Rows:
    """A basis of the intersection of two lattices."""
    return cast("Rows", call("matrices", "lattice_intersection", watch, a, b))


def contains(a: Input, b: Input, **watch: Unpack[Watch]) -> bool:
    """Whether the lattice of a holds the rows of b."""
    return bool(call("matrices", "lattice_contains", watch, a, b))


def from_relations(a: Input, moduli: Input, **watch: Unpack[Watch]) -> Rows:
    """A basis of the v with v*a = 0, modulo a list of one modulus or of one for each column."""
    return cast("Rows", call("matrices", "lattice_from_relations", watch, a, moduli))
