//! The order of work for every product that first cuts its factors into planes.

use std::ops::Range;

use super::pieces_of;
use crate::tile::TILE_ROWS;
use crate::{Store, View, ViewMut, map_if};

/// The most terms in one sum of planes. A term of `f64` pieces is under 2^47, so a sum is under
/// 2^58, and their interpolation stays inside an `i64`.
pub(super) const MOST_DEPTH: usize = 2048;
/// Rows of a band, which one thread cuts and multiplies.
const HEIGHT: usize = 20 * TILE_ROWS;
/// Columns of a block, whose sums stay in the second cache.
pub(super) const WIDTH: usize = 128;
/// Columns of the right factor that are held as planes at once.
const STRIP: usize = 8 * WIDTH;
const FEW_ROWS: usize = 8 * TILE_ROWS;

pub(super) trait Cutting: Sync {
    /// Some columns of the right factor, as the tiles read them.
    type Block: Send + Sync;

    fn cut_right(&self, b: View<'_, u64>, columns: Range<usize>) -> Self::Block;

    /// Stores the product of `a` and each block in its columns of `c`; `None` if stopped.
    fn band(
        &self,
        store: Store,
        c: ViewMut<'_, u64>,
        a: View<'_, u64>,
        blocks: &[Self::Block],
    ) -> Option<()>;

    fn in_bands(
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
        // With few rows to cut again, a narrow strip is used while it is still in the cache.
        let strip = if c.rows <= FEW_ROWS { 2 * WIDTH } else { STRIP };
        for terms in pieces_of(0..a.columns, MOST_DEPTH) {
            let store = if terms.start > 0 && store == Store::Set { Store::Add } else { store };
            let a = a.block(0..a.rows, terms.clone());
            let b = b.block(terms, 0..b.columns);
            for strip in pieces_of(0..b.columns, strip) {
                let blocks =
                    map_if(parallel, pieces_of(strip, WIDTH), |columns| self.cut_right(b, columns));
                let done = map_if(parallel, c.reborrow().bands(height), |(first, band)| {
                    let rows = a.block(first..first + band.rows, 0..a.columns);
                    self.band(store, band, rows, &blocks)
                });
                done.into_iter().collect::<Option<()>>()?;
            }
        }
        Some(())
    }
}
