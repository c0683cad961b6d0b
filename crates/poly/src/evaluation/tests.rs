use reseau_rings::{Integers, Random, Rationals, Ring};

use super::compose::SYNTHETIC_LENGTH;
use super::tree::LEAF_POINTS;
use super::*;
use crate::polynomials::Over;
use crate::testing::{PRIMES, long, random, words};

fn value<R: Ring>(ring: &R, f: &[R::Element], x: &R::Element) -> R::Element {
    f.iter().rev().fold(ring.zero(), |sum, c| ring.add(&ring.mul(&sum, x), c))
}

fn assert_evaluates<R: Coefficients>(ring: &Polynomials<R>, counts: &[usize], bits: u64) {
    let mut source = Random::new(1);
    for (&m, &n) in counts.iter().flat_map(|m| counts.iter().map(move |n| (m, n))) {
        let (f, points) = (random(ring, m, bits, &mut source), random(ring, n, bits, &mut source));
        let wanted: Vec<_> = points.iter().map(|x| value(&ring.base, &f, x)).collect();
        assert!(ring.evaluate_many(&f, &points).unwrap() == wanted, "{m} {n}");
    }
}

#[test]
fn trees_give_the_values_of_horner() {
    for ring in PRIMES.into_iter().chain([1, 100]).map(words) {
        assert_evaluates(&ring, &[0, 1, HORNER_COUNT, HORNER_COUNT + 1, 128, 257, 600], 70);
    }
    assert_evaluates(&long(), &[1, 100], 130);
    assert_evaluates(&Polynomials::new(Integers), &[0, 5, 150], 9);
}

#[test]
fn interpolation_undoes_evaluation() {
    fn assert_inverse<R: Coefficients>(ring: &Polynomials<R>, count: usize, bits: u64) {
        let f = random(ring, count, bits, &mut Random::new(2));
        let points: Vec<_> =
            (0..count as i64).map(|i| ring.base.element(&(3 * i - 7).into())).collect();
        assert!(ring.interpolate(&points, &ring.evaluate_many(&f, &points).unwrap()).unwrap() == f);
    }
    for count in [0, 1, 2, LEAF_POINTS, LEAF_POINTS + 1, 64, 128, 129, 700] {
        PRIMES[2..].iter().for_each(|&p| assert_inverse(&words(p), count, 70));
    }
    assert_inverse(&words(PRIMES[2]), 4500, 70);
    assert_inverse(&words(17), 17, 9);
    assert_inverse(&long(), 70, 130);
    assert_inverse(&Polynomials::new(Rationals), 40, 9);
}

#[test]
fn points_that_cannot_be_told_apart_are_refused() {
    let ring = words(35);
    assert!(ring.interpolate(&[1, 2, 1], &[0; 3]).unwrap_err().to_string().contains("point 1"));
    assert!(ring.interpolate(&[1, 2], &[0]).is_err());
    let error = ring.interpolate(&[0, 5, 7], &[0; 3]).unwrap_err();
    assert!(matches!(error, Error::NotInvertible { factor, .. } if factor == 5.into()));
}

#[test]
fn shifts_and_compositions_match_horner() {
    fn assert_composes<R: Coefficients>(ring: &Polynomials<R>, bits: u64) {
        let mut source = Random::new(3);
        let plain = |f: &Over<R>, g| {
            value(ring, &Vec::from_iter(f.iter().map(|c| ring.constant(c.clone()))), g)
        };
        let inner = [0, 1, 2, 4].map(|length| random(ring, length, bits, &mut source));
        let line = Polynomial::new(vec![inner[1][0].clone(), ring.base.one()]);
        for length in [0, 1, 2, SYNTHETIC_LENGTH, SYNTHETIC_LENGTH + 1, 70] {
            let f = random(ring, length, bits, &mut source);
            assert!(inner.iter().all(|g| ring.compose(&f, g).unwrap() == plain(&f, g)));
            assert!(ring.shift(&f, &line[0]).unwrap() == plain(&f, &line));
        }
    }
    [2, 100, PRIMES[7]].into_iter().for_each(|n| assert_composes(&words(n), 70));
    assert_composes(&Polynomials::new(Integers), 20);
}

#[test]
fn transforms_of_every_length_are_values_at_powers() {
    let mut source = Random::new(4);
    let cases = [
        (17, 1),
        (17, 2),
        (17, 16),
        (101, 100),
        (13 * 13 * 37, 12),
        (PRIMES[2], 119),
        (PRIMES[2], 256),
    ];
    for (ring, length) in cases.map(|(n, length)| (words(n), length)) {
        let (root, f) =
            (ring.root_of_unity(length).unwrap(), random(&ring, length, 70, &mut source));
        let longer = ring.mul(&f, &f);
        let wanted =
            (0..length).map(|k| value(&ring.base, &longer, &ring.base.pow(&root, &k.into())));
        assert!(ring.dft(&longer, length, &root).unwrap().into_iter().eq(wanted));
        assert_eq!(ring.inverse_dft(&ring.dft(&f, length, &root).unwrap(), &root).unwrap(), f);
    }
    let ring = words(17);
    assert!(ring.root_of_unity(3).is_err() && ring.root_of_unity(0).is_err());
    assert!(ring.dft(&ring.one(), 8, &4).is_err() && ring.dft(&ring.one(), 8, &3).is_err());
    // 4 has order 2 modulo 15, but 4 − 1 is no unit.
    assert!(words(15).dft(&ring.one(), 2, &4).is_err());
}
