//! Products and middle products, by the method whose estimate is least.

mod coefficients;
mod pieces;
mod points;
mod residues;
#[cfg(test)]
mod tests;

use std::ops::Range;

use reseau_kernels::poly::{Shape, WordTransform};
use reseau_kernels::word::Modulus;
use reseau_kernels::{Simd, modular};
use reseau_linalg::{Matrix, MatrixExt};
use reseau_poly::Polynomial;
use reseau_rings::{Error, Result};

use crate::limits::allow;
use crate::matrices::{Over, Slices, length, slices};
use crate::{PolynomialMatrices, PolynomialMatrix, PrimeField};

/// Modulo a long prime, a factor of at most this length is taken a coefficient at a time.
const SHORT_FACTOR: usize = 2;

/// The coefficients in `range` of a·b. Neither factor is zero, and the range is not empty and lies
/// within the product.
struct Job<'a, R: PrimeField> {
    matrices: &'a PolynomialMatrices<R>,
    a: Slices<'a, R>,
    b: Slices<'a, R>,
    lengths: [usize; 2],
    range: Range<usize>,
}

impl<R: PrimeField> PolynomialMatrices<R> {
    /// a·b. It costs m^ω·d.
    pub fn product(
        &self,
        a: &PolynomialMatrix<R::Element>,
        b: &PolynomialMatrix<R::Element>,
    ) -> Result<PolynomialMatrix<R::Element>> {
        self.middle_product(a, b, 0..usize::MAX)
    }

    /// The matrix made of the coefficients in `range` of a·b. The middle d coefficients, for lengths
    /// d and 2d − 1, cost only as much as a product of lengths d and d.
    pub fn middle_product(
        &self,
        a: &PolynomialMatrix<R::Element>,
        b: &PolynomialMatrix<R::Element>,
        range: Range<usize>,
    ) -> Result<PolynomialMatrix<R::Element>> {
        if a.column_count() != b.row_count() {
            return Err(Error::Invalid(format!(
                "the first matrix has {} columns, but the second has {} rows",
                a.column_count(),
                b.row_count()
            )));
        }
        self.admit(a)?;
        self.admit(b)?;
        self.window(&slices(a), &slices(b), range)
    }

    pub(crate) fn times(&self, a: &Over<R>, b: &Over<R>) -> Result<Over<R>> {
        self.window(&slices(a), &slices(b), 0..usize::MAX)
    }

    pub(crate) fn window(
        &self,
        a: &Slices<R>,
        b: &Slices<R>,
        range: Range<usize>,
    ) -> Result<Over<R>> {
        self.ring.check()?;
        allow(self.base(), [a.row_count(), b.column_count()], 0)?;
        match Job::new(self, a, b, range) {
            Some(job) => job.run(),
            None => {
                Ok(Matrix::from_fn(a.row_count(), b.column_count(), |_, _| Polynomial::default()))
            }
        }
    }
}

impl<'a, R: PrimeField> Job<'a, R> {
    /// Cuts off the coefficients that cannot reach the range; `None` if none can.
    fn new(
        matrices: &'a PolynomialMatrices<R>,
        a: &Slices<'a, R>,
        b: &Slices<'a, R>,
        range: Range<usize>,
    ) -> Option<Self> {
        let ends = [a, b].map(|factor| length(factor.entries()).min(range.end));
        let end = range.end.min((ends[0] + ends[1]).saturating_sub(1));
        if ends.contains(&0) || range.start >= end {
            return None;
        }
        let starts = [ends[1], ends[0]].map(|other| (range.start + 1).saturating_sub(other));
        let cut = |factor: &Slices<'a, R>, start: usize| {
            factor.map(|&entry| &entry[start.min(entry.len())..end.min(entry.len())])
        };
        let skipped = starts[0] + starts[1];
        Some(Self {
            matrices,
            a: cut(a, starts[0]),
            b: cut(b, starts[1]),
            lengths: [ends[0] - starts[0], ends[1] - starts[1]],
            range: range.start - skipped..end - skipped,
        })
    }

    fn sides(&self) -> [usize; 3] {
        [self.a.row_count(), self.b.row_count(), self.b.column_count()]
    }

    fn run(self) -> Result<Over<R>> {
        if let Some(product) = self.by_pieces()? {
            return Ok(product);
        }
        let (base, [height, depth, width]) = (self.matrices.base(), self.sides());
        for shape in [[height, depth], [depth, width], [height, width]] {
            allow(base, shape, self.range.end)?;
        }
        let Some(words) = base.words() else {
            let is_short = self.lengths[0].min(self.lengths[1]) <= SHORT_FACTOR;
            return if is_short { self.by_coefficients() } else { self.by_residues() };
        };
        let [coefficients, points, transforms] = self.estimates(words.modulus);
        if transforms <= coefficients.min(points) {
            self.by_transforms()
        } else if points < coefficients {
            self.by_points()
        } else {
            self.by_coefficients()
        }
    }

    fn shape(&self) -> Shape {
        Shape::window(self.lengths[0] + self.lengths[1] - 1, &self.range)
    }

    /// The most products that add up in one coefficient.
    fn terms(&self) -> usize {
        self.b.row_count() * self.lengths[0].min(self.lengths[1])
    }

    /// The cycles of working by coefficients, by points and by transforms.
    fn estimates(&self, modulus: Modulus) -> [f64; 3] {
        let [m, k, n] = self.sides().map(|side| side as f64);
        let ([a, b], wanted) = (self.lengths.map(|length| length as f64), self.range.len() as f64);
        let constants = |m: f64, k: f64, n: f64| {
            let sides = [m, k, n].map(|side| side as usize);
            modular::cycles(Simd::current(), modulus, sides) + 8.0 * m * n + 200.0
        };
        let (count, entries) = (self.point_count() as f64, m * k + k * n + m * n);
        let by_points = count * (constants(m, k, n) + 30.0 * count)
            + constants(count, a, m * k)
            + constants(count, b, k * n)
            + constants(wanted, count, m * n);
        let points = self.shape().points() as f64;
        let each_point = entries * (2.5 + 0.35 * points.log2()) + 0.6 * m * k * n;
        let primes = WordTransform::likely_primes(modulus, self.terms()) as f64;
        [
            a * constants(m, k, n * b.min(wanted)),
            if count <= modulus.get() as f64 { by_points } else { f64::INFINITY },
            primes * (points * each_point + 200.0 * entries),
        ]
    }

    /// Number-theoretic transforms, modulo a word.
    fn by_transforms(&self) -> Result<Over<R>> {
        let (ring, [height, depth, width]) = (&self.matrices.ring, self.sides());
        let (words, shape) = (ring.base().words().expect("the modulus is a word"), self.shape());
        let transform = WordTransform::new(Simd::current(), words.modulus, shape, self.terms())
            .stopped_by(ring.stopper(shape.points().saturating_mul(height * depth * width)));
        let [rows, columns] = [&self.a, &self.b.transpose()].map(|m| m.map(|&f| (words.view)(f)));
        let factors = [rows.entries(), columns.entries()];
        let entries =
            ring.unless_stopped(transform.matrix_product(factors, depth, self.range.clone()))?;
        let entries = entries.into_iter().map(|entry| Polynomial::new((words.own)(entry)));
        Ok(Matrix::from_entries(height, width, entries.collect()))
    }
}
