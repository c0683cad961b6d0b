//! Vectors of residues modulo one odd number under 2^49: all that a tier has to supply.
//!
//! A residue is *loose*: it lies in a range that the tier chooses, and that every operation
//! restores. A product carries a factor 1/R, for a radix R of the tier's. A *root* is a residue
//! times R in a narrower range, fit to multiply by in a butterfly.

/// The words that the last levels of a transform take at once. Every length is a multiple of it.
pub(super) const GRAIN: usize = 32;
/// The length of the nodes at which [`Lanes::finish_forward`] takes over.
pub(super) const LEAF: usize = 16;

/// The words of a cache line.
pub(super) const LINE: usize = 8;

/// The values of one polynomial at neighbouring points.
pub(super) type Line = [u64; LINE];

/// What the tiers need to know of a modulus.
#[derive(Clone, Copy)]
pub(super) struct Constants {
    pub p: u64,
    #[cfg_attr(not(target_arch = "x86_64"), expect(dead_code))]
    pub reciprocal: f64,
    /// 1/p modulo 2^64.
    pub inverse: u64,
    /// 2^32 as a root.
    pub half_word: u64,
    /// 2^63 modulo p.
    pub sign_bit: u64,
}

/// A value of this type proves that the CPU has the tier's instructions.
pub(super) trait Lanes: Copy {
    type Vector: Copy;
    const WIDTH: usize;

    fn splat(self, word: u64) -> Self::Vector;
    /// The first `WIDTH` words.
    fn load(self, words: &[u64]) -> Self::Vector;
    fn store(self, words: &mut [u64], a: Self::Vector);

    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// a·b/R. The product of two roots is a root, though one to make further roots from only
    /// after `tighten`.
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// As `sub`, but after up to three of these, `tighten` must come before any other use.
    #[inline(always)]
    fn lazy_sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.sub(a, b)
    }

    #[inline(always)]
    fn tighten(self, a: Self::Vector) -> Self::Vector {
        a
    }

    /// The residues of integers under 1.5·p.
    fn of_small(self, integers: Self::Vector) -> Self::Vector;
    /// The residues of any words, for p over 2^48.
    fn of_words(self, words: Self::Vector, signed: bool) -> Self::Vector;
    /// The integers in `0..p`, given the result of `add`, `sub`, `mul` or `tighten`.
    fn to_integers(self, a: Self::Vector) -> Self::Vector;

    /// (a + w·b, a − w·b).
    #[inline(always)]
    fn forward2(self, [a, b]: [Self::Vector; 2], root: Self::Vector) -> [Self::Vector; 2] {
        let term = self.mul(b, root);
        [self.add(a, term), self.sub(a, term)]
    }

    /// (a + b, (a − b)·w).
    #[inline(always)]
    fn inverse2(self, [a, b]: [Self::Vector; 2], root: Self::Vector) -> [Self::Vector; 2] {
        [self.add(a, b), self.mul(self.sub(a, b), root)]
    }

    /// Two levels, with the roots of a node and of its children.
    #[inline(always)]
    fn forward4(self, x: [Self::Vector; 4], roots: [Self::Vector; 3]) -> [Self::Vector; 4] {
        let [a, c] = self.forward2([x[0], x[2]], roots[0]);
        let [b, d] = self.forward2([x[1], x[3]], roots[0]);
        let ([a, b], [c, d]) = (self.forward2([a, b], roots[1]), self.forward2([c, d], roots[2]));
        [a, b, c, d]
    }

    /// Four times the inverse of `forward4`, given the inverses of its roots.
    #[inline(always)]
    fn inverse4(self, x: [Self::Vector; 4], roots: [Self::Vector; 3]) -> [Self::Vector; 4] {
        let [a, b] = self.inverse2([x[0], x[1]], roots[1]);
        let [c, d] = self.inverse2([x[2], x[3]], roots[2]);
        let ([a, c], [b, d]) = (self.inverse2([a, c], roots[0]), self.inverse2([b, d], roots[0]));
        [a, b, c, d]
    }

    /// Lane by lane, the dot product of `a[i]` and `b[j]` at `[j][i]`. All four have one length,
    /// and have been through `tighten`.
    #[inline(always)]
    fn dots(self, a: [&[Line]; 2], b: [&[Line]; 2]) -> [[Line; 2]; 2] {
        let mut out = [[[0; LINE]; 2]; 2];
        for part in 0..LINE / Self::WIDTH {
            let (lane, mut sums) = (part * Self::WIDTH, [self.splat(0); 4]);
            for k in 0..a[0].len() {
                for t in 0..4 {
                    let (x, y) = (self.load(&a[t % 2][k][lane..]), self.load(&b[t / 2][k][lane..]));
                    sums[t] = self.add(sums[t], self.mul(x, y));
                }
            }
            for t in 0..4 {
                self.store(&mut out[t / 2][t % 2][lane..], sums[t]);
            }
        }
        out
    }

    /// The last four levels, for nodes of length `LEAF` from `node` on. Node h has its root at
    /// `roots[h]`, and its children are 2h and 2h + 1. Each `GRAIN` of values may be left in any
    /// fixed order.
    fn finish_forward(self, data: &mut [u64], roots: &[u64], node: usize);
    /// `LEAF` times the inverse of `finish_forward`, given the inverses of its roots.
    fn start_inverse(self, data: &mut [u64], roots: &[u64], node: usize);
}
