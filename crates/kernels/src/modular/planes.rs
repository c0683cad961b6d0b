//! The product of planes of `f64` pieces, a block at a time. The right factor is cut straight into
//! the panels that the register tile reads.

use std::ops::Range;

use super::bands::{Cutting, WIDTH};
use super::scratch::{FLOATS, SUMS, Scratch};
use super::{Job, pieces_of};
use crate::tile::{Factors, Run, TILE_ROWS};
use crate::{Store, View, ViewMut};

/// Terms taken at a time: a panel then fits the first cache.
const DEPTH: usize = 256;
/// Added to the rows of the left factor, so that they do not compete for the same lines of cache.
const GAP: usize = 8;
const MOST_PLANES: usize = 5;

/// Some columns of the right factor: by plane, then by panel, then by term.
pub(super) struct Block {
    columns: Range<usize>,
    /// The columns, with zero ones up to a whole panel.
    width: usize,
    panels: Scratch<f64>,
}

impl Cutting for Job<'_> {
    type Block = Block;

    fn cut_right(&self, b: View<'_, u64>, columns: Range<usize>) -> Block {
        let (count, tile) = (self.pieces.count(), self.simd.tile_columns());
        let width = columns.len().next_multiple_of(tile);
        let mut panels = Scratch::new(&FLOATS, count * width * b.rows);
        self.simd.run(
            #[inline(always)]
            |_| {
                // Every tile is a whole number of fours wide.
                let (fours, each) = (panels.as_chunks_mut::<4>().0, tile / 4);
                let mut planes = [0.0; MOST_PLANES * WIDTH];
                for k in 0..b.rows {
                    self.pieces.cut(&b.row(k)[columns.clone()], false, &mut planes, width);
                    for (at, four) in planes[..count * width].as_chunks::<4>().0.iter().enumerate()
                    {
                        let (panel, within) = (at >> each.ilog2(), at & (each - 1));
                        fours[(panel * b.rows + k) * each + within] = *four;
                    }
                }
            },
        );
        Block { columns, width, panels }
    }

    fn band(
        &self,
        store: Store,
        mut c: ViewMut<'_, u64>,
        a: View<'_, u64>,
        blocks: &[Block],
    ) -> Option<()> {
        let (count, height, is_float) = (self.pieces.count(), c.rows, self.pieces.is_float());
        let (depth, largest) = (a.columns, height * blocks[0].width);
        let left = self.cut_left(a);
        let mut exact = Scratch::new(&FLOATS, if is_float { count * largest } else { largest });
        let mut sums = Scratch::new(&SUMS, if is_float { 0 } else { count * largest });
        for Block { columns, width, panels } in blocks {
            self.go_on()?;
            let size = height * width;
            for e in 0..count {
                let (a, b) = (&left[e * height * (depth + GAP)..], &panels[e * depth * width..]);
                let out = &mut exact[if is_float { e * size } else { 0 }..][..size];
                for terms in pieces_of(0..depth, self.pieces.exact_depth()) {
                    let goes_on = terms.start > 0;
                    let (a, b) = (View::new(a, height, depth, depth + GAP), &b[..depth * width]);
                    self.tiles(goes_on && is_float, out, a, b, terms);
                    if is_float {
                        self.simd.run(
                            #[inline(always)]
                            |fma| self.pieces.fold(fma, out),
                        );
                    } else {
                        self.accumulate(&mut sums[e * size..][..size], out, goes_on);
                    }
                }
            }
            self.simd.run(
                #[inline(always)]
                |fma| {
                    let residues = &mut [0; WIDTH][..columns.len()];
                    for i in 0..height {
                        if is_float {
                            self.pieces.join_floats(fma, &exact[i * width..], size, residues);
                        } else {
                            self.pieces.join(&sums[i * width..], size, residues);
                        }
                        self.store_row(store, &mut c.row(i)[columns.clone()], residues);
                    }
                },
            );
        }
        Some(())
    }
}

impl Job<'_> {
    /// The planes of `rows`, one after the other.
    fn cut_left(&self, rows: View<'_, u64>) -> Scratch<f64> {
        let stride = rows.columns + GAP;
        let mut planes = Scratch::new(&FLOATS, self.pieces.count() * rows.rows * stride);
        self.simd.run(
            #[inline(always)]
            |_| {
                for i in 0..rows.rows {
                    self.pieces.cut(
                        rows.row(i),
                        true,
                        &mut planes[i * stride..],
                        rows.rows * stride,
                    );
                }
            },
        );
        planes
    }

    /// Adds `terms` of the product of one plane to `out`, or to zero.
    fn tiles(&self, adds: bool, out: &mut [f64], a: View<'_>, panels: &[f64], terms: Range<usize>) {
        let (tile, width) = (self.simd.tile_columns(), out.len() / a.rows);
        let length = terms.len().div_ceil(terms.len().div_ceil(DEPTH));
        for part in pieces_of(terms.clone(), length) {
            let store = if adds || part.start > terms.start { Store::Add } else { Store::Set };
            for column in (0..width).step_by(tile) {
                for row in (0..a.rows).step_by(TILE_ROWS) {
                    let factors = Factors {
                        left: a.data,
                        rows: TILE_ROWS.min(a.rows - row),
                        row_stride: a.stride,
                        left_step: 1,
                        right: panels,
                        right_step: tile,
                        runs: &[Run {
                            left: row * a.stride + part.start,
                            right: column * a.columns + part.start * tile,
                            depth: part.len(),
                        }],
                    };
                    self.simd.tile(&factors, store, &mut out[row * width + column..], width);
                }
            }
        }
    }

    /// Adds whole numbers of up to 2^53 to `sums`, or to zero. They go in two halves, since AVX2
    /// can only convert what is under 2^51.
    fn accumulate(&self, sums: &mut [i64], exact: &[f64], adds: bool) {
        const LOW: f64 = (3u64 << 51) as f64;
        const HIGH: f64 = LOW * (1u64 << 32) as f64;
        let kept = -i64::from(adds);
        self.simd.run(
            #[inline(always)]
            |_| {
                for (sum, &x) in sums.iter_mut().zip(exact) {
                    let high = x + HIGH;
                    let low = x - (high - HIGH) + LOW;
                    let value = (high.to_bits() << 32)
                        .wrapping_add(low.to_bits())
                        .wrapping_sub(LOW.to_bits());
                    *sum = (*sum & kept) + value as i64;
                }
            },
        );
    }
}
