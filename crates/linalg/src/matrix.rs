use std::fmt;
use std::ops::{Index, IndexMut, Range};

use reseau_kernels::{View, ViewMut};
use reseau_rings::{Error, Result};

/// A dense matrix. Its rows are the vectors, and it may have no rows or no columns.
///
/// It is indexed by `[(row, column)]` from 0 and, like a slice, panics on an index out of range.
/// It prints in fplll's format.
///
/// # Example
/// ```
/// use reseau::{Integer, Matrix};
///
/// let matrix = Matrix::<Integer>::from_rows([[1, -2], [30, 4]])?;
/// assert_eq!(matrix[(1, 0)], Integer::from(30));
/// assert_eq!(matrix.transpose().to_string(), "[[1 30]\n[-2 4]\n]");
/// # Ok::<(), reseau::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Matrix<T> {
    rows: usize,
    columns: usize,
    entries: Vec<T>,
}

impl<T> Matrix<T> {
    /// The matrix whose entry in row `i` and column `j` is `entry(i, j)`.
    pub fn from_fn(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> T) -> Self {
        let mut entries = Vec::with_capacity(rows * columns);
        for i in 0..rows {
            entries.extend((0..columns).map(|j| entry(i, j)));
        }
        Self { rows, columns, entries }
    }

    /// The matrix with these rows.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the rows differ in length.
    pub fn from_rows<R>(rows: impl IntoIterator<Item = R>) -> Result<Self>
    where
        R: IntoIterator<Item: Into<T>>,
    {
        let mut matrix = Self { rows: 0, columns: 0, entries: Vec::new() };
        for row in rows {
            let before = matrix.entries.len();
            matrix.entries.extend(row.into_iter().map(Into::into));
            let length = matrix.entries.len() - before;
            matrix.rows += 1;
            if matrix.rows > 1 && length != matrix.columns {
                return Err(Error::Invalid(format!(
                    "row {} has length {length}, but row 1 has length {}",
                    matrix.rows, matrix.columns
                )));
            }
            matrix.columns = length;
        }
        Ok(matrix)
    }

    /// The number of rows.
    pub fn row_count(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn column_count(&self) -> usize {
        self.columns
    }

    /// Row `i`, counted from 0.
    #[inline]
    pub fn row(&self, i: usize) -> &[T] {
        &self.entries[i * self.columns..][..self.columns]
    }

    /// The rows, first to last.
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = &[T]> + ExactSizeIterator {
        (0..self.rows).map(|i| self.row(i))
    }

    /// The matrix of the images of the entries.
    pub fn map<U>(&self, image: impl FnMut(&T) -> U) -> Matrix<U> {
        Matrix::from_entries(self.rows, self.columns, self.entries.iter().map(image).collect())
    }

    /// The matrix whose rows are the columns of this one.
    #[must_use]
    pub fn transpose(&self) -> Self
    where
        T: Clone,
    {
        Self::from_fn(self.columns, self.rows, |i, j| self[(j, i)].clone())
    }
}

impl<T> Index<(usize, usize)> for Matrix<T> {
    type Output = T;

    #[inline]
    fn index(&self, (i, j): (usize, usize)) -> &T {
        &self.row(i)[j]
    }
}

impl<T> IndexMut<(usize, usize)> for Matrix<T> {
    #[inline]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut T {
        &mut self.row_mut(i)[j]
    }
}

impl<T: fmt::Display> fmt::Display for Matrix<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("[")?;
        for row in self.rows() {
            f.write_str("[")?;
            for (j, entry) in row.iter().enumerate() {
                write!(f, "{}{entry}", if j == 0 { "" } else { " " })?;
            }
            f.write_str("]\n")?;
        }
        f.write_str("]")
    }
}

impl<T: fmt::Debug> fmt::Debug for Matrix<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.rows()).finish()
    }
}

/// Operations for the workspace alone. They panic on shapes that do not fit.
pub trait MatrixExt<T>: Sized {
    /// The matrix with these entries, row after row.
    fn from_entries(rows: usize, columns: usize, entries: Vec<T>) -> Self;
    /// The identity of order `n`.
    fn identity(n: usize) -> Self
    where
        T: From<u8>;
    /// The entries, row after row.
    fn entries(&self) -> &[T];
    /// The entries, row after row.
    fn entries_mut(&mut self) -> &mut [T];
    /// The entries, row after row.
    fn into_entries(self) -> Vec<T>;
    /// All of the matrix, to take blocks of.
    fn view(&self) -> View<'_, T>;
    /// All of the matrix, to change blocks of.
    fn view_mut(&mut self) -> ViewMut<'_, T>;
    /// Row `i`.
    fn row_mut(&mut self, i: usize) -> &mut [T];
    /// Row `target` to change, and the different row `source` to read.
    fn row_pair(&mut self, target: usize, source: usize) -> (&mut [T], &[T]);
    /// Exchanges two rows.
    fn swap_rows(&mut self, i: usize, j: usize);
    /// A copy of a block.
    fn block(&self, rows: Range<usize>, columns: Range<usize>) -> Self
    where
        T: Clone;
    /// Keeps the rows that `order` names, in that order. No row may be named twice.
    fn keep_rows(&mut self, order: &[usize])
    where
        T: Default;
    /// Puts the rows of `other` below these.
    fn append_rows(&mut self, other: Self);
    /// Takes out the rows from `first` on.
    fn split_off_rows(&mut self, first: usize) -> Self;
}

impl<T> MatrixExt<T> for Matrix<T> {
    fn from_entries(rows: usize, columns: usize, entries: Vec<T>) -> Self {
        assert_eq!(entries.len(), rows * columns);
        Self { rows, columns, entries }
    }

    fn identity(n: usize) -> Self
    where
        T: From<u8>,
    {
        Self::from_fn(n, n, |i, j| u8::from(i == j).into())
    }

    #[inline]
    fn entries(&self) -> &[T] {
        &self.entries
    }

    #[inline]
    fn entries_mut(&mut self) -> &mut [T] {
        &mut self.entries
    }

    fn into_entries(self) -> Vec<T> {
        self.entries
    }

    fn view(&self) -> View<'_, T> {
        View::new(&self.entries, self.rows, self.columns, self.columns)
    }

    fn view_mut(&mut self) -> ViewMut<'_, T> {
        ViewMut::new(&mut self.entries, self.rows, self.columns, self.columns)
    }

    #[inline]
    fn row_mut(&mut self, i: usize) -> &mut [T] {
        &mut self.entries[i * self.columns..][..self.columns]
    }

    #[inline]
    fn row_pair(&mut self, target: usize, source: usize) -> (&mut [T], &[T]) {
        let width = self.columns;
        let (above, below) = self.entries.split_at_mut(target.max(source) * width);
        let (upper, lower) =
            (&mut above[target.min(source) * width..][..width], &mut below[..width]);
        if target < source { (upper, lower) } else { (lower, upper) }
    }

    fn swap_rows(&mut self, i: usize, j: usize) {
        for column in 0..self.columns {
            self.entries.swap(i * self.columns + column, j * self.columns + column);
        }
    }

    fn block(&self, rows: Range<usize>, columns: Range<usize>) -> Self
    where
        T: Clone,
    {
        let mut entries = Vec::with_capacity(rows.len() * columns.len());
        for i in rows.clone() {
            entries.extend_from_slice(&self.row(i)[columns.clone()]);
        }
        Self::from_entries(rows.len(), columns.len(), entries)
    }

    fn keep_rows(&mut self, order: &[usize])
    where
        T: Default,
    {
        *self = Self::from_fn(order.len(), self.columns, |i, j| {
            std::mem::take(&mut self[(order[i], j)])
        });
    }

    fn append_rows(&mut self, other: Self) {
        assert_eq!(self.columns, other.columns);
        self.rows += other.rows;
        self.entries.extend(other.entries);
    }

    fn split_off_rows(&mut self, first: usize) -> Self {
        let rows = std::mem::replace(&mut self.rows, first) - first;
        Self::from_entries(rows, self.columns, self.entries.split_off(first * self.columns))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ragged_rows_are_named() {
        let error = Matrix::<i32>::from_rows([vec![1, 2], vec![3]]).unwrap_err();
        assert_eq!(error.to_string(), "row 2 has length 1, but row 1 has length 2");
    }

    #[test]
    fn rows_move_and_print() {
        let mut matrix = Matrix::<i32>::from_rows([[1, 2], [3, 4], [5, 6]]).unwrap();
        matrix.swap_rows(0, 1);
        matrix.keep_rows(&[2, 0]);
        assert_eq!(matrix.transpose().to_string(), "[[5 3]\n[6 4]\n]");
        assert_eq!(matrix.row_pair(1, 0), (&mut [3, 4][..], &[5, 6][..]));
        assert_eq!(matrix.block(0..2, 0..0).rows().len(), 2);
    }
}
