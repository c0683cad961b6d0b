use reseau_rings::{Control, Integer, Integers, Random, Rational, Rationals, Stop};

use super::berlekamp::WINNING_DEGREE;
use super::integers::SEARCHED_FACTORS;
use super::*;
use crate::testing::{PRIMES, long, monic, random, words};

fn expand<R: Coefficients>(ring: &Polynomials<R>, found: &Factorisation<R::Element>) -> Over<R> {
    let powers = found.factors.iter().map(|(f, exponent)| ring.power(f, *exponent).unwrap());
    powers.fold(ring.constant(found.unit.clone()), |product, power| ring.mul(&product, &power))
}

fn sorted<E: Ord>(mut factors: Vec<Polynomial<E>>) -> Vec<Polynomial<E>> {
    factors.sort_by(|a, b| a[..].cmp(b));
    factors
}

/// Berlekamp's kernel counts the factors, so it checks the other method's claims of irreducibility.
fn assert_factors<R: Coefficients>(ring: &Polynomials<R>, f: &Over<R>) {
    let (found, parts) = (ring.factor(f).unwrap(), ring.square_free(f).unwrap());
    assert!(expand(ring, &found) == *f && expand(ring, &parts) == *f);
    for (part, exponent) in parts.factors {
        let wanted = sorted(berlekamp::factor(ring, part.clone()).unwrap());
        assert!(sorted(residues::by_degrees(ring, &part).unwrap()) == wanted);
        assert_eq!(ring.is_irreducible(&part), Ok(wanted.len() == 1));
        let same = found.factors.iter().filter(|(_, e)| *e == exponent);
        assert!(sorted(same.map(|(g, _)| g.clone()).collect()) == wanted);
    }
}

#[test]
fn both_methods_agree_modulo_primes() {
    let mut source = Random::new(1);
    for ring in PRIMES.into_iter().chain([3]).map(words) {
        for length in [1, 2, 3, 4, 5, 9, WINNING_DEGREE + 1, WINNING_DEGREE + 2, 70, 150] {
            assert_factors(&ring, &random(&ring, length, 70, &mut source));
        }
        let power = |exponent| ring.power(&random(&ring, 4, 70, &mut source), exponent).unwrap();
        assert_factors(
            &ring,
            &[1, 2, 3, 6, 17, 19].map(power).iter().fold(ring.one(), |f, g| ring.mul(&f, g)),
        );
    }
    assert_factors(&long(), &random(&long(), 14, 130, &mut source));
    assert_factors(&words(PRIMES[2]), &monic(&words(PRIMES[2]), 420, 70, &mut source));
}

#[test]
fn many_factors_of_one_degree_are_parted() {
    // x^n − 1 has factors whose degree is the order of p modulo n.
    for (p, n, count) in
        [(2, 255, 35), (2, 89, 9), (3, 121, 25), (17, 307, 103), (PRIMES[3], 151, 151)]
    {
        let ring = words(p);
        let f = ring.sub(&ring.power(&ring.polynomial([0, 1]), n).unwrap(), &ring.one());
        assert_factors(&ring, &f);
        assert_eq!(ring.factor(&f).unwrap().factors.len(), count);
    }
}

/// The minimal polynomial of the sum of the square roots of these primes.
fn swinnerton_dyer(ring: &Polynomials<Integers>, primes: &[u8]) -> Polynomial<Integer> {
    let x = ring.polynomial([0, 1]);
    primes.iter().fold(x.clone(), |f, &p| {
        // f(x + √p) = a + b·√p, by Horner's rule.
        let (a, b) = f.iter().rev().fold((ring.zero(), ring.zero()), |(a, b), c| {
            let whole = ring.add(&ring.mul(&a, &x), &ring.scaled(&b, &p.into()));
            (ring.add(&whole, &ring.element(c)), ring.add(&ring.mul(&b, &x), &a))
        });
        ring.sub(&ring.mul(&a, &a), &ring.scaled(&ring.mul(&b, &b), &p.into()))
    })
}

fn assert_recovers(irreducibles: Vec<Polynomial<Integer>>) {
    let ring = Polynomials::new(Integers);
    let f = irreducibles.iter().fold(ring.polynomial([-6]), |f, g| ring.mul(&f, g));
    let found = ring.factor(&f).unwrap();
    let repeated =
        found.factors.iter().flat_map(|(g, e)| std::iter::repeat_n(g.clone(), *e as usize));
    assert_eq!((&found.unit, sorted(repeated.collect())), (&(-6).into(), sorted(irreducibles)));
    assert_eq!(expand(&ring, &ring.square_free(&f).unwrap()), f);
}

#[test]
fn planted_factors_are_recovered_by_subsets_and_by_lattices() {
    let (ring, mut source) = (Polynomials::new(Integers), Random::new(2));
    // Irreducible by Eisenstein's criterion at 2.
    let mut eisenstein = |degree: usize, bits| {
        let odd = |a: Integer| a.abs() * Integer::from(2) + Integer::ONE;
        let mut f = ring
            .scaled(&random(&ring, degree + 1, bits, &mut source), &2.into())
            .into_coefficients();
        (f[0], f[degree]) = (odd(f[0].clone()) * Integer::from(-2), odd(f[degree].clone()));
        ring.content(&Polynomial::new(f)).unwrap().1
    };
    for (count, degree, bits) in
        [(0, 1, 1), (1, 30, 9), (2, 2, 400), (3, 9, 5), (5, 12, 100), (12, 6, 30)]
    {
        let mut factors: Vec<_> = (0..count).map(|i| eisenstein(degree + i % 2, bits)).collect();
        assert_recovers(factors.clone());
        factors.extend(
            [eisenstein(3, 4), ring.polynomial([0, 1])].into_iter().flat_map(|g| [g.clone(), g]),
        );
        assert_recovers(factors);
    }
    for count in [SEARCHED_FACTORS, SEARCHED_FACTORS + 1] {
        assert_recovers((0..count).map(|_| eisenstein(1, 200)).collect());
    }
    assert_recovers(vec![eisenstein(1, 3), eisenstein(40, 3)]);
}

#[test]
fn polynomials_that_split_modulo_every_prime_are_recombined() {
    let ring = Polynomials::new(Integers);
    let [a, b, c] =
        [&[2, 3, 5][..], &[2, 3, 7, 11], &[2, 3, 5, 7, 11, 13]].map(|p| swinnerton_dyer(&ring, p));
    let skewed =
        ring.content(&ring.compose(&b, &ring.polynomial([12345, 1000])).unwrap()).unwrap().1;
    assert_eq!(ring.is_irreducible(&c), Ok(true));
    assert_recovers(vec![a.clone(), b.clone()]);
    assert_recovers(vec![a, b, c, skewed]);
}

#[test]
fn polynomials_in_a_power_of_x_are_split_as_others_are() {
    let (ring, mut source) = (Polynomials::new(Integers), Random::new(3));
    let at = |f: &Polynomial<Integer>, inner: &[i8]| {
        ring.compose(f, &ring.polynomial(inner.to_vec())).unwrap()
    };
    // Its mirror image is another factor, and together they have 16 or more local ones.
    let h = at(&swinnerton_dyer(&ring, &[2, 3, 5, 7]), &[1, 1]);
    assert_recovers(vec![at(&h, &[0, -1]), h]);
    for inner in [&[0, 0, 1][..], &[0, 0, 0, 1], &[0, 0, 0, 0, 1]] {
        let g = ring.mul(&monic(&ring, 5, 9, &mut source), &ring.polynomial([-32, -4, 8, 1]));
        let f = at(&g, inner);
        let factors = ring.factor(&f).unwrap().factors.into_iter().map(|(g, _)| g).collect();
        assert_eq!(sorted(factors), sorted(integers::by_lifting(&ring, f, false).unwrap()));
    }
}

#[test]
fn binomials_agree_with_the_general_method() {
    let ring = Polynomials::new(Integers);
    for (n, sign) in [2, 3, 12, 30, 64, 105].into_iter().flat_map(|n| [(n, 1), (n, -1)]) {
        let f =
            ring.add(&ring.power(&ring.polynomial([0, 1]), n).unwrap(), &ring.polynomial([sign]));
        let mut factors: Vec<_> =
            ring.factor(&f).unwrap().factors.into_iter().map(|(g, _)| g).collect();
        assert_eq!(expand(&ring, &ring.factor(&f).unwrap()), f);
        factors.push(ring.polynomial([2, 1]));
        assert_recovers(factors);
    }
}

#[test]
fn factors_over_the_fractions_are_monic() {
    let ring = Polynomials::new(Rationals);
    let found = ring.factor(&ring.polynomial([-3, 0, 12])).unwrap();
    let factors: Vec<_> = found.factors.iter().map(|(f, _)| f.to_string()).collect();
    assert_eq!((found.unit, factors.join(", ")), (Rational::from(12), "x - 1/2, x + 1/2".into()));
}

#[test]
fn what_cannot_be_factored_is_refused() {
    let f = words(4).polynomial([1, 0, 1]);
    assert!(words(4).factor(&f).unwrap_err().to_string().contains("prime"));
    assert!(
        words(4).is_irreducible(&f).is_err() && words(5).factor(&Polynomial::default()).is_err()
    );
    let huge = words(5).power(&words(5).polynomial([0, 1]), MAX_DEGREE as u64 + 1).unwrap();
    assert!(matches!(words(5).factor(&huge), Err(Error::Limit(_))));
    let control = Control::new();
    let stopper = control.clone();
    let ring = words(5).control(control.on_progress(move |_| stopper.cancel()));
    assert_eq!(ring.factor(&f), Err(Stop::Cancelled.into()));
}
