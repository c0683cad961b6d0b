//! LLL on a small triangle that stays in the first cache: Givens rotations, lazy size reduction
//! and no allocation in the loop.

use std::ops::Range;

use reseau_kernels::{Fma, Simd, View};

use super::Dense;
use super::dense::peak;

/// The largest rank of a leaf.
pub(crate) const LEAF_RANK: usize = 64;
/// A row is size-reduced in full only once one of its μ passes this.
pub(super) const LAZY_MU: f64 = 16.0;
/// Entries of the transform stay under this, so that each update of one is exact.
const TRANSFORM_LIMIT: f64 = (1u64 << 51) as f64;
/// Far more than any leaf needs; rounding errors or deep insertions could otherwise cycle.
const MOST_SWAPS: usize = 200_000;

#[repr(align(64))]
pub(super) struct Leaf<const N: usize> {
    pub l: [[f64; N]; N],
    /// The transform's row for place `k` is `transform[slot[k]]`, so a swap moves no data.
    transform: [[f64; N]; N],
    /// `tolerance` times the diagonal of `l`.
    lazy_limit: [f64; N],
    /// An upper bound on the entries of each row of `transform`.
    bound: [f64; N],
    slot: [usize; N],
    rank: usize,
    pub swaps: usize,
    tolerance: f64,
}

/// A transform that reduces `l`, or brings it closer where it would grow too large. A vector may
/// move up by `depth` places at once. `None` if no swap was due.
pub(super) fn reduce(l: View<'_>, delta: f64, depth: usize) -> Option<Dense> {
    // Rows a power of two apart would share their cache sets.
    match l.rows() {
        ..=8 => reduce_within::<8>(l, delta, depth),
        9..=24 => reduce_within::<24>(l, delta, depth),
        25..=40 => reduce_within::<40>(l, delta, depth),
        41..=56 => reduce_within::<56>(l, delta, depth),
        _ => reduce_within::<{ LEAF_RANK + 8 }>(l, delta, depth),
    }
}

fn reduce_within<const N: usize>(l: View<'_>, delta: f64, depth: usize) -> Option<Dense> {
    let mut leaf = Leaf::<N>::new(l, if depth > 1 { 0.51 } else { LAZY_MU });
    Simd::current().run(
        #[inline(always)]
        |fma| leaf.run(fma, 0..l.rows(), delta, depth),
    );
    (leaf.swaps > 0).then(|| leaf.transform())
}

/// Methods return `None` where the transform would lose its exactness; it stays unimodular.
impl<const N: usize> Leaf<N> {
    /// A row is size-reduced in full once one of its μ passes `tolerance`.
    #[inline(always)]
    pub fn new(l: View<'_>, tolerance: f64) -> Self {
        let mut leaf = Self {
            l: [[0.0; N]; N],
            transform: [[0.0; N]; N],
            lazy_limit: [0.0; N],
            bound: [1.0; N],
            slot: std::array::from_fn(|k| k),
            rank: l.rows(),
            swaps: 0,
            tolerance,
        };
        for k in 0..l.rows() {
            leaf.l[k][..=k].copy_from_slice(&l.row(k)[..=k]);
            leaf.transform[k][k] = 1.0;
            leaf.lazy_limit[k] = tolerance * leaf.l[k][k];
        }
        leaf
    }

    pub fn transform(&self) -> Dense {
        let mut transform = Dense::zeros(self.rank, self.rank);
        for k in 0..self.rank {
            transform.row_mut(k).copy_from_slice(&self.transform[self.slot[k]][..self.rank]);
        }
        transform
    }

    /// Reduces the lattice that `rows` project to.
    #[inline(always)]
    pub fn run(&mut self, fma: Fma, rows: Range<usize>, delta: f64, depth: usize) -> Option<()> {
        let (mut k, most_swaps) = (rows.start + 1, self.swaps + MOST_SWAPS);
        while k < rows.end.min(N) && self.swaps < most_swaps {
            self.subtract_nearest(fma, k, k - 1)?;
            let pairs = self.l[k].iter().zip(&self.lazy_limit);
            if pairs.fold(false, |any, (x, &limit)| any | (x.abs() > limit)) {
                self.size_reduce(fma, k, 0)?;
            }
            let mut norm = self.l[k][k] * self.l[k][k];
            let mut place = k;
            for i in (k.saturating_sub(depth.max(1)).max(rows.start)..k).rev() {
                norm = fma.mul_add(self.l[k][i], self.l[k][i], norm);
                if norm < delta * self.l[i][i] * self.l[i][i] {
                    place = i;
                }
            }
            if place == k {
                k += 1;
                continue;
            }
            for i in (place + 1..=k).rev() {
                self.swap(fma, i);
            }
            self.swaps += k - place;
            k = place.max(rows.start + 1);
        }
        for k in rows.clone() {
            self.size_reduce(fma, k, rows.start)?;
        }
        Some(())
    }

    #[inline(always)]
    pub fn size_reduce(&mut self, fma: Fma, k: usize, first: usize) -> Option<()> {
        for j in (first..k).rev() {
            self.subtract_nearest(fma, k, j)?;
        }
        Some(())
    }

    /// Subtracts from row `k` the multiple of row `j` that brings μ within 1/2.
    #[inline(always)]
    fn subtract_nearest(&mut self, fma: Fma, k: usize, j: usize) -> Option<()> {
        if 2.0 * self.l[k][j].abs() <= self.l[j][j] {
            return Some(());
        }
        self.subtract(fma, k, j, fma.round(self.l[k][j] / self.l[j][j]))
    }

    /// Subtracts from row `k` a whole multiple of the earlier row `j`.
    #[inline(always)]
    pub fn subtract(&mut self, fma: Fma, k: usize, j: usize, multiple: f64) -> Option<()> {
        let (target, source) = (self.slot[k], self.slot[j]);
        let mut bound = multiple.abs() * self.bound[source] + self.bound[target];
        if bound.is_nan() || bound >= TRANSFORM_LIMIT {
            self.bound[source] = peak(&self.transform[source]);
            bound = multiple.abs() * self.bound[source] + peak(&self.transform[target]);
            (bound < TRANSFORM_LIMIT).then_some(())?;
        }
        self.bound[target] = bound;
        if N > LEAF_RANK + 8 {
            let [row, changed] = self.l.get_disjoint_mut([j, k]).ok()?;
            fma.add_multiple(changed, -multiple, &row[..(j + 1).next_multiple_of(8).min(N)]);
            let [row, changed] = self.transform.get_disjoint_mut([source, target]).ok()?;
            fma.add_multiple(changed, -multiple, row);
            return Some(());
        }
        // The copies tell the compiler that the rows do not overlap.
        let (row, coordinates) = (self.l[j], self.transform[source]);
        fma.add_multiple(&mut self.l[k], -multiple, &row);
        fma.add_multiple(&mut self.transform[target], -multiple, &coordinates);
        Some(())
    }

    /// Exchanges rows `k − 1` and `k`, and rotates those two columns to restore the triangle.
    #[inline(always)]
    pub fn swap(&mut self, fma: Fma, k: usize) {
        let (above, along, across) = (self.l[k - 1][k - 1], self.l[k][k - 1], self.l[k][k]);
        let norm = fma.mul_add(along, along, across * across).sqrt();
        let (cos, sin) = (along / norm, across / norm);
        self.l.swap(k - 1, k);
        self.slot.swap(k - 1, k);
        (self.l[k - 1][k - 1], self.l[k - 1][k]) = (norm, 0.0);
        (self.l[k][k - 1], self.l[k][k]) = (above * cos, above * sin);
        for row in &mut self.l[k + 1..self.rank] {
            let (x, y) = (row[k - 1], row[k]);
            (row[k - 1], row[k]) = (fma.mul_add(cos, x, sin * y), fma.mul_add(sin, x, -(cos * y)));
        }
        self.lazy_limit[k - 1] = self.tolerance * norm;
        self.lazy_limit[k] = self.tolerance * above * sin;
    }
}
