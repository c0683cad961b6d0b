//! The factors of a product, and the measurements that plans are made from.

use std::ops::Range;

use crate::View;

/// An integer that the kernels can read and build.
pub trait Entry: Default + Send + Sync {
    /// Whether it is negative, and the limbs of its absolute value: least significant first, the
    /// last one non-zero.
    fn sign_and_limbs(&self) -> (bool, &[u64]);
    /// The inverse of `sign_and_limbs`; the limbs may end in zeros.
    fn from_sign_and_limbs(negative: bool, limbs: &[u64]) -> Self;
    /// The length of the absolute value in binary.
    fn bit_length(&self) -> usize;
    /// The value, which has under 63 bits.
    fn to_word(&self) -> i64;
    /// The inverse of `to_word`.
    fn from_word(word: i64) -> Self;
}

/// A borrowed matrix of integers.
pub struct Operand<'a, T> {
    entries: &'a [T],
    pub(super) rows: usize,
    pub(super) columns: usize,
    row_stride: usize,
    column_stride: usize,
}

impl<T> Clone for Operand<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Operand<'_, T> {}

impl<'a, T> From<View<'a, T>> for Operand<'a, T> {
    fn from(View { data, rows, columns, stride }: View<'a, T>) -> Self {
        Self { entries: data, rows, columns, row_stride: stride, column_stride: 1 }
    }
}

impl<'a, T: Entry> Operand<'a, T> {
    /// The matrix with these entries, row after row.
    pub fn new(entries: &'a [T], rows: usize, columns: usize) -> Self {
        assert_eq!(entries.len(), rows * columns);
        Self { entries, rows, columns, row_stride: columns, column_stride: 1 }
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.rows, self.columns)
    }

    /// A part of this matrix.
    pub fn block(self, rows: Range<usize>, columns: Range<usize>) -> Self {
        assert!(rows.end <= self.rows && columns.end <= self.columns);
        let start = rows.start * self.row_stride + columns.start * self.column_stride;
        let entries = &self.entries[start.min(self.entries.len())..];
        Self { entries, rows: rows.len(), columns: columns.len(), ..self }
    }

    /// The entry in row `i` and column `j`.
    #[inline(always)]
    pub fn entry(&self, i: usize, j: usize) -> &'a T {
        &self.entries[i * self.row_stride + j * self.column_stride]
    }

    /// The same entries with rows and columns exchanged.
    pub fn transposed(self) -> Self {
        let Self { entries, rows, columns, row_stride, column_stride } = self;
        Self {
            entries,
            rows: columns,
            columns: rows,
            row_stride: column_stride,
            column_stride: row_stride,
        }
    }

    #[inline(always)]
    pub(super) fn at(&self, i: usize, j: usize) -> (bool, &'a [u64]) {
        self.entry(i, j).sign_and_limbs()
    }

    #[inline(always)]
    pub(super) fn bits(&self, i: usize, j: usize) -> usize {
        self.entry(i, j).bit_length()
    }

    /// The length of the longest entry of each row and of each column.
    fn longest(&self) -> (Vec<usize>, Vec<usize>) {
        if self.column_stride > self.row_stride {
            let (columns, rows) = self.transposed().longest();
            return (rows, columns);
        }
        let (mut rows, mut columns) = (vec![0; self.rows], vec![0; self.columns]);
        for (i, row) in rows.iter_mut().enumerate() {
            let entries = self.entries[i * self.row_stride..].iter().step_by(self.column_stride);
            for (entry, column) in entries.zip(&mut columns) {
                let bits = entry.bit_length();
                (*row, *column) = (bits.max(*row), bits.max(*column));
            }
        }
        (rows, columns)
    }
}

/// The bits of the longest entry in each line of the two factors.
pub(super) struct Sizes {
    pub left_rows: Vec<usize>,
    pub left_columns: Vec<usize>,
    pub right_rows: Vec<usize>,
    pub right_columns: Vec<usize>,
}

impl Sizes {
    pub fn new<T: Entry>(left: Operand<'_, T>, right: Operand<'_, T>) -> Self {
        let ((left_rows, left_columns), (right_rows, right_columns)) =
            (left.longest(), right.longest());
        Self { left_rows, left_columns, right_rows, right_columns }
    }

    /// The sizes of Bᵀ·Aᵀ.
    pub fn transposed(self) -> Self {
        Self {
            left_rows: self.right_columns,
            left_columns: self.right_rows,
            right_rows: self.left_columns,
            right_columns: self.left_rows,
        }
    }

    /// The number of terms in each sum.
    pub fn depth(&self) -> usize {
        self.right_rows.len()
    }

    pub fn left_bits(&self) -> usize {
        longest(&self.left_rows)
    }

    pub fn right_bits(&self) -> usize {
        longest(&self.right_columns)
    }
}

pub(super) fn longest(bits: &[usize]) -> usize {
    bits.iter().copied().max().unwrap_or(0)
}
