//! Residues as integers, multiplied by Montgomery's method: R = 2^52 with IFMA, and 2^64 on plain
//! words.
//!
//! Loose residues and roots lie in `0..2p`. With p < 2^49 the high half of a product is under p/2,
//! so a reduced product lies in `0..3p/2`.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;
use std::marker::PhantomData;

use super::lanes::{Constants, LEAF, Lanes};

/// A register of words. Its methods need the CPU to have its instructions.
pub(super) trait Register: Copy {
    const LANES: usize = size_of::<Self>() / size_of::<u64>();

    unsafe fn splat(word: u64) -> Self;
    unsafe fn add(self, other: Self) -> Self;
    unsafe fn sub(self, other: Self) -> Self;
    unsafe fn min(self, other: Self) -> Self;
    /// The low and the high 32 bits.
    unsafe fn halves(self) -> [Self; 2];
    /// The product modulo R, of the factors modulo R.
    unsafe fn low(self, other: Self) -> Self;
    /// `sum` plus the product divided by R, of the factors modulo R.
    unsafe fn add_high(self, other: Self, sum: Self) -> Self;
    /// The lanes of the two in turn.
    unsafe fn zip(pair: [Self; 2]) -> [Self; 2];
    /// The inverse of `zip`.
    unsafe fn unzip(pair: [Self; 2]) -> [Self; 2];
    /// The first `count` lanes, over and over; `count` is a power of two.
    unsafe fn repeat(self, count: usize) -> Self;
}

#[derive(Clone, Copy)]
pub(super) struct Montgomery<V>(Constants, PhantomData<V>);

impl<V: Register> Montgomery<V> {
    /// # Safety
    /// The CPU has the instructions of `V`. Every other `unsafe` block of this type rests on that.
    #[inline(always)]
    pub unsafe fn new(constants: &Constants) -> Self {
        Self(*constants, PhantomData)
    }
}

impl<V: Register> Lanes for Montgomery<V> {
    type Vector = V;
    const WIDTH: usize = V::LANES;

    #[inline(always)]
    fn splat(self, word: u64) -> V {
        unsafe { V::splat(word) }
    }

    #[inline(always)]
    fn load(self, words: &[u64]) -> V {
        unsafe { words[..V::LANES].as_ptr().cast::<V>().read_unaligned() }
    }

    #[inline(always)]
    fn store(self, words: &mut [u64], a: V) {
        unsafe { words[..V::LANES].as_mut_ptr().cast::<V>().write_unaligned(a) }
    }

    #[inline(always)]
    fn add(self, a: V, b: V) -> V {
        unsafe { a.add(b).min(a.add(b).sub(V::splat(2 * self.0.p))) }
    }

    #[inline(always)]
    fn sub(self, a: V, b: V) -> V {
        unsafe { a.sub(b).min(a.sub(b).add(V::splat(2 * self.0.p))) }
    }

    #[inline(always)]
    fn mul(self, a: V, b: V) -> V {
        unsafe {
            let (p, quotient) = (V::splat(self.0.p), a.low(b.low(V::splat(self.0.inverse))));
            a.add_high(b, p).sub(quotient.add_high(p, V::splat(0)))
        }
    }

    #[inline(always)]
    fn of_small(self, integers: V) -> V {
        integers
    }

    #[inline(always)]
    fn of_words(self, words: V, signed: bool) -> V {
        let (offset, residue) = if signed { (1 << 63, self.0.sign_bit) } else { (0, 0) };
        let [low, high] = unsafe { words.add(V::splat(offset)).halves() };
        let sum = unsafe { self.mul(high, V::splat(self.0.half_word)).add(low) };
        self.sub(sum, self.splat(residue))
    }

    #[inline(always)]
    fn to_integers(self, a: V) -> V {
        unsafe { a.min(a.sub(V::splat(self.0.p))) }
    }

    #[inline(always)]
    fn finish_forward(self, data: &mut [u64], roots: &[u64], node: usize) {
        if V::LANES == 1 {
            return super::loops::last_levels::<_, false>(self, data, roots, node);
        }
        // Each zip brings the partners of the next level into the same lane.
        for level in 0..LEAF.ilog2() {
            for i in 0..data.len() / LEAF {
                let leaf = &mut data[i * LEAF..][..LEAF];
                let roots = unsafe { self.load(&roots[(node + i) << level..]).repeat(1 << level) };
                let pair = self.forward2([self.load(leaf), self.load(&leaf[LEAF / 2..])], roots);
                let [a, b] = unsafe { V::zip(pair) };
                self.store(leaf, a);
                self.store(&mut leaf[LEAF / 2..], b);
            }
        }
    }

    #[inline(always)]
    fn start_inverse(self, data: &mut [u64], roots: &[u64], node: usize) {
        if V::LANES == 1 {
            return super::loops::last_levels::<_, true>(self, data, roots, node);
        }
        for above in 1..LEAF.ilog2() + 1 {
            let level = LEAF.ilog2() - above;
            for i in 0..data.len() / LEAF {
                let leaf = &mut data[i * LEAF..][..LEAF];
                let roots = unsafe { self.load(&roots[(node + i) << level..]).repeat(1 << level) };
                let pair = unsafe { V::unzip([self.load(leaf), self.load(&leaf[LEAF / 2..])]) };
                let [a, b] = self.inverse2(pair, roots);
                self.store(leaf, a);
                self.store(&mut leaf[LEAF / 2..], b);
            }
        }
    }
}

/// Lanes in software, with R = 2^BITS: one plain word, or a model of IFMA.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct Words<const N: usize, const BITS: u32>([u64; N]);

impl<const N: usize, const BITS: u32> Words<N, BITS> {
    const MASK: u64 = u64::MAX >> (64 - BITS);

    #[inline(always)]
    fn with(self, other: Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        Self(std::array::from_fn(|i| operation(self.0[i], other.0[i])))
    }

    /// Lane i of the result is lane `source(i)` of the pair.
    #[inline(always)]
    fn pick(pair: [Self; 2], source: impl Fn(usize) -> usize) -> Self {
        Self(std::array::from_fn(|i| pair[source(i) / N].0[source(i) % N]))
    }
}

impl<const N: usize, const BITS: u32> Register for Words<N, BITS> {
    #[inline(always)]
    unsafe fn splat(word: u64) -> Self {
        Self([word; N])
    }

    #[inline(always)]
    unsafe fn add(self, other: Self) -> Self {
        self.with(other, u64::wrapping_add)
    }

    #[inline(always)]
    unsafe fn sub(self, other: Self) -> Self {
        self.with(other, u64::wrapping_sub)
    }

    #[inline(always)]
    unsafe fn min(self, other: Self) -> Self {
        self.with(other, |a, b| std::hint::select_unpredictable(a < b, a, b))
    }

    #[inline(always)]
    unsafe fn halves(self) -> [Self; 2] {
        [Self(self.0.map(|word| word << 32 >> 32)), Self(self.0.map(|word| word >> 32))]
    }

    #[inline(always)]
    unsafe fn low(self, other: Self) -> Self {
        self.with(other, |a, b| a.wrapping_mul(b) & Self::MASK)
    }

    #[inline(always)]
    unsafe fn add_high(self, other: Self, sum: Self) -> Self {
        let product = |a, b| u128::from(a & Self::MASK) * u128::from(b & Self::MASK);
        self.with(other, |a, b| (product(a, b) >> BITS) as u64).with(sum, u64::wrapping_add)
    }

    unsafe fn zip(pair: [Self; 2]) -> [Self; 2] {
        [0, N / 2].map(|first| Self::pick(pair, |i| first + i / 2 + i % 2 * N))
    }

    unsafe fn unzip(pair: [Self; 2]) -> [Self; 2] {
        [0, 1].map(|first| Self::pick(pair, |i| first + 2 * i))
    }

    unsafe fn repeat(self, count: usize) -> Self {
        Self::pick([self; 2], |i| i % count)
    }
}

#[cfg(target_arch = "x86_64")]
impl Register for __m512i {
    #[inline(always)]
    unsafe fn splat(word: u64) -> Self {
        unsafe { _mm512_set1_epi64(word as i64) }
    }

    #[inline(always)]
    unsafe fn add(self, other: Self) -> Self {
        unsafe { _mm512_add_epi64(self, other) }
    }

    #[inline(always)]
    unsafe fn sub(self, other: Self) -> Self {
        unsafe { _mm512_sub_epi64(self, other) }
    }

    #[inline(always)]
    unsafe fn min(self, other: Self) -> Self {
        unsafe { _mm512_min_epu64(self, other) }
    }

    #[inline(always)]
    unsafe fn halves(self) -> [Self; 2] {
        unsafe {
            [_mm512_and_si512(self, Self::splat(u32::MAX.into())), _mm512_srli_epi64::<32>(self)]
        }
    }

    #[inline(always)]
    unsafe fn low(self, other: Self) -> Self {
        unsafe { _mm512_madd52lo_epu64(_mm512_setzero_si512(), self, other) }
    }

    #[inline(always)]
    unsafe fn add_high(self, other: Self, sum: Self) -> Self {
        unsafe { _mm512_madd52hi_epu64(sum, self, other) }
    }

    #[inline(always)]
    unsafe fn zip([a, b]: [Self; 2]) -> [Self; 2] {
        unsafe {
            [
                _mm512_permutex2var_epi64(a, _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11), b),
                _mm512_permutex2var_epi64(a, _mm512_setr_epi64(4, 12, 5, 13, 6, 14, 7, 15), b),
            ]
        }
    }

    #[inline(always)]
    unsafe fn unzip([a, b]: [Self; 2]) -> [Self; 2] {
        unsafe {
            [
                _mm512_permutex2var_epi64(a, _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14), b),
                _mm512_permutex2var_epi64(a, _mm512_setr_epi64(1, 3, 5, 7, 9, 11, 13, 15), b),
            ]
        }
    }

    #[inline(always)]
    unsafe fn repeat(self, count: usize) -> Self {
        unsafe {
            let lanes = _mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7);
            _mm512_permutexvar_epi64(_mm512_and_si512(lanes, Self::splat(count as u64 - 1)), self)
        }
    }
}
