//! Borrowed blocks of row-major matrices.

use std::ops::Range;

/// A block to read.
pub struct View<'a, T = f64> {
    pub(crate) data: &'a [T],
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    pub(crate) stride: usize,
}

/// A block to change.
pub struct ViewMut<'a, T = f64> {
    pub(crate) data: &'a mut [T],
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    pub(crate) stride: usize,
}

impl<T> Clone for View<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for View<'_, T> {}

impl<'a, T> View<'a, T> {
    /// The matrix whose row `i` starts at `data[i * stride]`.
    #[inline]
    pub fn new(data: &'a [T], rows: usize, columns: usize, stride: usize) -> Self {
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
    pub fn row(&self, i: usize) -> &'a [T] {
        &self.data[i * self.stride..][..self.columns]
    }

    /// A copy of the entries, row after row.
    pub fn to_vec(self) -> Vec<T>
    where
        T: Clone,
    {
        let mut entries = Vec::with_capacity(self.rows * self.columns);
        if self.columns > 0 {
            (0..self.rows).for_each(|i| entries.extend_from_slice(self.row(i)));
        }
        entries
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

impl<'a, T> ViewMut<'a, T> {
    /// The matrix whose row `i` starts at `data[i * stride]`.
    #[inline]
    pub fn new(data: &'a mut [T], rows: usize, columns: usize, stride: usize) -> Self {
        Self { data, rows, columns, stride }
    }

    /// The same block, to read.
    #[inline]
    pub fn view(&self) -> View<'_, T> {
        View::new(self.data, self.rows, self.columns, self.stride)
    }

    /// Row `i`.
    #[inline(always)]
    pub fn row(&mut self, i: usize) -> &mut [T] {
        &mut self.data[i * self.stride..][..self.columns]
    }

    /// A part of this block, borrowed from it.
    #[inline]
    pub fn block(&mut self, rows: Range<usize>, columns: Range<usize>) -> ViewMut<'_, T> {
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

    /// The rows in bands of `height`, each with the index of its first row.
    pub fn bands(mut self, height: usize) -> Vec<(usize, Self)> {
        let mut bands = Vec::new();
        while self.rows > 0 {
            let (first, rows) = (bands.len() * height, height.min(self.rows));
            let (band, rest) = self.split(rows);
            bands.push((first, band));
            self = rest;
        }
        bands
    }

    /// The whole block, borrowed for a shorter time.
    #[inline]
    pub fn reborrow(&mut self) -> ViewMut<'_, T> {
        ViewMut::new(self.data, self.rows, self.columns, self.stride)
    }

    /// Overwrites this block with one of the same shape.
    pub fn copy_from(&mut self, source: View<'_, T>)
    where
        T: Clone,
    {
        assert_eq!(self.rows, source.rows);
        for i in 0..self.rows {
            self.row(i).clone_from_slice(source.row(i));
        }
    }
}
