//! Owned `f64` matrices.

use std::ops::{Index, IndexMut, Range};

use reseau_kernels::{Simd, Store, View, ViewMut, gemm, gemm_transposed};

#[derive(Clone, Debug)]
pub(crate) struct Dense {
    rows: usize,
    columns: usize,
    stride: usize,
    data: Vec<f64>,
}

impl Dense {
    pub fn zeros(rows: usize, columns: usize) -> Self {
        // Rows a power of two apart would share their cache sets.
        let stride = if columns.is_multiple_of(64) { columns + 8 } else { columns };
        Self { rows, columns, stride, data: vec![0.0; rows * stride] }
    }

    pub fn identity(n: usize) -> Self {
        let mut identity = Self::zeros(n, n);
        (0..n).for_each(|i| identity[(i, i)] = 1.0);
        identity
    }

    pub fn copy_of(view: View<'_>) -> Self {
        let mut copy = Self::zeros(view.rows(), view.columns());
        copy.view_mut().copy_from(view);
        copy
    }

    pub fn product(a: View<'_>, b: View<'_>) -> Self {
        let mut product = Self::zeros(a.rows(), b.columns());
        gemm(Simd::current(), Store::Add, product.view_mut(), a, b);
        product
    }

    /// `a · bᵀ`: the inner products of the rows.
    pub fn inner_products(a: View<'_>, b: View<'_>) -> Self {
        let mut product = Self::zeros(a.rows(), b.rows());
        gemm_transposed(Simd::current(), Store::Add, product.view_mut(), a, b);
        product
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    #[inline(always)]
    pub fn row(&self, i: usize) -> &[f64] {
        &self.data[i * self.stride..][..self.columns]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, i: usize) -> &mut [f64] {
        &mut self.data[i * self.stride..][..self.columns]
    }

    pub fn view(&self) -> View<'_> {
        View::new(&self.data, self.rows, self.columns, self.stride)
    }

    pub fn view_mut(&mut self) -> ViewMut<'_> {
        ViewMut::new(&mut self.data, self.rows, self.columns, self.stride)
    }

    pub fn block(&self, rows: Range<usize>, columns: Range<usize>) -> View<'_> {
        self.view().block(rows, columns)
    }

    pub fn is_identity(&self) -> bool {
        (0..self.rows).all(|i| self.row(i).iter().enumerate().all(|(j, &x)| x == f64::from(i == j)))
    }

    /// Multiplies row `i` by 2^`exponent`.
    pub fn scale_row(&mut self, i: usize, exponent: i64) {
        let factor = power_of_two(exponent);
        self.row_mut(i).iter_mut().for_each(|x| *x *= factor);
    }
}

impl Index<(usize, usize)> for Dense {
    type Output = f64;

    #[inline(always)]
    fn index(&self, (i, j): (usize, usize)) -> &f64 {
        &self.row(i)[j]
    }
}

impl IndexMut<(usize, usize)> for Dense {
    #[inline(always)]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut f64 {
        &mut self.row_mut(i)[j]
    }
}

/// 2^`exponent`; 0 or infinite outside the normal range.
#[inline]
pub(crate) fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent.clamp(-1023, 1024) + 1023) as u64) << 52)
}

/// The largest absolute value; not a number if any entry is not.
#[inline(always)]
pub(super) fn peak(row: &[f64]) -> f64 {
    // As integers, magnitudes keep their order and the maximum vectorises.
    f64::from_bits(row.iter().fold(0, |peak, x| peak.max(x.abs().to_bits() as i64)) as u64)
}

pub(super) fn matrix_peak(matrix: View<'_>) -> f64 {
    Simd::current().run(
        #[inline(always)]
        |_| {
            let mut largest = 0f64;
            for i in 0..matrix.rows() {
                largest = peak(&[largest, peak(matrix.row(i))]);
            }
            largest
        },
    )
}

/// Replaces `target` by `left · target`.
pub(super) fn multiply_on_left(left: View<'_>, target: ViewMut<'_>) {
    let before = Dense::copy_of(target.view());
    gemm(Simd::current(), Store::Set, target, left, before.view());
}

/// Replaces `target` by `target · right`.
pub(super) fn multiply_on_right(target: ViewMut<'_>, right: View<'_>) {
    let before = Dense::copy_of(target.view());
    gemm(Simd::current(), Store::Set, target, before.view(), right);
}
