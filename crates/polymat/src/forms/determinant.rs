//! The rank, and the diagonal of a triangular form by halves of the columns.

use reseau_linalg::MatrixExt;
use reseau_poly::Polynomial;
use reseau_rings::{Error, Result, Ring};

use crate::degrees::{live_rows, weights};
use crate::matrices::{Over, is_zero, take_rows};
use crate::{PolynomialMatrices, PolynomialMatrix, PrimeField};

/// The pivots of an echelon form, each after its column.
type Diagonal<E> = Vec<(usize, Polynomial<E>)>;

impl<R: PrimeField> PolynomialMatrices<R> {
    /// The rank. It costs at most a [`weak_popov`](Self::weak_popov) form.
    pub fn rank(&self, a: &PolynomialMatrix<R::Element>) -> Result<usize> {
        self.admit(a)?;
        let most = a.row_count().min(a.column_count());
        if self.least_rank(a)? == most {
            Ok(most)
        } else {
            Ok(self.row_basis(a.clone())?.row_count())
        }
    }

    /// The determinant of a square matrix. For a generic one it costs m^ω·d, in any field.
    pub fn determinant(&self, a: &PolynomialMatrix<R::Element>) -> Result<Polynomial<R::Element>> {
        let (height, width) = (a.row_count(), a.column_count());
        if height != width {
            return Err(Error::Invalid(format!(
                "a determinant needs a square matrix, and this one is {height} x {width}"
            )));
        }
        self.admit(a)?;
        let basis = self.row_basis(a.clone())?;
        if basis.row_count() < height {
            return Ok(self.ring.zero());
        }
        let diagonal = self.diagonal(basis, false)?;
        self.ring.product_of(&Vec::from_iter(diagonal.iter().map(|pivot| pivot.1.coefficients())))
    }

    /// A reduced basis of the rows. If they are independent, it has their determinant.
    pub(crate) fn row_basis(&self, mut a: Over<R>) -> Result<Over<R>> {
        let all = weights(&vec![0; a.column_count()]);
        self.reduce(&mut a, &all, false)?;
        let rows = live_rows(&a, &all).0;
        Ok(take_rows(&mut a, &rows))
    }

    /// For independent rows, under a transform of determinant 1.
    pub(super) fn diagonal(&self, mut a: Over<R>, iterative: bool) -> Result<Diagonal<R::Element>> {
        let (height, width) = (a.row_count(), a.column_count());
        if height <= 1 {
            let entries = a.into_entries().into_iter().enumerate();
            return Ok(entries.filter(|entry| !entry.1.is_zero()).take(1).collect());
        }
        // Reducing all the columns first keeps the degrees from compounding.
        let (all, half) = (weights(&vec![0; width]), width / 2);
        self.reduce(&mut a, &all, iterative)?;
        self.reduce(&mut a, &all[..half], iterative)?;
        let (lower, upper): (Vec<_>, Vec<_>) =
            (0..height).partition(|&i| is_zero(&a.row(i)[..half]));
        let mut diagonal =
            self.diagonal(take_rows(&mut a, &upper).block(0..upper.len(), 0..half), iterative)?;
        let rest =
            self.diagonal(take_rows(&mut a, &lower).block(0..lower.len(), half..width), iterative)?;
        diagonal.extend(rest.into_iter().map(|(j, pivot)| (half + j, pivot)));
        let exchanges: usize = upper.iter().enumerate().map(|(place, i)| i - place).sum();
        if exchanges % 2 == 1 {
            diagonal[0].1 = self.ring.neg(&diagonal[0].1);
        }
        Ok(diagonal)
    }
}
