"""The race must be able to fail a reducer. Run with `python3 -m unittest discover bench`."""

import os
import sys
import unittest
from pathlib import Path

import lll_race
import measure
import referee
from reducers import Reducer

NO_INPUT = Path(os.devnull)


class Measuring(unittest.TestCase):
    def test_the_peak_is_the_childs_own(self):
        ballast = b"x" * 200_000_000
        small = measure.run(["true"], NO_INPUT, 60)
        large = measure.run([sys.executable, "-c", "b'x' * 100_000_000"], NO_INPUT, 60)
        self.assertLess(small.peak_bytes, 20_000_000)
        self.assertTrue(100_000_000 < large.peak_bytes < len(ballast))

    def test_streams_and_status_come_back(self):
        run = measure.run(["sh", "-c", "cat; echo oh >&2; exit 3"], Path(__file__), 60)
        self.assertEqual(run.stdout, Path(__file__).read_text())
        self.assertEqual((run.stderr, run.status, run.timed_out), ("oh\n", 3, False))


class Judging(unittest.TestCase):
    def attempt(self, *command, timeout=60, max_bits=None):
        reducer = Reducer("mock", list(command), max_bits=max_bits)
        return lll_race.attempt(reducer, [[2, 0], [4, 1]], NO_INPUT, timeout)

    def test_bad_runs_get_no_time(self):
        self.assertEqual(self.attempt("sleep", "60", timeout=0.05), "> 0.05")
        self.assertEqual(self.attempt("false"), "failed with status 1")
        self.assertEqual(self.attempt("true", max_bits=2), "skipped: entries past 2 bits")
        for text in ("", "[[0 1][2]]", "[[0 1][2 x]]"):
            self.assertEqual(self.attempt("echo", text), "unreadable output")
        for text in ("[[1 0][0 2]]", "[[0 1][4 0]]", "[[1 0][0 1]]", "[[0 1]]", "[]"):
            self.assertEqual(self.attempt("echo", text), "wrong lattice")

    def test_only_a_reduced_basis_is_called_one(self):
        verdicts = {
            "[[0 1][2 0]]": True,
            "[[2 0][0 1]]": False,
            "[[0 1][2 1]]": False,
            "[[0 1][2 0][2 1]]": False,
        }
        for text, reduced in verdicts.items():
            self.assertEqual(self.attempt("echo", text).quality.lll_reduced, reduced, text)

    def test_lattices_with_long_entries_are_told_apart(self):
        x = 3**referee.LONG_BITS
        given = [[x, 1], [5, 2 * x]]
        self.assertTrue(referee.same_lattice(given, [[x + 5 * x, 1 + 2 * x * x], [5, 2 * x]]))
        self.assertFalse(referee.same_lattice(given, [[x, 1], [10, 4 * x]]))
        self.assertFalse(referee.same_lattice(given, [[x, 5], [1, 2 * x]]))

    def test_the_measures_of_quality(self):
        quality = referee.quality([[16, 0], [3, 1]])
        self.assertAlmostEqual(quality.slope, -4)
        self.assertAlmostEqual(quality.root_hermite_factor, 2)
