//! The Smith normal form.

mod euclidean;

pub use euclidean::euclidean_smith;

use crate::Matrix;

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
