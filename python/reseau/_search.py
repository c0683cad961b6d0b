"""Shortest and closest vectors, and the vectors in a ball."""

from __future__ import annotations

from concurrent.futures import Executor
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from reseau._call import Input, Number, Rows, Vector, Watch, call, finished
from reseau._errors import InvalidInputError
from reseau._jobs import run_all

if TYPE_CHECKING:
    from typing import Unpack

from reseau._reduction import plain_rows
from reseau._subtrees import Subtree, subtrees

Method = Literal["proven", "fast", "approximate"]


@dataclass(frozen=True)
class Found:
    """A lattice vector, and how sure it is that there is no better one."""

    vector: Vector
    coordinates: list[int]
    """In the rows as they were given."""
    distance_squared: Number
    """From the target; for `svp`, from zero."""
    proven: bool
    probability: float | None = None
    """From the method "fast": the chance that it is the best."""
    factor: float | None = None
    """From the method "approximate": the distance is at most this many times the least."""


def svp(
    rows: Input,
    *,
    method: Method = "proven",
    probability: float = 0.99,
    goal: float | None = None,
    seed: int = 0,
    gram: bool = False,
    executor: Executor | None = None,
    jobs: int = 64,
    **watch: Unpack[Watch],
) -> Found:
    """A shortest non-zero vector of the lattice of `rows`.

    "fast" prunes the search until it is right with `probability`, or has a vector within `goal`
    times the Gaussian heuristic. "approximate" gives LLL's vector. With an executor, a proof is cut
    into about `jobs` subtrees.
    """
    if executor is not None:
        _require_plain_proof(method, gram)
        return _prove(rows, None, svp(rows, method="fast", **watch), executor, jobs, watch)
    return finished(
        call("lattices", "svp", watch, rows, gram, method, probability, goal, seed), Found
    )


def cvp(
    rows: Input,
    target: Input,
    *,
    method: Method = "proven",
    probability: float = 0.99,
    seed: int = 0,
    executor: Executor | None = None,
    jobs: int = 64,
    **watch: Unpack[Watch],
) -> Found:
    """A vector of the lattice that is closest to `target`; see `svp`."""
    if executor is not None:
        _require_plain_proof(method, gram=False)
        guess = cvp(rows, target, method="fast", **watch)
        return _prove(rows, plain_rows([target])[0], guess, executor, jobs, watch)
    [record] = _closest(rows, [target], method, probability, seed, watch)
    return finished(record, Found)


def cvp_many(
    rows: Input,
    targets: Input,
    *,
    method: Method = "proven",
    probability: float = 0.99,
    seed: int = 0,
    **watch: Unpack[Watch],
) -> list[Found]:
    """`cvp` for each row of `targets`. They share the work on the basis."""
    records = _closest(rows, targets, method, probability, seed, watch)
    stops = [record.pop("unfinished") for record in records]
    return finished({"unfinished": any(stops)}, lambda: [Found(**record) for record in records])


def vectors_within(
    rows: Input,
    radius_squared: Input,
    target: Input = None,
    *,
    gram: bool = False,
    executor: Executor | None = None,
    jobs: int = 64,
    **watch: Unpack[Watch],
) -> Rows:
    """The lattice vectors within the radius of `target`, sorted; without one, the non-zero ones."""
    if executor is None:
        record = call("lattices", "list", watch, rows, gram, radius_squared, target)
        return finished(record, lambda vectors: sorted(vectors))
    tasks = _tasks(rows, radius_squared, target, gram, jobs, watch)
    return sorted(v for part in run_all(executor, _list_subtree, tasks, watch) for v in part)


def count_vectors(
    rows: Input,
    radius_squared: Input,
    target: Input = None,
    *,
    gram: bool = False,
    executor: Executor | None = None,
    jobs: int = 64,
    **watch: Unpack[Watch],
) -> int:
    """The number of `vectors_within`, without listing them."""
    if executor is None:
        record = call("lattices", "count", watch, rows, gram, radius_squared, target)
        return finished(record, lambda count, radius_squared: int(count))
    tasks = _tasks(rows, radius_squared, target, gram, jobs, watch)
    return sum(run_all(executor, _count_subtree, tasks, watch))


def kissing_number(rows: Input, *, gram: bool = False, **watch: Unpack[Watch]) -> int:
    """The number of shortest non-zero vectors."""
    record = call("lattices", "kissing_number", watch, rows, gram)
    return finished(record, lambda count, radius_squared: int(count))


def successive_minima(
    rows: Input, *, gram: bool = False, **watch: Unpack[Watch]
) -> tuple[list[Number], Rows]:
    """The squared successive minima, and independent vectors that reach them."""
    record = call("lattices", "successive_minima", watch, rows, gram)
    return finished(record, lambda vectors, norms_squared: (norms_squared, vectors))


def _closest(
    rows: Input, targets: Input, method: Method, probability: float, seed: int, watch: Watch
) -> Any:
    """A record for each target, up to the first that is unfinished."""
    gram, goal = False, None
    return call("lattices", "cvp", watch, rows, gram, method, probability, goal, seed, targets)


def _require_plain_proof(method: Method, gram: bool) -> None:
    if method != "proven" or gram:
        raise InvalidInputError("only a proven search of a basis can be given to an executor")


def _tasks(
    rows: Input, radius_squared: Input, target: Input, gram: bool, jobs: int, watch: Watch
) -> list[tuple[Subtree, Number]]:
    _require_plain_proof("proven", gram)
    # A search that is stopped at once still refuses what a whole one would.
    call("lattices", "count", {"time_limit": 0}, rows, False, radius_squared, target)
    [[radius]], centre = (
        plain_rows([[radius_squared]]),
        None if target is None else plain_rows([target])[0],
    )
    return [
        (subtree, radius) for subtree in subtrees(plain_rows(rows), radius, centre, jobs, watch)
    ]


def _count_subtree(subtree: Subtree, radius_squared: Number, time_limit: float | None) -> int:
    count = count_vectors(subtree.rows, radius_squared, subtree.target, time_limit=time_limit)
    return 2 * count if subtree.is_mirrored else count


def _list_subtree(subtree: Subtree, radius_squared: Number, time_limit: float | None) -> Rows:
    found = vectors_within(subtree.rows, radius_squared, subtree.target, time_limit=time_limit)
    vectors = [[a + b for a, b in zip(v, subtree.offset, strict=True)] for v in found]
    return vectors + [[-a for a in v] for v in vectors if subtree.is_mirrored]


def _prove(
    rows: Input, target: Vector | None, guess: Found, executor: Executor, jobs: int, watch: Watch
) -> Found:
    """The nearest of all the vectors that are as near as `guess`."""
    centre = target or [0] * len(guess.vector)

    def distance(vector: Vector) -> Any:
        return sum((a - b) ** 2 for a, b in zip(vector, centre, strict=True))

    near = vectors_within(
        rows, guess.distance_squared, target, executor=executor, jobs=jobs, **watch
    )
    best = min(reversed(near), key=distance)
    return Found(
        best,
        cvp(rows, best, method="approximate", **watch).coordinates,
        distance(best),
        proven=True,
    )
