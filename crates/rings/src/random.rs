use crate::{Integer, IntegerExt};

/// Seeded random numbers (SplitMix64), the same on every platform. Not for secrets.
#[derive(Clone, Debug)]
pub struct Random(u64);

impl Random {
    /// The stream that `seed` names.
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// 64 uniform bits.
    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    /// An index in `0..bound`, with a bias under `bound / 2^64`.
    pub fn index(&mut self, bound: usize) -> usize {
        ((u128::from(self.word()) * bound as u128) >> 64) as usize
    }

    /// Uniform in `0..2^bits`.
    pub fn bits(&mut self, bits: u64) -> Integer {
        let mut limbs: Vec<u64> = (0..bits.div_ceil(64)).map(|_| self.word()).collect();
        if let Some(last) = limbs.last_mut() {
            *last >>= bits.wrapping_neg() % 64;
        }
        Integer::from_limbs(false, &limbs)
    }

    /// A magnitude in `0..2^bits` with a random sign.
    pub fn signed_bits(&mut self, bits: u64) -> Integer {
        let magnitude = self.bits(bits);
        if self.word() & 1 == 0 { magnitude } else { -magnitude }
    }

    /// Uniform in `0..bound`; 0 where that range is empty.
    pub fn below(&mut self, bound: &Integer) -> Integer {
        if *bound <= Integer::ZERO {
            return Integer::ZERO;
        }
        loop {
            let candidate = self.bits(bound.bits());
            if candidate < *bound {
                return candidate;
            }
        }
    }

    /// Puts `items` in a uniformly random order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.index(last + 1));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn draws_fill_their_ranges() {
        let mut random = Random::new(0);
        assert_eq!(random.word(), 0xe220_a839_7b1d_cdaf);
        for bits in [0, 1, 63, 64, 65, 128] {
            assert_eq!((0..40).map(|_| random.bits(bits).bits()).max(), Some(bits));
        }
        assert_eq!((0..99).map(|_| random.below(&5.into())).max(), Some(4.into()));
    }
}
