//! From words to pairs of short residues, their product, and back; written once for all tiers.
#![allow(unsafe_code)]

use super::lanes::{Lanes, MOST_LANES};
use super::primes::{Basis, FRACTION_BITS, PARTS, Prime, RUN};
use crate::tile::TILE_ROWS;

/// Two sums as a pair of residues of at most 0.54·q.
#[inline(always)]
fn reduced<L: Lanes>(lanes: L, sums: [L::Vector; 2], primes: [&Prime; 2]) -> L::Vector {
    let low = lanes.scaled(sums[0], primes[0].reciprocal);
    let quotients = lanes.pair(low, lanes.scaled(sums[1], primes[1].reciprocal));
    let moduli = lanes.splat(primes[0].twice & 0xffff | primes[1].twice & !0xffff);
    lanes.sub_halves(lanes.pair(sums[0], sums[1]), quotients, moduli)
}

/// The low and the high digits of a vector of words from `start` on; zeros follow the last word.
#[inline(always)]
fn digits<L: Lanes>(lanes: L, words: &[u64], start: usize) -> [L::Vector; 2] {
    let (mut words, mut padded) = (words.get(start..).unwrap_or_default(), [0; MOST_LANES]);
    if words.len() < L::WIDTH {
        padded[..words.len()].copy_from_slice(words);
        words = &padded;
    }
    let [low, high] = lanes.unzip(lanes.load(words), lanes.load(&words[L::WIDTH / 2..]));
    let signs = lanes.splat(0x8000_8000_u32 as i32);
    [lanes.xor(low, signs), lanes.xor(high, signs)]
}

/// Pairs a vector of each of `words` from `start` on, and puts the residues modulo prime `e` at
/// `out[e * stride..]`. `side` is 0 for the left factor.
#[inline(always)]
pub(super) fn cut<L: Lanes>(
    lanes: L,
    (primes, side): (&[Prime], usize),
    words: [&[u64]; 2],
    start: usize,
    out: &mut [i32],
    stride: usize,
) {
    let digits = [digits(lanes, words[0], start), digits(lanes, words[1], start)];
    for e in 0..primes.len() {
        let scale = &primes[e].scales[side];
        let mut sums = [lanes.splat(scale.offset); 2];
        for t in 0..4 {
            let weights = lanes.splat(scale.weights[t % 2]);
            sums[t / 2] = lanes.add_dot(sums[t / 2], digits[t / 2][t % 2], weights);
        }
        lanes.store(&mut out[e * stride..], reduced(lanes, sums, [&primes[e]; 2]));
    }
}

/// The left factor of a tile, for one run of pairs.
pub(super) type Run = [[i32; RUN]; TILE_ROWS];

/// Adds to `out`, or to zero, the product of `left` and a panel two vectors wide.
#[inline(always)]
pub(super) fn tile<L: Lanes>(
    lanes: L,
    prime: &Prime,
    adds: bool,
    (out, stride): (&mut [i32], usize),
    left: &[Run],
    panel: &[i32],
) {
    let (depth, mut sums) = (panel.len() / (2 * L::WIDTH), [lanes.splat(0); 2 * TILE_ROWS]);
    let out = &mut out[..(TILE_ROWS - 1) * stride + 2 * L::WIDTH];
    if adds {
        for t in 0..2 * TILE_ROWS {
            sums[t] = lanes.load(&out[t / 2 * stride + t % 2 * L::WIDTH..]);
        }
    }
    for run in 0..depth.div_ceil(RUN) {
        if adds || run > 0 {
            // The halves of a sum, with the low one signed, times 1 and 2^16.
            let (bias, zero, fold) = (lanes.splat(0x8000), lanes.splat(0), lanes.splat(prime.fold));
            for t in 0..2 * TILE_ROWS {
                sums[t] = lanes.add_dot(zero, lanes.xor(lanes.add(sums[t], bias), bias), fold);
            }
        }
        let (left, length) = (&left[run], RUN.min(depth - run * RUN));
        let panel = &panel[run * RUN * 2 * L::WIDTH..][..length * 2 * L::WIDTH];
        for k in 0..length {
            // SAFETY: the panel was cut to this length.
            let row = unsafe { panel.get_unchecked(2 * k * L::WIDTH..2 * (k + 1) * L::WIDTH) };
            let right = [lanes.load(row), lanes.load(&row[L::WIDTH..])];
            for i in 0..TILE_ROWS {
                let factor = lanes.splat(left[i][k]);
                sums[2 * i] = lanes.add_dot(sums[2 * i], factor, right[0]);
                sums[2 * i + 1] = lanes.add_dot(sums[2 * i + 1], factor, right[1]);
            }
        }
    }
    for t in 0..2 * TILE_ROWS {
        lanes.store(&mut out[t / 2 * stride + t % 2 * L::WIDTH..], sums[t]);
    }
}

/// The residues for the sums `planes[e * stride..]`, which go on to a whole vector.
#[inline(always)]
pub(super) fn join<L: Lanes, const N: usize>(
    lanes: L,
    basis: &Basis,
    (planes, stride): (&[i32], usize),
    parts: &mut [[i32; N]; PARTS],
    residues: &mut [u64],
) {
    let (primes, length) = (basis.primes, residues.len().min(N));
    for j in 0..length.div_ceil(L::WIDTH) {
        let (planes, mut sums) = (&planes[j * L::WIDTH..], [lanes.splat(0); PARTS]);
        for pair in 0..primes.len().div_ceil(2) {
            // An odd prime out is taken twice, the second time with no weight.
            let (e, f) = (2 * pair, (2 * pair + 1).min(primes.len() - 1));
            let both = [lanes.load(&planes[e * stride..]), lanes.load(&planes[f * stride..])];
            let y = reduced(lanes, both, [&primes[e], &primes[f]]);
            for t in 0..PARTS {
                sums[t] = lanes.add_dot(sums[t], y, lanes.splat(basis.weights[pair][t]));
            }
        }
        for t in 0..PARTS {
            lanes.store(&mut parts[t][j * L::WIDTH..], sums[t]);
        }
    }
    // The value is under 2^17 times the modulus, so a float gives its quotient to within 2^-30, and
    // what remains is known from its low word and its sign.
    const ROUNDER: f64 = ((3u64 << 51) + (1 << 20)) as f64;
    let (n, product) = (basis.modulus.get(), basis.product);
    let scales = [1.0, 65536.0, (1u64 << 32) as f64, (1u64 << 48) as f64, product as f64];
    let [s0, s1, s2, s3, s4] = scales.map(|scale| scale / n as f64);
    let offset = (n << 20).wrapping_add(product << 3);
    for j in 0..length {
        let k = (parts[4][j].wrapping_add((1 << FRACTION_BITS) / 200)) >> FRACTION_BITS;
        let (a, b, c, d) = (parts[0][j], parts[1][j], parts[2][j], parts[3][j]);
        let ratio = f64::from(a) * s0 + f64::from(b) * s1 + (f64::from(c) * s2 + f64::from(d) * s3)
            - f64::from(k) * s4;
        let rounded = ratio + ROUNDER;
        let rest = (a as u64)
            .wrapping_add((b as u64) << 16)
            .wrapping_add(u64::from(c.wrapping_add(d << 16) as u32) << 32)
            .wrapping_add(offset)
            .wrapping_sub(u64::from(k.wrapping_add(8) as u32).wrapping_mul(product))
            .wrapping_sub(u64::from(rounded.to_bits() as u32).wrapping_mul(n));
        let fraction = ratio - (rounded - ROUNDER);
        let is_negative = (fraction < -0.25) | ((fraction < 0.25) & ((rest as i64) < 0));
        residues[j] = rest.wrapping_add(if is_negative { n } else { 0 });
    }
}
