//! A triangle that block reduction works on: LLL of any run of its rows, and insertions.

use std::ops::Range;

use reseau_kernels::{Simd, View};

use super::Dense;
use super::leaf::{LAZY_MU, Leaf};

/// The largest rank of a workspace.
pub(crate) const WORKSPACE_RANK: usize = 168;

/// Methods return `None` where the transform would lose its exactness; it stays unimodular.
pub(crate) trait Workspace {
    /// Row `i` of the triangle, up to the diagonal.
    fn row(&self, i: usize) -> &[f64];
    /// LLL-reduces the lattice that `rows` project to.
    fn reduce(&mut self, rows: Range<usize>, delta: f64) -> Option<()>;
    /// Makes row `first` the combination `x` of the rows from there on, over its content.
    fn insert(&mut self, first: usize, x: &mut [f64]) -> Option<()>;
    fn swaps(&self) -> usize;
    fn transform(&self) -> Dense;
}

pub(crate) fn workspace(l: View<'_>) -> Box<dyn Workspace> {
    #[inline(never)]
    fn sized<const N: usize>(l: View<'_>) -> Box<dyn Workspace> {
        Box::new(Leaf::<N>::new(l, LAZY_MU))
    }
    match l.rows() {
        ..=40 => sized::<40>(l),
        41..=72 => sized::<72>(l),
        73..=104 => sized::<104>(l),
        105..=136 => sized::<136>(l),
        _ => sized::<WORKSPACE_RANK>(l),
    }
}

impl<const N: usize> Workspace for Leaf<N> {
    fn row(&self, i: usize) -> &[f64] {
        &self.l[i][..=i]
    }

    fn reduce(&mut self, rows: Range<usize>, delta: f64) -> Option<()> {
        Simd::current().run(
            #[inline(always)]
            |fma| {
                // Rows are reduced lazily against the earlier ones, which must be reduced in full.
                self.size_reduce(fma, rows.start.saturating_sub(1), 0)?;
                self.run(fma, rows, delta, 1)
            },
        )
    }

    fn insert(&mut self, first: usize, x: &mut [f64]) -> Option<()> {
        Simd::current().run(
            #[inline(always)]
            |fma| {
                // Euclid's algorithm on each pair of neighbours clears the later coefficient.
                for k in (1..x.len()).rev() {
                    while x[k] != 0.0 {
                        let quotient = fma.round(x[k - 1] / x[k]);
                        if quotient != 0.0 {
                            self.subtract(fma, first + k, first + k - 1, -quotient)?;
                        }
                        (x[k - 1], x[k]) = (x[k], x[k - 1] - quotient * x[k]);
                        self.swap(fma, first + k);
                        self.swaps += 1;
                    }
                }
                Some(())
            },
        )
    }

    fn swaps(&self) -> usize {
        self.swaps
    }

    fn transform(&self) -> Dense {
        Leaf::transform(self)
    }
}
