"""Seeded random inputs, against python-flint, fpylll, and the programs that we stand in for."""

import re
import shutil
import subprocess
from fractions import Fraction
from random import Random

import flint
import fpylll
import pytest

import reseau
from reseau import groups, matrices, numbers, poly, polymat

SEEDS = range(12)


def random_rows(random, rows, columns, bits):
    return [
        [random.getrandbits(bits) - (1 << bits - 1) for _ in range(columns)] for _ in range(rows)
    ]


def ints(values):
    return [int(value) for value in values]


@pytest.mark.parametrize("seed", SEEDS)
def test_lattices(seed):
    rows = reseau.generate(f"qary-{8 + 2 * seed}-12", seed=seed)
    basis, transform = reseau.lll(rows, transform=True)
    theirs = fpylll.IntegerMatrix.from_matrix(basis)
    assert (
        fpylll.LLL.is_reduced(theirs) and reseau.is_reduced(basis) and not reseau.is_reduced(rows)
    )
    assert flint.fmpz_mat(transform) * flint.fmpz_mat(rows) == flint.fmpz_mat(basis)
    assert reseau.same_lattice(rows, reseau.bkz(rows, 10))
    gso = fpylll.GSO.Mat(theirs, update=True)
    least = round(fpylll.Enumeration(gso).enumerate(0, len(rows), gso.get_r(0, 0) + 0.5, 0)[0][0])
    assert reseau.svp(rows).distance_squared == least == sum(a * a for a in reseau.hkz(rows)[0])
    assert reseau.successive_minima(rows)[0][0] == least
    assert reseau.kissing_number(rows) == len(reseau.vectors_within(rows, least))
    [target] = random_rows(Random(seed), 1, len(rows), 14)
    # fpylll's own `closest_vector` misses the closest vector for one of these seeds.
    found, member = reseau.cvp_many(rows, [target, rows[0]])
    radius, centre = 2 * found.distance_squared + 1, gso.from_canonical(target)
    [(distance, _)] = fpylll.Enumeration(gso).enumerate(0, len(rows), radius, 0, centre)
    assert (found.distance_squared, member.distance_squared) == (round(distance), 0)


@pytest.mark.parametrize("seed", SEEDS)
def test_matrices(seed):
    a, b = (random_rows(Random(seed + k), 2 + seed, 2 + seed, 1 + 9 * seed) for k in (0, 99))
    theirs = flint.fmpz_mat(a)
    assert flint.fmpz_mat(matrices.mul(a, b)) == theirs * flint.fmpz_mat(b)
    assert (matrices.det(a), matrices.rank(a)) == (theirs.det(), theirs.rank())
    assert matrices.det(a, mod=360) == theirs.det() % 360
    assert matrices.charpoly(a) == ints(theirs.charpoly().coeffs())
    assert flint.fmpz_mat(matrices.hermite(a).form) == theirs.hnf()
    assert flint.fmpz_mat(matrices.smith(a, transform=True).form) == theirs.snf()
    if theirs.det():
        assert matrices.solve(a, matrices.mul(a, b)) == (b, [])
        assert reseau.same_lattice(matrices.dual(a), list(zip(*matrices.inverse(a), strict=True)))
        assert matrices.volume_squared(a) == theirs.det() ** 2
    assert matrices.contains(matrices.lattice_sum(a, b), matrices.intersection(a, b) or a)


@pytest.mark.parametrize("seed", SEEDS)
def test_polynomials_and_numbers(seed):
    random, p = Random(seed), [2, 97, 2**60 - 93][seed % 3]
    f, g = ([*row, 1] for row in random_rows(random, 2, 2 + 3 * seed, 70))
    product = flint.fmpz_poly(f) * flint.fmpz_poly(g)
    assert poly.divrem(product, g) == (f, []) and poly.mul(f, g) == ints(product.coeffs())
    assert poly.resultant(f, g) == flint.fmpz_poly(f).resultant(flint.fmpz_poly(g))
    for mod, theirs in ((None, product), (p, flint.nmod_poly(product, p))):
        wanted = sorted((ints(factor.coeffs()), e) for factor, e in theirs.factor()[1])
        assert sorted(poly.factor(product, mod=mod)[1]) == wanted
    assert poly.interpolate(range(len(f)), poly.evaluate(f, range(len(f)))) == f
    n = flint.fmpz(random.getrandbits(10 * seed + 9) | 1)
    assert numbers.factor(n) == sorted((int(q), e) for q, e in n.factor())
    assert (numbers.phi(n), numbers.is_prime(n, prove=True)) == (n.euler_phi(), bool(n.is_prime()))
    assert numbers.jacobi(f[0], n) == flint.fmpz(f[0]).jacobi(n)


def test_each_other_function_on_a_known_answer():
    half, x = Fraction(1, 2), [0, 1]
    word = polymat.rs_encode([1, 2], 6, mod=7)
    for got, wanted in [
        (reseau.gram_schmidt([[2, 0], [1, 3]]).mu, [[1, 0], [half, 1]]),
        (reseau.lll([[5, 8], [8, 13]], gram=True, delta=0.75), [[1, 0], [0, 1]]),
        (reseau.cvp([[2, 0], [0, 3]], [half, "5/2"]).vector, [0, 3]),
        (reseau.algdep(2**0.5, 4).coefficients, [-2, 0, 1]),
        (reseau.relation(["0.693147180560", "1.386294361120", 1]).coefficients, [2, -1, 0]),
        (
            reseau.small_solutions(
                ["x + y = 10^9", "x - 3y + 8"], 2**127 - 1, {"x": 2**40, "y": (0, 2**40)}
            ).roots,
            [{"x": 749999998, "y": 250000002}],
        ),
        (numbers.bezout(240, 46)[0], 2),
        (numbers.crt([(2, 6), (8, 10)]), (8, 30)),
        (numbers.valuation(Fraction(9, 40), 2), -3),
        (numbers.rational_reconstruction(51, 101), half),
        ((numbers.next_prime(7), numbers.primes_between(7, 13)), (11, [7, 11, 13])),
        ((numbers.carmichael_lambda(561), numbers.unit_group(8)[0]), (80, [2, 2])),
        (
            (numbers.order(3, 125), numbers.primitive_root(8), numbers.discrete_log(4, 2, 7)),
            (100, None, 2),
        ),
        ((numbers.kronecker(3, 8), numbers.square_roots(1, 8)), (-1, [1, 3, 5, 7])),
        (
            (sorted(numbers.sum_of_squares(13, 2)), numbers.cornacchia(2, 11), numbers.pell(2)),
            ([2, 3], (3, 1), (3, 2)),
        ),
        (
            (numbers.continued_fraction("355/113"), numbers.continued_fraction(0, 1, 2)),
            (([3, 7, 16], []), ([1], [2])),
        ),
        ((numbers.lcg_period(3, 0, 27, 1), numbers.spectral_test(65539, 2**29, 3)), ((3, 1), 118)),
        ((poly.gcd("x^2 - 1", "x + 1"), poly.xgcd("x", "x + 2")), ([1, 1], ([1], [-half], [half]))),
        (
            (poly.discriminant("x^2 + 1"), poly.compose("x^2", "x + 1"), poly.roots("x^2 - 4")),
            (-4, [1, 2, 1], [-2, 2]),
        ),
        (
            (poly.series_inverse("1 - x", 3), poly.recurrence([0, 1, 1, 2, 3, 5])),
            ([1, 1, 1], [-1, -1, 1]),
        ),
        (poly.pade([1, 1, half], 1, 1), ([1, half], [1, -half])),
        (
            (
                matrices.saturation([[2, 4]]),
                matrices.mul([[1, 2]], list(zip(*matrices.kernel([[1, 2]]), strict=True))),
            ),
            ([[1, 2]], [[0]]),
        ),
        (matrices.from_relations([[1], [-1]], [10]), [[1, 1], [0, 10]]),
        (
            (polymat.mul([[x]], "[[x]]", mod=7), polymat.det([["x", 1], [0, "x"]], mod=7)),
            ([[[0, 0, 1]]], [0, 0, 1]),
        ),
        (
            (polymat.order_basis([[1]], 2, mod=7), polymat.kernel([[1], [x]], mod=7)),
            ([[[0, 0, 1]]], [[x, [6]]]),
        ),
        (
            [form([["2x"]], mod=7) for form in (polymat.popov, polymat.hermite, polymat.smith)],
            [[[x]], [[x]], [x]],
        ),
        (polymat.rs_decode([0, 0, *word[2:]], 2, mod=7), [[1, 2]]),
        (
            (
                groups.count_subgroups([4, 4], cyclic=True),
                len(groups.subgroups([2**80] * 2, limit=5)),
            ),
            (10, 5),
        ),
        (
            (groups.span([4, 6], [[2, 3]]).order, groups.cayley("* e a\ne e a\na a e").invariants),
            (2, [2]),
        ),
    ]:
        assert got == wanted


@pytest.mark.parametrize(
    "command",
    [
        "fplll",
        "fplll -of bkut",
        "fplll -of vuk",
        "fplll -a bkz -b 10 -of uk",
        "fplll -a hkz",
        "fplll -a svp",
        "fplll -a cvp",
        "flatter -rhf 1.02",
    ],
)
def test_the_stand_ins_print_as_the_real_programs_do(command):
    words = command.split()
    if not (shutil.which(words[0]) and shutil.which("reseau")):
        pytest.skip("needs both programs")
    rows = reseau.generate("knapsack-12-40")
    text = "[" + "".join(f"[{' '.join(map(str, row))}]\n" for row in rows) + "]\n"
    text += f"[{'1234 ' * 13}]" * ("cvp" in words)
    ours, theirs = (
        subprocess.run(start + words, input=text, capture_output=True, text=True, check=True).stdout
        for start in (["reseau"], [])
    )
    assert re.sub(r"-?\d+", "n", ours) == re.sub(r"-?\d+", "n", theirs)
    if "-of" not in words:
        assert reseau.same_lattice(ours, theirs)
