//! Thin products, by dot products of words.
//!
//! Winograd's identity a₀b₀ + a₁b₁ = (a₀ + b₁)(a₁ + b₀) − a₀a₁ − b₀b₁ halves the multiplications,
//! since the last two terms belong to a row or to a column alone. Sums may wrap on the way: the
//! depth is cut so that the true result is under 2^128.

use std::ops::Range;

use super::{Job, pieces_of};
use crate::long::PARALLEL_CYCLES;
use crate::word::Modulus;
use crate::{Store, View, ViewMut, map_if};

/// Multiply-adds between two looks at `should_stop`.
const WATCHED_WORK: usize = 1 << 22;
/// Columns that are copied at a time: one cache line of each row.
const PANEL: usize = 8;
/// The most terms in one sum, so that a panel stays in the first cache.
const DEPTH: usize = 256;
/// The longest modulus that leaves room for sums of a useful depth.
const PAIRED_BITS: u32 = 61;
/// The least side that repays the terms of the rows and columns alone.
const PAIRED_SIDE: usize = 3;

/// Whether a product of this shape takes one multiplication for two terms.
pub(super) fn is_paired(modulus: Modulus, [rows, depth, columns]: [usize; 3]) -> bool {
    modulus.bits() <= PAIRED_BITS && rows.min(depth / 4).min(columns) >= PAIRED_SIDE
}

impl Job<'_> {
    pub(super) fn by_dots(
        &self,
        store: Store,
        c: ViewMut<'_, u64>,
        a: View<'_, u64>,
        b: View<'_, u64>,
        parallel: bool,
    ) -> Option<()> {
        let is_paired = is_paired(self.modulus, [c.rows, b.rows, c.columns]);
        let room = 1 << (128 - 2 * self.modulus.bits()).min(16);
        let depth = if is_paired { DEPTH.min(room) } else { DEPTH };
        let height =
            (WATCHED_WORK / (PANEL * DEPTH)).min(c.rows.div_ceil(1 + usize::from(parallel))).max(1);
        let bands = map_if(parallel, c.bands(height), |(first, mut band)| {
            let rows = first..first + band.rows;
            for terms in pieces_of(0..b.rows.max(1), depth) {
                let store = if terms.start > 0 && store == Store::Set { Store::Add } else { store };
                let terms = terms.start..terms.end.min(b.rows);
                let (a, b) = (a.block(rows.clone(), terms.clone()), b.block(terms, 0..b.columns));
                self.dot_band(store, band.reborrow(), a, b, is_paired)?;
            }
            Some(())
        });
        bands.into_iter().collect()
    }

    fn dot_band(
        &self,
        store: Store,
        mut c: ViewMut<'_, u64>,
        a: View<'_, u64>,
        b: View<'_, u64>,
        is_paired: bool,
    ) -> Option<()> {
        let (modulus, depth) = (self.modulus, b.rows);
        let row = |i: usize| if depth == 0 { &[] } else { a.row(i) };
        let row_terms = Vec::from_iter((0..c.rows).filter(|_| is_paired).map(|i| own_term(row(i))));
        let is_watched = (c.rows * depth * b.columns) as f64 >= PARALLEL_CYCLES / 8.0;
        let mut panel = vec![0; PANEL * depth];
        for columns in pieces_of(0..b.columns, PANEL) {
            if is_watched && columns.start % (8 * PANEL) == 0 {
                self.go_on()?;
            }
            pack(b, columns.clone(), &mut panel);
            let column = |j: usize| &panel[j * depth..][..depth];
            let mut column_terms = [0; PANEL];
            if is_paired {
                (0..columns.len()).for_each(|j| column_terms[j] = own_term(column(j)));
            }
            for i in 0..c.rows {
                let entries = &mut c.row(i)[columns.clone()];
                if !is_paired {
                    for (j, entry) in entries.iter_mut().enumerate() {
                        *entry = self.stored(store, *entry, modulus.dot(row(i), column(j)));
                    }
                    continue;
                }
                for (j, pair) in (0..).step_by(2).zip(entries.chunks_mut(2)) {
                    let sums = paired_dots(row(i), column(j), column(j + 1));
                    for (t, entry) in pair.iter_mut().enumerate() {
                        let sum =
                            sums[t].wrapping_sub(row_terms[i]).wrapping_sub(column_terms[j + t]);
                        *entry = self.stored(store, *entry, modulus.reduce_wide(sum));
                    }
                }
            }
        }
        Some(())
    }
}

/// Copies `columns` of `b` into `panel`, one after the other.
fn pack(b: View<'_, u64>, columns: Range<usize>, panel: &mut [u64]) {
    for k in 0..b.rows {
        for (j, &entry) in b.row(k)[columns.clone()].iter().enumerate() {
            panel[j * b.rows + k] = entry;
        }
    }
}

#[inline(always)]
fn add_product(sum: u128, x: u64, y: u64) -> u128 {
    sum.wrapping_add(u128::from(x).wrapping_mul(u128::from(y)))
}

fn own_term(entries: &[u64]) -> u128 {
    entries.as_chunks().0.iter().fold(0, |sum, &[x, y]| add_product(sum, x, y))
}

/// The dot products of `row` with two columns, each plus the own terms of its two factors.
#[inline(never)]
fn paired_dots(row: &[u64], first: &[u64], second: &[u64]) -> [u128; 2] {
    let (pairs, last) = row.as_chunks();
    let mut sums = [0; 2];
    for ((&[a0, a1], &[b0, b1]), &[c0, c1]) in
        pairs.iter().zip(first.as_chunks().0).zip(second.as_chunks().0)
    {
        sums[0] = add_product(sums[0], a0.wrapping_add(b1), a1.wrapping_add(b0));
        sums[1] = add_product(sums[1], a0.wrapping_add(c1), a1.wrapping_add(c0));
    }
    if let &[a] = last {
        sums[0] = add_product(sums[0], a, first[row.len() - 1]);
        sums[1] = add_product(sums[1], a, second[row.len() - 1]);
    }
    sums
}
