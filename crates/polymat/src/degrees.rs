//! Shifted degrees, pivots, leading matrices, and the tests for each form.

use reseau_linalg::Matrix;
use reseau_poly::Polynomial;
use reseau_rings::{Error, Result};

use crate::limits::MAX_SHIFT;
use crate::matrices::{Over, coefficient};
use crate::{PolynomialMatrices, PolynomialMatrix, PrimeField};

/// A column that counts in the degree of a row.
#[derive(Clone, Copy)]
pub(crate) struct Weight {
    pub column: usize,
    pub shift: i64,
}

impl Weight {
    /// The weight under which `pivot` has degree 0.
    pub fn of_pivot<E>(column: usize, pivot: &Polynomial<E>) -> Self {
        Self { column, shift: 1 - pivot.len() as i64 }
    }
}

/// The shifted degree of a row that is not zero, and the column of its pivot.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Lead {
    pub degree: i64,
    pub column: usize,
}

/// The weights of the first columns.
pub(crate) fn weights(shift: &[i64]) -> Vec<Weight> {
    shift.iter().enumerate().map(|(column, &shift)| Weight { column, shift }).collect()
}

/// A caller's shift for vectors of `length` entries.
pub(crate) fn checked_shift(shift: Option<&[i64]>, length: usize) -> Result<Vec<i64>> {
    match shift {
        None => Ok(vec![0; length]),
        Some(shift) if shift.len() != length => Err(Error::Invalid(format!(
            "the shift has length {}, but the vectors that it weighs have length {length}",
            shift.len()
        ))),
        Some(shift) if shift.iter().any(|s| s.unsigned_abs() > MAX_SHIFT) => {
            Err(Error::Limit("an entry of the shift is past the limit of 2^60".into()))
        }
        Some(shift) => Ok(shift.to_vec()),
    }
}

pub(crate) fn lead<E>(row: &[Polynomial<E>], weights: &[Weight]) -> Option<Lead> {
    let of_entry = |&Weight { column, shift }: &Weight| {
        Some(Lead { degree: row[column].degree()? as i64 + shift, column })
    };
    weights.iter().filter_map(of_entry).max()
}

pub(crate) fn leads<E>(a: &PolynomialMatrix<E>, weights: &[Weight]) -> Vec<Option<Lead>> {
    a.rows().map(|row| lead(row, weights)).collect()
}

/// The rows that are not zero in the columns that count, and their degrees.
pub(crate) fn live_rows<E>(a: &PolynomialMatrix<E>, weights: &[Weight]) -> (Vec<usize>, Vec<i64>) {
    a.rows().enumerate().filter_map(|(i, row)| Some((i, lead(row, weights)?.degree))).unzip()
}

/// The leading matrix, in the columns that count.
pub(crate) fn leading<E: Clone + Default>(
    a: &PolynomialMatrix<E>,
    weights: &[Weight],
) -> Matrix<E> {
    let leads = leads(a, weights);
    Matrix::from_fn(a.row_count(), weights.len(), |i, j| {
        let Weight { column, shift } = weights[j];
        coefficient(&a[(i, column)], leads[i].map_or(-1, |lead| lead.degree - shift))
    })
}

impl<R: PrimeField> PolynomialMatrices<R> {
    /// Admits a matrix and a shift for its columns.
    pub(crate) fn weigh(&self, a: &Over<R>, shift: Option<&[i64]>) -> Result<Vec<Weight>> {
        self.admit(a)?;
        Ok(weights(&checked_shift(shift, a.column_count())?))
    }

    /// The shifted degree of each row; `None` for a zero row.
    pub fn row_degrees(
        &self,
        a: &PolynomialMatrix<R::Element>,
        shift: Option<&[i64]>,
    ) -> Result<Vec<Option<i64>>> {
        Ok(leads(a, &self.weigh(a, shift)?).into_iter().map(|lead| Some(lead?.degree)).collect())
    }

    /// The column of each row's pivot; `None` for a zero row.
    pub fn pivots(
        &self,
        a: &PolynomialMatrix<R::Element>,
        shift: Option<&[i64]>,
    ) -> Result<Vec<Option<usize>>> {
        Ok(leads(a, &self.weigh(a, shift)?).into_iter().map(|lead| Some(lead?.column)).collect())
    }

    /// The coefficients whose shifted degree is that of their row.
    pub fn leading_matrix(
        &self,
        a: &PolynomialMatrix<R::Element>,
        shift: Option<&[i64]>,
    ) -> Result<Matrix<R::Element>> {
        Ok(leading(a, &self.weigh(a, shift)?))
    }

    /// Whether the rows that are not zero have independent rows in the leading matrix. No basis of
    /// their module then has lower degrees.
    pub fn is_reduced(
        &self,
        a: &PolynomialMatrix<R::Element>,
        shift: Option<&[i64]>,
    ) -> Result<bool> {
        let weights = self.weigh(a, shift)?;
        Ok(self.eliminated(leading(a, &weights))?.rank() == live_rows(a, &weights).0.len())
    }

    /// Whether no two rows have their pivots in one column.
    pub fn is_weak_popov(
        &self,
        a: &PolynomialMatrix<R::Element>,
        shift: Option<&[i64]>,
    ) -> Result<bool> {
        let mut columns = Vec::from_iter(self.pivots(a, shift)?.into_iter().flatten());
        columns.sort_unstable();
        Ok(columns.is_sorted_by(|a, b| a < b))
    }

    /// Whether the pivots move right from row to row, are monic, and have greater degrees than the
    /// rest of their columns. Zero rows come last.
    pub fn is_popov(
        &self,
        a: &PolynomialMatrix<R::Element>,
        shift: Option<&[i64]>,
    ) -> Result<bool> {
        Ok(self.is_normal(a, &self.pivots(a, shift)?))
    }

    /// As [`Self::is_popov`], where a row's pivot is its first entry that is not zero.
    pub fn is_hermite(&self, a: &PolynomialMatrix<R::Element>) -> Result<bool> {
        self.admit(a)?;
        let pivots = a.rows().map(|row| row.iter().position(|entry| !entry.is_zero()));
        Ok(self.is_normal(a, &Vec::from_iter(pivots)))
    }

    fn is_normal(&self, a: &Over<R>, pivots: &[Option<usize>]) -> bool {
        let dominates = |i: usize, j: usize| {
            a[(i, j)].last() == Some(&self.base().one())
                && (0..a.row_count()).all(|k| k == i || a[(k, j)].len() < a[(i, j)].len())
        };
        pivots.is_sorted_by(|above, below| below.is_none() || above.is_some() && above < below)
            && pivots.iter().enumerate().all(|(i, pivot)| pivot.is_none_or(|j| dominates(i, j)))
    }
}
