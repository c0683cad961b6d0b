use reseau_rings::axioms::{assert_euclidean, assert_ring};
use reseau_rings::{Control, Error, Integer, IntegerExt, Integers, Random, Rationals, Stop};

use super::words::{KARATSUBA_CUTOFF, LOPSIDED};
use super::*;
use crate::FieldPolynomials;
use crate::testing::{PRIMES, by_definition, level, long, random, words};

fn assert_all_agree<R: Coefficients>(ring: &Polynomials<R>, a: &Over<R>, b: &Over<R>) {
    let wanted = by_definition(ring, a, b);
    let (short, long) = (a.len().min(b.len()), a.len().max(b.len()));
    for algorithm in [Algorithm::Schoolbook, Algorithm::Karatsuba, Algorithm::Fft] {
        assert!(
            ring.product_by(a, b, algorithm).unwrap() == wanted,
            "{algorithm:?} {short} {long}"
        );
    }
    for range in [0..usize::MAX, 0..long, short.saturating_sub(1)..long, long..long + short / 2] {
        let part = Polynomial::new(high(low(&wanted, range.end), range.start).to_vec());
        assert!(
            ring.middle_product(b, a, range.clone()).unwrap() == part,
            "{range:?} {short} {long}"
        );
    }
}

#[test]
fn algorithms_agree_modulo_words_around_every_threshold() {
    let mut source = Random::new(1);
    let even =
        [0, 1, 2, 3, 11, 12, 16, 17, 22, 23, KARATSUBA_CUTOFF, 33, 48, 49, 55, 56, 65, 129, 300];
    let lopsided = [(1, 500), (33, 65), (100, 128 * LOPSIDED - 100), (100, 128 * LOPSIDED + 50)];
    for ring in PRIMES.into_iter().chain([1, 100]).map(words) {
        for (m, n) in even.map(|n| (n, n)).into_iter().chain(lopsided) {
            let (a, b) = (random(&ring, m, 70, &mut source), random(&ring, n, 70, &mut source));
            assert_all_agree(&ring, &a, &b);
            let largest = [m, n].map(|length| level(&ring, length, &-Integer::ONE));
            assert_all_agree(&ring, &largest[0], &largest[1]);
        }
    }
}

#[test]
fn algorithms_agree_over_the_integers_at_every_width_of_digit() {
    let (ring, mut source) = (Polynomials::new(Integers), Random::new(2));
    for bits in (1..=140).chain([189, 190, 1000, 9000]) {
        for (m, n, other_bits) in [(1, 1, bits), (4, 9, 3), (16, 16, bits)] {
            let (a, b) =
                (random(&ring, m, bits, &mut source), random(&ring, n, other_bits, &mut source));
            assert_all_agree(&ring, &a, &b);
            let [top, other] = [bits, other_bits]
                .map(|b| Integer::ONE.times_power_of_two(b as i64) - Integer::ONE);
            let a = level(&ring, m, &top);
            assert_all_agree(&ring, &a, &level(&ring, n, &-other));
            assert_all_agree(&ring, &a, &a);
        }
    }
}

#[test]
fn algorithms_agree_over_fractions_and_long_residues() {
    let mut source = Random::new(3);
    for (m, n) in [(0, 3), (1, 1), (7, 5), (40, 70)] {
        let ring = Polynomials::new(Rationals);
        assert_all_agree(
            &ring,
            &random(&ring, m, 40, &mut source),
            &random(&ring, n, 9, &mut source),
        );
        assert_all_agree(
            &long(),
            &random(&long(), m, 130, &mut source),
            &level(&long(), n, &-Integer::ONE),
        );
    }
}

#[test]
fn products_that_use_the_pool_are_right_at_a_point() {
    fn assert_right<R: Coefficients>(ring: &Polynomials<R>, lengths: [usize; 2], bits: u64) {
        let mut source = Random::new(4);
        let [a, b] = lengths.map(|length| random(ring, length, bits, &mut source));
        let value = |f| ring.rest(f, &ring.polynomial([1, 1])).unwrap();
        assert_eq!(value(&ring.product(&a, &b).unwrap()), ring.mul(&value(&a), &value(&b)));
    }
    assert_right(&Polynomials::new(Integers), [700, 900], 1000);
    assert_right(&long(), [3000, 2500], 130);
    assert_right(&words(PRIMES[7]), [70_000, 200], 64);
}

#[test]
fn powers_are_repeated_products_within_limits() {
    let ring = Polynomials::new(Integers);
    let f = ring.polynomial([0, 2, -1]);
    for exponent in 0..9 {
        assert_eq!(ring.power(&f, exponent).unwrap(), ring.pow(&f, &exponent.into()));
        assert_eq!(
            ring.power(&ring.zero(), exponent).unwrap(),
            ring.polynomial([u8::from(exponent == 0)])
        );
    }
    assert_eq!(ring.power(&ring.polynomial([-1]), u64::MAX).unwrap(), ring.polynomial([-1]));
    for (f, exponent) in [(&f, 1 << 20), (&f, u64::MAX), (&ring.polynomial([2]), 1 << 40)] {
        assert!(matches!(ring.power(f, exponent), Err(Error::Limit(_))));
    }
}

#[test]
fn polynomials_are_a_ring_and_euclidean_over_a_field() {
    let mut source = Random::new(5);
    let ring = words(100);
    let mut samples = [0, 1, 2, 5].map(|length| random(&ring, length, 9, &mut source)).to_vec();
    samples.push(ring.polynomial([3, 10, 50]));
    assert_ring(&ring, &samples);
    assert!(ring.inverse(&samples[4]).is_ok() && FieldPolynomials::new(ring, "this").is_err());
    let ring = FieldPolynomials::new(Polynomials::new(Rationals), "this").unwrap();
    assert_euclidean(&ring, &[0, 1, 2, 5].map(|length| random(&ring, length, 9, &mut source)));
}

#[test]
fn foreign_residues_and_a_cancelled_control_are_errors() {
    let (f, control) = (words(17).polynomial([16, 1]), Control::new());
    assert!(matches!(words(7).product(&f, &f), Err(Error::Invalid(_))));
    control.cancel();
    let ring = words(17).control(control);
    assert_eq!(ring.product(&f, &f), Err(Stop::Cancelled.into()));
    assert_eq!(ring.mul(&f, &f).to_string(), "x^2 + 15*x + 1");
}
