//! Products of matrices modulo a word: dot products for thin matrices, `f64` products of pieces
//! of the entries or products modulo short primes for the others, and Strassen-Winograd on top.

mod bands;
mod cost;
mod dots;
mod pieces;
mod planes;
mod prepared;
mod scratch;
mod short;
mod strassen;
mod strips;
#[cfg(test)]
mod tests;

use std::ops::Range;

use bands::Cutting;
use cost::Method;
use pieces::Pieces;
pub use prepared::{Prepared, SHORT_BITS};

use crate::long::{PARALLEL_CYCLES, ShouldStop};
use crate::word::Modulus;
use crate::{Simd, Store, View, ViewMut, in_pool_if};

/// The cycles that a Strassen step adds for each entry of the product.
const STRASSEN_CYCLES: f64 = 45.0;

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
    let job = Job { simd, modulus, pieces, strassen_cycles: STRASSEN_CYCLES, should_stop };
    job.multiply(store, c, a, b)
}

/// An estimate of the cycles of [`multiply`], for these rows, terms and columns.
pub fn cycles(simd: Simd, modulus: Modulus, sides: [usize; 3]) -> f64 {
    Method::cheapest(simd, modulus, sides).1.cycles
}

fn pieces_of(whole: Range<usize>, length: usize) -> impl Iterator<Item = Range<usize>> {
    whole.clone().step_by(length).map(move |start| start..whole.end.min(start + length))
}

struct Job<'a> {
    simd: Simd,
    modulus: Modulus,
    pieces: Pieces,
    strassen_cycles: f64,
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
        let (method, cost) =
            Method::cheapest(self.simd, self.modulus, [a.rows, a.columns, b.columns]);
        let (parallel, side) =
            (cost.cycles >= PARALLEL_CYCLES, a.rows.min(a.columns).min(b.columns));
        let is_recursive = !matches!(method, Method::Dots)
            && side as f64 * cost.each_term / 8.0 >= self.strassen_cycles;
        in_pool_if(parallel, || {
            let strips = if parallel { strips::count(c.rows, c.columns) } else { 1 };
            if is_recursive {
                self.by_strassen(store, c, a, b)
            } else if strips > 1 {
                self.in_strips((method, strips), store, c, a, b)
            } else {
                self.by(method, store, [a, b], c, parallel)
            }
        })
    }

    fn by(
        &self,
        method: Method,
        store: Store,
        [a, b]: [View<'_, u64>; 2],
        c: ViewMut<'_, u64>,
        parallel: bool,
    ) -> Option<()> {
        match method {
            Method::Dots => self.by_dots(store, c, a, b, parallel),
            Method::Planes => self.in_bands(store, c, a, b, parallel),
            Method::ShortPrimes => self.by_short_primes(store, c, a, b, parallel),
        }
    }

    #[inline(always)]
    fn stored(&self, store: Store, old: u64, sum: u64) -> u64 {
        match store {
            Store::Set => sum,
            Store::Add => self.modulus.add(old, sum),
            Store::Subtract => self.modulus.sub(old, sum),
        }
    }

    #[inline(always)]
    fn store_row(&self, store: Store, row: &mut [u64], sums: &[u64]) {
        let modulus = self.modulus;
        match store {
            Store::Set => row.copy_from_slice(sums),
            Store::Add => row.iter_mut().zip(sums).for_each(|(x, &y)| *x = modulus.add(*x, y)),
            Store::Subtract => row.iter_mut().zip(sums).for_each(|(x, &y)| *x = modulus.sub(*x, y)),
        }
    }

    fn go_on(&self) -> Option<()> {
        (!(self.should_stop)()).then_some(())
    }
}
