//! The moduli that transforms work in, and their roots of unity.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::buffer::Buffer;
use super::lanes::Constants;
use super::passes::Pass;
use crate::simd::{Simd, Tier};
use crate::word::Modulus;

/// The largest primes under 2^49 that are 1 modulo 2^32.
pub(super) const PRIMES: [u64; 4] =
    [0x1_fffe_0000_0001, 0x1_fffc_0000_0001, 0x1_ffe7_0000_0001, 0x1_ffe1_0000_0001];
/// The product of any k of them is over 2^(49k − 0.001).
pub(super) const PRIME_BITS: u32 = 49;
/// The length of the nodes that have a table of roots, and are transformed in one pass.
pub(super) const BLOCK: usize = 1024;
/// The blocks whose tables are kept. Those of later ones are computed at each use.
const KEPT_BLOCKS: usize = 32;
/// The users' moduli whose tables are kept.
const KEPT_MODULI: usize = 8;
/// The numbers that are tried as a non-residue.
const TRIALS: u64 = 200;

/// An odd modulus with roots of unity of a high power of two as their order. It need not really be prime.
pub(super) struct Prime {
    pub modulus: Modulus,
    pub simd: Simd,
    constants: Constants,
    /// R modulo p.
    pub radix: u64,
    /// For one of `PRIMES`, the inverse of the product of those before it.
    pub inverse_of_earlier: u64,
    /// For each prime before it, the root that is the product of those before that one, times
    /// `inverse_of_earlier`.
    pub weights: [u64; PRIMES.len()],
    /// Forward, then inverse.
    directions: [Roots; 2],
}

struct Roots {
    /// w(2^i), of order 2^(i + 2); 1 where the modulus has no such root.
    generators: [u64; 32],
    tables: [OnceLock<Buffer>; KEPT_BLOCKS],
}

impl Prime {
    /// All of `PRIMES`.
    pub fn fixed(simd: Simd) -> &'static [Prime] {
        static TIERS: [OnceLock<Vec<Prime>>; 4] = [const { OnceLock::new() }; _];
        let make = |i| Self::new(simd, PRIMES[i], &PRIMES[..i]).expect("it has a non-residue");
        TIERS[simd.tier() as usize].get_or_init(|| (0..PRIMES.len()).map(make).collect())
    }

    /// `modulus` itself, if transforms of `size` can work in it.
    pub fn own(simd: Simd, modulus: u64, size: usize) -> Option<Arc<Prime>> {
        type Entry = (Simd, u64, Option<Arc<Prime>>);
        static RECENT: Mutex<Vec<Entry>> = Mutex::new(Vec::new());
        if modulus >> PRIME_BITS != 0 || modulus == 1 || modulus % size.max(BLOCK) as u64 != 1 {
            return None;
        }
        let mut recent = RECENT.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(entry) = recent.iter().find(|entry| (entry.0, entry.1) == (simd, modulus)) {
            return entry.2.clone();
        }
        let prime = Self::new(simd, modulus, &[]).map(Arc::new);
        recent.truncate(KEPT_MODULI - 1);
        recent.insert(0, (simd, modulus, prime.clone()));
        prime
    }

    fn new(simd: Simd, p: u64, earlier: &[u64]) -> Option<Self> {
        let (modulus, twos) = (Modulus::new(p), (p - 1).trailing_zeros() as usize);
        let non_residue = (2..TRIALS).find(|&g| modulus.pow(g, p / 2) == p - 1)?;
        let deepest = modulus.pow(non_residue, p >> twos);
        let directions = [deepest, modulus.inverse(deepest).ok()?].map(|mut root| {
            let mut generators = [1; 32];
            for i in (0..twos - 1).rev() {
                if let Some(generator) = generators.get_mut(i) {
                    *generator = root;
                }
                root = modulus.mul(root, root);
            }
            Roots { generators, tables: [const { OnceLock::new() }; _] }
        });
        let radix = modulus.reduce_wide(match simd.tier() {
            Tier::Portable => 1 << 64,
            #[cfg(target_arch = "x86_64")]
            Tier::Avx2 => 1,
            #[cfg(any(test, target_arch = "x86_64"))]
            _ => 1 << 52,
        });
        let constants = Constants {
            p,
            reciprocal: 1.0 / p as f64,
            inverse: (0..5).fold(p, |x, _| x.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(x)))),
            half_word: modulus.mul(radix, 1 << 32),
            sign_bit: modulus.reduce(1 << 63),
        };
        let product = |primes: &[u64]| primes.iter().fold(1, |product, &q| modulus.mul(product, q));
        let inverse_of_earlier = modulus.inverse(product(earlier)).ok()?;
        let mut prime = Self {
            modulus,
            simd,
            constants,
            radix,
            inverse_of_earlier,
            weights: [0; _],
            directions,
        };
        for i in 0..earlier.len() {
            prime.weights[i] =
                prime.encode(modulus.mul(product(&earlier[..i]), inverse_of_earlier));
        }
        Some(prime)
    }

    #[inline(always)]
    pub fn run(&self, mut pass: Pass<'_>) {
        pass.run(self.simd, &self.constants);
    }

    /// A residue as a root.
    pub fn encode(&self, residue: u64) -> u64 {
        #[cfg(target_arch = "x86_64")]
        if self.simd.tier() == Tier::Avx2 {
            return super::floats::encode(residue, self.constants.p);
        }
        self.modulus.mul(residue, self.radix)
    }

    /// w(`node`) or its inverse, as a residue.
    pub fn root(&self, inverse: bool, mut node: usize) -> u64 {
        let (generators, mut root) = (&self.directions[usize::from(inverse)].generators, 1);
        while node != 0 {
            root = self.modulus.mul(root, generators[node.trailing_zeros() as usize]);
            node &= node - 1;
        }
        root
    }

    /// Transforms whole nodes of one length, which is at most `BLOCK`, all at the same place.
    pub fn transform_block<const N: usize>(
        &self,
        inverse: bool,
        all: [&mut [u64]; N],
        node: usize,
    ) {
        let depth = BLOCK.ilog2() - all[0].len().ilog2();
        let (block, node) = (node >> depth, 1 << depth | node & ((1 << depth) - 1));
        let fresh = (block >= KEPT_BLOCKS).then(|| self.table(inverse, block));
        let roots = fresh.as_deref().unwrap_or_else(|| self.kept_table(inverse, block));
        for data in all {
            self.run(Pass::Block { inverse, data, roots, node });
        }
    }

    fn kept_table(&self, inverse: bool, block: usize) -> &[u64] {
        self.directions[usize::from(inverse)].tables[block].get_or_init(|| {
            if block == 0 { self.first_table(inverse) } else { self.table(inverse, block) }
        })
    }

    /// The roots of a block and all under it: entry 2^d + k is w(block·2^d + k), which is
    /// w(block·2^d)·w(k).
    fn table(&self, inverse: bool, block: usize) -> Buffer {
        let (first, mut table) = (self.kept_table(inverse, 0), Buffer::new(BLOCK));
        let root = self.encode(self.root(inverse, block * BLOCK / 2));
        self.run(Pass::Table { out: &mut table, first, root });
        table
    }

    fn first_table(&self, inverse: bool) -> Buffer {
        let mut roots = vec![1];
        for &generator in
            &self.directions[usize::from(inverse)].generators[..BLOCK.ilog2() as usize - 1]
        {
            for i in 0..roots.len() {
                roots.push(self.modulus.mul(roots[i], generator));
            }
        }
        let mut table = Buffer::new(BLOCK);
        table[0] = 0;
        for node in 1..BLOCK {
            table[node] = self.encode(roots[node - (1 << node.ilog2())]);
        }
        #[cfg(target_arch = "x86_64")]
        if self.simd.tier() == Tier::Avx2 {
            super::floats::arrange(&mut table[BLOCK / 2..]);
        }
        table
    }
}
