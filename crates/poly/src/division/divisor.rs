//! Division by a prepared divisor b of degree n, a block of the quotient at a time. A block is a
//! product with the reciprocal. The remainder after it has only n coefficients, so the product that
//! gives it may wrap round.

use reseau_kernels::poly::Shape;
use reseau_rings::Result;

use super::SHORT_QUOTIENT;
use crate::polynomial::{high, reversed};
use crate::polynomials::{Over, add_to};
use crate::product::{Convolution, Image};
use crate::{Coefficients, Polynomial, Polynomials};

pub(crate) struct Divisor<'a, R: Coefficients> {
    pub ring: &'a Polynomials<R>,
    pub polynomial: Over<R>,
    /// The most coefficients of the quotient that one step finds.
    block: usize,
    /// For products of two blocks.
    pub whole: Convolution<'a, R>,
    /// x^(n + block − 1) div b, in `whole`.
    reciprocal: Image<R::Element>,
    /// For products of which n coefficients are wanted.
    pub wrapping: Convolution<'a, R>,
    /// −b, in `wrapping`.
    pub opposite: Image<R::Element>,
}

impl<'a, R: Coefficients> Divisor<'a, R> {
    pub fn for_one_quotient(
        ring: &'a Polynomials<R>,
        b: &[R::Element],
        length: usize,
    ) -> Result<Self> {
        let (degree, power) = (b.len() - 1, 1 << length.ilog2());
        // A few terms past a power of two are left to a plain step.
        let length = if length - power <= SHORT_QUOTIENT { power } else { length };
        // Two blocks halve the reciprocal, which pays unless the remainder is the main cost.
        let blocks = if 2 * length <= degree { 1 } else { length.div_ceil(degree).max(2) };
        let block = length.div_ceil(blocks);
        let whole = Convolution::new(ring, Shape::truncated(2 * block - 1), block);
        let wrapping = Convolution::new(ring, Shape::wrapping(degree, degree + block), block);
        Self::new(ring, b, block, [whole, wrapping])
    }

    /// For many products of two remainders, whose images in `whole` serve in `wrapping` too. A
    /// coefficient may then be a sum of 4n products. The degree is positive.
    pub fn for_products(ring: &'a Polynomials<R>, b: &[R::Element]) -> Result<Self> {
        let degree = b.len() - 1;
        let whole = Convolution::new(ring, Shape::truncated(2 * degree - 1), 4 * degree);
        let wrapping = whole.shortened(Shape::cyclic(degree));
        Self::new(ring, b, degree, [whole, wrapping])
    }

    fn new(
        ring: &'a Polynomials<R>,
        b: &[R::Element],
        block: usize,
        [whole, wrapping]: [Convolution<'a, R>; 2],
    ) -> Result<Self> {
        let mut reciprocal = ring.inverse_terms(&reversed(b, block), block)?;
        reciprocal.reverse();
        let (reciprocal, opposite) =
            (whole.image(&reciprocal), wrapping.image(&ring.minus(&[], b)));
        let polynomial = Polynomial::new(b.to_vec());
        Ok(Self { ring, polynomial, block, whole, reciprocal, wrapping, opposite })
    }

    pub fn degree(&self) -> usize {
        self.polynomial.len() - 1
    }

    /// (top·x^n) div b, where `top` is at most a block long.
    pub fn quotient_of_top(&self, top: &[R::Element]) -> Result<Vec<R::Element>> {
        let range = self.block - 1..self.block - 1 + top.len();
        self.whole.sum(&[[&self.whole.image(top), &self.reciprocal]], range)
    }

    pub fn divide(&self, a: &[R::Element]) -> Result<(Over<R>, Over<R>)> {
        let (ring, degree) = (self.ring, self.degree());
        // The remainder moves down through this vector, and leaves the quotient above it.
        let (mut work, mut left) = (a.to_vec(), a.len().saturating_sub(degree));
        while left > 0 {
            let count = (left - 1) % self.block + 1;
            left -= count;
            let (piece, top) = (&mut work[left..left + degree + count], degree..);
            if count <= SHORT_QUOTIENT && count < self.block {
                let quotient = ring.quotient_by_halves(piece, &self.polynomial)?;
                ring.subtract_product(&mut piece[..degree], &quotient, &self.polynomial)?;
                piece[top].clone_from_slice(&crate::polynomial::resized(&quotient, count));
                continue;
            }
            let quotient = self.quotient_of_top(&piece[top.clone()])?;
            let pair = [&self.wrapping.image(&quotient), &self.opposite];
            let mut rest = self.wrapping.sum(&[pair], 0..degree)?;
            add_to(&ring.base, &mut rest, &self.wrapping.wrapped(piece, degree));
            piece[..degree].swap_with_slice(&mut rest);
            piece[top].clone_from_slice(&quotient);
        }
        let quotient = Polynomial::new(high(&work, degree).to_vec());
        work.truncate(degree);
        Ok((quotient, Polynomial::new(work)))
    }
}
