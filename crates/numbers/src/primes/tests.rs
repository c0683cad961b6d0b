use PrimalityTest::*;
use reseau_rings::Random;

use super::*;

fn power_of_two(exponent: i64, plus: i64) -> Integer {
    Integer::ONE.times_power_of_two(exponent) + Integer::from(plus)
}

fn verdict(n: impl Into<Integer>, test: PrimalityTest) -> Result<Primality> {
    test_prime(&n.into(), test, &Bases::default(), &Options::new())
}

fn is_small_prime(n: i64) -> bool {
    n > 1 && (2..=n.isqrt()).all(|d| n % d != 0)
}

#[test]
fn the_general_tests_agree_with_trial_division() {
    for test in [BailliePsw, Fermat, SolovayStrassen, MillerRabin, Aks, Pocklington, AprCl] {
        for n in -3..if test == Aks { 300 } else { 1500 } {
            let found = verdict(n, test).unwrap();
            assert_eq!(found.prime, is_small_prime(n), "{test:?} {n}");
            if let Some(Witness::Divisor(divisor)) = found.witness {
                assert!((2..n).any(|d| n % d == 0 && divisor == d.into()));
            }
        }
    }
    assert_eq!(verdict(1009 * 1013, Aks).unwrap().witness, Some(Witness::Base(1.into())));
    assert!(matches!(verdict(power_of_two(64, 13), Aks), Err(Error::Limit(_))));
}

#[test]
fn base_two_has_its_known_pseudoprimes() {
    let fooled = |test| {
        let passes =
            |n: i64| test_prime(&n.into(), test, &Bases::Given(vec![2.into()]), &Options::new());
        (4..2100).filter(|&n| !is_small_prime(n) && passes(n).unwrap().prime).collect::<Vec<_>>()
    };
    assert_eq!(fooled(Fermat), [341, 561, 645, 1105, 1387, 1729, 1905, 2047]);
    assert_eq!(fooled(SolovayStrassen), [561, 1105, 1729, 1905, 2047]);
    assert_eq!(fooled(MillerRabin), [2047]);
    assert!(
        test_prime(&7.into(), Fermat, &Bases::Given(vec![14.into()]), &Options::new()).is_err()
    );
}

#[test]
fn mersenne_and_fermat_numbers() {
    let exponents = (0..620).filter(|&p| verdict(power_of_two(p, -1), LucasLehmer).unwrap().prime);
    assert!(exponents.eq([2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127, 521, 607]));
    assert_eq!(verdict(2047, LucasLehmer).unwrap().witness, Some(Witness::Residue(1736.into())));
    assert!((0..11).filter(|k| verdict(power_of_two(1 << k, 1), Pepin).unwrap().prime).eq(0..5));
    for (n, test) in [(11, LucasLehmer), (9, Pepin), (2, Pepin), (6, Pepin)] {
        assert!(matches!(verdict(n, test), Err(Error::Invalid(_))));
    }
}

#[test]
fn a_proof_takes_the_method_that_applies() {
    let factorial = (1..=73).fold(Integer::ONE, |all, k| all * Integer::from(k));
    let general = Integer::from(10).pow(100) + Integer::from(267);
    let cases = [
        (power_of_two(61, -1), BailliePsw),
        (power_of_two(127, -1), LucasLehmer),
        (Integer::from(3).times_power_of_two(534) + Integer::ONE, Pocklington),
        (factorial + Integer::ONE, Pocklington),
        (general, AprCl),
    ];
    for (n, test) in cases {
        assert_eq!(prove_prime(&n, &Options::new()), Ok(Primality::proof(test, true)));
        assert!(!prove_prime(&(n * Integer::from(1_000_003)), &Options::new()).unwrap().prime);
    }
}

#[test]
fn jacobi_sums_alone_tell_primes_from_composites() {
    let (mut random, control) = (Random::new(0), &Control::new());
    for bits in (20..200).step_by(3).chain([300, 420, 560]) {
        let [p, q] = [bits, bits / 2].map(|bits| random_prime(bits, &mut random, control).unwrap());
        assert!(
            !verdict(&p * &q, AprCl).unwrap().prime && !verdict(q.pow(2), AprCl).unwrap().prime
        );
        assert!(verdict(p, AprCl).unwrap().prime, "{bits}");
    }
    for pseudoprime in [3_317_044_064_679_887_385_961_981u128, 318_665_857_834_031_151_167_461] {
        assert!(!verdict(pseudoprime, AprCl).unwrap().prime);
    }
}

#[test]
fn carmichael_numbers() {
    let is_one = |n: Integer| is_carmichael(&n, &Options::new()).unwrap();
    assert!((-2..9000).filter(|&n| is_one(n.into())).eq([561, 1105, 1729, 2465, 2821, 6601, 8911]));
    // Chernick's form, with factors too long to find in any other way.
    let factors =
        |k: i64| [6, 12, 18].map(|m| power_of_two(150, k) * Integer::from(m) + Integer::ONE);
    let is_prime = |p: &Integer| is_probable_prime(p, &Control::new()).unwrap();
    let [a, b, c] = (0..).map(factors).find(|all| all.iter().all(is_prime)).unwrap();
    assert!(is_one(&a * &b * c) && !is_one(a * b));
}

#[test]
fn searches_agree_with_testing_each_number() {
    let control = &Control::new();
    let starts = [(-5).into(), power_of_two(30, 0), power_of_two(64, -150), power_of_two(200, 0)];
    for start in starts {
        let numbers: Vec<_> = (0..420).map(|i| &start + Integer::from(i)).collect();
        let primes: Vec<_> =
            numbers.iter().filter(|n| is_probable_prime(n, control).unwrap()).cloned().collect();
        for n in &numbers {
            let (below, above) = (primes.iter().rfind(|p| *p < n), primes.iter().find(|p| *p > n));
            assert!(above.is_none_or(|p| *p == next_prime(n, control).unwrap()));
            assert!(below.is_none_or(|p| Some(p) == previous_prime(n, control).unwrap().as_ref()));
            let wanted = primes.iter().filter(|p| *p >= n && **p <= n + Integer::from(9)).cloned();
            let end = (n + Integer::from(9)).min(numbers[419].clone());
            assert!(wanted.eq(primes_between(n, &end, control).unwrap()), "{n}");
        }
    }
    assert_eq!(previous_prime(&2.into(), control), Ok(None));
    let count = |low, high| primes_between(&low, &high, control).map(|primes| primes.len());
    assert_eq!(count(0.into(), 1_000_000.into()), Ok(78_498));
    let (low, high) = (1u64 << 50, (1 << 50) + 70_000);
    assert_eq!(
        count(low.into(), high.into()),
        Ok(word_primes_from(low).take_while(|&p| p <= high).count())
    );
    assert!(matches!(count(0.into(), power_of_two(40, 0)), Err(Error::Limit(_))));
}
