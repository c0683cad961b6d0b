//! The multiplier, the factor base, and the sizes that go with a length of n.

use reseau_rings::{Control, Integer, Result};

use crate::arithmetic::word_inverse;
use crate::integers::remainder;
use crate::primes::{sieved_primes, word_primes_from};
use crate::residues::sqrt_mod_prime;

/// The bytes sieved at a time: they fit the first-level cache.
pub(super) const BLOCK: usize = 1 << 15;
/// The primes that vector code handles together. The base has a multiple of this many.
pub(super) const GROUP: usize = 32;

const LARGEST_MULTIPLIER: u64 = 200;
/// The primes up to this judge a multiplier.
const JUDGING_BOUND: u64 = 400;

/// The bits of n, and for them the fields of [`Sizes`].
const SIZES: [[u32; 5]; 15] = [
    [88, 96, 1, 20, 0],
    [112, 192, 1, 30, 0],
    [128, 384, 1, 40, 0],
    [144, 700, 1, 60, 0],
    [160, 1200, 1, 80, 0],
    [176, 2300, 1, 150, 0],
    [192, 4500, 2, 300, 0],
    [208, 7500, 2, 300, 0],
    [224, 13_000, 4, 300, 0],
    [240, 20_000, 4, 300, 0],
    [256, 30_000, 6, 300, 0],
    [272, 40_000, 8, 150, 46],
    [288, 54_000, 10, 150, 48],
    [320, 90_000, 12, 150, 51],
    [352, 140_000, 14, 150, 54],
];

#[derive(Clone, Copy)]
pub(super) struct Sizes {
    /// The odd primes in the base.
    pub primes: u32,
    /// The blocks in the interval of one polynomial.
    pub blocks: u32,
    /// The bound on a large prime, over the last prime of the base.
    pub large_ratio: u32,
    /// The longest cofactor that is split into two large primes; 0 for none.
    pub pair_bits: u32,
}

impl Sizes {
    pub fn new(bits: u64) -> Self {
        let above =
            SIZES.partition_point(|row| u64::from(row[0]) <= bits).clamp(1, SIZES.len() - 1);
        let ([from, least, blocks, large_ratio, pair_bits], [to, most, ..]) =
            (SIZES[above - 1], SIZES[above]);
        let primes = least + (most - least) * (bits as u32).saturating_sub(from) / (to - from);
        Self { primes, blocks, large_ratio, pair_bits }
    }
}

/// The odd primes modulo which kn is a square, with one entry for each in every list.
pub(super) struct FactorBase {
    pub kn: Integer,
    pub sizes: Sizes,
    pub primes: Vec<u32>,
    /// A square root of kn.
    pub roots: Vec<u32>,
    /// The rounded base-2 logarithm.
    pub logs: Vec<u8>,
    /// 1/p mod 2^32. A multiple of p times this is at most `limits`, and no other number is.
    pub inverses: Vec<u32>,
    pub limits: Vec<u32>,
}

impl FactorBase {
    pub fn new(n: &Integer, sizes: Sizes, control: &Control) -> Result<Self> {
        let kn = n * Integer::from(multiplier(n));
        let count = (sizes.primes as usize).next_multiple_of(GROUP);
        let (mut primes, mut roots, mut candidates) = (Vec::new(), Vec::new(), word_primes_from(3));
        while primes.len() < count
            && let Some(p) = candidates.next()
        {
            if let Some(root) = sqrt_mod_prime(&remainder(&kn, p).into(), &p.into(), control)? {
                primes.push(p as u32);
                roots.push(remainder(&root, p) as u32);
            }
        }
        let logs = primes.iter().map(|&p| f64::from(p).log2().round() as u8).collect();
        let inverses = primes.iter().map(|&p| word_inverse(p.into()) as u32).collect();
        let limits = primes.iter().map(|&p| u32::MAX / p).collect();
        Ok(Self { kn, sizes, primes, roots, logs, inverses, limits })
    }

    pub fn divisor_of(&self, n: &Integer) -> Option<Integer> {
        let mut ramified = self.primes.iter().zip(&self.roots).filter(|(_, root)| **root == 0);
        ramified.find(|&(&p, _)| remainder(n, p.into()) == 0).map(|(&p, _)| p.into())
    }

    /// The length of the interval, which is centred on 0.
    pub fn interval(&self) -> usize {
        self.sizes.blocks as usize * BLOCK
    }

    /// The columns of the matrix: one for each odd prime, then those of 2 and −1.
    pub fn columns(&self) -> usize {
        self.primes.len() + 2
    }

    pub fn column_of_two(&self) -> u32 {
        self.primes.len() as u32
    }

    pub fn column_of_sign(&self) -> u32 {
        self.primes.len() as u32 + 1
    }
}

/// The k with kn ≡ 1 mod 4 that puts most weight on small primes (Knuth and Schroeppel).
fn multiplier(n: &Integer) -> u64 {
    let candidates: Vec<u64> = (remainder(n, 4)..LARGEST_MULTIPLIER)
        .step_by(4)
        .filter(|k| [9, 25, 49, 121, 169].iter().all(|square| k % square != 0))
        .collect();
    let twos = |k: u64| if k * remainder(n, 8) % 8 == 1 { 2.0 } else { 0.0 };
    let mut scores: Vec<f64> =
        candidates.iter().map(|&k| twos(k) - (k as f64).log2() / 2.0).collect();
    for p in sieved_primes(3, JUDGING_BOUND) {
        let mut is_square = vec![false; p as usize];
        (1..=p / 2).for_each(|x| is_square[(x * x % p) as usize] = true);
        let (residue, log) = (remainder(n, p), (p as f64).log2());
        for (score, k) in scores.iter_mut().zip(&candidates) {
            match k * residue % p {
                0 => *score += log / p as f64,
                kn if is_square[kn as usize] => *score += 2.0 * log / (p - 1) as f64,
                _ => {}
            }
        }
    }
    let best = (0..candidates.len()).max_by(|&i, &j| scores[i].total_cmp(&scores[j]));
    candidates[best.unwrap_or(0)]
}
