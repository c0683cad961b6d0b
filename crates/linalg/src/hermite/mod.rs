//! The Hermite normal form.

pub(crate) mod dense;
mod euclidean;
mod integers;
mod triangles;
mod words;

pub use euclidean::euclidean_hermite;
pub(crate) use euclidean::{combine_rows, echelonise};

pub use integers::integer_hermite;

use crate::{Matrix, MatrixExt, padded, shape};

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

    /// From the non-zero rows of the form of `a`, with the identity beside it if `with_transform`.
    pub(crate) fn from_augmented(
        whole: Matrix<T>,
        mut pivots: Vec<usize>,
        a: &Matrix<T>,
        with_transform: bool,
    ) -> Self
    where
        T: Clone + Default,
    {
        let (height, width) = shape(a);
        let whole = padded(whole, height);
        if !with_transform {
            return Self { form: whole, pivots, transform: None };
        }
        pivots.retain(|&column| column < width);
        let transform = Some(whole.block(0..height, width..width + height));
        Self { form: whole.block(0..height, 0..width), pivots, transform }
    }
}
