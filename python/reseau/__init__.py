"""Fast, certified lattice reduction, and the exact algebra around it.

Plain values go in and come out. Rows are vectors, and a polynomial is a string or its coefficients
from the constant up. Matrices and polynomials of numpy, sympy, Sage, fpylll and python-flint are
taken as they are.

>>> import reseau
>>> reseau.lll([[201, 37], [1648, 297]])
[[1, 32], [40, 1]]
>>> reseau.small_roots("x^2 + 14*x + 19", 35, bound=3).roots
[3]

Every function takes `time_limit` and `progress`: see `Watch`. The other areas are the modules
`numbers`, `poly`, `matrices`, `polymat` and `groups`.
"""

from reseau import groups, matrices, numbers, poly, polymat
from reseau._call import Watch
from reseau._errors import (
    InvalidInputError,
    LimitError,
    NotInvertibleError,
    OutOfReachError,
    ParseError,
    ReseauError,
    TimeLimitError,
)
from reseau._native import __version__
from reseau._reduction import (
    GramSchmidt,
    Profile,
    bkz,
    generate,
    gram_schmidt,
    hkz,
    is_reduced,
    lll,
    lll_many,
    profile,
    same_lattice,
)
from reseau._relations import Relation, algdep, relation
from reseau._roots import SmallRoots, SmallSolutions, small_roots, small_solutions
from reseau._search import (
    Found,
    count_vectors,
    cvp,
    cvp_many,
    kissing_number,
    successive_minima,
    svp,
    vectors_within,
)

__all__ = [
    "Found",
    "GramSchmidt",
    "InvalidInputError",
    "LimitError",
    "NotInvertibleError",
    "OutOfReachError",
    "ParseError",
    "Profile",
    "Relation",
    "ReseauError",
    "SmallRoots",
    "SmallSolutions",
    "TimeLimitError",
    "Watch",
    "__version__",
    "algdep",
    "bkz",
    "count_vectors",
    "cvp",
    "cvp_many",
    "generate",
    "gram_schmidt",
    "groups",
    "hkz",
    "is_reduced",
    "kissing_number",
    "lll",
    "lll_many",
    "matrices",
    "numbers",
    "poly",
    "polymat",
    "profile",
    "relation",
    "same_lattice",
    "small_roots",
    "small_solutions",
    "successive_minima",
    "svp",
    "vectors_within",
]
