//! The product modulo primes of 13 bits. One instruction takes four times as many of their terms
//! as of `f64` ones, which outweighs that there are more primes than planes.
#![allow(unsafe_code)]

mod lanes;
mod loops;
mod primes;

use std::ops::Range;

use self::lanes::Lanes;
use self::loops::Run;
pub(super) use self::primes::count;
use self::primes::{Basis, PARTS, RUN};
use super::bands::{Cutting, MOST_DEPTH, WIDTH};
use super::scratch::{PAIRS, Scratch};
use super::{Job, pieces_of};
use crate::simd::Tier;
use crate::tile::TILE_ROWS;
use crate::{Store, View, ViewMut};

/// Pairs of terms taken at a time: a panel then fits the first cache.
const DEPTH: usize = 256;
/// Pairs of rows that are cut at a time.
const CUT_AT_ONCE: usize = 16;
/// Added to planes, so that they do not compete for the same lines of cache.
const GAP: usize = 16;

/// Term k of a sum is paired with term k + `pairs`, and a last one with zero.
struct Block {
    columns: Range<usize>,
    /// By prime, then by panel, then by pair.
    panels: Scratch<i32>,
}

struct Short<'a> {
    job: &'a Job<'a>,
    basis: Basis,
}

/// Evaluates `$work` in a function of its own, with `$lanes` of the tier and compiled for it.
macro_rules! on_lanes {
    ($simd:expr, |$lanes:ident| $work:expr) => {
        match $simd.tier() {
            Tier::Portable => unreachable!("it has no such instruction"),
            // SAFETY: a `Simd` holds only tiers whose features were detected.
            #[cfg(target_arch = "x86_64")]
            Tier::Avx2 => $simd.run(
                #[inline(always)]
                |_| {
                    let $lanes = unsafe { lanes::Avx2::new() };
                    $work
                },
            ),
            #[cfg(target_arch = "x86_64")]
            Tier::Avx512 => $simd.run(
                #[inline(always)]
                |_| {
                    let $lanes = unsafe { lanes::Avx512::new() };
                    $work
                },
            ),
            #[cfg(test)]
            Tier::Modelled512 => {
                let $lanes = lanes::Model;
                $work
            }
        }
    };
}

impl Job<'_> {
    /// Not for the portable tier.
    pub(super) fn by_short_primes(
        &self,
        store: Store,
        c: ViewMut<'_, u64>,
        a: View<'_, u64>,
        b: View<'_, u64>,
        parallel: bool,
    ) -> Option<()> {
        let basis = Basis::new(self.modulus, a.columns.min(MOST_DEPTH));
        Short { job: self, basis }.in_bands(store, c, a, b, parallel)
    }
}

impl Cutting for Short<'_> {
    type Block = Block;

    fn cut_right(&self, b: View<'_, u64>, columns: Range<usize>) -> Block {
        let panels = on_lanes!(self.job.simd, |lanes| self
            .panels(lanes, b.block(0..b.rows, columns.clone())));
        Block { columns, panels }
    }

    fn band(
        &self,
        store: Store,
        mut c: ViewMut<'_, u64>,
        a: View<'_, u64>,
        blocks: &[Block],
    ) -> Option<()> {
        let (simd, count, pairs) = (self.job.simd, self.basis.primes.len(), a.columns.div_ceil(2));
        let height = c.rows.next_multiple_of(TILE_ROWS);
        let plane = height * pairs.next_multiple_of(RUN) + GAP;
        let mut left = Scratch::new(&PAIRS, count * plane);
        on_lanes!(simd, |lanes| self.cut_left(lanes, a, &mut left, plane));
        let padded = |block: &Block| block.columns.len().next_multiple_of(4 * simd.lanes());
        let mut sums = Scratch::new(&PAIRS, count * (height * padded(&blocks[0]) + GAP));
        for block in blocks {
            self.job.go_on()?;
            let width = padded(block);
            let sums = &mut sums[..count * (height * width + GAP)];
            for (e, out) in sums.chunks_mut(height * width + GAP).enumerate() {
                let out = ViewMut::new(out, height, width, width);
                let left = left[e * plane..].as_chunks().0.as_chunks().0;
                let panels = &block.panels[e * (pairs * width + GAP)..][..pairs * width];
                on_lanes!(simd, |lanes| self.tiles(lanes, e, out, left, panels));
            }
            on_lanes!(simd, |lanes| {
                let (mut parts, residues) =
                    ([[0; WIDTH]; PARTS], &mut [0; WIDTH][..block.columns.len()]);
                for i in 0..c.rows {
                    let planes = (&sums[i * width..], height * width + GAP);
                    loops::join(lanes, &self.basis, planes, &mut parts, residues);
                    self.job.store_row(store, &mut c.row(i)[block.columns.clone()], residues);
                }
            });
        }
        Some(())
    }
}

impl Short<'_> {
    /// The planes of `a`, by tile and then by run, with zero rows up to a whole tile.
    #[inline(always)]
    fn cut_left<L: Lanes>(&self, lanes: L, a: View<'_, u64>, out: &mut [i32], plane: usize) {
        let (primes, pairs) = (self.basis.primes, a.columns.div_ceil(2));
        for i in 0..a.rows.next_multiple_of(TILE_ROWS) {
            // What the first half reads past its end is never multiplied.
            let words = if i < a.rows { [a.row(i), &a.row(i)[pairs..]] } else { [&[][..]; 2] };
            for k in 0..pairs.div_ceil(L::WIDTH) {
                let start = k * L::WIDTH;
                let run = i / TILE_ROWS * pairs.div_ceil(RUN) + start / RUN;
                let out = &mut out[(run * TILE_ROWS + i % TILE_ROWS) * RUN + start % RUN..];
                loops::cut(lanes, (primes, 0), words, start, out, plane);
            }
        }
    }

    #[inline(always)]
    fn panels<L: Lanes>(&self, lanes: L, b: View<'_, u64>) -> Scratch<i32> {
        let (primes, pairs, tile) = (self.basis.primes, b.rows.div_ceil(2), 2 * L::WIDTH);
        let plane = pairs * b.columns.next_multiple_of(tile) + GAP;
        let mut panels = Scratch::new(&PAIRS, primes.len() * plane);
        for part in pieces_of(0..pairs, CUT_AT_ONCE) {
            for panel in 0..b.columns.div_ceil(tile) {
                for k in part.clone() {
                    let words = [b.row(k), if k + pairs < b.rows { b.row(k + pairs) } else { &[] }];
                    for half in 0..2 {
                        let out = &mut panels[(panel * pairs + k) * tile + half * L::WIDTH..];
                        loops::cut(
                            lanes,
                            (primes, 1),
                            words,
                            panel * tile + half * L::WIDTH,
                            out,
                            plane,
                        );
                    }
                }
            }
        }
        panels
    }

    /// The product modulo prime `e`.
    #[inline(always)]
    fn tiles<L: Lanes>(
        &self,
        lanes: L,
        e: usize,
        out: ViewMut<'_, i32>,
        left: &[Run],
        panels: &[i32],
    ) {
        let (prime, pairs, tile) =
            (&self.basis.primes[e], panels.len() / out.columns, 2 * L::WIDTH);
        for part in pieces_of(0..pairs, pairs.div_ceil(pairs.div_ceil(DEPTH)).next_multiple_of(RUN))
        {
            for panel in 0..out.columns / tile {
                let right = &panels[(panel * pairs + part.start) * tile..][..part.len() * tile];
                for band in 0..out.rows / TILE_ROWS {
                    let left = &left[band * pairs.div_ceil(RUN) + part.start / RUN..];
                    let sums = &mut out.data[band * TILE_ROWS * out.stride + panel * tile..];
                    loops::tile(lanes, prime, part.start > 0, (sums, out.stride), left, right);
                }
            }
        }
    }
}
