//! The `f64` matrix product. It skips the zeros at both ends of each band of rows and columns, so
//! triangular and banded factors cost only what they hold. Its result does not depend on the
//! number of threads.

use std::cell::RefCell;
use std::ops::Range;

use crate::tile::{Factors, MOST_TILE_COLUMNS, Run, TILE_ROWS};
use crate::{Simd, Store, View, ViewMut, join_if};

/// Terms of the sum taken at a time: a panel of the right factor then fits the first cache.
const DEPTH: usize = 256;
/// Rows taken at a time: a block of the left factor then fits the second cache.
const HEIGHT: usize = 24 * TILE_ROWS;
/// Multiply-adds from which a second thread pays.
const PARALLEL_WORK: usize = 1 << 20;

#[repr(align(64))]
struct Panel([f64; DEPTH * MOST_TILE_COLUMNS]);

thread_local! {
    static PANEL: RefCell<Box<Panel>> = RefCell::new(Box::new(Panel([0.0; _])));
}

/// Stores `a · b` in `c`.
pub fn gemm(simd: Simd, store: Store, c: ViewMut<'_>, a: View<'_>, b: View<'_>) {
    assert_eq!((c.rows, a.columns, c.columns), (a.rows, b.rows, b.columns));
    split_rows(simd, store, c, a, Right { matrix: b, transposed: false });
}

/// Stores `a · bᵀ` in `c`.
pub fn gemm_transposed(simd: Simd, store: Store, c: ViewMut<'_>, a: View<'_>, b: View<'_>) {
    assert_eq!((c.rows, a.columns, c.columns), (a.rows, b.columns, b.rows));
    split_rows(simd, store, c, a, Right { matrix: b, transposed: true });
}

#[derive(Clone, Copy)]
struct Right<'a> {
    matrix: View<'a>,
    transposed: bool,
}

fn split_rows(simd: Simd, store: Store, c: ViewMut<'_>, a: View<'_>, b: Right<'_>) {
    let parallel = c.rows >= 8 * TILE_ROWS && c.rows * c.columns * a.columns >= PARALLEL_WORK;
    if c.rows <= HEIGHT / 2 && !parallel || c.rows == 0 {
        return PANEL.with_borrow_mut(|panel| block(simd, store, c, a, b, &mut panel.0));
    }
    let (rows, half) = (c.rows, (c.rows / 2).next_multiple_of(TILE_ROWS));
    let (upper, lower) = c.split(half);
    let part = |c: ViewMut<'_>, rows: Range<usize>| {
        let a = a.block(rows, 0..a.columns);
        if c.rows > HEIGHT {
            split_rows(simd, store, c, a, b);
        } else {
            PANEL.with_borrow_mut(|panel| block(simd, store, c, a, b, &mut panel.0));
        }
    };
    join_if(parallel, || part(upper, 0..half), || part(lower, half..rows));
}

/// The product for at most `HEIGHT` rows.
fn block(
    simd: Simd,
    store: Store,
    mut c: ViewMut<'_>,
    a: View<'_>,
    b: Right<'_>,
    panel: &mut [f64],
) {
    let (width, bands) = (simd.tile_columns(), c.rows.div_ceil(TILE_ROWS));
    for start in (0..a.columns.max(1)).step_by(DEPTH) {
        let terms = start..(start + DEPTH).min(a.columns);
        let store = if start > 0 && store == Store::Set { Store::Add } else { store };
        let mut spans = [(0, 0); HEIGHT / TILE_ROWS];
        let mut needed = (terms.end, terms.start);
        for band in 0..bands {
            let rows = band * TILE_ROWS..((band + 1) * TILE_ROWS).min(c.rows);
            let span =
                trim(terms.clone(), |k| rows.clone().all(|i| a.data[i * a.stride + k] == 0.0));
            if !span.is_empty() {
                spans[band] = (span.start, span.end);
                needed = (needed.0.min(span.start), needed.1.max(span.end));
            }
        }
        let needed = needed.0.min(needed.1)..needed.1;
        for column in (0..c.columns).step_by(width) {
            let columns = column..(column + width).min(c.columns);
            let filled = b.pack(needed.clone(), columns.clone(), width, panel);
            for band in 0..bands {
                let first = spans[band].0.max(filled.start);
                let depth = spans[band].1.min(filled.end).saturating_sub(first);
                if depth == 0 && store != Store::Set {
                    continue;
                }
                let row = band * TILE_ROWS;
                let right = (first - needed.start) * width;
                let factors = Factors {
                    left: a.data,
                    rows: TILE_ROWS.min(c.rows - row),
                    row_stride: a.stride,
                    left_step: 1,
                    right: panel,
                    right_step: width,
                    runs: &[Run { left: row * a.stride + first, right, depth }],
                };
                store_tile(
                    simd,
                    &factors,
                    store,
                    c.block(row..row + factors.rows, columns.clone()),
                );
            }
        }
    }
}

#[inline]
fn store_tile(simd: Simd, factors: &Factors<'_>, store: Store, mut c: ViewMut<'_>) {
    let width = simd.tile_columns();
    if c.columns == width {
        return simd.tile(factors, store, c.data, c.stride);
    }
    let mut whole = [0.0; TILE_ROWS * MOST_TILE_COLUMNS];
    ViewMut::new(&mut whole, c.rows, c.columns, width).copy_from(c.view());
    simd.tile(factors, store, &mut whole, width);
    c.copy_from(View::new(&whole, c.rows, c.columns, width));
}

/// `range` without the places at both ends where `is_zero` holds.
#[inline]
fn trim(mut range: Range<usize>, is_zero: impl Fn(usize) -> bool) -> Range<usize> {
    while range.start < range.end && is_zero(range.start) {
        range.start += 1;
    }
    while range.start < range.end && is_zero(range.end - 1) {
        range.end -= 1;
    }
    range
}

impl Right<'_> {
    /// Copies `terms` by `columns` into rows of `width`, and returns the terms that are not zero.
    fn pack(
        &self,
        terms: Range<usize>,
        columns: Range<usize>,
        width: usize,
        panel: &mut [f64],
    ) -> Range<usize> {
        let panel = &mut panel[..terms.len() * width];
        if columns.len() < width {
            panel.fill(0.0);
        }
        if self.transposed {
            for (j, column) in columns.enumerate() {
                let source = &self.matrix.row(column)[terms.clone()];
                for (row, &x) in panel.chunks_exact_mut(width).zip(source) {
                    row[j] = x;
                }
            }
        } else {
            for (row, k) in panel.chunks_exact_mut(width).zip(terms.clone()) {
                // Copies of a fixed length are moves; others are calls.
                let (quads, rest) = self.matrix.row(k)[columns.clone()].as_chunks::<4>();
                match *quads {
                    [a, b] => row[..8].copy_from_slice([a, b].as_flattened()),
                    _ => row[..4 * quads.len()].copy_from_slice(quads.as_flattened()),
                }
                for (place, &x) in row[4 * quads.len()..].iter_mut().zip(rest) {
                    *place = x;
                }
            }
        }
        let first = terms.start;
        trim(terms, |k| {
            panel[(k - first) * width..][..width].iter().fold(0, |any, x| any | x.to_bits()) << 1
                == 0
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Small integers, zero where `band` cuts them off.
    fn sample(rows: usize, columns: usize, band: isize) -> Vec<f64> {
        let entry = |index: usize| {
            let (i, j) = ((index / columns) as isize, (index % columns) as isize);
            let inside = band == 0 || (i - j) * band.signum() >= 0 && (i - j).abs() < band.abs();
            if inside { (index * index % 23) as f64 - 11.0 } else { 0.0 }
        };
        (0..rows * columns).map(entry).collect()
    }

    #[test]
    fn matches_the_triple_loop_around_every_block_size() {
        let shapes = [(0, 3, 2), (3, 0, 2), (1, 1, 1), (5, 7, 9), (7, 255, 17), (13, 257, 16)];
        let tall = [(HEIGHT / 2 + 1, 5, 3), (2 * HEIGHT + 13, 530, 33)];
        for simd in Simd::testable() {
            for (n, k, m) in shapes.into_iter().chain(tall) {
                for (band, store) in
                    [(0, Store::Set), (40, Store::Set), (-3, Store::Subtract), (999, Store::Add)]
                {
                    let (a, b, before) = (sample(n, k, band), sample(k, m, -band), sample(n, m, 0));
                    let flipped: Vec<f64> = (0..m * k).map(|x| b[x % k * m + x / k]).collect();
                    let entry = |x: usize| {
                        let sum: f64 = (0..k).map(|t| a[x / m * k + t] * b[t * m + x % m]).sum();
                        match store {
                            Store::Set => sum,
                            Store::Add => before[x] + sum,
                            Store::Subtract => before[x] - sum,
                        }
                    };
                    let wanted: Vec<f64> = (0..n * m).map(entry).collect();
                    let (left, mut c, mut d) =
                        (View::new(&a, n, k, k), before.clone(), before.clone());
                    gemm(simd, store, ViewMut::new(&mut c, n, m, m), left, View::new(&b, k, m, m));
                    let right = View::new(&flipped, m, k, k);
                    gemm_transposed(simd, store, ViewMut::new(&mut d, n, m, m), left, right);
                    assert!(c == wanted && d == wanted, "{simd:?} {n}x{k}x{m} band {band}");
                }
            }
        }
    }
}
