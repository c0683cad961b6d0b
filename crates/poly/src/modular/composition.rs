//! Brent and Kung's composition (1978). Cut f into blocks of m coefficients. The blocks' values at
//! g are one product with the matrix of 1, g, …, g^(m−1), and f(g) is their sum against the powers
//! of g^m, which is taken in the transforms and reduced once.

use reseau_kernels::poly::Shape;
use reseau_linalg::{Matrix, MatrixExt, ring_product};
use reseau_rings::{Result, Ring};

use super::Quotient;
use crate::polynomial::resized;
use crate::polynomials::Over;
use crate::product::{Convolution, Image};
use crate::threads::map_if;
use crate::{Coefficients, Polynomial};

/// Bounds the entries of the matrix of powers.
const MOST_ENTRIES: usize = 1 << 24;
/// Bounds the coefficients of the powers of g^m that are kept. Horner's rule goes on from there.
const MOST_KEPT: usize = 1 << 21;
/// The degree from which the blocks are transformed side by side.
const PARALLEL_DEGREE: usize = 1000;

pub(crate) struct Composer<'a, R: Coefficients> {
    quotient: &'a Quotient<'a, R>,
    powers: Matrix<R::Element>,
    convolution: Convolution<'a, R>,
    /// The images of the first powers of g^m, and the power after them.
    giants: Vec<Image<R::Element>>,
    stride: Over<R>,
}

impl<'a, R: Coefficients> Composer<'a, R> {
    /// For about `uses` polynomials of up to `length` coefficients, at the remainder `inner`.
    pub fn new(
        quotient: &'a Quotient<'a, R>,
        inner: &Over<R>,
        length: usize,
        uses: usize,
    ) -> Result<Self> {
        let n = quotient.degree();
        // A row costs six transforms of length n. A block costs eight, and over two at each use.
        let rows = (length * (16 + 5 * uses) / 12).isqrt().min(length).min(MOST_ENTRIES / n).max(1);
        let kept = length.div_ceil(rows).min(MOST_KEPT / n).max(1);
        let (powers, giant) = quotient.powers(inner, rows)?;
        let entries = powers.into_iter().flat_map(|power| resized(&power, n)).collect();
        let (giants, stride) = quotient.powers(&giant, kept)?;
        let convolution = Convolution::new(quotient.ring, Shape::truncated(2 * n - 1), kept * n);
        let giants = map_if(n >= PARALLEL_DEGREE, kept, &|i| convolution.image(&giants[i]));
        Ok(Self {
            quotient,
            powers: Matrix::from_entries(rows, n, entries),
            convolution,
            giants,
            stride,
        })
    }

    pub fn compose(&self, outer: &[R::Element]) -> Result<Over<R>> {
        let (ring, n, rows) = (self.quotient.ring, self.quotient.degree(), self.powers.row_count());
        let mut value = ring.zero();
        for part in outer.chunks(rows * self.giants.len()).rev() {
            let count = part.len().div_ceil(rows);
            let blocks = Matrix::from_entries(count, rows, resized(part, count * rows));
            let values = ring_product(&ring.base, &blocks, &self.powers, &ring.watcher())?;
            let images =
                map_if(n >= PARALLEL_DEGREE, count, &|i| self.convolution.image(values.row(i)));
            let pairs: Vec<_> = images.iter().zip(&self.giants).map(<[_; 2]>::from).collect();
            let sum = Polynomial::new(self.convolution.sum(&pairs, 0..2 * n - 1)?);
            value = self.quotient.reduce(&ring.plus(&sum, &ring.times(&value, &self.stride)?))?;
        }
        Ok(value)
    }
}
