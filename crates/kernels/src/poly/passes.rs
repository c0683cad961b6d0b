//! The passes that transforms are made of, and the choice of the tier that runs them.
#![allow(unsafe_code)]

use super::lanes::{Constants, Lanes};
use super::loops::{
    digit, forward, four, inverse, load, load_four, matrices, multiply, product, scale, scatter,
    table, two,
};
use super::montgomery::{Montgomery, Words};
use crate::simd::{Simd, Tier};

/// What to do with the entries l and r at one place in the two halves of a node with root w.
#[derive(Clone, Copy)]
pub(super) enum Step {
    /// (l, r) ← (l + w·r, l − w·r).
    Forward,
    /// (l, r) ← (l + r, (l − r)·w).
    Inverse,
    /// l ← l + w·r.
    Left,
    /// l ← (l + w·r)·h, for this root h.
    ScaledLeft(u64),
    /// (l, r) ← (2l − w·r, l − w·r).
    Cross,
    /// l ← 2l − w·r.
    Uncross,
}

/// What the words of an input are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Input {
    /// Under 1.5 times the prime.
    Small,
    Unsigned,
    Signed,
}

/// One loop. All its slices have one length, a multiple of 8, unless they are tables of roots
/// or hold matrices.
pub(super) enum Pass<'a> {
    /// Integers to residues.
    Load {
        out: &'a mut [u64],
        words: &'a [u64],
        input: Input,
    },
    Halves {
        step: Step,
        halves: [&'a mut [u64]; 2],
        root: u64,
    },
    /// `Load` of four whole quarters, and two levels forward.
    LoadQuarters {
        quarters: [&'a mut [u64]; 4],
        words: [&'a [u64]; 4],
        input: Input,
        roots: [u64; 3],
    },
    /// Two levels.
    Quarters {
        inverse: bool,
        quarters: [&'a mut [u64]; 4],
        roots: [u64; 3],
    },
    /// All the levels under `node`, which is an index into `roots`.
    Block {
        inverse: bool,
        data: &'a mut [u64],
        roots: &'a [u64],
        node: usize,
    },
    /// The roots of a block from those of the first one, given the first root of its last level.
    Table {
        out: &'a mut [u64],
        first: &'a [u64],
        root: u64,
    },
    /// `out = source · root`.
    Scale {
        out: &'a mut [u64],
        source: &'a [u64],
        root: u64,
    },
    /// `out *= factor`.
    Multiply {
        out: &'a mut [u64],
        factor: &'a [u64],
    },
    /// `out = a · b`, or `out += a · b`.
    Product {
        out: &'a mut [u64],
        factors: [&'a [u64]; 2],
        adds: bool,
    },
    /// Tightens `source`, and puts its lines `stride` words apart.
    Scatter {
        out: &'a mut [u64],
        source: &'a [u64],
        stride: usize,
    },
    /// Matrices of lines, one after the other, times the transposes of as many others. `sides` are
    /// the numbers of their rows.
    Matrices {
        out: &'a mut [u64],
        factors: [&'a [u64]; 2],
        sides: [usize; 2],
        depth: usize,
    },
    /// `out = source · root − Σ digit · weight`, as integers; the digits are integers too.
    Digit {
        out: &'a mut [u64],
        source: &'a [u64],
        root: u64,
        earlier: &'a [(&'a [u64], u64)],
    },
}

impl Pass<'_> {
    pub fn run(&mut self, simd: Simd, constants: &Constants) {
        #[cfg(target_arch = "x86_64")]
        #[target_feature(enable = "avx2,fma")]
        fn with_avx2(pass: &mut Pass<'_>, constants: &Constants) {
            pass.over(unsafe { super::floats::Floats::new(constants) });
        }
        #[cfg(target_arch = "x86_64")]
        #[target_feature(enable = "avx512f,avx512ifma")]
        fn with_ifma(pass: &mut Pass<'_>, constants: &Constants) {
            pass.over(unsafe { Montgomery::<std::arch::x86_64::__m512i>::new(constants) });
        }
        #[inline(never)]
        fn in_software<const N: usize, const BITS: u32>(
            pass: &mut Pass<'_>,
            constants: &Constants,
        ) {
            pass.over(unsafe { Montgomery::<Words<N, BITS>>::new(constants) });
        }
        // SAFETY: a `Simd` holds only tiers whose features were detected.
        match simd.tier() {
            Tier::Portable => in_software::<1, 64>(self, constants),
            #[cfg(target_arch = "x86_64")]
            Tier::Avx2 => unsafe { with_avx2(self, constants) },
            #[cfg(target_arch = "x86_64")]
            Tier::Avx512 => unsafe { with_ifma(self, constants) },
            #[cfg(test)]
            Tier::Modelled512 => in_software::<8, 52>(self, constants),
        }
    }

    #[inline(always)]
    fn over<L: Lanes>(&mut self, lanes: L) {
        match self {
            Self::Load { out, words, input } => load(lanes, out, words, *input),
            Self::Halves { step, halves: [left, right], root } => {
                two(lanes, *step, left, right, *root)
            }
            Self::Quarters { inverse: false, quarters: [a, b, c, d], roots } => {
                four::<L, false>(lanes, [a, b, c, d], *roots);
            }
            Self::Quarters { quarters: [a, b, c, d], roots, .. } => {
                four::<L, true>(lanes, [a, b, c, d], *roots)
            }
            Self::LoadQuarters { quarters: [a, b, c, d], words, input, roots } => {
                load_four(lanes, [a, b, c, d], *words, *input, *roots);
            }
            Self::Block { inverse: false, data, roots, node } => forward(lanes, data, roots, *node),
            Self::Block { data, roots, node, .. } => inverse(lanes, data, roots, *node),
            Self::Table { out, first, root } => table(lanes, out, first, *root),
            Self::Scale { out, source, root } => scale(lanes, out, source, lanes.splat(*root)),
            Self::Multiply { out, factor } => multiply(lanes, out, factor),
            Self::Product { out, factors, adds } => product(lanes, out, *factors, *adds),
            Self::Scatter { out, source, stride } => scatter(lanes, out, source, *stride),
            Self::Matrices { out, factors, sides, depth } => {
                matrices(lanes, out, *factors, *sides, *depth)
            }
            Self::Digit { out, source, root, earlier } => match earlier.len() {
                0 => digit::<L, 0>(lanes, out, source, *root, earlier),
                1 => digit::<L, 1>(lanes, out, source, *root, earlier),
                2 => digit::<L, 2>(lanes, out, source, *root, earlier),
                _ => digit::<L, 3>(lanes, out, source, *root, earlier),
            },
        }
    }
}
