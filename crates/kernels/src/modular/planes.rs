//! The product of planes of `f64` pieces, a block at a time.

use std::ops::Range;

use super::Job;
use super::pieces::MOST_DEPTH;
use crate::tile::TILE_ROWS;
use crate::{Store, View, ViewMut, gemm, map_if};

/// Rows of a band, which one thread cuts and multiplies.
const HEIGHT: usize = 24 * TILE_ROWS;
/// Columns of a block, whose sums stay in the second cache.
const WIDTH: usize = 128;
/// Columns of the right factor that are held as planes at once.
const STRIP: usize = 8 * WIDTH;

fn pieces_of(whole: Range<usize>, length: usize) -> impl Iterator<Item = Range<usize>> {
    whole.clone().step_by(length).map(move |start| start..whole.end.min(start + length))
}

impl Job<'_> {
    pub(super) fn by_planes(
        &self,
        store: Store,
        mut c: ViewMut<'_, u64>,
        a: View<'_, u64>,
        b: View<'_, u64>,
        parallel: bool,
    ) -> Option<()> {
        // An even number of even bands keeps two threads busy to the end.
        let bands = c.rows.div_ceil(HEIGHT).next_multiple_of(1 + usize::from(parallel));
        let height = c.rows.div_ceil(bands).next_multiple_of(TILE_ROWS);
        for terms in pieces_of(0..a.columns, MOST_DEPTH) {
            let store = if terms.start > 0 && store == Store::Set { Store::Add } else { store };
            for strip in pieces_of(0..b.columns, STRIP) {
                let blocks = map_if(parallel, pieces_of(strip, WIDTH), |columns| {
                    (columns.clone(), self.cut(b.block(terms.clone(), columns), false))
                });
                let done = map_if(parallel, c.reborrow().bands(height), |(first, band)| {
                    let left = self.cut(a.block(first..first + band.rows, terms.clone()), true);
                    self.band(store, band, &left, &blocks)
                });
                done.into_iter().collect::<Option<()>>()?;
            }
        }
        Some(())
    }

    /// The planes of `block`, one after the other.
    fn cut(&self, block: View<'_, u64>, is_left: bool) -> Vec<f64> {
        let size = block.rows * block.columns;
        let mut planes = vec![0.0; self.pieces.count() * size];
        self.simd.run(
            #[inline(always)]
            |_| {
                for i in 0..block.rows {
                    self.pieces.cut(block.row(i), is_left, &mut planes[i * block.columns..], size);
                }
            },
        );
        planes
    }

    fn band(
        &self,
        store: Store,
        mut c: ViewMut<'_, u64>,
        left: &[f64],
        blocks: &[(Range<usize>, Vec<f64>)],
    ) -> Option<()> {
        let (count, height) = (self.pieces.count(), c.rows);
        let depth = left.len() / (count * height);
        let largest = height * blocks[0].0.len();
        let (mut exact, mut sums) = (vec![0.0; largest], vec![0i64; count * largest]);
        let mut residues = [0; WIDTH];
        for (columns, right) in blocks {
            self.go_on()?;
            let (width, size) = (columns.len(), height * columns.len());
            for e in 0..count {
                let a = View::new(&left[e * height * depth..], height, depth, depth);
                let b = View::new(&right[e * depth * width..], depth, width, width);
                for terms in pieces_of(0..depth, self.pieces.exact_depth()) {
                    let out = ViewMut::new(&mut exact, height, width, width);
                    let (a, b) =
                        (a.block(0..height, terms.clone()), b.block(terms.clone(), 0..width));
                    gemm(self.simd, Store::Set, out, a, b);
                    self.accumulate(&mut sums[e * size..][..size], &exact, terms.start > 0);
                }
            }
            for i in 0..height {
                self.pieces.join(&sums[i * width..], size, &mut residues[..width]);
                for (entry, &sum) in c.row(i)[columns.clone()].iter_mut().zip(&residues) {
                    *entry = self.stored(store, *entry, sum);
                }
            }
        }
        Some(())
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
