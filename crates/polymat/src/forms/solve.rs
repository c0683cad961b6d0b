//! Linear systems, through kernels.

use reseau_linalg::{Matrix, MatrixExt};
use reseau_poly::Polynomial;
use reseau_rings::{Error, Result};

use crate::degrees::{Weight, live_rows};
use crate::{PolynomialMatrices, PolynomialMatrix, PrimeField};

/// A matrix of rational functions, with a denominator for each row.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution<E> {
    /// The rows, times their denominators.
    pub numerators: PolynomialMatrix<E>,
    /// Monic, and of the least degree that any solution has: 1 just if a row of polynomials will do.
    pub denominators: Vec<Polynomial<E>>,
}

impl<R: PrimeField> PolynomialMatrices<R> {
    /// An X with X·a = b, for `a` of any shape and rank; `None` if there is none even in rational
    /// functions. Each row of b costs a [`kernel`](Self::kernel).
    pub fn solve(
        &self,
        a: &PolynomialMatrix<R::Element>,
        b: &PolynomialMatrix<R::Element>,
    ) -> Result<Option<Solution<R::Element>>> {
        let (height, width) = (a.row_count(), a.column_count());
        if b.column_count() != width {
            return Err(Error::Invalid(format!(
                "X*A = B needs as many columns in B as in A, but they have {} and {width}",
                b.column_count()
            )));
        }
        self.admit(a)?;
        self.admit(b)?;
        let (mut numerators, mut denominators) = (Vec::new(), Vec::new());
        for row in b.rows() {
            let mut stacked = a.clone();
            stacked.append_rows(Matrix::from_fn(1, width, |_, j| self.ring.minus(&[], &row[j])));
            // The last entries of the kernel are the denominators; reduction leaves their gcd.
            let mut kernel = self.minimal_kernel(&stacked, &vec![0; height + 1])?;
            let last = [Weight { column: height, shift: 0 }];
            self.reduce(&mut kernel, &last, false)?;
            let [i] = live_rows(&kernel, &last).0[..] else { return Ok(None) };
            let denominator = &kernel[(i, height)];
            let scale = self.base().inverse(&denominator[denominator.len() - 1])?;
            numerators.extend(kernel.row(i)[..height].iter().map(|f| self.ring.scaled(f, &scale)));
            denominators.push(self.ring.scaled(denominator, &scale));
        }
        let numerators = Matrix::from_entries(b.row_count(), height, numerators);
        Ok(Some(Solution { numerators, denominators }))
    }
}
