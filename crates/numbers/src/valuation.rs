use reseau_rings::{Error, Integer, Rational, Result};

use crate::integers::remove;

/// The exponent of `p` in the numerator of `x`, less that in its denominator. Zero has none.
///
/// # Cost
/// A number of divisions logarithmic in the result.
///
/// # Errors
/// [`Error::Invalid`] unless `p` is at least 2. It need not be prime.
pub fn valuation(x: &Rational, p: &Integer) -> Result<Option<i64>> {
    if *p <= Integer::ONE {
        return Err(Error::Invalid("the base of a valuation must be at least 2".into()));
    }
    let exponent = |mut n: Integer| remove(&mut n, p) as i64;
    Ok((!x.is_zero()).then(|| exponent(x.numerator()) - exponent(x.denominator())))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_up_and_down() {
        for (x, p, wanted) in
            [("9/40", 2, Some(-3)), ("-9/40", 3, Some(2)), ("7", 5, Some(0)), ("0", 2, None)]
        {
            assert_eq!(valuation(&x.parse().unwrap(), &p.into()), Ok(wanted));
        }
        assert!(valuation(&Rational::ONE, &Integer::ONE).is_err());
    }
}
