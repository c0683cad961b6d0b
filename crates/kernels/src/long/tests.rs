//! Every method on every tier against products of whole integers.

use malachite_base::num::arithmetic::traits::PowerOf2;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use super::*;

#[derive(Clone, Debug, Default, PartialEq)]
struct Whole(Integer);

impl Entry for Whole {
    fn sign_and_limbs(&self) -> (bool, &[u64]) {
        (self.0 < 0u64, self.0.unsigned_abs_ref().as_limbs_asc())
    }

    fn from_sign_and_limbs(negative: bool, limbs: &[u64]) -> Self {
        Self(Integer::from_sign_and_abs(!negative, Natural::from_limbs_asc(limbs)))
    }

    fn bit_length(&self) -> usize {
        self.0.significant_bits() as usize
    }

    fn to_word(&self) -> i64 {
        i64::try_from(&self.0).unwrap()
    }

    fn from_word(word: i64) -> Self {
        Self(word.into())
    }
}

/// Entries of up to `bits` bits with long runs of equal bits, of either sign; some are zero, short
/// or end in zero limbs.
fn ragged(count: usize, bits: usize, seed: u64) -> Vec<Whole> {
    let mut state = seed;
    let mut next = move || {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        state.rotate_left(29) ^ state >> 7
    };
    let entry = |_| {
        let limbs: Vec<u64> = (0..bits.div_ceil(64))
            .map(|_| [0, u64::MAX, next(), next()][next() as usize % 4])
            .collect();
        let cut = [0, 0, 0, next() as usize % (bits + 1), bits][next() as usize % 5];
        let magnitude = Natural::from_limbs_asc(&limbs) >> (64 * limbs.len() - bits + cut);
        let raised = if next() % 3 == 0 { cut } else { 0 };
        Whole(Integer::from_sign_and_abs(next() % 2 == 0, magnitude << raised))
    };
    (0..count).map(entry).collect()
}

/// Checks every method that applies, and returns how many there were.
fn check(simd: Simd, a: &[Whole], b: &[Whole], (n, k, m): (usize, usize, usize)) -> usize {
    let entry = |x: usize| Whole((0..k).map(|t| &a[x / m * k + t].0 * &b[t * m + x % m].0).sum());
    let wanted: Vec<Whole> = (0..n * m).map(entry).collect();
    let plans = Plan::candidates(simd, Operand::new(a, n, k), Operand::new(b, k, m), true);
    for plan in &plans {
        assert!(plan.run(&|| false).unwrap() == wanted, "{simd:?} {:?} {n}x{k}x{m}", plan.method);
        assert!(plan.run(&|| true).is_none());
    }
    plans.len()
}

#[test]
fn ragged_entries_of_every_size() {
    let sizes = [0, 1, 20, 26, 27, 51, 52, 53, 62, 63, 64, 65, 104, 300, 2100];
    for simd in Simd::testable() {
        for (seed, shape) in [(1, 1, 1), (2, 3, 2), (7, 9, 17), (13, 4, 9)].into_iter().enumerate()
        {
            for (left, right) in sizes.iter().flat_map(|&a| sizes.map(|b| (a, b))) {
                let a = ragged(shape.0 * shape.1, left, seed as u64);
                let b = ragged(shape.1 * shape.2, right, 9 + seed as u64);
                assert_eq!(check(simd, &a, &b, shape), if simd.lanes() == 8 { 5 } else { 4 });
            }
        }
    }
}

#[test]
fn many_chunks_and_several_passes() {
    for simd in Simd::testable() {
        check(simd, &ragged(15, 150, 1), &ragged(15, 40_000, 2), (5, 3, 5));
    }
    // A band of these fills half of the resident memory.
    let (a, b) = (ragged(26 * 2, 150_000, 3), ragged(2, 3000, 4));
    check(Simd::current(), &a, &b, (26, 2, 1));
}

/// Every digit at its extreme and of one sign gives the largest sums and rounding errors.
#[test]
fn extreme_digits_stay_exact() {
    for simd in Simd::testable() {
        for (depth, bits) in [(1, 6000), (64, 24), (65, 24), (64, 900), (2048, 103), (2049, 103)] {
            for width in 10..=27 {
                let tops: Integer =
                    (0..bits / width).map(|d| Integer::power_of_2((d + 1) * width - 1)).sum();
                let ones = Integer::power_of_2(bits) - Integer::from(1);
                for value in [tops, ones] {
                    let a = vec![Whole(value.clone()); depth];
                    check(simd, &a, &a, (1, depth, 1));
                    check(simd, &a, &vec![Whole(-value); depth], (1, depth, 1));
                }
            }
        }
    }
}
