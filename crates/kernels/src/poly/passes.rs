//! The loops over memory that transforms are made of, written once for all tiers.
#![allow(unsafe_code)]

use super::lanes::{Constants, LEAF, Lanes};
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

/// One loop. All its slices have one length, a multiple of 8, unless they are tables of roots.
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
    /// `out = source · root − Σ digit · weight`, as integers; the digits are integers too.
    Digit {
        out: &'a mut [u64],
        source: &'a [u64],
        root: u64,
        earlier: &'a [(&'a [u64], u64)],
    },
}

impl Pass<'_> {
    pub fn run(self, simd: Simd, constants: &Constants) {
        #[cfg(target_arch = "x86_64")]
        #[target_feature(enable = "avx2,fma")]
        fn with_avx2(pass: Pass<'_>, constants: &Constants) {
            pass.over(unsafe { super::floats::Floats::new(constants) });
        }
        #[cfg(target_arch = "x86_64")]
        #[target_feature(enable = "avx512f,avx512ifma")]
        fn with_ifma(pass: Pass<'_>, constants: &Constants) {
            pass.over(unsafe { Montgomery::<std::arch::x86_64::__m512i>::new(constants) });
        }
        #[inline(never)]
        fn in_software<const N: usize, const BITS: u32>(pass: Pass<'_>, constants: &Constants) {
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
    fn over<L: Lanes>(self, lanes: L) {
        let width = L::WIDTH;
        match self {
            Self::Load { out, words, input } => {
                for (out, words) in out.chunks_exact_mut(width).zip(words.chunks_exact(width)) {
                    let residues = match input {
                        Input::Small => lanes.of_small(lanes.load(words)),
                        _ => lanes.of_words(lanes.load(words), input == Input::Signed),
                    };
                    lanes.store(out, residues);
                }
            }
            Self::Halves { step, halves, root } => two(lanes, step, halves, root),
            Self::Quarters { inverse: false, quarters, roots } => {
                four::<L, false>(lanes, quarters, roots);
            }
            Self::Quarters { quarters, roots, .. } => four::<L, true>(lanes, quarters, roots),
            Self::Block { inverse: false, data, roots, node } => forward(lanes, data, roots, node),
            Self::Block { data, roots, node, .. } => inverse(lanes, data, roots, node),
            Self::Scale { out, source, root } => {
                for (out, source) in out.chunks_exact_mut(width).zip(source.chunks_exact(width)) {
                    lanes.store(out, lanes.mul(lanes.load(source), lanes.splat(root)));
                }
            }
            Self::Multiply { out, factor } => {
                for (out, factor) in out.chunks_exact_mut(width).zip(factor.chunks_exact(width)) {
                    let product = lanes.mul(lanes.load(out), lanes.load(factor));
                    lanes.store(out, product);
                }
            }
            Self::Product { out, factors: [a, b], adds } => {
                let factors = a.chunks_exact(width).zip(b.chunks_exact(width));
                for (out, (a, b)) in out.chunks_exact_mut(width).zip(factors) {
                    let product = lanes.mul(lanes.load(a), lanes.load(b));
                    let sum = if adds { lanes.add(lanes.load(out), product) } else { product };
                    lanes.store(out, sum);
                }
            }
            Self::Digit { out, source, root, earlier } => {
                let places = out.chunks_exact_mut(width).zip(source.chunks_exact(width));
                for (i, (out, source)) in places.enumerate() {
                    let mut digit = lanes.mul(lanes.load(source), lanes.splat(root));
                    for &(digits, weight) in earlier {
                        let earlier = lanes.of_small(lanes.load(&digits[i * width..]));
                        digit = lanes.sub(digit, lanes.mul(earlier, lanes.splat(weight)));
                    }
                    lanes.store(out, lanes.to_integers(digit));
                }
            }
        }
    }
}

#[inline(always)]
fn two<L: Lanes>(lanes: L, step: Step, [left, right]: [&mut [u64]; 2], root: u64) {
    let root = lanes.splat(root);
    for (left, right) in left.chunks_exact_mut(L::WIDTH).zip(right.chunks_exact_mut(L::WIDTH)) {
        let (l, r) = (lanes.load(left), lanes.load(right));
        let [l, r] = match step {
            Step::Forward => lanes.forward2([l, r], root),
            Step::Inverse => lanes.inverse2([l, r], root),
            Step::Left => [lanes.forward2([l, r], root)[0], r],
            Step::ScaledLeft(h) => [lanes.mul(lanes.forward2([l, r], root)[0], lanes.splat(h)), r],
            Step::Cross => {
                let other = lanes.forward2([l, r], root)[1];
                [lanes.add(l, other), other]
            }
            Step::Uncross => [lanes.add(l, lanes.forward2([l, r], root)[1]), r],
        };
        lanes.store(left, l);
        lanes.store(right, r);
    }
}

#[inline(always)]
fn four<L: Lanes, const INVERSE: bool>(lanes: L, [a, b, c, d]: [&mut [u64]; 4], roots: [u64; 3]) {
    let roots = [lanes.splat(roots[0]), lanes.splat(roots[1]), lanes.splat(roots[2])];
    let first = a.chunks_exact_mut(L::WIDTH).zip(b.chunks_exact_mut(L::WIDTH));
    let second = c.chunks_exact_mut(L::WIDTH).zip(d.chunks_exact_mut(L::WIDTH));
    for ((a, b), (c, d)) in first.zip(second) {
        let x = [lanes.load(a), lanes.load(b), lanes.load(c), lanes.load(d)];
        let x = if INVERSE { lanes.inverse4(x, roots) } else { lanes.forward4(x, roots) };
        lanes.store(a, x[0]);
        lanes.store(b, x[1]);
        lanes.store(c, x[2]);
        lanes.store(d, x[3]);
    }
}

#[inline(always)]
pub(super) fn quarters(data: &mut [u64]) -> [&mut [u64]; 4] {
    let quarter = data.len() / 4;
    let (a, rest) = data.split_at_mut(quarter);
    let (b, rest) = rest.split_at_mut(quarter);
    let (c, rest) = rest.split_at_mut(quarter);
    [a, b, c, &mut rest[..quarter]]
}

/// Two levels on each node of this length, the first of which is `first`.
#[inline(always)]
fn two_levels<L: Lanes, const INVERSE: bool>(
    lanes: L,
    data: &mut [u64],
    length: usize,
    roots: &[u64],
    first: usize,
) {
    for i in 0..data.len() >> length.ilog2() {
        let (node, data) = (first + i, &mut data[i * length..][..length]);
        four::<L, INVERSE>(
            lanes,
            quarters(data),
            [roots[node], roots[2 * node], roots[2 * node + 1]],
        );
    }
}

/// The levels within the leaves, for a tier of one lane.
#[inline(always)]
pub(super) fn last_levels<L: Lanes, const INVERSE: bool>(
    lanes: L,
    data: &mut [u64],
    roots: &[u64],
    node: usize,
) {
    for length in if INVERSE { [4, LEAF] } else { [LEAF, 4] } {
        two_levels::<L, INVERSE>(lanes, data, length, roots, node * LEAF / length);
    }
}

#[inline(always)]
fn forward<L: Lanes>(lanes: L, data: &mut [u64], roots: &[u64], node: usize) {
    let (mut length, mut first) = (data.len(), node);
    if length.ilog2() % 2 == 1 {
        two(lanes, Step::Forward, data.split_at_mut(length / 2).into(), roots[node]);
        (length, first) = (length / 2, 2 * first);
    }
    while length > LEAF {
        two_levels::<L, false>(lanes, data, length, roots, first);
        (length, first) = (length / 4, 4 * first);
    }
    lanes.finish_forward(data, roots, first);
}

#[inline(always)]
fn inverse<L: Lanes>(lanes: L, data: &mut [u64], roots: &[u64], node: usize) {
    let (mut length, mut first) = (LEAF, node * (data.len() / LEAF));
    lanes.start_inverse(data, roots, first);
    while 4 * length <= data.len() {
        (length, first) = (4 * length, first / 4);
        two_levels::<L, true>(lanes, data, length, roots, first);
    }
    if length < data.len() {
        two(lanes, Step::Inverse, data.split_at_mut(length).into(), roots[node]);
    }
}
