//! Exact arithmetic expressions, such as `2^127-1`.

use reseau_rings::{Error, Integer, Rational, Result};

use crate::cursor::{Cursor, quoted};
use crate::limits::{Expansion, MAX_COMPUTED_BITS, MAX_DEPTH, too_deep};
use crate::literal::{Literal, tidy};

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
    let mut parser = Parser { cursor: Cursor::new(text), expansion, depth: 0 };
    let value = parser.sum()?;
    if !parser.cursor.is_at_end() {
        return Err(parser.cursor.unexpected("one of + - * / ^"));
    }
    Ok(value)
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    expansion: &'a mut Expansion,
    depth: usize,
}

impl Parser<'_> {
    fn eat(&mut self, sign: &str) -> bool {
        self.cursor.skip_blank();
        self.cursor.eat(sign)
    }

    fn sum(&mut self) -> Result<Rational> {
        let mut sum = self.product()?;
        loop {
            let term = if self.eat("+") {
                self.product()?
            } else if self.eat("-") {
                -self.product()?
            } else {
                return Ok(sum);
            };
            let bits = if sum.is_integer() && term.is_integer() {
                size(&sum).max(size(&term))
            } else {
                size(&sum) + size(&term)
            };
            self.allow(bits)?;
            sum += term;
        }
    }

    fn product(&mut self) -> Result<Rational> {
        let mut product = self.signed_power()?;
        loop {
            let factor = if self.eat("*") {
                self.signed_power()?
            } else if self.eat("/") {
                let (at, divisor) = (self.cursor.at, self.signed_power()?);
                Rational::new(divisor.denominator(), divisor.numerator())
                    .map_err(|error| self.cursor.locate(at, error))?
            } else {
                return Ok(product);
            };
            self.allow(size(&product) + size(&factor))?;
            product *= factor;
        }
    }

    /// Every recursion passes through here. `-2^2` is -4, and `2^3^2` is 512.
    fn signed_power(&mut self) -> Result<Rational> {
        if self.depth == MAX_DEPTH {
            return Err(too_deep());
        }
        self.depth += 1;
        let value = if self.eat("-") {
            -self.signed_power()?
        } else if self.eat("+") {
            self.signed_power()?
        } else {
            let base = self.operand()?;
            if self.eat("^") || self.eat("**") { self.raise(&base)? } else { base }
        };
        self.depth -= 1;
        Ok(value)
    }

    fn raise(&mut self, base: &Rational) -> Result<Rational> {
        let (at, exponent) = (self.cursor.at, self.signed_power()?);
        if !exponent.is_integer() {
            return Err(self.cursor.fault(at, "an exponent must be an integer"));
        }
        let count = exponent.numerator().to_i64().map_or(u64::MAX, i64::unsigned_abs);
        self.allow(size(base).max(1).saturating_mul(count))?;
        let (top, bottom) = (base.numerator().pow(count), base.denominator().pow(count));
        let (top, bottom) = if exponent.is_negative() { (bottom, top) } else { (top, bottom) };
        Rational::new(top, bottom).map_err(|error| self.cursor.locate(at, error))
    }

    fn operand(&mut self) -> Result<Rational> {
        if self.eat("(") {
            let value = self.sum()?;
            return if self.eat(")") { Ok(value) } else { Err(self.cursor.unexpected("`)`")) };
        }
        let start = self.cursor.at;
        let digits = self.cursor.take_while(|c| c.is_alphanumeric() || c == '.');
        if digits.is_empty() {
            return Err(self.cursor.unexpected("a number"));
        }
        let awaits_exponent = digits.ends_with(['e', 'E']) && !digits.contains(['x', 'X']);
        if awaits_exponent && (self.cursor.eat("-") || self.cursor.eat("+")) {
            self.cursor.take_while(|c| c.is_ascii_digit());
        }
        let literal = Literal::parse(&self.cursor.text[start..self.cursor.at])
            .map_err(|error| self.cursor.locate(start, error))?;
        self.expansion.charge(literal.expansion())?;
        literal.value().map(Rational::from)
    }

    /// Refuses, before it is computed, a value that may be too long.
    fn allow(&mut self, bits: u64) -> Result<()> {
        if bits > MAX_COMPUTED_BITS {
            return Err(Error::Limit("the expression is past the limit of 2^25 bits".into()));
        }
        self.expansion.charge(bits)
    }
}

/// The base-2 logarithms of numerator and denominator together, rounded up.
fn size(value: &Rational) -> u64 {
    [value.numerator(), value.denominator()].iter().map(|n| (n.abs() - Integer::ONE).bits()).sum()
}
