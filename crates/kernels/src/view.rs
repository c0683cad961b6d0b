//! Borrowed blocks of row-major `f64` matrices.

use std::ops::Range;

/// A block to read.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub(crate) data: &'a [f64],
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    pub(crate) stride: usize,
}

/// A block to change.
pub struct ViewMut<'a> {
    pub(crate) data: &'a mut [f64],
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    pub(crate) stride: usize,
}

impl<'a> View<'a> {
    /// The matrix whose row `i` starts at `data[i * stride]`.
    #[inline]
    pub fn new(data: &'a [f64], rows: usize, columns: usize, stride: usize) -> Self {
        Self { data, rows, columns, stride }
    }

    /// The number of rows.
    #[inline]
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    #[inline]
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// Row `i`.
    #[inline(always)]
    pub fn row(&self, i: usize) -> &'a [f64] {
        &self.data[i * self.stride..][..self.columns]
    }

    /// A part of this block.
    #[inline]
    pub fn block(self, rows: Range<usize>, columns: Range<usize>) -> Self {
        let start = self.start_of(&rows, &columns);
        Self::new(&self.data[start..], rows.len(), columns.len(), self.stride)
    }

    #[inline]
    fn start_of(&self, rows: &Range<usize>, columns: &Range<usize>) -> usize {
        assert!(rows.end <= self.rows && columns.end <= self.columns);
        (rows.start * self.stride + columns.start).min(self.data.len())
    }
}

impl<'a> ViewMut<'a> {
    /// The matrix whose row `i` starts at `data[i * stride]`.
    #[inline]
    pub fn new(data: &'a mut [f64], rows: usize, columns: usize, stride: usize) -> Self {
        Self { data, rows, columns, stride }
    }

    /// The same block, to read.
    #[inline]
    pub fn view(&self) -> View<'_> {
        View::new(self.data, self.rows, self.columns, self.stride)
    }

    /// Row `i`.
    #[inline(always)]
    pub fn row(&mut self, i: usize) -> &mut [f64] {
        &mut self.data[i * self.stride..][..self.columns]
    }

    /// A part of this block, borrowed from it.
    #[inline]
    pub fn block(&mut self, rows: Range<usize>, columns: Range<usize>) -> ViewMut<'_> {
        let start = self.view().start_of(&rows, &columns);
        ViewMut::new(&mut self.data[start..], rows.len(), columns.len(), self.stride)
    }

    /// The first `rows` rows, and the others.
    #[inline]
    pub fn split(self, rows: usize) -> (Self, Self) {
        assert!(rows <= self.rows);
        let (above, below) = self.data.split_at_mut((rows * self.stride).min(self.data.len()));
        let Self { columns, stride, .. } = self;
        (
            Self::new(above, rows, columns, stride),
            Self::new(below, self.rows - rows, columns, stride),
        )
    }

    /// The whole block, borrowed for a shorter time.
    #[inline]
    pub fn reborrow(&mut self) -> ViewMut<'_> {
        ViewMut::new(self.data, self.rows, self.columns, self.stride)
    }

    /// Overwrites this block with one of the same shape.
    pub fn copy_from(&mut self, source: View<'_>) {
        assert_eq!(self.rows, source.rows);
        for i in 0..self.rows {
            self.row(i).copy_from_slice(source.row(i));
        }
    }
}
