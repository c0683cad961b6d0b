use reseau_rings::{Control, Error, Integer, IntegerExt, Rational, Result};

use crate::half_gcd::Remainders;

/// The fraction a/b with a ≡ b·`residue` modulo n, b a unit, |a| ≤ A and 0 < b ≤ B, if there is one.
///
/// `bounds` is (A, B), with 2·A·B < n so that the fraction is unique. By default both are
/// ⌊√((n − 1)/2)⌋, and B is at least 1.
///
/// # Cost
/// One half-gcd: quasi-linear.
///
/// # Errors
/// [`Error::Invalid`] unless n and B are positive, A is not negative, and 2·A·B < n;
/// [`Error::Stopped`] if `control` ends the work.
pub fn rational_reconstruction(
    residue: &Integer,
    n: &Integer,
    bounds: Option<(&Integer, &Integer)>,
    control: &Control,
) -> Result<Option<Rational>> {
    crate::options::check_positive(n)?;
    let Some((top_bound, bottom_bound)) = bounds else {
        let balanced = (n - Integer::ONE).times_power_of_two(-1).sqrt_floor();
        let bounds = (&balanced, &balanced.clone().max(Integer::ONE));
        return rational_reconstruction(residue, n, Some(bounds), control);
    };
    if top_bound.is_negative()
        || *bottom_bound <= Integer::ZERO
        || (top_bound * bottom_bound).times_power_of_two(1) >= *n
    {
        let rule =
            "the bounds must satisfy A >= 0, B >= 1 and 2AB < N, so that the fraction is unique";
        return Err(Error::Invalid(rule.into()));
    }
    let (mut euclid, mut quotients) = (Remainders::new(n.clone(), residue.modulo(n)), Vec::new());
    euclid.advance_to(top_bound, &mut quotients, control)?;
    let Remainders { pair: [_, size], matrix: [[bottom, _], _] } = euclid;
    if bottom > *bottom_bound {
        return Ok(None);
    }
    let fraction =
        Rational::new(if quotients.len() % 2 == 0 { size } else { -size }, bottom.clone())?;
    Ok((fraction.denominator() == bottom).then_some(fraction))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_brute_force() {
        for (n, residue) in (1..70i64).flat_map(|n| (-1..=n).map(move |r| (n, r))) {
            let balanced = ((n - 1) / 2).isqrt();
            for (top, bottom) in
                [(balanced, balanced.max(1)), ((n - 1) / 2, 1), (0, n), ((n - 1) / 6, 3)]
            {
                let pairs = (1..=bottom).flat_map(|b| (-top..=top).map(move |a| (a, b)));
                let wanted = pairs
                    .filter(|&(_, b)| Integer::from(b).gcd(&n.into()) == Integer::ONE)
                    .find(|(a, b)| (a - b * residue) % n == 0)
                    .map(|(a, b)| Rational::new(a, b).unwrap());
                let bounds = Some((&top.into(), &bottom.into()));
                let bounds = bounds.filter(|_| (top, bottom) != (balanced, balanced.max(1)));
                let found =
                    rational_reconstruction(&residue.into(), &n.into(), bounds, &Control::new());
                assert_eq!(found, Ok(wanted), "{residue} mod {n}");
            }
        }
        let loose = Some((&5.into(), &5.into()));
        assert!(rational_reconstruction(&1.into(), &50.into(), loose, &Control::new()).is_err());
    }
}
