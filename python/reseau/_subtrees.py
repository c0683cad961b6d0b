"""Cuts the search of a ball into subtrees: cosets of the lattice of the first rows."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from reseau._call import Number, Rows, Vector, Watch
from reseau._reduction import bkz, gram_schmidt

# The block size that the basis gets before it is cut, and the most subtrees.
BLOCK, MOST_SUBTREES = 30, 100_000


@dataclass(frozen=True)
class Subtree:
    """The vectors `offset` + v, for v in the lattice of `rows`."""

    rows: Rows
    offset: Vector
    target: Vector | None
    """For v. None stands for zero, and then v = 0 is left out."""
    is_mirrored: bool = False
    """Whether the opposite vectors belong to the answer too, and to no other subtree."""


def _dot(a: Vector, b: Vector) -> Any:
    return sum(x * y for x, y in zip(a, b, strict=True))


def subtrees(
    rows: Rows, radius_squared: Number, target: Vector | None, wanted: int, watch: Watch
) -> list[Subtree]:
    """About `wanted` subtrees or more, that hold each vector of the ball once."""
    basis = [row for row in bkz(rows, BLOCK, tours=4, **watch) if any(row)]
    gso, level = gram_schmidt(basis, **watch), len(basis)
    centre = target or [0] * len(basis[0])
    along = [
        Fraction(_dot(v, centre)) / n for v, n in zip(gso.vectors, gso.norms_squared, strict=True)
    ]
    outside = _dot(centre, centre) - _dot([c * c for c in along], gso.norms_squared)
    # A node is the vector of the chosen levels, and the squared radius that they leave.
    nodes: list[tuple[Vector, Any]] = [([0] * len(centre), radius_squared - outside)]
    while level > 1 and 0 < len(nodes) < wanted:
        star, norm, children = gso.vectors[level - 1], gso.norms_squared[level - 1], []
        reach = math.isqrt(max(0, math.ceil(Fraction(max(room for _, room in nodes)) / norm))) + 2
        if reach * len(nodes) > MOST_SUBTREES:
            break
        level -= 1
        for offset, room in nodes:
            middle = along[level] - Fraction(_dot(star, offset)) / norm
            least = 0 if target is None and not any(offset) else math.floor(middle) - reach
            for x in range(least, math.floor(middle) + reach + 1):
                if (left := room - (x - middle) ** 2 * norm) >= 0:
                    children.append(
                        ([a + x * b for a, b in zip(offset, basis[level], strict=True)], left)
                    )
        nodes = children

    def subtree(offset: Vector) -> Subtree:
        if target is None and not any(offset):
            return Subtree(basis[:level], offset, None)
        moved = [c - a for c, a in zip(centre, offset, strict=True)]
        return Subtree(basis[:level], offset, moved, is_mirrored=target is None)

    return [subtree(offset) for offset, _ in nodes]
