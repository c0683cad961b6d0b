//! Polynomial equations in several variables, modulo a number.

use reseau_poly::small_roots::Multivariate;
use reseau_rings::{Error, Integer, IntegerExt, LongResidues, Rational, Result, Ring};

use crate::algebra::{Algebra, evaluate};
use crate::cursor::quoted;
use crate::limits::Expansion;
use crate::literal::tidy;

const MOST_DEGREE: u64 = 1 << 16;
/// The most pairs of terms in one product.
const MOST_PAIRS: usize = 1 << 18;
const MOST_EXPONENT_BITS: u64 = 1 << 16;
const MOST_NAMES: usize = 1000;
/// Put after the last line. It is a blank that `tidy` leaves, and ends any equation.
const END: &str = "\u{c}";

/// Reads equations such as `x*y + 3x - 5` or `x^2 = y`, one to a line or between semicolons, with
/// their coefficients taken modulo `modulus`.
///
/// Variable i is `names[i]`. A name that is not there yet is added, if it is one letter with or
/// without digits.
///
/// # Errors
/// - [`Error::Syntax`] for other text, and [`Error::NotInvertible`] for a division that fails.
/// - [`Error::Limit`] past degree 2^16 or an exponent of 2^16 bits, or for a product of over 2^18
///   pairs of terms.
pub fn read_equations(
    text: &str,
    modulus: &Integer,
    names: &mut Vec<String>,
) -> Result<Vec<Multivariate>> {
    let mut algebra = Sums { ring: LongResidues::new(modulus.clone())?, names };
    let (text, mut budget, mut equations) = (tidy(text), Expansion::default(), Vec::new());
    let (mut pending, mut depth) = (String::new(), 0);
    for piece in text
        .split(['\n', '\r'])
        .flat_map(|line| line.split('#').next().unwrap_or(line).split(';'))
        .chain([END])
    {
        // A line that plainly is not finished goes on in the next.
        pending = pending + " " + piece;
        depth += piece.matches('(').count() as i64 - piece.matches(')').count() as i64;
        let goes_on = depth > 0 || pending.trim_end().ends_with(['+', '-', '*', '=']);
        if pending.trim().is_empty() || goes_on && piece != END {
            continue;
        }
        let whole = std::mem::take(&mut pending).replace("==", "=");
        let (left, right) = whole.trim().split_once('=').unwrap_or((whole.trim(), "0"));
        let mut terms = evaluate(&mut algebra, left, &mut budget)?;
        let right = evaluate(&mut algebra, right, &mut budget)?;
        terms.extend(algebra.negate(right));
        equations.push(Multivariate::from_terms(terms).modulo(modulus));
    }
    Ok(equations)
}

/// Terms in any order and perhaps repeated, so that a long sum takes linear time.
type Terms = Vec<(Integer, Vec<u32>)>;

struct Sums<'a> {
    ring: LongResidues,
    names: &'a mut Vec<String>,
}

impl Sums<'_> {
    fn reciprocal(&self, terms: Terms) -> Result<Terms> {
        let divisor = Multivariate::from_terms(terms);
        if divisor.degree() > 0 {
            return Err(Error::Invalid(
                "only numbers can divide; multiply the equation through".into(),
            ));
        }
        let constant = divisor.value(&[], self.ring.modulus());
        Ok(vec![(self.ring.inverse(&constant)?, Vec::new())])
    }
}

impl Algebra for Sums<'_> {
    type Value = Terms;

    fn number(&mut self, value: Rational) -> Result<Terms> {
        let inverse = self.ring.inverse(&value.denominator())?;
        Ok(vec![(self.ring.mul(&value.numerator(), &inverse), Vec::new())])
    }

    fn name(&mut self, name: &str) -> Result<Terms> {
        let same = |known: &String| known.replace('_', "") == name.replace('_', "");
        let index = self.names.iter().position(same).unwrap_or(self.names.len());
        if index == self.names.len() {
            if name.chars().skip(1).any(char::is_alphabetic) {
                return Err(Error::Invalid(format!(
                    "{} has no bound; if it is a product, write it with *",
                    quoted(name)
                )));
            } else if index == MOST_NAMES {
                return Err(Error::Limit(format!(
                    "the variables are past the limit of {MOST_NAMES}"
                )));
            }
            self.names.push(name.into());
        }
        Ok(vec![(Integer::ONE, (0..=index).map(|i| u32::from(i == index)).collect())])
    }

    fn negate(&mut self, a: Terms) -> Terms {
        a.into_iter().map(|(c, exponents)| (-c, exponents)).collect()
    }

    fn add(&mut self, mut a: Terms, b: Terms, _budget: &mut Expansion) -> Result<Terms> {
        a.extend(b);
        Ok(a)
    }

    fn multiply(&mut self, a: Terms, b: Terms, budget: &mut Expansion) -> Result<Terms> {
        let [a, b] = [a, b].map(Multivariate::from_terms);
        let pairs = a.terms().len().saturating_mul(b.terms().len());
        if pairs > MOST_PAIRS || a.degree() + b.degree() > MOST_DEGREE {
            return Err(Error::Limit(
                "the expression is past the limit of degree 2^16, or of 2^18 terms in a product"
                    .into(),
            ));
        }
        budget.charge(pairs as u64 * (self.ring.modulus().bits() + 512))?;
        Ok(a.times(&b)
            .modulo(self.ring.modulus())
            .terms()
            .map(|(c, exponents)| (c.clone(), exponents.to_vec()))
            .collect())
    }

    fn divide(&mut self, a: Terms, b: Terms, budget: &mut Expansion) -> Result<Terms> {
        self.multiply(a, self.reciprocal(b)?, budget)
    }

    fn raise(&mut self, base: Terms, exponent: &Integer, budget: &mut Expansion) -> Result<Terms> {
        if exponent.bits() > MOST_EXPONENT_BITS {
            return Err(Error::Limit("an exponent is past the limit of 2^16 bits".into()));
        }
        let base = if exponent.is_negative() { self.reciprocal(base)? } else { base };
        (0..exponent.bits()).rev().try_fold(vec![(Integer::ONE, Vec::new())], |power, bit| {
            let square = self.multiply(power.clone(), power, budget)?;
            if exponent.bit(bit) { self.multiply(square, base.clone(), budget) } else { Ok(square) }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_agree_and_doubtful_ones_are_refused() {
        let read =
            |text: &str| read_equations(text, &101.into(), &mut vec!["x".into(), "key".into()]);
        let wanted = read("x^2 + 2*x*key + key^2 - 3; y_1").unwrap();
        assert_eq!((wanted.len(), wanted[0].terms().len()), (2, 4));
        for text in [
            "(x + key)² = 3# first\ry1 # last",
            "(x+\r\nkey)**2 - 6/2 == 0; y1;",
            "x(x + 2key) +\nkey^2 + 98\ny1",
        ] {
            assert_eq!(read(text).unwrap(), wanted, "{text}");
        }
        for text in ["xy^2", "1/x", "x/101", "(x + y + z)^99999", "x = y = 1", "(x + y"] {
            assert!(read(text).is_err(), "{text}");
        }
        assert!(read("3^2^65535").is_ok());
        assert!(read("3^2^65536").unwrap_err().to_string().contains("exponent"));
    }
}
