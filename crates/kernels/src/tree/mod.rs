//! Schnorr-Euchner enumeration, a batch of nodes at a time.
//!
//! A node fixes the coefficients of the levels above it. Taking nodes one by one costs a
//! mispredicted branch for each. Here each level holds a batch: one pass over it tries the next
//! child of every node without a branch, and keeps those that have a child of their own.
//!
//! # Rounding
//! The centre at level i is `centres[i]` less the products x(j)·μ(j, i), for j from the top down.
//! Inputs, products and differences are each rounded once, to the precision of the walk.

mod lanes;
#[cfg(test)]
mod tests;
mod walker;

use crate::Simd;
use crate::simd::Tier;
use walker::Walker;

/// The integer points x with Σ `norms[i]`·(x(i) − centre(i))² within a radius. Levels count from 0,
/// and the last one is chosen first.
#[derive(Clone, Debug, Default)]
pub struct Tree {
    /// μ(j, i) for i < j, at `j * levels + i`.
    pub mu: Vec<f64>,
    /// The squared Gram-Schmidt norms, all positive.
    pub norms: Vec<f64>,
    /// The target, in multiples of the Gram-Schmidt vectors.
    pub centres: Vec<f64>,
    /// The share of the squared radius that the levels from each one up may take; never rising.
    pub shares: Vec<f64>,
    /// Whether the centres are zero, and only x whose last non-zero entry is positive is wanted.
    pub is_symmetric: bool,
    /// With `is_symmetric`: drops every x that is zero from this level up.
    pub nonzero_from: Option<usize>,
    /// Whether to work in `f32`. The coefficients must then stay under 2^22, and else under 2^51.
    pub is_single: bool,
}

/// The levels `floor..top` of a tree, under each of some choices for the levels above.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    /// The lowest level.
    pub floor: usize,
    /// One more than the highest level.
    pub top: usize,
    /// The coefficients from `top` up, one choice after the other. Empty for the whole tree.
    pub prefixes: &'a [f64],
}

/// Receives what a walk finds. Each call gives the squared radius from now on, or ends the walk.
pub trait Visitor {
    /// A point and its squared distance. The entries of `x` under the floor mean nothing.
    fn leaf(&mut self, x: &[f64], distance: f64) -> Option<f64>;
    /// Called every millisecond or so, and at both ends, with the nodes since the last call.
    fn pause(&mut self, nodes: u64) -> Option<f64>;
}

impl Tree {
    /// Visits the leaves of `part`, in an order that does not depend on the instruction set.
    /// `None` if the visitor ended the walk.
    pub fn walk(&self, simd: Simd, part: Part<'_>, visitor: &mut dyn Visitor) -> Option<()> {
        assert!(part.floor < part.top && part.top <= self.norms.len());
        match simd.tier() {
            #[cfg(target_arch = "x86_64")]
            Tier::Avx2 | Tier::Avx512 if self.is_single => {
                Walker::<lanes::Avx2>::walk(simd, self, part, visitor)
            }
            _ if self.is_single => Walker::<f32>::walk(simd, self, part, visitor),
            _ => Walker::<f64>::walk(simd, self, part, visitor),
        }
    }
}
