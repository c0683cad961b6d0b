//! Montgomery's arithmetic on four residues of one long modulus at once, a residue in each lane.
//!
//! A number is a row of signed digits of size at most 2^(bits − 1). Products are summed in 64-bit
//! columns with no carries, so that a sum of many products is reduced only once. Columns may wrap
//! on the way, as long as the sum that is reduced fits.
#![allow(unsafe_code)]

use crate::Simd;

/// The residues that share an instruction.
pub const LANES: usize = 4;
/// Numbers are multiplied in tiles of this many digits, which stay in registers.
const TILE: usize = 4;
/// Twice the difference of two digits must fit 32 bits.
const WIDEST_DIGIT: u32 = 29;

/// One digit or column of each lane.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C, align(32))]
pub struct Lanes(pub [i64; LANES]);

/// How the numbers of one modulus n are cut into digits. R is 2^(`digit_bits`·`length`).
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// The width of a digit.
    pub digit_bits: u32,
    /// The digits of a number. A product has twice as many columns.
    pub length: usize,
}

impl Shape {
    /// For a modulus of `bits` bits, and sums of up to `terms` products.
    pub fn new(bits: u64, terms: usize) -> Self {
        let mut digit_bits = WIDEST_DIGIT;
        loop {
            // Reduction leaves numbers under X = length·2^digit_bits·n, if R ≥ 2·terms·X.
            let digits =
                |spare: u32| (bits as usize + spare as usize).div_ceil(digit_bits as usize);
            let spare = digit_bits + (2 * terms * (digits(0) + 2 * TILE)).ilog2() + 1;
            let length = digits(spare).next_multiple_of(TILE);
            // A column takes `length` products of digits for each term, and as many in reduction.
            if (terms + 2) * length < 1 << (65 - 2 * digit_bits) {
                return Self { digit_bits, length };
            }
            digit_bits -= 1;
        }
    }

    /// The digits of the residue with these limbs, least significant first.
    pub fn digits(self, limbs: &[u64]) -> impl Iterator<Item = i64> {
        let limb = |index: usize| u128::from(limbs.get(index).copied().unwrap_or(0));
        let (bits, mut carry) = (self.digit_bits as usize, 0);
        (0..self.length * bits).step_by(bits).map(move |at| {
            let window = (limb(at / 64 + 1) << 64 | limb(at / 64)) >> (at % 64);
            let digit = (window as i64 & ((1 << bits) - 1)) + carry;
            carry = (digit + (1 << (bits - 1))) >> bits;
            digit - (carry << bits)
        })
    }
}

/// A modulus, prepared for reduction.
pub struct LaneModulus {
    shape: Shape,
    /// For each tile of the result and each j, that tile's digits of 2^(`digit_bits`·j)/R mod n.
    table: Vec<[i32; TILE]>,
    simd: Simd,
}

/// Runs a kernel on the widest vectors that the tier has.
macro_rules! on_tier {
    ($simd:expr, $kernel:ident($($argument:expr),*)) => {
        match $simd.tier() {
            #[cfg(target_arch = "x86_64")]
            crate::simd::Tier::Avx2 | crate::simd::Tier::Avx512 => $simd.run(
                #[inline(always)]
                |_| $kernel::<avx2::Avx2>($($argument),*),
            ),
            _ => $kernel::<Lanes>($($argument),*),
        }
    };
}

impl LaneModulus {
    /// `weights` gives the limbs of 2^(`digit_bits`·j)/R mod n for each j under `length`.
    pub fn new<'a>(shape: Shape, weights: impl Iterator<Item = &'a [u64]>, simd: Simd) -> Self {
        let mut table = vec![[0; TILE]; shape.length * shape.length / TILE];
        for (j, limbs) in weights.enumerate() {
            for (k, digit) in shape.digits(limbs).enumerate() {
                table[k / TILE * shape.length + j][k % TILE] = digit as i32;
            }
        }
        Self { shape, table, simd }
    }

    /// `columns -= a · b`. Each factor may be the difference of two numbers.
    pub fn subtract_product(&self, columns: &mut [Lanes], a: &[Lanes], b: &[Lanes]) {
        on_tier!(self.simd, subtract_product(columns, a, b));
    }

    /// `columns -= a²`, in half the time of a product.
    pub fn subtract_square(&self, columns: &mut [Lanes], a: &[Lanes]) {
        on_tier!(self.simd, subtract_square(columns, a));
    }

    /// Writes a number congruent to `columns`/R, and spoils `columns`.
    pub fn reduce(&self, columns: &mut [Lanes], result: &mut [Lanes]) {
        on_tier!(self.simd, reduce(self, columns, result));
    }
}

/// Wrapping arithmetic in each lane.
trait Vector: Copy {
    fn load(lanes: Lanes) -> Self;
    fn store(self) -> Lanes;
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    /// Shifts zeros in.
    fn shift_right(self, bits: Self) -> Self;
    /// The product of the signed low halves.
    fn mul(self, other: Self) -> Self;
    /// A factor for `mul`.
    fn factor(value: i32) -> Self;

    #[inline(always)]
    fn splat(value: i64) -> Self {
        Self::load(Lanes([value; LANES]))
    }
}

macro_rules! lane_by_lane {
    ($($method:ident: $operation:expr,)*) => {$(
        #[inline(always)]
        fn $method(self, other: Self) -> Self {
            let ([a, b, c, d], [w, x, y, z]) = (self.0, other.0);
            Self([$operation(a, w), $operation(b, x), $operation(c, y), $operation(d, z)])
        }
    )*};
}

impl Vector for Lanes {
    lane_by_lane! {
        add: i64::wrapping_add,
        sub: i64::wrapping_sub,
        and: |a, b| a & b,
        shift_right: |a, bits| (a as u64 >> bits) as i64,
        mul: i64::wrapping_mul,
    }

    #[inline(always)]
    fn load(lanes: Lanes) -> Self {
        lanes
    }

    #[inline(always)]
    fn store(self) -> Lanes {
        self
    }

    #[inline(always)]
    fn factor(value: i32) -> Self {
        Self::splat(value.into())
    }
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::{Lanes, Vector};

    /// Named only by `on_tier`, under a tier that has AVX2. That makes each intrinsic here safe.
    #[derive(Clone, Copy)]
    pub struct Avx2(__m256i);

    /// `_mm256_mul_epi32`. Given the intrinsic, the compiler moves its sign extensions out of a
    /// loop, and then spends three products on each one.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn multiply(a: __m256i, b: __m256i) -> __m256i {
        let product;
        // SAFETY: the instruction is part of AVX2, and touches only these registers.
        unsafe {
            std::arch::asm!(
                "vpmuldq {}, {}, {}",
                lateout(ymm_reg) product,
                in(ymm_reg) a,
                in(ymm_reg) b,
                options(pure, nomem, nostack, preserves_flags),
            );
        }
        product
    }

    macro_rules! by_intrinsics {
        ($($method:ident: $intrinsic:ident,)*) => {$(
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                // SAFETY: see the type.
                Self(unsafe { $intrinsic(self.0, other.0) })
            }
        )*};
    }

    impl Vector for Avx2 {
        by_intrinsics! {
            add: _mm256_add_epi64,
            sub: _mm256_sub_epi64,
            and: _mm256_and_si256,
            shift_right: _mm256_srlv_epi64,
            mul: multiply,
        }

        #[inline(always)]
        fn load(lanes: Lanes) -> Self {
            // SAFETY: both types are 32 bytes with no invalid values.
            Self(unsafe { transmute::<Lanes, __m256i>(lanes) })
        }

        #[inline(always)]
        fn store(self) -> Lanes {
            // SAFETY: as for `load`.
            unsafe { transmute::<__m256i, Lanes>(self.0) }
        }

        #[inline(always)]
        fn factor(value: i32) -> Self {
            // SAFETY: see the type.
            Self(unsafe { _mm256_set1_epi32(value) })
        }
    }
}

#[inline(always)]
fn load_tile<V: Vector>(tile: &[Lanes; TILE]) -> [V; TILE] {
    [V::load(tile[0]), V::load(tile[1]), V::load(tile[2]), V::load(tile[3])]
}

/// Subtracts the first half of `sums` from a tile of columns, and moves the second half down.
#[inline(always)]
fn flush<V: Vector>(columns: &mut [Lanes; TILE], sums: &mut [V; 2 * TILE]) {
    for k in 0..TILE {
        columns[k] = V::load(columns[k]).sub(sums[k]).store();
        (sums[k], sums[TILE + k]) = (sums[TILE + k], V::splat(0));
    }
}

/// `columns -= sums + a · b`, where `a` is one tile.
#[inline(always)]
fn subtract_row<V: Vector>(
    columns: &mut [[Lanes; TILE]],
    mut sums: [V; 2 * TILE],
    a: [V; TILE],
    b: &[[Lanes; TILE]],
) {
    let columns = &mut columns[..=b.len()];
    for (index, tile) in b.iter().enumerate() {
        for j in 0..TILE {
            for i in 0..TILE {
                sums[i + j] = sums[i + j].add(a[i].mul(V::load(tile[j])));
            }
        }
        flush(&mut columns[index], &mut sums);
    }
    flush(&mut columns[b.len()], &mut sums);
}

#[inline(always)]
fn subtract_product<V: Vector>(columns: &mut [Lanes], a: &[Lanes], b: &[Lanes]) {
    let (columns, b) = (columns.as_chunks_mut().0, b.as_chunks().0);
    for (index, tile) in a.as_chunks().0.iter().enumerate() {
        subtract_row(&mut columns[index..], [V::splat(0); 2 * TILE], load_tile(tile), b);
    }
}

#[inline(always)]
fn subtract_square<V: Vector>(columns: &mut [Lanes], a: &[Lanes]) {
    let (columns, tiles) = (columns.as_chunks_mut().0, a.as_chunks().0);
    for (index, tile) in tiles.iter().enumerate() {
        let (digits, mut sums) = (load_tile::<V>(tile), [V::splat(0); 2 * TILE]);
        let mut doubled = digits;
        for i in 0..TILE {
            doubled[i] = digits[i].add(digits[i]);
            sums[2 * i] = sums[2 * i].add(digits[i].mul(digits[i]));
            for j in 0..i {
                sums[i + j] = sums[i + j].add(doubled[i].mul(digits[j]));
            }
        }
        flush(&mut columns[2 * index], &mut sums);
        subtract_row(&mut columns[2 * index + 1..], sums, doubled, &tiles[index + 1..]);
    }
}

/// Turns columns into digits, and gives the carry out of the last.
#[inline(always)]
fn carry<V: Vector>(columns: &mut [Lanes], bits: u32) -> V {
    // A bias of 2^63 makes every sum unsigned, since AVX2 has no signed shift.
    let (half, carried_bias) = (1 << (bits - 1), 1 << (63 - bits));
    let bias = V::splat(i64::MIN.wrapping_add(half - carried_bias));
    let (mask, mut carried) = (V::splat(2 * half - 1), V::splat(carried_bias));
    for column in columns {
        let sum = V::load(*column).add(bias).add(carried);
        *column = sum.and(mask).sub(V::splat(half)).store();
        carried = sum.shift_right(V::splat(bits.into()));
    }
    carried.sub(V::splat(carried_bias))
}

/// The low digits are replaced by their weights from the table, so no step waits for another.
#[inline(always)]
fn reduce<V: Vector>(modulus: &LaneModulus, columns: &mut [Lanes], result: &mut [Lanes]) {
    let Shape { digit_bits, length } = modulus.shape;
    let (low, high) = columns.split_at_mut(length);
    high[0] = V::load(high[0]).add(carry(low, digit_bits)).store();
    for (index, target) in result.as_chunks_mut::<TILE>().0.iter_mut().enumerate() {
        let weights = &modulus.table[index * length..][..low.len()];
        let mut sums = load_tile::<V>(&high.as_chunks().0[index]);
        for j in 0..low.len() {
            for k in 0..TILE {
                sums[k] = sums[k].add(V::load(low[j]).mul(V::factor(weights[j][k])));
            }
        }
        for k in 0..TILE {
            target[k] = sums[k].store();
        }
    }
    carry::<V>(result, digit_bits);
}
