//! The Hermite normal form.

mod euclidean;

pub use euclidean::euclidean_hermite;
pub(crate) use euclidean::{combine_rows, echelonise};

use crate::Matrix;

/// The Hermite normal form H of a matrix A: the one echelon form that generates the same module
/// of rows, with normalised pivots and the entries above them reduced.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hermite<T> {
    /// H, in the shape of A, with its zero rows last.
    pub form: Matrix<T>,
    /// The column of the first non-zero entry of each non-zero row, ascending.
    pub pivots: Vec<usize>,
    /// If it was asked for, an invertible U with U·A = H. Its rows from the rank on are a basis of
    /// the left kernel of A.
    pub transform: Option<Matrix<T>>,
}

impl<T> Hermite<T> {
    /// The number of non-zero rows.
    pub fn rank(&self) -> usize {
        self.pivots.len()
    }
}
