"""Integer relations from decimals."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING

from reseau._call import Input, Watch, call
from reseau._convert import is_double, is_real

if TYPE_CHECKING:
    from typing import Unpack


@dataclass(frozen=True)
class Relation:
    """Integers that fit, or None if the digits support none; the best fit is then `candidate`."""

    coefficients: list[int] | None
    candidate: list[int] | None
    chance: float
    """An estimate of a fit by accident."""
    least_norm: int
    """No relation has a smaller Euclidean norm."""


def _digits(number: Input) -> object:
    if is_double(number):
        # The shortest spelling would drop zeros that are significant.
        return f"{float(number):.14e}"
    return str(number) if is_real(number) or isinstance(number, Decimal) else number


def relation(numbers: Iterable[Input], **watch: Unpack[Watch]) -> Relation:
    """Small integers a with a[0]*x[0] + a[1]*x[1] + ... = 0.

    A string or a Decimal is right to one unit of its last digit, and a float to 15 digits. Ints and
    Fractions are exact.
    """
    return Relation(**call("lattices", "relation", watch, [_digits(x) for x in numbers]))


def algdep(number: Input, degree: int, **watch: Unpack[Watch]) -> Relation:
    """The minimal polynomial of a number, given as for `relation`, from the constant up."""
    return Relation(**call("lattices", "algdep", watch, [_digits(number)], degree))
