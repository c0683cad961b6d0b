use reseau_rings::{Integer, Integers, Random, Rationals, Ring};

use super::series::RECURRENCE_LENGTH;
use super::*;
use crate::testing::{PRIMES, level, long, monic, random, words};

fn assert_divides<R: Coefficients>(ring: &Polynomials<R>, lengths: &[usize], bits: u64) {
    let mut source = Random::new(1);
    for (&m, &n) in lengths.iter().flat_map(|m| lengths.iter().map(move |n| (m, n))) {
        let b = ring.neg(&monic(ring, n, bits, &mut source));
        let (q, r) = (random(ring, m, bits, &mut source), level(ring, n, &-Integer::ONE));
        let a = ring.add(&ring.mul(&q, &b), &r);
        assert!(ring.quotient(&a, &b).unwrap() == q, "{m} {n}");
        assert!(ring.divide(&a, &b).unwrap() == (q, r), "{m} {n}");
    }
}

#[test]
fn division_undoes_a_product_around_every_threshold() {
    let short = [0, 1, SHORT_QUOTIENT, 5, RECURRENCE_LENGTH, 33, NEWTON_LENGTH, NEWTON_LENGTH + 1];
    for ring in PRIMES.into_iter().chain([100]).map(words) {
        assert_divides(&ring, &[&short[..], &[128, 256, 257, 260, 261, 700]].concat(), 70);
    }
    assert_divides(&long(), &[0, 3, 40, 130], 130);
    assert_divides(&Polynomials::new(Integers), &short, 80);
    assert_divides(&Polynomials::new(Rationals), &[0, 3, 40], 9);
}

#[test]
fn a_series_times_its_inverse_is_one() {
    fn assert_inverts<R: Coefficients>(ring: &Polynomials<R>, bits: u64, orders: &[usize]) {
        for (&order, length) in orders.iter().flat_map(|order| [1, 32, 33, 600].map(|l| (order, l)))
        {
            let f = Polynomial::new(reversed(
                &monic(ring, length - 1, bits, &mut Random::new(2)),
                length,
            ));
            let inverse = ring.series_inverse(&f, order).unwrap();
            let one = ring.polynomial([u8::from(order > 0)]);
            assert!(
                inverse.len() <= order
                    && ring.truncated_product(&f, &inverse, order).unwrap() == one
            );
        }
    }
    for ring in PRIMES.into_iter().chain([100]).map(words) {
        assert_inverts(&ring, 70, &[0, 1, 32, 33, 64, 65, 128, 129, 512, 513, 1500]);
    }
    assert_inverts(&long(), 130, &[1, 100]);
    assert_inverts(&Polynomials::new(Integers), 5, &[0, 32, 100]);
    assert_inverts(&Polynomials::new(Rationals), 5, &[40]);
}

#[test]
fn a_missing_inverse_is_named() {
    let ring = words(100);
    for length in [3, 500] {
        let (a, b) = (level(&ring, 2 * length, &1.into()), level(&ring, length, &15.into()));
        for error in
            [ring.divide(&a, &b).unwrap_err(), ring.series_inverse(&b, length).unwrap_err()]
        {
            assert!(matches!(error, Error::NotInvertible { factor, .. } if factor == 5.into()));
        }
    }
    assert_eq!(ring.divide(&ring.one(), &ring.zero()), Err(division_by_zero()));
    assert!(matches!(ring.series_inverse(&ring.one(), usize::MAX), Err(Error::Limit(_))));
}

#[test]
fn pseudo_division_clears_the_denominators() {
    let (ring, mut source) = (Polynomials::new(Integers), Random::new(3));
    for (m, n) in [(0, 2), (2, 5), (5, 5), (90, 40)] {
        let (a, b) = (random(&ring, m, 20, &mut source), random(&ring, n, 20, &mut source));
        let (q, r) = ring.pseudo_divide(&a, &b).unwrap();
        let scaled = ring.scaled(&a, &b[n - 1].pow((m + 1).saturating_sub(n) as u64));
        assert!(r.len() < n && ring.add(&ring.mul(&q, &b), &r) == scaled);
        assert_eq!(ring.divide(&a, &b).is_err(), m >= n);
        assert_eq!(ring.exact_quotient(&a, &b).unwrap().is_some(), m == 0);
        assert_eq!(ring.exact_quotient(&ring.mul(&a, &b), &b).unwrap(), Some(a));
    }
}
