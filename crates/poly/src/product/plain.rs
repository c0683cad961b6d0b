//! Schoolbook and Karatsuba products over any ring. Neither factor is empty.

use std::ops::Range;

use reseau_rings::{Result, Ring};

use crate::polynomial::reversed;
use crate::polynomials::{add_to, subtract_from};

pub(crate) struct Plain<'a, R> {
    pub ring: &'a R,
    /// Karatsuba's method leaves a factor of at most this length to the schoolbook.
    pub cutoff: usize,
    /// Fails once the work should stop.
    pub check: &'a dyn Fn() -> Result<()>,
}

impl<R: Ring> Plain<'_, R> {
    /// The coefficients in `range` of a·b, which has at least `range.end` of them.
    pub fn schoolbook(
        &self,
        a: &[R::Element],
        b: &[R::Element],
        range: Range<usize>,
    ) -> Result<Vec<R::Element>> {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        let (backwards, last) = (reversed(short, short.len()), short.len() - 1);
        let coefficient = |k: usize| {
            (self.check)()?;
            Ok(self.ring.dot(&backwards[last.saturating_sub(k)..], &long[k.saturating_sub(last)..]))
        };
        range.map(coefficient).collect()
    }

    /// All of a·b.
    pub fn karatsuba(&self, a: &[R::Element], b: &[R::Element]) -> Result<Vec<R::Element>> {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        let half = long.len().div_ceil(2);
        if short.len() <= self.cutoff {
            return self.schoolbook(a, b, 0..a.len() + b.len() - 1);
        } else if short.len() <= half {
            let mut product = Vec::new();
            for (i, piece) in long.chunks(short.len()).enumerate() {
                self.overlay(&mut product, i * short.len(), self.karatsuba(piece, short)?);
            }
            return Ok(product);
        }
        let [a_sum, b_sum] = [a, b].map(|factor| {
            let mut sum = factor[..half].to_vec();
            add_to(self.ring, &mut sum, &factor[half..]);
            sum
        });
        let mut product = self.karatsuba(&a[..half], &b[..half])?;
        let upper = self.karatsuba(&a[half..], &b[half..])?;
        let mut middle = self.karatsuba(&a_sum, &b_sum)?;
        subtract_from(self.ring, &mut middle, &product);
        subtract_from(self.ring, &mut middle, &upper);
        self.overlay(&mut product, half, middle);
        self.overlay(&mut product, 2 * half, upper);
        Ok(product)
    }

    /// `sum += terms · x^at`, with an addition only where both have a coefficient.
    fn overlay(&self, sum: &mut Vec<R::Element>, at: usize, terms: Vec<R::Element>) {
        let shared = sum.len() - at;
        add_to(self.ring, &mut sum[at..], &terms);
        sum.extend(terms.into_iter().skip(shared));
    }

    /// The coefficients in `range` of a·b, by Karatsuba's method.
    pub fn karatsuba_window(
        &self,
        a: &[R::Element],
        b: &[R::Element],
        range: Range<usize>,
    ) -> Result<Vec<R::Element>> {
        Ok(self.karatsuba(a, b)?.drain(range).collect())
    }
}
