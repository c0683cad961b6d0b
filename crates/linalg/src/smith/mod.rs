//! The Smith normal form.

mod euclidean;
mod integers;

pub use euclidean::euclidean_smith;

pub use integers::integer_smith;

use crate::{Matrix, diagonal};

/// The Smith normal form D of a matrix A: the one diagonal matrix U·A·V, for invertible U and V,
/// whose entries are normalised and each divide the next.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Smith<T> {
    /// D, in the shape of A.
    pub form: Matrix<T>,
    /// The non-zero entries of D, in their order.
    pub invariants: Vec<T>,
    /// U, if the transforms were asked for.
    pub left: Option<Matrix<T>>,
    /// V, if the transforms were asked for.
    pub right: Option<Matrix<T>>,
}

impl<T: Clone + Default> Smith<T> {
    pub(crate) fn new(
        a: &Matrix<T>,
        invariants: Vec<T>,
        sides: Option<(Matrix<T>, Matrix<T>)>,
    ) -> Self {
        let (left, right) = sides.unzip();
        Self {
            form: diagonal(a.row_count(), a.column_count(), &invariants),
            invariants,
            left,
            right,
        }
    }
}
