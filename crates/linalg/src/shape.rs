//! Matrices put together from others.

use reseau_rings::Ring;

use crate::{Matrix, MatrixExt};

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

/// The numbers of rows and of columns.
pub fn shape<T>(matrix: &Matrix<T>) -> (usize, usize) {
    (matrix.row_count(), matrix.column_count())
}

/// The indices under `count` that are not among the ascending `chosen`.
pub fn complement(chosen: &[usize], count: usize) -> Vec<usize> {
    (0..count).filter(|index| chosen.binary_search(index).is_err()).collect()
}

/// The columns of `first` in the ascending `places`, and those of `second` in the others.
pub fn interleave<T>(first: Matrix<T>, places: &[usize], second: Matrix<T>) -> Matrix<T> {
    let (height, width) = (first.row_count(), first.column_count() + second.column_count());
    let sides = Vec::from_iter((0..width).map(|j| usize::from(places.binary_search(&j).is_err())));
    let mut sources = [first, second].map(|matrix| matrix.into_entries().into_iter());
    Matrix::from_fn(height, width, |_, j| sources[sides[j]].next().expect("the shapes fit"))
}

/// `matrix` with zero rows below it, up to `height`.
pub fn padded<T: Clone + Default>(mut matrix: Matrix<T>, height: usize) -> Matrix<T> {
    matrix.append_rows(diagonal(height - matrix.row_count(), matrix.column_count(), &[]));
    matrix
}
