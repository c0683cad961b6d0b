"""Subgroups of the product of the cyclic groups of orders `moduli`, and operation tables."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from reseau._call import Input, Rows, Watch, call
from reseau._errors import LimitError

if TYPE_CHECKING:
    from typing import Unpack


@dataclass(frozen=True)
class Subgroup:
    """`hermite` names it. Its `generators` are independent, of the orders `invariants`."""

    hermite: Rows
    generators: Rows
    order: int
    invariants: list[int]
    quotient: list[int]


@dataclass(frozen=True)
class SubgroupLattice:
    """(i, j) is an edge if subgroup i is maximal in subgroup j. A notebook shows the diagram."""

    moduli: list[int]
    subgroups: list[Subgroup]
    edges: list[tuple[int, int]]

    def draw(self, language: Literal["svg", "tikz", "dot"] = "svg") -> str:
        """The Hasse diagram."""
        return str(call("groups", "draw", {}, self.moduli, language))

    def _repr_svg_(self) -> str | None:
        try:
            return self.draw()
        except LimitError:
            return None


@dataclass(frozen=True)
class Cayley:
    """Each law that fails has a counter-example. `inverses` and `orders` go by `elements`."""

    elements: list[str]
    group: bool
    identity: str | None
    inverses: list[str | None]
    not_closed: tuple[str, str] | None
    not_associative: tuple[str, str, str] | None
    not_commutative: tuple[str, str] | None
    orders: list[int] | None
    centre: list[str] | None
    invariants: list[int] | None


def subgroups(
    moduli: Input,
    *,
    order: Input = None,
    invariants: Input = None,
    cyclic: bool = False,
    limit: int | None = None,
    **watch: Unpack[Watch],
) -> list[Subgroup]:
    """The subgroups that pass the filters, each once; at most `limit` of them."""
    records = call("groups", "list", watch, moduli, cyclic, order, invariants, limit)
    return [Subgroup(**record) for record in records]


def subgroup_lattice(moduli: Input, **watch: Unpack[Watch]) -> SubgroupLattice:
    """All subgroups by rising order, and which is maximal in which."""
    [moduli] = call("lattices", "rows", {}, [moduli])
    records, edges = call("groups", "lattice", watch, moduli)
    return SubgroupLattice(moduli, [Subgroup(**record) for record in records], edges)


def count_subgroups(
    moduli: Input,
    *,
    order: Input = None,
    invariants: Input = None,
    cyclic: bool = False,
    **watch: Unpack[Watch],
) -> int:
    """The number of `subgroups`, by formula."""
    return int(call("groups", "count", watch, moduli, cyclic, order, invariants))


def span(moduli: Input, generators: Input, **watch: Unpack[Watch]) -> Subgroup:
    """The subgroup that these rows generate."""
    return Subgroup(**call("groups", "span", watch, moduli, generators))


def cayley(table: str, **watch: Unpack[Watch]) -> Cayley:
    """Judges an operation table, given as text with headings."""
    return Cayley(**call("groups", "cayley", watch, table))
