//! Matrices put together from others.

use reseau_rings::Ring;

use crate::Matrix;

/// The identity of order `n` over `ring`.
pub fn ring_identity<R: Ring>(ring: &R, n: usize) -> Matrix<R::Element> {
    diagonal(n, n, &vec![ring.one(); n])
}

/// The matrix whose diagonal starts with `entries`, and which is zero elsewhere.
pub fn diagonal<T: Clone + Default>(rows: usize, columns: usize, entries: &[T]) -> Matrix<T> {
    let entry = |i, j| entries.get(i).filter(|_| i == j).cloned().unwrap_or_default();
    Matrix::from_fn(rows, columns, entry)
}

/// The columns of `left`, then those of `right`.
pub fn beside<T: Clone>(left: &Matrix<T>, right: &Matrix<T>) -> Matrix<T> {
    let width = left.column_count();
    Matrix::from_fn(left.row_count(), width + right.column_count(), |i, j| {
        if j < width { left[(i, j)].clone() } else { right[(i, j - width)].clone() }
    })
}

/// The entries in these rows and columns, in their order.
pub fn submatrix<T: Clone>(matrix: &Matrix<T>, rows: &[usize], columns: &[usize]) -> Matrix<T> {
    Matrix::from_fn(rows.len(), columns.len(), |i, j| matrix[(rows[i], columns[j])].clone())
}
