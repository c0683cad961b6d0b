"""What goes in, what comes out, and what is refused."""

import doctest
import os
import pickle
import signal
import threading
import time
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import flint
import fpylll
import numpy
import pytest
import sympy

import reseau

BASIS, REDUCED = [[201, 37], [1648, 297]], [[1, 32], [40, 1]]


def test_the_examples_in_the_docs(tmp_path):
    root = Path(__file__).parents[2]
    results = [doctest.testmod(reseau)]
    for page in ("README.md", "docs/python.md"):
        (tmp_path / "page").write_text((root / page).read_text().replace("```", ""))
        results.append(doctest.testfile(str(tmp_path / "page"), module_relative=False))
    assert all(result.attempted and not result.failed for result in results)


@pytest.mark.parametrize(
    "make",
    [
        numpy.array,
        lambda rows: numpy.array(rows, dtype=float),
        lambda rows: [[numpy.int32(a) for a in row] for row in rows],
        sympy.Matrix,
        flint.fmpz_mat,
        flint.fmpq_mat,
        fpylll.IntegerMatrix.from_matrix,
        lambda rows: (tuple(map(Decimal, row)) for row in rows),
        str,
    ],
)
def test_matrices_of_other_libraries(make):
    result = reseau.lll(make(BASIS))
    assert result == REDUCED and type(result[0][0]) is int


def test_polynomials_and_numbers_of_other_libraries():
    x, wanted = sympy.Symbol("x"), [5, -2, 3]
    for f in (
        3 * x**2 - 2 * x + 5,
        sympy.Poly(3 * x**2 - 2 * x + 5),
        flint.fmpz_poly(wanted),
        flint.fmpq_poly(wanted),
        numpy.polynomial.Polynomial(wanted),
        numpy.poly1d(wanted[::-1]),
    ):
        assert reseau.poly.mul(f, 1) == wanted
    assert reseau.poly.mul(flint.nmod_poly(wanted, 7), [flint.nmod(1, 7)], mod=7) == [5, 5, 3]
    halves = [sympy.Rational(1, 2), flint.fmpq(1, 2), Decimal("0.5"), "1/2"]
    assert reseau.lll([halves]) == [[Fraction(1, 2)] * 4]


def test_floats_of_other_libraries():
    assert reseau.lll([[sympy.Float(3), 1]], delta=sympy.Float("0.75")) == [[3, 1]]
    for inexact in (sympy.Float("0.1"), sympy.Float("3.000000000000000000001", 30)):
        with pytest.raises((TypeError, ValueError), match="exact"):
            reseau.lll([[inexact]])


def test_objects_of_sage():
    sage = pytest.importorskip("sage.all__sagemath_modules")
    for ring in (sage.ZZ, sage.QQ, sage.RDF):
        assert reseau.lll(sage.matrix(ring, BASIS), delta=sage.RR(0.99)) == REDUCED
        assert reseau.lll([sage.vector(ring, row) for row in BASIS]) == REDUCED
    x = sage.PolynomialRing(sage.Zmod(35), "x").gen()
    assert reseau.small_roots(x**2 + 14 * x + 19, sage.ZZ(35), bound=sage.ZZ(3)).roots == [3]
    assert reseau.algdep(sage.RealField(200)(2).sqrt(), 4).coefficients == [-2, 0, 1]


def test_long_integers_cross_whole():
    numbers = [s * (2**b + d) for s in (1, -1) for b in (63, 64, 128, 10**6) for d in (-1, 0, 1)]
    assert reseau.lll([numbers]) == [numbers]


def holding_itself():
    rows = []
    rows.append(rows)
    return rows


@pytest.mark.parametrize(
    ("rows", "error", "words"),
    [
        ([[1, 2], [3]], ValueError, "row 2 has length 1"),
        ([[0.1]], ValueError, "not exact"),
        ([[2.0**60]], ValueError, "not exact"),
        (numpy.array([[float("nan")]]), ValueError, "NaN"),
        ([[None]], TypeError, "None"),
        ([1, 2], TypeError, "expected a list"),
        ([[1j]], TypeError, "complex"),
        ({1: 2}, TypeError, "dict"),
        ([[sympy.sqrt(2)]], TypeError, "not an exact number"),
        ("[[1 2][3", reseau.ParseError, "line 1"),
        (holding_itself(), ValueError, "nested"),
    ],
)
def test_refusals_name_their_cause(rows, error, words):
    with pytest.raises(error, match=words):
        reseau.lll(rows)


def test_results_and_errors_pickle():
    with pytest.raises(reseau.NotInvertibleError) as caught:
        reseau.poly.divrem("x^2 + 1", "2x", mod=6)
    assert pickle.loads(pickle.dumps(caught.value)).factor == 2
    pictured = [reseau.profile(BASIS), reseau.groups.subgroup_lattice([2, 2])]
    for result in [reseau.svp(BASIS), reseau.small_roots("x - 3", 35, 5), *pictured]:
        assert pickle.loads(pickle.dumps(result)) == result
    assert all(result._repr_svg_().startswith("<svg") for result in pictured)
    with pytest.raises(TypeError, match="tranform"):
        reseau.lll(BASIS, tranform=True)


def test_long_work_reports_and_stops():
    hard, stages = reseau.generate("qary-90-12"), []
    with pytest.raises(reseau.TimeLimitError) as caught:
        reseau.svp(hard, time_limit=0.4, progress=lambda stage, *_: stages.append(stage))
    assert stages and not caught.value.partial.proven
    with pytest.raises(ZeroDivisionError):
        reseau.svp(hard, progress=lambda *_: 1 / 0)


def test_ctrl_c_from_another_thread_ends_the_work():
    hard = reseau.generate("qary-90-12")
    # The timer can only fire if the GIL is free.
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    start = time.monotonic()
    with pytest.raises(KeyboardInterrupt):
        reseau.svp(hard, time_limit=60)
    assert time.monotonic() - start < 30
