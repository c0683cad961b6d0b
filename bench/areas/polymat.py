"""Matrices of polynomials. `calls/src/polymat.rs` describes the lines.

PML comes in two forms. `PML_LIBRARY` names the shared library of the one built on FLINT, which
also needs `FLINT_LIBRARY`. `PML_NTL_LIBRARY` and `PML_NTL_HEADERS` name the static library and the
folder of headers of the one built on NTL, for which `pml_driver.cpp` is compiled.
"""

import ctypes
import os
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from ctypes import c_long
from pathlib import Path
from random import Random
from typing import Any

import native_flint as flint
from areas import P30, P60, Lines, MissingPeerError, Peer, Workload
from areas.poly import WORD_POLY_WORDS, word_coefficients, word_poly
from clock import Clock

DRIVER = Path(__file__).parent.parent / "pml_driver.cpp"


def dense(
    modulus: int, rows: int, columns: int, length: int, count: int
) -> Callable[[Random], Lines]:
    def make(random: Random) -> Lines:
        yield [modulus, rows, columns, length]
        for _ in range(count * rows * columns):
            yield [random.randrange(1, modulus) for _ in range(length)]

    return make


def setting(name: str) -> str:
    if not (value := os.environ.get(name)):
        raise MissingPeerError
    return value


def flint_entry(matrix: Any, place: int) -> Any:
    return (c_long * WORD_POLY_WORDS).from_address(matrix[0] + 8 * WORD_POLY_WORDS * place)


def on_flint(call: str) -> Peer:
    def peer(lines: Iterator[list[int]], clock: Clock) -> Lines:
        path = setting("PML_LIBRARY")
        flint.library()
        pml = ctypes.CDLL(path)
        modulus, rows, columns, order = next(lines)
        given = [
            flint.new("nmod_poly_mat", rows, columns, modulus)
            for _ in range(1 + (call == "product"))
        ]
        for matrix in given:
            for place in range(rows * columns):
                flint.call(
                    "nmod_poly_swap", flint_entry(matrix, place), word_poly(modulus, next(lines))
                )
        answer = flint.new("nmod_poly_mat", rows, rows, modulus)
        if call == "product":
            clock(lambda: pml.nmod_poly_mat_multiply(answer, *given))
        else:
            clock(
                lambda: pml.nmod_poly_mat_pmbasis(answer, (c_long * rows)(), *given, c_long(order))
            )
        return (word_coefficients(flint_entry(answer, place)) for place in range(rows * rows))

    return peer


def on_ntl(call: str) -> Peer:
    def peer(lines: Iterator[list[int]], clock: Clock) -> Lines:
        library, headers = setting("PML_NTL_LIBRARY"), setting("PML_NTL_HEADERS")
        with tempfile.TemporaryDirectory() as folder:
            program = Path(folder, "driver")
            sources = [str(DRIVER), library, "-lntl", "-lgmp", "-pthread"]
            subprocess.run(["c++", "-I", headers, "-o", str(program), *sources], check=True)
            text = "".join(" ".join(f"{word:x}" for word in line) + "\n" for line in lines)
            run = subprocess.run(
                [program, call], input=text, capture_output=True, text=True, check=True
            )
        *entries, seconds = run.stdout.splitlines()
        clock.record(float(seconds))
        return ([int(word, 16) for word in entry.split()] for entry in entries)

    return peer


def is_order_basis(given: list[list[int]], answer: list[list[int]]) -> bool:
    """For a generic input, whose module has a determinant of degree columns * order.

    Rows in the module, with an invertible leading matrix and that sum of degrees, are a minimal
    basis. One random combination stands for the rows.
    """
    from flint import nmod_mat, nmod_poly

    (modulus, rows, columns, order), *f = given
    if len(answer) != rows * rows:
        return False
    basis = [answer[i * rows : (i + 1) * rows] for i in range(rows)]
    lengths = [max(map(len, row)) for row in basis]
    leading = [
        [e[-1] if e and len(e) == n else 0 for e in row]
        for row, n in zip(basis, lengths, strict=True)
    ]
    random, zero = Random(0), nmod_poly([], modulus)
    weights = [random.randrange(modulus) for _ in range(rows)]
    v = [
        sum((nmod_poly(basis[i][j], modulus) * weights[i] for i in range(rows)), zero)
        for j in range(rows)
    ]
    image = (
        sum((v[i] * nmod_poly(f[i * columns + j], modulus) for i in range(rows)), zero)
        for j in range(columns)
    )
    return (
        sum(lengths) - rows == columns * order
        and nmod_mat(leading, modulus).rank() == rows
        and all(entry.truncate(order) == zero for entry in image)
    )


def workload(
    name: str, call: str, modulus: int, shape: tuple[int, int, int], *, extra: bool = False
) -> Workload:
    peers = {"PML on FLINT": on_flint(call), "PML on NTL": on_ntl(call)}
    judges = {"order-basis": is_order_basis, "decode": lambda given, answer: answer == given[1:]}
    make = dense(modulus, *shape, 1 + (call == "product"))
    return Workload(
        f"polymat-{name}", call, make, {} if call == "decode" else peers, judges.get(call), extra
    )


WORKLOADS = [
    workload("smoke", "order-basis", P60, (4, 2, 100), extra=True),
    *(
        workload(f"{call}-{m}x{n}-{length}-{name}", call, modulus, (m, n, length))
        for call, m, n, length in (
            ("product", 32, 32, 1024),
            ("order-basis", 4, 2, 65536),
            ("order-basis", 32, 16, 2048),
            ("order-basis", 256, 128, 64),
        )
        for name, modulus in (("p30", P30), ("p60", P60))
    ),
    # How the time grows with the order.
    *(
        workload(f"{call}-10^{k}-p60", call, P60, (m, n, 10**k), extra=True)
        for call, m, n in (("order-basis", 4, 2), ("decode", 1, 1))
        for k in (3, 4, 5)
    ),
]
