//! Products of matrices modulo a word: dot products for thin matrices, `f64` products of pieces
//! of the entries for the others, and Strassen-Winograd on top.

mod pieces;
mod planes;
mod strassen;
#[cfg(test)]
mod tests;

use pieces::Pieces;

use crate::long::{PARALLEL_CYCLES, ShouldStop};
use crate::word::Modulus;
use crate::{Simd, Store, View, ViewMut, in_pool_if, map_if};

/// The least side, times the number of `f64` products, from which a Strassen step pays.
const STRASSEN_SIZE: usize = 4000;
/// Multiply-adds between two looks at `should_stop`.
const WATCHED_WORK: usize = 1 << 22;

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
        // Cycles, as measured: for each term, for each sum, and for each entry of a factor.
        let by_dots = height * width * (1.3 * depth + 14.0) + 2.0 * depth * width;
        let planes = self.pieces.count() as f64;
        let term = 0.6 * planes / self.simd.lanes() as f64;
        let by_planes = height.max(6.0) * width.max(8.0) * (term * depth + 5.0 * planes)
            + 4.0 * planes * depth * (height + width)
            + 1500.0 * planes;
        let parallel = by_dots.min(by_planes) >= PARALLEL_CYCLES;
        in_pool_if(parallel, || {
            if by_dots <= by_planes {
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

    fn by_dots(
        &self,
        store: Store,
        c: ViewMut<'_, u64>,
        a: View<'_, u64>,
        b: View<'_, u64>,
        parallel: bool,
    ) -> Option<()> {
        let depth = b.rows;
        let mut columns = vec![0; depth * b.columns];
        for k in 0..depth {
            b.row(k).iter().enumerate().for_each(|(j, &entry)| columns[j * depth + k] = entry);
        }
        let height = (WATCHED_WORK / (columns.len() + b.columns))
            .clamp(1, c.rows.div_ceil(1 + usize::from(parallel)));
        let bands = map_if(parallel, c.bands(height), |(first, mut band)| {
            if parallel {
                self.go_on()?;
            }
            for i in 0..band.rows {
                let row = if depth == 0 { &[] } else { a.row(first + i) };
                for (j, entry) in band.row(i).iter_mut().enumerate() {
                    *entry =
                        self.stored(store, *entry, self.modulus.dot(row, &columns[j * depth..]));
                }
            }
            Some(())
        });
        bands.into_iter().collect()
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
