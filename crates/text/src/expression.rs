//! Exact arithmetic expressions, such as `2^127-1`.

use reseau_rings::{Error, Integer, Rational, Result};

use crate::algebra::{self, Algebra};
use crate::cursor::quoted;
use crate::limits::{Expansion, MAX_COMPUTED_BITS};
use crate::literal::tidy;

/// Reads a number, or an expression of numbers with `+ - * / ^ **` and parentheses.
///
/// # Errors
/// [`Error::Syntax`] for other text, and [`Error::Limit`] for a value too long to compute.
pub fn read_rational(text: &str) -> Result<Rational> {
    evaluate(&tidy(text), &mut Expansion::default())
}

/// Reads as [`read_rational`] does.
///
/// # Errors
/// Also [`Error::Invalid`] if the value is not whole.
pub fn read_integer(text: &str) -> Result<Integer> {
    let value = read_rational(text)?;
    if !value.is_integer() {
        return Err(Error::Invalid(format!("{} is not an integer", quoted(text.trim()))));
    }
    Ok(value.numerator())
}

pub(crate) fn evaluate(text: &str, expansion: &mut Expansion) -> Result<Rational> {
    algebra::evaluate(&mut Fractions, text, expansion)
}

/// The algebra of expressions without letters.
pub(crate) struct Fractions;

impl Algebra for Fractions {
    type Value = Rational;
    const HAS_NAMES: bool = false;

    fn number(&mut self, value: Rational) -> Result<Rational> {
        Ok(value)
    }

    fn negate(&mut self, a: Rational) -> Rational {
        -a
    }

    fn add(&mut self, a: Rational, b: Rational, budget: &mut Expansion) -> Result<Rational> {
        let whole = a.is_integer() && b.is_integer();
        allow(if whole { size(&a).max(size(&b)) } else { size(&a) + size(&b) }, budget)?;
        Ok(a + b)
    }

    fn multiply(&mut self, a: Rational, b: Rational, budget: &mut Expansion) -> Result<Rational> {
        allow(size(&a) + size(&b), budget)?;
        Ok(a * b)
    }

    fn divide(&mut self, a: Rational, b: Rational, budget: &mut Expansion) -> Result<Rational> {
        self.multiply(a, Rational::new(b.denominator(), b.numerator())?, budget)
    }

    fn raise(
        &mut self,
        base: Rational,
        exponent: &Integer,
        budget: &mut Expansion,
    ) -> Result<Rational> {
        let count = exponent.to_i64().map_or(u64::MAX, i64::unsigned_abs);
        allow(size(&base).max(1).saturating_mul(count), budget)?;
        let (top, bottom) = (base.numerator().pow(count), base.denominator().pow(count));
        if exponent.is_negative() { Rational::new(bottom, top) } else { Rational::new(top, bottom) }
    }
}

/// Refuses, before it is computed, a value that may be too long.
pub(crate) fn allow(bits: u64, budget: &mut Expansion) -> Result<()> {
    if bits > MAX_COMPUTED_BITS {
        return Err(Error::Limit("the expression is past the limit of 2^25 bits".into()));
    }
    budget.charge(bits)
}

/// The base-2 logarithms of numerator and denominator together, rounded up.
pub(crate) fn size(value: &Rational) -> u64 {
    [value.numerator(), value.denominator()].iter().map(|n| (n.abs() - Integer::ONE).bits()).sum()
}
