//! Products of few rows, shared among threads by columns. Bands of rows would each read all of the
//! right factor, half of it from the other core's cache.

use super::cost::Method;
use super::{Job, pieces_of};
use crate::{Store, View, ViewMut, map_if};

const MOST_ROWS: usize = 72;
/// The least columns of a strip, for each row: every strip cuts the left factor again.
const SLENDER: usize = 2;
/// Strips are whole tiles.
const GRAIN: usize = 32;

/// The number of strips for a product of this shape; 1 if it should not be cut.
pub(super) fn count(rows: usize, columns: usize) -> usize {
    let most = if rows <= MOST_ROWS { columns / (SLENDER * rows).max(GRAIN) } else { 1 };
    most.clamp(1, rayon::current_num_threads())
}

impl Job<'_> {
    /// The first strip is stored at once. Rows interleave, so the others are stored afterwards.
    pub(super) fn in_strips(
        &self,
        (method, count): (Method, usize),
        store: Store,
        mut c: ViewMut<'_, u64>,
        a: View<'_, u64>,
        b: View<'_, u64>,
    ) -> Option<()> {
        let (rows, width) = (c.rows, b.columns.div_ceil(count).next_multiple_of(GRAIN));
        let strip = |store, c: ViewMut<'_, u64>, first: usize| {
            self.by(method, store, [a, b.block(0..b.rows, first..first + c.columns)], c, false)
        };
        let apart = |columns: std::ops::Range<usize>| {
            let mut sums = vec![0; rows * columns.len()];
            let out = ViewMut::new(&mut sums, rows, columns.len(), columns.len());
            strip(Store::Set, out, columns.start).map(|()| (columns, sums))
        };
        let (first, others) = rayon::join(
            || strip(store, c.block(0..rows, 0..width), 0),
            || map_if(true, pieces_of(width..b.columns, width), apart),
        );
        for other in others {
            let (columns, sums) = other?;
            self.simd.run(
                #[inline(always)]
                |_| {
                    for (i, sums) in sums.chunks(columns.len()).enumerate() {
                        self.store_row(store, &mut c.row(i)[columns.clone()], sums);
                    }
                },
            );
        }
        first
    }
}
