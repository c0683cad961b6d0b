//! Products of matrices modulo a word: dot products for thin matrices, `f64` products of pieces
//! of the entries for the others, and Strassen-Winograd on top.

mod dots;
mod pieces;
mod planes;
mod prepared;
mod scratch;
mod strassen;
#[cfg(test)]
mod tests;

use std::ops::Range;

use pieces::Pieces;
pub use prepared::{Prepared, SHORT_BITS};

use crate::long::{PARALLEL_CYCLES, ShouldStop};
use crate::tile::TILE_ROWS;
use crate::word::Modulus;
use crate::{Simd, Store, View, ViewMut, in_pool_if};

/// The least side, times the number of `f64` products, from which a Strassen step pays.
const STRASSEN_SIZE: usize = 2400;

/// Stores `a · b` in `c`, modulo `modulus`. Returns `None`, with `c` spoilt, if it was stopped.
pub fn multiply(
    simd: Simd,
    modulus: Modulus,
    store: Store,
    c: ViewMut<'_, u64>,
    a: View<'_, u64>,
    b: View<'_, u64>,
    should_stop: ShouldStop<'_>,
) -> Option<()> {
    assert_eq!((c.rows, a.columns, c.columns), (a.rows, b.rows, b.columns));
    let pieces = Pieces::new(modulus);
    let job = Job { simd, modulus, pieces, strassen_size: STRASSEN_SIZE, should_stop };
    job.multiply(store, c, a, b)
}

fn pieces_of(whole: Range<usize>, length: usize) -> impl Iterator<Item = Range<usize>> {
    whole.clone().step_by(length).map(move |start| start..whole.end.min(start + length))
}

struct Job<'a> {
    simd: Simd,
    modulus: Modulus,
    pieces: Pieces,
    strassen_size: usize,
    should_stop: ShouldStop<'a>,
}

impl Job<'_> {
    fn multiply(
        &self,
        store: Store,
        c: ViewMut<'_, u64>,
        a: View<'_, u64>,
        b: View<'_, u64>,
    ) -> Option<()> {
        if c.rows == 0 || c.columns == 0 {
            return Some(());
        }
        let [height, depth, width] = [a.rows, a.columns, b.columns].map(|side| side as f64);
        // Cycles, as measured with AVX2: for each term, each sum, and each entry of a factor.
        let term = if self.is_paired(a.rows, a.columns, b.columns) { 1.4 } else { 2.2 };
        let by_dots = height * width * (term * depth + 24.0) + 2.0 * depth * width;
        let term = 0.65 / self.simd.lanes() as f64;
        let sum = if self.pieces.is_float() { 3.5 } else { 7.0 };
        let [rows, columns] = [(a.rows, TILE_ROWS), (b.columns, self.simd.tile_columns())]
            .map(|(side, tile)| side.next_multiple_of(tile) as f64);
        let by_plane =
            rows * columns * term * depth + height * width * sum + 2.5 * depth * (height + columns);
        let by_planes = self.pieces.count() as f64 * (by_plane + 400.0) + 800.0;
        let parallel = by_dots.min(by_planes) >= PARALLEL_CYCLES;
        in_pool_if(parallel, || {
            if a.columns == 0 || by_dots <= by_planes {
                self.by_dots(store, c, a, b, parallel)
            } else if a.rows.min(a.columns).min(b.columns) * self.pieces.count()
                >= self.strassen_size
            {
                self.by_strassen(store, c, a, b)
            } else {
                self.by_planes(store, c, a, b, parallel)
            }
        })
    }

    #[inline(always)]
    fn stored(&self, store: Store, old: u64, sum: u64) -> u64 {
        match store {
            Store::Set => sum,
            Store::Add => self.modulus.add(old, sum),
            Store::Subtract => self.modulus.sub(old, sum),
        }
    }

    fn go_on(&self) -> Option<()> {
        (!(self.should_stop)()).then_some(())
    }
}
