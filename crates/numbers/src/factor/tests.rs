use reseau_rings::Random;

use super::stages::{Stages, proper};
use super::*;
use crate::integers::product;
use crate::random_prime;

fn primes_of(bits: &[u64], seed: u64) -> Vec<Integer> {
    let mut random = Random::new(seed);
    bits.iter().map(|&bits| random_prime(bits, &mut random, &Control::new()).unwrap()).collect()
}

#[track_caller]
fn assert_finds(primes: &[Integer], exponents: &[u64], options: &Options) {
    let mut wanted: Vec<_> =
        primes.iter().cloned().zip(exponents.iter().copied().cycle()).collect();
    wanted.sort();
    let n = product(&wanted.iter().map(|(p, e)| p.pow(*e)).collect::<Vec<_>>());
    assert_eq!(factor(&n, options).unwrap().complete(), Ok(wanted));
}

#[test]
fn small_numbers_by_brute_force() {
    for n in (-300..3000i64).chain((1 << 20) - 50..(1 << 20) + 20_000).filter(|&n| n != 0) {
        let found = factor(&n.into(), &Options::new()).unwrap();
        assert!(found.factors.is_sorted_by(|a, b| a.0 < b.0));
        let mut whole = found.unit;
        for (p, exponent) in found.factors {
            let word = p.to_i64().unwrap();
            assert!(word > 1 && exponent > 0 && (2..=word.isqrt()).all(|d| word % d != 0));
            whole *= p.pow(exponent);
        }
        assert_eq!(whole, n.into());
    }
    assert!(factor(&Integer::ZERO, &Options::new()).is_err());
}

#[test]
fn products_of_every_shape() {
    let shapes: [&[u64]; 9] = [
        &[11, 12],
        &[31, 32],
        &[32, 34],
        &[13, 14, 15, 16, 17, 18, 19],
        &[40, 44],
        &[48, 50],
        &[40, 41, 42],
        &[12, 25, 36, 700],
        &[300],
    ];
    for (seed, shape) in shapes.into_iter().enumerate() {
        for exponents in [&[1][..], &[6], &[2, 1, 3]] {
            assert_finds(&primes_of(shape, seed as u64), exponents, &Options::new());
        }
    }
}

#[test]
fn the_sieve_splits_at_each_length() {
    for bits in (*siqs::BITS.start()..=130).step_by(3).chain([150, 172]) {
        let primes = primes_of(&[bits / 2, bits - bits / 2 + 1], bits);
        assert!(primes.contains(&siqs::find_divisor(&product(&primes), &Options::new()).unwrap()));
    }
}

#[test]
fn p_minus_one_needs_the_right_stage() {
    let [q] = &primes_of(&[90], 0)[..] else { unreachable!() };
    let control = &Control::new();
    let attempt = |n: &Integer, b1, b2| {
        proper(p_minus_one::p_minus_one(n, &Stages::new(b1, b2, control).unwrap(), control), n)
    };
    // Each is 2r + 1 for a prime r.
    for (r, b1) in [(1013, 150), (1019, 150), (20_249, 2000), (20_369, 2000)] {
        let p = Integer::from(2 * r + 1);
        assert_eq!(attempt(&(&p * q), b1, r / 2), Ok(None));
        assert_eq!(attempt(&(&p * q), b1, r), Ok(Some(p.clone())));
        assert_eq!(attempt(&(&p * q), r, r), Ok(Some(p)));
    }
    assert_eq!(attempt(&(2027 * 2039).into(), 1500, 1500), Ok(Some(2027.into())));
}

#[test]
fn the_second_stage_of_ecm_adds_successes() {
    let (n, control) = (product(&primes_of(&[32, 100], 0)), &Control::new());
    let successes = |b2| {
        let stages = Stages::new(150, b2, control).unwrap();
        (6..206).filter(|&sigma| ecm::try_curve(&n, sigma, &stages, control).is_err()).count()
    };
    assert!(successes(150) > 0 && successes(10_000) > 3 * successes(150));
}

#[test]
fn known_factors_are_used_and_wrong_ones_are_harmless() {
    let primes = primes_of(&[200, 210, 220], 0);
    let known = [&primes[0] * &primes[1], 0.into(), 35.into(), -&primes[1]];
    assert_finds(&primes, &[2, 1, 1], &Options::new().factors(known));
}

#[test]
fn a_stop_keeps_what_was_found() {
    let hard = product(&primes_of(&[200, 210], 0));
    let options = Options::new().control(Control::new().time_limit(Duration::ZERO));
    let found = factor(&(hard.pow(2) * Integer::from(12)), &options).unwrap();
    assert_eq!(found.factors, [(2.into(), 2), (3.into(), 1)]);
    assert_eq!((found.composites, found.stopped), (vec![(hard, 2)], Some(Stop::TimeLimit)));
}
