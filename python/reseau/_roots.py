"""Small roots by Coppersmith's method."""

from __future__ import annotations

from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

from reseau._call import Input, Rows, Watch, call, decimal, finished
from reseau._jobs import run_all

if TYPE_CHECKING:
    from typing import Unpack


@dataclass(frozen=True)
class SmallRoots:
    """The roots in `interval`, ascending, each with the divisor of the modulus that it gives."""

    roots: list[int]
    divisors: list[int]
    interval: tuple[int, int]
    complete: bool
    """It is proven that the interval has no other root."""
    beyond: list[int]
    """Roots met by the way: outside the interval, or modulo too small a divisor."""


def _interval(bound: Input) -> object:
    if isinstance(bound, tuple | list):
        return bound
    [[size]] = call("lattices", "rows", {}, [[bound]])
    return -size, size


def small_roots(
    f: Input,
    modulus: Input,
    bound: Input = None,
    *,
    beta: Input = None,
    least_divisor: Input = None,
    depth: int | None = None,
    executor: Executor | None = None,
    jobs: int = 16,
    **watch: Unpack[Watch],
) -> SmallRoots:
    """All x with |x| <= `bound` and f(x) = 0 modulo `modulus`.

    The bound may be a pair (low, high); by default it is the largest that is cheap. With `beta` or
    `least_divisor`, roots are sought modulo any divisor of at least modulus**beta, or that size.
    With an executor, the interval is cut into `jobs` pieces.
    """
    intervals = [] if bound is None else [_interval(bound)]
    question = f, modulus, decimal(beta), least_divisor, depth, intervals
    if executor is None:
        return finished(call("roots", "small_roots", watch, *question), SmallRoots)
    coefficients, (low, high) = call("roots", "plan", watch, *question)
    count = max(1, min(jobs, high - low + 1))
    edges = [low + (high - low + 1) * i // count for i in range(count + 1)]
    job = partial(
        small_roots, coefficients, modulus, beta=beta, least_divisor=least_divisor, depth=depth
    )
    pieces = run_all(executor, job, (((edges[i], edges[i + 1] - 1),) for i in range(count)), watch)
    roots = [x for piece in pieces for x in piece.roots]
    divisors = [divisor for piece in pieces for divisor in piece.divisors]
    beyond = sorted({x for piece in pieces for x in piece.beyond} - set(roots))
    return SmallRoots(roots, divisors, (low, high), all(piece.complete for piece in pieces), beyond)


@dataclass(frozen=True)
class SmallSolutions:
    """Checked solutions, by name. Unless `complete`, the search was heuristic."""

    roots: list[dict[str, int]]
    divisors: list[int]
    complete: bool


def small_solutions(
    equations: Input,
    modulus: Input,
    bounds: Mapping[Any, Input],
    *,
    beta: Input = None,
    least_divisor: Input = None,
    depth: int | None = None,
    **watch: Unpack[Watch],
) -> SmallSolutions:
    """As `small_roots`, for one equation or a list of them in several variables.

    An equation is anything that prints as one, such as "x*y + 3*x = 5". `bounds` has a bound for
    each variable.
    """
    each = equations if isinstance(equations, tuple | list) else [equations]
    text, names = "\n".join(map(str, each)), [str(name) for name in bounds]
    question = text, modulus, decimal(beta), least_divisor, depth
    intervals = [_interval(bound) for bound in bounds.values()]

    def build(roots: Rows, divisors: list[int], complete: bool) -> SmallSolutions:
        return SmallSolutions(
            [dict(zip(names, root, strict=True)) for root in roots], divisors, complete
        )

    return finished(call("roots", "small_solutions", watch, *question, intervals, names), build)
