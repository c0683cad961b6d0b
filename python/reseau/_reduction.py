"""Reduced bases, and their measures."""

from __future__ import annotations

from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, cast, overload

from reseau._call import Input, Number, Rows, Watch, call, decimal, finished
from reseau._jobs import run_all

if TYPE_CHECKING:
    from typing import Unpack


def _reduce(name: str, watch: Watch, *arguments: object) -> Any:
    def build(basis: Rows, transform: Rows | None) -> Any:
        return basis if transform is None else (basis, transform)

    return finished(call("lattices", name, watch, *arguments), build)


@overload
def lll(
    rows: Input,
    *,
    transform: Literal[False] = False,
    delta: Input = None,
    eta: Input = None,
    deep: int = 0,
    gram: bool = False,
    **watch: Unpack[Watch],
) -> Rows: ...
@overload
def lll(
    rows: Input,
    *,
    transform: Literal[True],
    delta: Input = None,
    eta: Input = None,
    deep: int = 0,
    gram: bool = False,
    **watch: Unpack[Watch],
) -> tuple[Rows, Rows]: ...
def lll(
    rows: Input,
    *,
    transform: bool = False,
    delta: Input = None,
    eta: Input = None,
    deep: int = 0,
    gram: bool = False,
    **watch: Unpack[Watch],
) -> Any:
    """A basis of the lattice of `rows` that is proven to be LLL-reduced.

    The rows may be dependent; the shape is kept, with zero rows first. `delta` is 0.99 and `eta`
    0.51 by default. With `transform` the result is (basis, U), where U times the rows is the basis.
    `deep` is the depth of deep insertions. With `gram`, input and result are Gram matrices.
    """
    return _reduce("lll", watch, rows, gram, transform, decimal(delta), decimal(eta), deep)


def bkz(
    rows: Input,
    block: int,
    *,
    tours: int | None = None,
    auto_abort: bool = True,
    slope: float | None = None,
    transform: bool = False,
    delta: Input = None,
    eta: Input = None,
    gram: bool = False,
    **watch: Unpack[Watch],
) -> Any:
    """As `lll`, improved by progressive BKZ up to this block size.

    It ends after `tours` tours with that size, when five tours gain next to nothing, or as soon as
    the slope of the profile is `slope` or more.
    """
    bounds = decimal(delta), decimal(eta)
    return _reduce("bkz", watch, rows, gram, transform, *bounds, block, auto_abort, tours, slope)


def hkz(rows: Input, *, transform: bool = False, gram: bool = False, **watch: Unpack[Watch]) -> Any:
    """As `lll`, and proven to be Hermite-Korkine-Zolotarev reduced."""
    return _reduce("hkz", watch, rows, gram, transform)


def lll_many(
    lattices: Iterable[Input],
    *,
    executor: Executor | None = None,
    delta: Input = None,
    eta: Input = None,
    deep: int = 0,
    **watch: Unpack[Watch],
) -> list[Rows]:
    """`lll` of each lattice, in order. With an executor, each is a job."""
    job = partial(lll, delta=delta, eta=eta, deep=deep)
    if executor is None:
        return [job(rows, **watch) for rows in lattices]
    return run_all(executor, job, ((plain_rows(rows),) for rows in lattices), watch)


def plain_rows(rows: Input) -> Rows:
    """Lists of ints and Fractions, which any worker can unpickle."""
    return cast("Rows", call("lattices", "rows", {}, rows))


def is_reduced(
    rows: Input, *, delta: Input = 0.99, eta: Input = 0.51, **watch: Unpack[Watch]
) -> bool:
    """Whether the rows are LLL-reduced, proven either way."""
    return bool(call("lattices", "is_reduced", watch, rows, decimal(delta), decimal(eta)))


def same_lattice(rows: Input, other: Input, **watch: Unpack[Watch]) -> bool:
    """Whether two sets of rows generate the same lattice."""
    return bool(call("lattices", "same_lattice", watch, rows, other))


def generate(family: str, *, seed: int = 0, **watch: Unpack[Watch]) -> Rows:
    """A random lattice such as "qary-100-20", "knapsack-40-1000" or "challenge-50"."""
    return cast("Rows", call("lattices", "generate", watch, family, seed))


@dataclass(frozen=True)
class GramSchmidt:
    """The rows are `mu` times the orthogonal `vectors`."""

    vectors: Rows
    mu: Rows
    norms_squared: list[Number]


def gram_schmidt(rows: Input, **watch: Unpack[Watch]) -> GramSchmidt:
    """The exact orthogonalisation."""
    return GramSchmidt(**call("lattices", "gram_schmidt", watch, rows))


@dataclass(frozen=True)
class Profile:
    """Log2 of each Gram-Schmidt norm. A notebook shows it as a picture."""

    log2_norms: list[float]
    slope: float
    root_hermite_factor: float

    def _repr_svg_(self) -> str:
        return str(call("lattices", "plot", {}, self.log2_norms))


def profile(rows: Input, **watch: Unpack[Watch]) -> Profile:
    """The quality of a basis."""
    return Profile(**call("lattices", "profile", watch, rows))
