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
    split_rows(simd, store, c, a, Right { matrix: b, transposed: false }, true);
}

/// Stores `a · bᵀ` in `c`.
pub fn gemm_transposed(simd: Simd, store: Store, c: ViewMut<'_>, a: View<'_>, b: View<'_>) {
    assert_eq!((c.rows, a.columns, c.columns), (a.rows, b.columns, b.rows));
    split_rows(simd, store, c, a, Right { matrix: b, transposed: true }, true);
}

#[derive(Clone, Copy)]
struct Right<'a> {
    matrix: View<'a>,
    transposed: bool,
}

fn split_rows(simd: Simd, store: Store, c: ViewMut<'_>, a: View<'_>, b: Right<'_>, threads: bool) {
    let parallel =
        threads && c.rows >= 8 * TILE_ROWS && c.rows * c.columns * a.columns >= PARALLEL_WORK;
    if c.rows > HEIGHT || parallel {
        let (rows, half) = (c.rows, (c.rows / 2).next_multiple_of(TILE_ROWS));
        let (upper, lower) = c.split(half);
        let part = |c: ViewMut<'_>, rows: Range<usize>| {
            let threads = rows.len() > HEIGHT;
            split_rows(simd, store, c, a.block(rows, 0..a.columns), b, threads);
        };
        join_if(parallel, || part(upper, 0..half), || part(lower, half..rows));
        return;
    }
    PANEL.with_borrow_mut(|panel| {
        simd.run(
            #[inline(always)]
            |_| match simd.tile_columns() {
                4 => block::<4>(simd, store, c, a, b, panel.0.as_chunks_mut().0),
                8 => block::<8>(simd, store, c, a, b, panel.0.as_chunks_mut().0),
                _ => block::<MOST_TILE_COLUMNS>(simd, store, c, a, b, panel.0.as_chunks_mut().0),
            },
        );
    });
}

/// The product for at most `HEIGHT` rows, in tiles of `WIDTH` columns.
#[inline(always)]
fn block<const WIDTH: usize>(
    simd: Simd,
    store: Store,
    c: ViewMut<'_>,
    a: View<'_>,
    b: Right<'_>,
    panel: &mut [[f64; WIDTH]],
) {
    let bands = c.rows.div_ceil(TILE_ROWS);
    for start in (0..a.columns.max(1)).step_by(DEPTH) {
        let end = (start + DEPTH).min(a.columns);
        let store = if start > 0 && store == Store::Set { Store::Add } else { store };
        let mut spans = [(end, start); HEIGHT / TILE_ROWS];
        let mut needed = (end, start);
        for i in 0..c.rows {
            let (row, span) = (a.row(i), &mut spans[i / TILE_ROWS]);
            span.0 = start + leading_zeros(&row[start..span.0]);
            span.1 = end - trailing_zeros(&row[span.1..end]);
            needed = (needed.0.min(span.0), needed.1.max(span.1));
        }
        for column in (0..c.columns).step_by(WIDTH) {
            let width = WIDTH.min(c.columns - column);
            let filled = b.pack(needed.0..needed.1, column..column + width, panel);
            for band in 0..bands {
                let first = spans[band].0.max(filled.start);
                let depth = spans[band].1.min(filled.end).saturating_sub(first);
                if depth == 0 && store != Store::Set {
                    continue;
                }
                let row = band * TILE_ROWS;
                let factors = Factors {
                    left: a.data,
                    rows: TILE_ROWS.min(c.rows - row),
                    row_stride: a.stride,
                    left_step: 1,
                    right: panel.as_flattened(),
                    right_step: WIDTH,
                    runs: &[Run {
                        left: row * a.stride + first,
                        right: (first - filled.start) * WIDTH,
                        depth,
                    }],
                };
                let out = &mut c.data[row * c.stride + column..];
                if width == WIDTH {
                    simd.tile(&factors, store, out, c.stride);
                    continue;
                }
                let mut tile = [[0.0; WIDTH]; TILE_ROWS];
                simd.tile(&factors, Store::Set, tile.as_flattened_mut(), WIDTH);
                for i in 0..factors.rows {
                    for (entry, &sum) in out[i * c.stride..][..width].iter_mut().zip(&tile[i]) {
                        *entry = match store {
                            Store::Set => sum,
                            Store::Add => *entry + sum,
                            Store::Subtract => *entry - sum,
                        };
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn is_zero(values: &[f64]) -> bool {
    let mut any = 0;
    for value in values {
        any |= value.to_bits();
    }
    any << 1 == 0
}

/// The zeros at the start: all of them if the row holds nothing else, or else in whole chunks.
#[inline(always)]
fn leading_zeros(row: &[f64]) -> usize {
    let (chunks, rest) = row.as_chunks::<4>();
    for (index, chunk) in chunks.iter().enumerate() {
        if !is_zero(chunk) {
            return 4 * index;
        }
    }
    row.len() - if is_zero(rest) { 0 } else { rest.len() }
}

/// As `leading_zeros`, at the end.
#[inline(always)]
fn trailing_zeros(row: &[f64]) -> usize {
    let (rest, chunks) = row.as_rchunks::<4>();
    for (index, chunk) in chunks.iter().rev().enumerate() {
        if !is_zero(chunk) {
            return 4 * index;
        }
    }
    row.len() - if is_zero(rest) { 0 } else { rest.len() }
}

impl Right<'_> {
    /// Copies `terms` by `columns` to the start of `panel`, perhaps without zero terms at either
    /// end, and returns the terms copied. Lanes past the columns keep stale values.
    #[inline(always)]
    fn pack<const WIDTH: usize>(
        &self,
        mut terms: Range<usize>,
        columns: Range<usize>,
        panel: &mut [[f64; WIDTH]],
    ) -> Range<usize> {
        let matrix = self.matrix;
        if terms.is_empty() {
            return terms;
        }
        if self.transposed {
            for (j, column) in columns.enumerate() {
                for (row, &x) in panel.iter_mut().zip(&matrix.row(column)[terms.clone()]) {
                    row[j % WIDTH] = x;
                }
            }
            return terms;
        }
        // Reading on past the columns keeps the copies of one length, and is harmless.
        let whole =
            |k: usize| matrix.data[k * matrix.stride + columns.start..].first_chunk::<WIDTH>();
        while !terms.is_empty() && whole(terms.start).is_some_and(|row| is_zero(row)) {
            terms.start += 1;
        }
        while !terms.is_empty() && whole(terms.end - 1).is_some_and(|row| is_zero(row)) {
            terms.end -= 1;
        }
        for (row, k) in panel.iter_mut().zip(terms.clone()) {
            match whole(k) {
                Some(source) => *row = *source,
                None => row[..columns.len()].copy_from_slice(&matrix.row(k)[columns.clone()]),
            }
        }
        terms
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
