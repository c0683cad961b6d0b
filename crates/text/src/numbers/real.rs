use reseau_numbers::Real;
use reseau_rings::{Integer, Rational, Result};

use super::quadratic::QuadraticField;
use crate::cursor::Cursor;
use crate::literal::tidy;
use crate::read_rational;

/// Reads an expression with at most one square root, or gives `None` if it has a variable.
///
/// Unless `exact`, a lone decimal with a point stands for every number that rounds or is cut off
/// to it. It may end in an ellipsis.
///
/// # Errors
/// As for [`read_rational`].
pub fn read_real(text: &str, exact: bool) -> Result<Option<Real>> {
    let tidied = tidy(text);
    if let Some((decimal, last_place)) = lone_decimal(&tidied) {
        let value = read_rational(decimal)?;
        if exact {
            return Ok(Some(Real::Fraction(value)));
        }
        let unit = read_rational(&last_place)?;
        let half = &unit * Rational::new(1, 2)?;
        let (below, above) = if decimal.starts_with('-') { (unit, half) } else { (half, unit) };
        return Ok(Some(Real::Between(&value - below, value + above)));
    }
    let mut field = QuadraticField::new(None);
    match field.read(text) {
        Ok([x, y]) if y.is_zero() => Ok(Some(Real::Fraction(x))),
        Ok([x, y]) => Ok(Some(Real::Surd(x, y, field.radicand.unwrap_or(Integer::ZERO)))),
        Err(_) if field.met_variable => Ok(None),
        Err(error) => Err(error),
    }
}

/// The decimal that is all of `text`, and the unit of its last digit as text.
fn lone_decimal(text: &str) -> Option<(&str, String)> {
    let mut cursor = Cursor::new(text);
    cursor.skip_blank();
    let word = cursor.word();
    cursor.skip_blank();
    let decimal = word.strip_suffix("...").or(word.strip_suffix('…')).unwrap_or(word);
    let (mantissa, exponent) = decimal.split_once(['e', 'E']).unwrap_or((decimal, "0"));
    let (whole, fraction) =
        mantissa.strip_prefix(['-', '+']).unwrap_or(mantissa).split_once('.')?;
    let is_plain =
        cursor.is_at_end() && whole.bytes().chain(fraction.bytes()).all(|b| b.is_ascii_digit());
    let place = exponent.parse::<i64>().ok()?.saturating_sub(fraction.len() as i64);
    is_plain.then(|| (decimal, format!("1e{place}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fraction(text: &str) -> Rational {
        read_rational(text).unwrap()
    }

    #[test]
    fn a_lone_decimal_is_an_interval() {
        let cases = [
            ("3.140", "3.1395", "3.141"),
            (" \u{2212}0.5...\n", "-0.6", "-0.45"),
            ("1.5e3", "1450", "1600"),
        ];
        for (text, low, high) in cases {
            assert_eq!(
                read_real(text, false),
                Ok(Some(Real::Between(fraction(low), fraction(high))))
            );
        }
        for (text, exact) in
            [("1.5", true), ("3/2", false), ("0.5+1", false), ("15e-1", false), ("√2.25", false)]
        {
            assert_eq!(read_real(text, exact), Ok(Some(Real::Fraction(fraction("3/2")))), "{text}");
        }
    }

    #[test]
    fn surds_share_one_root() {
        let wanted = Real::Surd(fraction("-1/2"), fraction("1/2"), 5.into());
        for text in ["(sqrt(5)-1)/2", "2/(1+√5)", "√5 - sqrt(5/4) - 0.5", "(√5 + √20 - 3)/6"]
        {
            assert_eq!(read_real(text, false), Ok(Some(wanted.clone())), "{text}");
        }
        assert_eq!(read_real("(x+1)/x", false), Ok(None));
        for text in ["√2+√3", "sqrt(√2)", "pi", "e", "1/(√2-√2)", "."] {
            assert!(read_real(text, false).is_err(), "{text}");
        }
    }
}
