use super::*;

fn expansion(x: &Real, most_terms: Option<usize>) -> ContinuedFraction {
    continued_fraction(x, most_terms, &Control::new()).unwrap()
}

fn fraction(top: i64, bottom: i64) -> Rational {
    Rational::new(top, bottom).unwrap()
}

#[test]
fn a_fraction_is_its_last_convergent() {
    for x in (-40..40).flat_map(|top| (1..30).map(move |bottom| fraction(top, bottom))) {
        let found = expansion(&Real::Fraction(x.clone()), None);
        assert!(found.complete && found.terms[1..].iter().all(|term| *term > Integer::ZERO));
        assert_ne!(found.terms[1..].last(), Some(&Integer::ONE));
        assert_eq!(
            found.convergents(None, &Control::new()).unwrap().pop(),
            Some([x.numerator(), x.denominator()])
        );
        assert_eq!(expansion(&Real::Fraction(x), Some(2)).complete, found.terms.len() <= 2);
    }
}

#[test]
fn an_interval_has_the_terms_that_its_numbers_share() {
    for (low, width) in (-60..60).flat_map(|low| (1..5).map(move |width| (low, width))) {
        let just_inside = [low * 10_000 + 1, (low + width) * 10_000 - 1];
        let [a, b] =
            just_inside.map(|top| expansion(&Real::Fraction(fraction(top, 300_000)), None).terms);
        let shared = a.iter().zip(b).take_while(|(a, b)| *a == b).count();
        let found = expansion(&Real::Between(fraction(low, 30), fraction(low + width, 30)), None);
        assert_eq!((found.terms.as_slice(), found.complete), (&a[..shared], false));
    }
}

#[test]
fn a_surd_repeats_the_terms_of_its_digits() {
    let scale = Integer::ONE.times_power_of_two(600);
    let parts = [fraction(0, 1), fraction(1, 2), fraction(-5, 4), fraction(3, 1), fraction(-2, 3)];
    for (d, x) in (0..30).flat_map(|d| parts.iter().map(move |x| (Integer::from(d), x))) {
        for y in &parts[1..] {
            let surd = Real::Surd(x.clone(), y.clone(), d.clone());
            let ContinuedFraction { terms, period, complete } = expansion(&surd, None);
            assert!(complete && period.is_empty() == exact_sqrt(&d).is_some());
            if period.is_empty() {
                continue;
            }
            let root = (scale.pow(2) * &d).sqrt_floor();
            let mut ends = [&root + Integer::ONE, root]
                .map(|top| x + y * Rational::new(top, scale.clone()).unwrap());
            ends.sort();
            let digits = expansion(&Real::Between(ends[0].clone(), ends[1].clone()), None).terms;
            assert!(
                digits
                    .iter()
                    .eq(terms.iter().chain(period.iter().cycle()).take(digits.len().max(20)))
            );
            assert_ne!(terms.last(), period.last());
            assert!((1..period.len()).all(|k| period.chunks(k).any(|run| *run != period[..k])));
            let cut = expansion(&surd, Some(1));
            assert!(cut.complete || cut.terms == digits[..1]);
        }
    }
    assert!(
        continued_fraction(&Real::Surd(0.into(), 1.into(), (-1).into()), None, &Control::new())
            .is_err()
    );
}

#[test]
fn pell_agrees_with_brute_force() {
    let control = &Control::new();
    for d in 1..53i64 {
        let least = |sign: i64| {
            let mut pairs = (1..4000).map(|y| [(d * y * y + sign).isqrt(), y]);
            pairs
                .find(|[x, y]| *x > 0 && x * x - d * y * y == sign)
                .map(|pair| pair.map(Integer::from))
        };
        assert_eq!(
            (pell(&d.into(), control), negative_pell(&d.into(), control)),
            (Ok(least(1)), Ok(least(-1)))
        );
    }
    assert_eq!(pell(&61.into(), control), Ok(Some([1_766_319_049.into(), 226_153_980.into()])));
    assert!(pell(&Integer::ZERO, control).is_err());
}
