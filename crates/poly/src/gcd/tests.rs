use reseau_linalg::{Matrix, Pluq};
use reseau_rings::{Control, Error, Integer, Integers, Random, Rationals, Ring};

use super::half::PLAIN_DEGREE;
use super::*;
use crate::testing::{PRIMES, long, monic, random, words};

/// All remainders, from a and b to zero, and the quotients.
fn euclid<R: Coefficients>(ring: &Polynomials<R>, a: &Over<R>, b: &Over<R>) -> [Vec<Over<R>>; 2] {
    let (mut remainders, mut quotients) = (vec![a.clone(), b.clone()], Vec::new());
    while let [.., a, b] = &remainders[..]
        && !b.is_zero()
    {
        let (quotient, rest) = ring.divide(a, b).unwrap();
        quotients.push(quotient);
        remainders.push(rest);
    }
    [remainders, quotients]
}

fn assert_as_euclid<R: Coefficients>(ring: &Polynomials<R>, a: &Over<R>, b: &Over<R>) {
    let [remainders, quotients] = euclid(ring, a, b);
    let gcd = ring.monic(&remainders[remainders.len() - 2]).unwrap();
    let found = ring.bezout(a, b).unwrap();
    assert!(ring.gcd(a, b).unwrap() == gcd && found.gcd == gcd);
    assert!(ring.add(&ring.mul(&found.s, a), &ring.mul(&found.t, b)) == gcd);
    assert!(found.s.len() <= b.len().saturating_sub(gcd.len()).max(1));
    for degree in [1, b.len() / 3, b.len().saturating_sub(PLAIN_DEGREE + 1)] {
        let found = ring.half_gcd(a, b, degree).unwrap();
        let at = remainders[1..].iter().position(|r| r.len() <= degree).unwrap();
        assert!(found.remainders == remainders[at..at + 2]);
        for ([s, t], remainder) in found.cofactors.iter().zip(&found.remainders) {
            assert!(ring.add(&ring.mul(s, a), &ring.mul(t, b)) == *remainder);
        }
    }
    if !b.is_zero() {
        assert!(ring.continued_fraction(a, b).unwrap() == quotients);
        assert!(
            ring.first_terms(a, b, 3, usize::MAX).unwrap() == crate::polynomial::low(&quotients, 3)
        );
    }
}

#[test]
fn the_half_gcd_takes_the_steps_of_euclid() {
    let mut source = Random::new(1);
    let shapes = [
        (0, 0, 1),
        (3, 0, 1),
        (0, 3, 2),
        (5, 5, 1),
        (64, 65, 1),
        (130, 129, 1),
        (257, 257, 9),
        (600, 200, 130),
    ];
    for ring in PRIMES.map(words) {
        for (m, n, common) in shapes {
            let [a, b, c] = [m, n, common].map(|length| random(&ring, length, 70, &mut source));
            assert_as_euclid(&ring, &ring.mul(&a, &c), &ring.mul(&b, &c));
        }
        // Quotients of all degrees, some of which pass the middle of a recursion.
        let (mut a, mut b) = (ring.one(), ring.zero());
        while a.len() < 700 {
            let length = 2 + source.index(3) * source.index(2) * source.index(70);
            (a, b) = (ring.add(&ring.mul(&random(&ring, length, 70, &mut source), &a), &b), a);
        }
        assert_as_euclid(&ring, &a, &b);
    }
    assert_as_euclid(
        &long(),
        &random(&long(), 150, 130, &mut source),
        &random(&long(), 140, 130, &mut source),
    );
    let ring = Polynomials::new(Rationals);
    for (m, n, common) in [(0, 0, 1), (0, 2, 2), (1, 1, 3), (4, 1, 2), (1, 4, 1), (9, 7, 4)] {
        let [a, b, c] = [m, n, common].map(|length| random(&ring, length, 30, &mut source));
        assert_as_euclid(&ring, &ring.mul(&a, &c), &ring.mul(&b, &c));
    }
}

#[test]
fn a_gcd_that_uses_the_pool_is_right() {
    let (ring, mut source) = (words(PRIMES[5]), Random::new(2));
    let [a, b, c] = [5000, 4900, 300].map(|degree| monic(&ring, degree, 70, &mut source));
    let (a, b) = (ring.mul(&a, &c), ring.mul(&b, &c));
    assert!(ring.gcd(&a, &b).unwrap() == c && ring.bezout(&a, &b).unwrap().gcd == c);
}

#[test]
fn gcds_over_the_integers_keep_the_content_and_survive_unlucky_primes() {
    let (ring, mut source) = (Polynomials::new(Integers), Random::new(3));
    let unlucky = images::primes(&[]).take(3).fold(Integer::ONE, |n, p| n * Integer::from(p));
    let (a, b) = (
        ring.polynomial([-6, -6]),
        ring.scaled(&ring.polynomial([unlucky + Integer::ONE, 1.into()]), &4.into()),
    );
    for (length, bits) in [(1, 5), (9, 20), (30, 700), (3, 20_000)] {
        let c = ring.content(&random(&ring, length, bits, &mut source)).unwrap().1;
        let wanted = ring.scaled(&c, &2.into());
        assert_eq!(ring.gcd(&ring.mul(&a, &c), &ring.mul(&b, &c)).unwrap(), wanted);
        assert_eq!(ring.gcd(&ring.zero(), &ring.neg(&wanted)).unwrap(), wanted);
    }
}

fn sylvester<R: Coefficients>(ring: &Polynomials<R>, a: &Over<R>, b: &Over<R>) -> R::Element {
    let (m, n) = (a.len() - 1, b.len() - 1);
    let matrix = Matrix::from_fn(m + n, m + n, |i, j| {
        let (f, place) = if i < n { (a, (m + i).checked_sub(j)) } else { (b, i.checked_sub(j)) };
        place.and_then(|place| f.get(place)).cloned().unwrap_or_default()
    });
    Pluq::new(&ring.base, matrix, &Control::new()).unwrap().determinant()
}

#[test]
fn resultants_are_determinants() {
    let mut source = Random::new(4);
    for (m, n) in [(1, 1), (1, 4), (4, 1), (2, 4), (4, 2), (6, 6), (9, 12), (150, 140)] {
        for ring in [2, 3, 17, PRIMES[7]].map(words) {
            let [a, b] = [m, n].map(|length| random(&ring, length, 70, &mut source));
            assert_eq!(ring.resultant(&a, &b).unwrap(), sylvester(&ring, &a, &b));
        }
        if m < 10 {
            let ring = Polynomials::new(Rationals);
            let [a, b] = [m, n].map(|length| random(&ring, length, 200, &mut source));
            assert_eq!(ring.resultant(&a, &b).unwrap(), sylvester(&ring, &a, &b));
        }
    }
}

#[test]
fn discriminants_and_resultants_commute_with_reduction() {
    let (ring, mut source) = (Polynomials::new(Integers), Random::new(5));
    assert_eq!(ring.discriminant(&ring.polynomial([5, 3, 2])).unwrap(), (-31).into());
    assert_eq!(ring.discriminant(&ring.polynomial([1, -1, 0, 1])).unwrap(), (-23).into());
    for (small, length) in
        [3, 100].map(words).iter().flat_map(|ring| (2..9).map(move |n| (ring, n)))
    {
        let [a, b] = [length, 4].map(|length| random(small, length, 9, &mut source));
        let [f, g] = [&a, &b].map(|f| residues::lifted(small, f));
        assert_eq!(
            small.discriminant(&a).unwrap(),
            small.base.element(&ring.discriminant(&f).unwrap())
        );
        assert_eq!(
            small.resultant(&a, &b).unwrap(),
            small.base.element(&ring.resultant(&f, &g).unwrap())
        );
    }
    let ring = words(35);
    let error = ring.gcd(&ring.polynomial([6, 0, 1]), &ring.polynomial([1, 1])).unwrap_err();
    assert!(matches!(error, Error::NotInvertible { factor, .. } if factor == 7.into()));
}

#[test]
fn a_series_gives_just_the_terms_that_all_its_continuations_share() {
    let (ring, mut source) = (words(3), Random::new(6));
    for order in 1..12 {
        let known = random(&ring, order, 9, &mut source);
        let longer = [0, 1, 2].map(|next| {
            let series = ring.with_coefficients([&known[..], &[next]].concat());
            ring.series_continued_fraction(&series, 40).unwrap()
        });
        let shared = (0..longer[0].len())
            .take_while(|&i| longer.iter().all(|t| t.get(i) == longer[0].get(i)));
        assert_eq!(
            ring.series_continued_fraction(&known, order).unwrap(),
            longer[0][..shared.count()]
        );
    }
    assert!(ring.series_continued_fraction(&ring.one(), 0).unwrap().is_empty());
}
