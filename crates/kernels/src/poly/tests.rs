//! Every tier against sums of plain products. The crate `reseau-poly` tests products over Z.

use super::prime::PRIMES;
use super::*;
use crate::Simd;
use crate::word::Modulus;

/// Small, composite, with roots of unity (one of them composite), and next to each change in the
/// number of primes or in the kind of arithmetic.
const MODULI: [u64; 14] = [
    1,
    17,
    100,
    12289,
    12289 * 40961,
    998_244_353,
    (1 << 31) - 1,
    PRIMES[0],
    1 << 49,
    (1 << 50) - 27,
    (1 << 60) - 93,
    (1 << 63) - 25,
    (1 << 63) + 29,
    u64::MAX - 58,
];

/// All the largest residue for seed 0, and else scattered.
fn residues(modulus: Modulus, length: usize, seed: u64) -> Vec<u64> {
    let scatter =
        |i: u64| (i + seed).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(23).wrapping_pow(3);
    let residue = |i| if seed == 0 { modulus.get() - 1 } else { modulus.reduce(scatter(i)) };
    (0..length as u64).map(residue).collect()
}

fn coefficient(modulus: Modulus, a: &[u64], b: &[u64], k: usize) -> u64 {
    let places = (k + 1).saturating_sub(b.len())..a.len().min(k + 1);
    places.fold(0, |sum, i| modulus.add(sum, modulus.mul(a[i], b[k - i])))
}

fn plain(modulus: Modulus, a: &[u64], b: &[u64]) -> Vec<u64> {
    (0..a.len() + b.len() - 1).map(|k| coefficient(modulus, a, b, k)).collect()
}

#[test]
fn products_and_their_windows_match_the_definition() {
    let lengths = [(1, 1), (11, 3), (12, 12), (16, 17), (17, 17), (100, 61), (9, 340), (257, 257)];
    for (modulus, seed) in MODULI.into_iter().flat_map(|n| [0, 1].map(|s| (Modulus::new(n), s))) {
        for (m, n) in lengths {
            let (a, b) = (residues(modulus, m, seed), residues(modulus, n, 999 * seed));
            let wanted = plain(modulus, &a, &b);
            for simd in Simd::testable() {
                for range in [0..m + n - 1, m.min(n) - 1..m.max(n), 0..n] {
                    let shape = Shape::window(wanted.len(), &range);
                    let transform = WordTransform::new(simd, modulus, shape, m.min(n));
                    let wanted = &wanted[range.clone()];
                    assert_eq!(transform.product(&a, &b, range.clone()).unwrap(), wanted);
                    assert_eq!(schoolbook(simd, modulus, &a, &b, range), wanted);
                }
            }
        }
    }
}

#[test]
fn the_largest_digits_are_exact_in_a_complex_transform() {
    for n in [(1 << 47) + 5, 1 << 60, (1 << 60) + 1, (1 << 63) - 25] {
        let modulus = Modulus::new(n);
        let width = modulus.bits().div_ceil(4);
        let gain = modulus.reduce((0..4).map(|j| 1 << (width * j + width - 1)).sum());
        let extremes = [modulus.neg(gain), modulus.sub(n - 1, gain)];
        // Each size of transform, filled by the product and by one factor; and the next size.
        let lengths = (4..=11).flat_map(|k| [[1 << k, 1 << k], [1 << k, 1 << (k - 1)]]);
        for ([m, n], period) in lengths.flat_map(|lengths| [1, 2, 7].map(|p| (lengths, p))) {
            let a = Vec::from_iter((0..m).map(|i| extremes[i % period % 2]));
            let range = if m == n { 0..2 * m - 1 } else { n - 1..m };
            let shape = Shape::window(m + n - 1, &range);
            let wanted = schoolbook(Simd::current(), modulus, &a, &a[..n], range.clone());
            for simd in Simd::available() {
                let transform = WordTransform::new(simd, modulus, shape, n);
                let found = transform.product(&a, &a[..n], range.clone());
                assert!(found.as_ref() == Some(&wanted), "{simd:?} {modulus:?} {m} {n} {period}");
            }
        }
    }
}

#[test]
fn every_truncation_is_inverted() {
    let modulus = Modulus::new(PRIMES[1]);
    for simd in Simd::testable() {
        for length in (32..=2200).step_by(32).chain([4096, 5000, 6200]) {
            for short in [2, length / 3] {
                let (a, b) =
                    (residues(modulus, short, 1), residues(modulus, length - short + 1, 2));
                let transform = WordTransform::new(simd, modulus, Shape::truncated(length), short);
                assert_agrees_at_a_point(modulus, &a, &b, &transform);
            }
        }
    }
}

fn assert_agrees_at_a_point(modulus: Modulus, a: &[u64], b: &[u64], transform: &WordTransform) {
    let value =
        |f: &[u64]| f.iter().rev().fold(0, |sum, &c| modulus.add(modulus.mul(sum, 12345), c));
    let product = transform.product(a, b, 0..a.len() + b.len() - 1).unwrap();
    assert_eq!(value(&product), modulus.mul(value(a), value(b)), "{:?}", transform.shape());
}

#[test]
fn long_products_pass_the_kept_tables_and_use_the_pool() {
    for simd in Simd::testable() {
        for (n, terms, primes) in [(998_244_353, 40_000, 1), (u64::MAX - 58, 1 << 19, 4)] {
            let modulus = Modulus::new(n);
            let transform = WordTransform::new(simd, modulus, Shape::truncated(79_999), terms);
            assert!(transform.is_parallel() && transform.moduli().len() == primes);
            let (a, b) = (residues(modulus, 40_000, 0), residues(modulus, 40_000, 5));
            assert_agrees_at_a_point(modulus, &a, &b, &transform);
            assert_agrees_at_a_point(modulus, &a, &a, &transform);
        }
    }
}

#[test]
fn spectra_are_summed_and_shortened() {
    for (simd, n) in Simd::testable().into_iter().flat_map(|simd| MODULI.map(|n| (simd, n))) {
        let modulus = Modulus::new(n);
        let (a, b) = (residues(modulus, 70, 0), residues(modulus, 80, 3));
        let mut wanted = plain(modulus, &a, &b);
        wanted.iter_mut().for_each(|c| *c = modulus.mul(*c, 9));
        let long = WordTransform::new(simd, modulus, Shape::truncated(149), 9 * 70 * 3);
        let (left, right) = (long.forward(&a), long.forward(&b));
        assert_eq!(long.recover(long.dot(&[(&left, &right); 9]), 0..149).unwrap(), wanted);
        assert_eq!(long.recover(long.dot(&[]), 3..5).unwrap(), [0, 0]);

        let short = long.shortened(Shape::cyclic(32));
        let wrapped = |k: usize| wanted[k..].iter().step_by(32).fold(0, |s, &c| modulus.add(s, c));
        let sum = short.dot(&[(&short.forward(&a), &right); 9]);
        assert_eq!(short.recover(sum, 0..32).unwrap(), (0..32).map(wrapped).collect::<Vec<_>>());
    }
}

#[test]
fn one_word_that_is_no_residue_is_found_at_any_length() {
    for length in [1, 33, (1 << 18) - 1, (1 << 18) + 1] {
        let mut words = vec![16; length];
        assert!(are_reduced(Simd::current(), Modulus::new(17), &words));
        words[length - 1] = 17;
        assert!(!are_reduced(Simd::current(), Modulus::new(17), &words));
    }
}

#[test]
fn a_stopped_product_gives_nothing() {
    let transform =
        WordTransform::new(Simd::current(), Modulus::new(17), Shape::cyclic(1 << 18), 1)
            .stopped_by(Some(std::sync::Arc::new(|| true)));
    assert_eq!(transform.product(&[1], &[2], 0..1), None);
}

#[test]
fn matrix_products_match_the_definition() {
    let shapes = [([1, 1, 1], 40), ([3, 33, 2], 9), ([2, 16, 5], 1), ([17, 2, 19], 33)];
    for (modulus, seed) in MODULI.into_iter().flat_map(|n| [0, 1].map(|s| (Modulus::new(n), s))) {
        for ([height, depth, width], length) in shapes {
            // Constants of half the modulus have the largest values at every point.
            let entry = |i: usize| match (length, seed) {
                (1, 0) => vec![modulus.get() / 2],
                _ => residues(modulus, length * (i % 7).min(1), seed * i as u64),
            };
            let [a, b] = [height, width]
                .map(|side| Vec::from_iter((0..side * depth).map(|i| entry(i + side))));
            let range = length / 2..2 * length - 1;
            let sum = |place: usize, k: usize| {
                let pairs = a[place / width * depth..].iter().zip(&b[place % width * depth..]);
                let terms = pairs.take(depth).map(|(x, y)| coefficient(modulus, x, y, k));
                terms.fold(0, |sum, term| modulus.add(sum, term))
            };
            let wanted: Vec<Vec<u64>> = (0..height * width)
                .map(|place| range.clone().map(|k| sum(place, k)).collect())
                .collect();
            let [a, b] = [&a, &b].map(|factor| Vec::from_iter(factor.iter().map(Vec::as_slice)));
            for simd in Simd::testable() {
                let shape = Shape::window(range.end, &range);
                let transform = WordTransform::new(simd, modulus, shape, depth * length);
                let found = transform.matrix_product([&a, &b], depth, range.clone());
                assert!(found.as_ref() == Some(&wanted), "{simd:?} {modulus:?} {depth}");
            }
        }
    }
}
