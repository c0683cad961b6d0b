use reseau_rings::{IntegerExt, LongResidues, Random, Rational, Rationals, Ring};

use super::*;
use crate::testing::{PRIMES, long, monic, random, words};

#[test]
fn roots_modulo_small_numbers_are_those_that_a_search_finds() {
    let mut source = Random::new(1);
    for n in (1..=72).chain([128, 243, 625, 720, 1024]) {
        let ring = words(n);
        for _ in 0..12 {
            let [a, b] = [0; 2].map(|_| random(&ring, source.index(4), 4, &mut source));
            let f = ring.mul(&ring.mul(&a, &a), &b);
            let wanted: Vec<_> = (0..n).filter(|x| ring.evaluate(&f, x) == Ok(0)).collect();
            assert_eq!(ring.roots(&f).unwrap(), wanted, "{f} modulo {n}");
        }
    }
}

#[test]
fn planted_roots_are_found_modulo_large_primes() {
    fn assert_found<R: Coefficients>(ring: &Polynomials<R>, count: usize) {
        let mut planted = random(ring, count, 130, &mut Random::new(2)).into_coefficients();
        let f = crate::SubproductTree::new(ring, &planted).unwrap().product().clone();
        planted.sort();
        assert_eq!(ring.roots(&ring.mul(&f, &f)).unwrap(), planted);
    }
    PRIMES[2..].iter().for_each(|&p| assert_found(&words(p), 40));
    assert_found(&words(PRIMES[2]), 400);
    assert_found(&long(), 6);
}

#[test]
fn singular_roots_are_counted_before_they_are_listed() {
    let ring = Polynomials::new(LongResidues::new(Integer::ONE.times_power_of_two(300)).unwrap());
    assert_eq!(ring.roots(&ring.polynomial([-17, 0, 1])).unwrap().len(), 4);
    for f in [ring.zero(), ring.polynomial([0, 0, 1])] {
        assert!(matches!(ring.roots(&f), Err(Error::Limit(_))));
    }
    // There are 2^31 roots modulo 2^62, but none modulo 3.
    let ring = words(3 << 62);
    assert_eq!(ring.roots(&ring.polynomial([1u64 << 62, 0, 1])), Ok(Vec::new()));
}

#[test]
fn integer_and_rational_roots_are_found_within_any_bound() {
    let (ring, mut source) = (Polynomials::new(Integers), Random::new(3));
    let big = source.bits(300);
    // 65537 is the first prime that is tried, and 1 and 65538 meet modulo it.
    let planted = [-big.clone(), (-3).into(), 0.into(), 1.into(), 65538.into()];
    let mut f = ring.mul(&monic(&ring, 12, 3000, &mut source), &ring.polynomial([-5, 7]));
    for root in &planted {
        f = ring.mul(&f, &ring.polynomial([-root, 1.into()]));
    }
    for f in [f.clone(), ring.mul(&f, &ring.polynomial([3, 1]))] {
        assert_eq!(ring.roots(&f).unwrap(), planted);
        assert_eq!(ring.roots_within(&f, &big).unwrap(), planted);
        assert_eq!(ring.roots_within(&f, &(&big - Integer::ONE)).unwrap(), planted[1..]);
        assert_eq!(ring.roots_within(&f, &0.into()).unwrap(), planted[2..3]);
    }
    let mut wanted = planted.map(Rational::from).to_vec();
    wanted.insert(3, Rational::new(5, 7).unwrap());
    assert_eq!(Polynomials::new(Rationals).roots(&f.map(|c| c.clone().into())).unwrap(), wanted);
    assert_eq!(ring.roots(&ring.polynomial([7])), Ok(Vec::new()));
    assert_eq!(ring.roots(&ring.zero()), Err(every_number_is_a_root()));
}
