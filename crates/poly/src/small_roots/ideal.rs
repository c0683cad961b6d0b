//! A reduced basis of Howgrave-Graham's lattice.
//!
//! The lattice is the set of polynomials of bounded degree in the ideal (N, f)^m, each taken at X·y.
//! Products of short polynomials of two lower powers lie in it, and are far nearer to its short
//! vectors than its usual triangular basis is. So the power is reached by halving, as in binary
//! exponentiation: a few more products than the rank nearly always generate the whole lattice.

use std::collections::{BTreeMap, BTreeSet};

use reseau_kernels::map_if;
use reseau_lattice::reduce_roughly;
use reseau_linalg::{Matrix, MatrixExt};
use reseau_rings::{ControlExt, Integer, IntegerExt, Integers, Random, Result, Ring, longest_bits};

use super::congruence::Congruence;
use super::plan::Size;
use crate::polynomial::{raised, resized};
use crate::{Polynomial, Polynomials};

/// Up to this power, the usual basis is reduced as it is.
const DIRECT_MULTIPLICITY: usize = 2;
/// The products beyond the rank: this many, and one for every so many rows.
const SPARE_PRODUCTS: usize = 5;
const ROWS_PER_SPARE: usize = 8;
/// The bits of all the factors from which their products go to several threads.
const PARALLEL_BITS: u64 = 1 << 20;

/// The usual basis, by rising degree: N^(m−v)·x^u·f^v, with u under the degree of f until v = m.
pub(super) fn shift_polynomials(
    congruence: &Congruence,
    size: Size,
    ring: &Polynomials<Integers>,
) -> Result<Vec<Polynomial<Integer>>> {
    let (mut power, mut rows) = (ring.one(), Vec::new());
    for v in 0..=size.multiplicity {
        let row = ring.scaled(&power, &congruence.modulus.pow((size.multiplicity - v) as u64));
        let count =
            if v < size.multiplicity { congruence.degree() } else { size.rank - rows.len() };
        rows.extend((0..count).map(|u| Polynomial::new(raised(&row, u))));
        power = ring.times(&power, &congruence.f)?;
    }
    Ok(rows)
}

/// The coefficients of the polynomials at `radius`·y, as a square matrix.
pub(super) fn scaled_matrix(
    polynomials: &[Polynomial<Integer>],
    radius: &Integer,
) -> Matrix<Integer> {
    let n = polynomials.len();
    let powers: Vec<Integer> =
        std::iter::successors(Some(Integer::ONE), |power| Some(power * radius)).take(n).collect();
    Matrix::from_fn(n, n, |i, j| polynomials[i].get(j).map_or(Integer::ZERO, |c| c * &powers[j]))
}

/// Undoes the scaling of one row.
pub(super) fn unscaled(row: &[Integer], radius: &Integer) -> Polynomial<Integer> {
    let powers = std::iter::successors(Some(Integer::ONE), |power| Some(power * radius));
    Polynomial::new(row.iter().zip(powers).map(|(c, power)| c.div_exact(&power)).collect())
}

/// Short rows that generate the lattice, or nearly all of it.
pub(super) fn reduced_basis(
    congruence: &Congruence,
    size: Size,
    radius: &Integer,
    ring: &Polynomials<Integers>,
) -> Result<Matrix<Integer>> {
    let mut builder =
        Builder { congruence, radius, ring, known: BTreeMap::new(), random: Random::new(0) };
    builder.build(size)?;
    Ok(builder.known.remove(&size).expect("it was just built"))
}

struct Builder<'a> {
    congruence: &'a Congruence,
    radius: &'a Integer,
    ring: &'a Polynomials<Integers>,
    known: BTreeMap<Size, Matrix<Integer>>,
    random: Random,
}

impl Builder<'_> {
    fn build(&mut self, size: Size) -> Result<()> {
        if self.known.contains_key(&size) {
            return Ok(());
        }
        let (control, mut basis) =
            (self.ring.watcher(), Matrix::from_entries(0, size.rank, Vec::new()));
        if size.multiplicity <= DIRECT_MULTIPLICITY {
            let rows =
                scaled_matrix(&shift_polynomials(self.congruence, size, self.ring)?, self.radius);
            basis = reduce_roughly(rows, &control.silent())?;
        } else {
            let halves = self.halves(size);
            halves.iter().try_for_each(|&half| self.build(half))?;
            // One batch is enough, unless the rows of the halves have some structure.
            for batch in
                self.pairs(halves).chunks(size.rank + SPARE_PRODUCTS + size.rank / ROWS_PER_SPARE)
            {
                control.report("reducing the lattice", None);
                basis.append_rows(self.products(halves, batch, size.rank)?);
                basis = reduce_roughly(basis, &control.silent())?;
                if self.is_whole(&basis, size) {
                    break;
                }
            }
        }
        self.known.insert(size, basis);
        Ok(())
    }

    /// Whether the rows are as short as the determinant of the lattice lets a reduced basis be.
    fn is_whole(&self, basis: &Matrix<Integer>, size: Size) -> bool {
        let (m, n, degree) =
            (size.multiplicity as f64, size.rank as f64, self.congruence.degree() as f64);
        let determinant = degree * m * (m + 1.0) / 2.0 * self.congruence.modulus.log2()
            + n * (n - 1.0) / 2.0 * self.radius.log2();
        let norms = basis.rows().map(|row| longest_bits(row) as f64).sum::<f64>();
        basis.row_count() == size.rank && norms < determinant + n * (0.04 * n + 1.0)
    }

    /// Two lattices whose products span that of `size`. Each has its share of the rows past f^m.
    fn halves(&self, Size { multiplicity, rank }: Size) -> [Size; 2] {
        let degree = self.congruence.degree();
        let (lower, surplus) = (multiplicity / 2, rank - 1 - degree * multiplicity);
        let lower_rank = degree * lower + 1 + (surplus * lower + multiplicity / 2) / multiplicity;
        [
            Size { multiplicity: lower, rank: lower_rank },
            Size { multiplicity: multiplicity - lower, rank: rank + 1 - lower_rank },
        ]
    }

    /// Every pair of a row of each half, in an order that uses all the rows about evenly.
    fn pairs(&mut self, halves: [Size; 2]) -> Vec<(usize, usize)> {
        let [height, width] = halves.map(|half| self.known[&half].row_count());
        let mut turns: Vec<usize> = (0..width).collect();
        self.random.shuffle(&mut turns[1..]);
        let pairs =
            turns.into_iter().flat_map(|turn| (0..height).map(move |i| (i, (i + turn) % width)));
        let mut seen = BTreeSet::new();
        pairs
            .filter(|&(i, j)| halves[0] != halves[1] || seen.insert((i.min(j), i.max(j))))
            .collect()
    }

    fn products(
        &self,
        halves: [Size; 2],
        pairs: &[(usize, usize)],
        rank: usize,
    ) -> Result<Matrix<Integer>> {
        let [left, right] = halves.map(|half| &self.known[&half]);
        let parallel = longest_bits(left.entries()) * (rank * rank) as u64 >= PARALLEL_BITS;
        let (mut entries, count) = (Vec::new(), pairs.len());
        for product in map_if(parallel, pairs, |&(i, j)| self.ring.times(left.row(i), right.row(j)))
        {
            entries.extend(resized(&product?, rank));
        }
        Ok(Matrix::from_entries(count, rank, entries))
    }
}
