"""Matrices of polynomials modulo the prime `mod`, and Reed-Solomon codes.

A matrix is its text, or rows of polynomials. Entries come back as lists, the constant first.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, cast

from reseau._call import Input, Rows, Vector, Watch, call
from reseau._errors import InvalidInputError, LimitError

if TYPE_CHECKING:
    from typing import Unpack


def rs_encode(
    message: Sequence[Input],
    length: int,
    *,
    mod: Input,
    points: Input = None,
    **watch: Unpack[Watch],
) -> list[int]:
    """The values of the polynomial `message` at `points`, which are 1 to `length` by default."""
    points = _points(points, length)
    return cast(
        "list[int]", call("polymat", "rs_encode", watch, mod, message, points, len(message))
    )


def rs_decode(
    word: Sequence[Input],
    dimension: int,
    *,
    mod: Input,
    points: Input = None,
    erasures: Sequence[int] = (),
    errors: int | None = None,
    **watch: Unpack[Watch],
) -> Rows:
    """The messages within `errors` errors of `word`; by default, within half the distance."""
    question = mod, word, _points(points, len(word)), dimension, erasures, errors
    return cast("Rows", call("polymat", "rs_decode", watch, *question))


def _points(points: Input, length: int) -> Input:
    if points is not None and len(points) != length:
        raise InvalidInputError(f"there are {len(points)} points for a length of {length}")
    if length > 1 << 24:
        raise LimitError("the length is past the limit of 2**24")
    return range(1, length + 1) if points is None else points


def mul(a: Input, b: Input, *, mod: Input, **watch: Unpack[Watch]) -> Rows:
    """The product."""
    return cast("Rows", call("polymat", "mul", watch, mod, a, None, b))


def order_basis(
    a: Input,
    order: int | Sequence[int],
    *,
    mod: Input,
    shift: Sequence[int] | None = None,
    **watch: Unpack[Watch],
) -> Rows:
    """The shifted Popov basis of the v with v*a = 0 modulo x**order, by column if it is a list."""
    return cast("Rows", call("polymat", "order_basis", watch, mod, a, shift, order))


def kernel(
    a: Input, *, mod: Input, shift: Sequence[int] | None = None, **watch: Unpack[Watch]
) -> Rows:
    """The shifted Popov basis of the left kernel."""
    return cast("Rows", call("polymat", "kernel", watch, mod, a, shift))


def popov(
    a: Input, *, mod: Input, shift: Sequence[int] | None = None, **watch: Unpack[Watch]
) -> Rows:
    """The shifted Popov form, without its zero rows."""
    return cast("Rows", call("polymat", "popov", watch, mod, a, shift))


def hermite(a: Input, *, mod: Input, **watch: Unpack[Watch]) -> Rows:
    """The Hermite form."""
    return cast("Rows", call("polymat", "hermite", watch, mod, a))


def smith(a: Input, *, mod: Input, **watch: Unpack[Watch]) -> Rows:
    """The invariant factors."""
    return cast("Rows", call("polymat", "smith", watch, mod, a))


def det(a: Input, *, mod: Input, **watch: Unpack[Watch]) -> Vector:
    """The determinant."""
    return cast("Vector", call("polymat", "det", watch, mod, a))
