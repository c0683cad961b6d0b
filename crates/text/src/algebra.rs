//! The grammar of expressions, apart from what their values are.

use reseau_rings::{Error, Integer, Rational, Result};

use crate::cursor::{Cursor, quoted};
use crate::expression::Fractions;
use crate::limits::{Expansion, MAX_DEPTH, too_deep};
use crate::literal::Literal;

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// Gives an expression its value. An operation refuses, before it computes it, a value past a
/// limit, and charges `budget` for the rest. The parser adds the place to an [`Error::Invalid`].
pub(crate) trait Algebra {
    type Value;
    /// Whether names may occur. Then `2x`, `2 x` and `x(x + 1)` are products.
    const HAS_NAMES: bool = true;

    fn number(&mut self, value: Rational) -> Result<Self::Value>;
    fn negate(&mut self, a: Self::Value) -> Self::Value;
    fn add(
        &mut self,
        a: Self::Value,
        b: Self::Value,
        budget: &mut Expansion,
    ) -> Result<Self::Value>;
    fn multiply(
        &mut self,
        a: Self::Value,
        b: Self::Value,
        budget: &mut Expansion,
    ) -> Result<Self::Value>;
    fn divide(
        &mut self,
        a: Self::Value,
        b: Self::Value,
        budget: &mut Expansion,
    ) -> Result<Self::Value>;
    fn raise(
        &mut self,
        base: Self::Value,
        exponent: &Integer,
        budget: &mut Expansion,
    ) -> Result<Self::Value>;

    /// A letter, and the letters, digits and underscores after it.
    fn name(&mut self, name: &str) -> Result<Self::Value> {
        Err(Error::Invalid(format!("{} is not known here", quoted(name))))
    }

    /// `sqrt(a)` or `√a`.
    fn square_root(&mut self, _a: Self::Value) -> Result<Self::Value> {
        Err(Error::Invalid("a square root cannot be used here".into()))
    }
}

/// The value of all of `text`, which has been through `tidy`.
pub(crate) fn evaluate<A: Algebra>(
    algebra: &mut A,
    text: &str,
    budget: &mut Expansion,
) -> Result<A::Value> {
    let mut parser =
        Parser { cursor: Cursor::new(text), budget, depth: 0, has_names: A::HAS_NAMES };
    let value = parser.sum(algebra)?;
    if !parser.cursor.is_at_end() {
        return Err(parser.cursor.unexpected("one of + - * / ^"));
    }
    Ok(value)
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    budget: &'a mut Expansion,
    depth: usize,
    /// Holds in exponents too, where a letter ends the number.
    has_names: bool,
}

fn starts_name(c: char) -> bool {
    c.is_alphabetic()
}

impl<'a> Parser<'a> {
    fn eat(&mut self, sign: &str) -> bool {
        self.cursor.skip_blank();
        self.cursor.eat(sign)
    }

    fn placed<T>(&self, at: usize, outcome: Result<T>) -> Result<T> {
        outcome.map_err(|error| match error {
            Error::Invalid(message) => self.cursor.fault(at, message),
            other => other,
        })
    }

    fn sum<A: Algebra>(&mut self, algebra: &mut A) -> Result<A::Value> {
        let mut sum = self.product(algebra)?;
        loop {
            let adds = self.eat("+");
            if !adds && !self.eat("-") {
                return Ok(sum);
            }
            let (at, term) = (self.cursor.at, self.product(algebra)?);
            let term = if adds { term } else { algebra.negate(term) };
            let outcome = algebra.add(sum, term, self.budget);
            sum = self.placed(at, outcome)?;
        }
    }

    fn product<A: Algebra>(&mut self, algebra: &mut A) -> Result<A::Value> {
        let mut product = self.signed_power(algebra)?;
        loop {
            let divides = self.eat("/");
            let is_implied = A::HAS_NAMES
                && self.cursor.rest().starts_with(|c| starts_name(c) || c == '(' || c == '√');
            if !(divides || is_implied || ["*", "·", "×"].iter().any(|sign| self.eat(sign))) {
                return Ok(product);
            }
            let (at, factor) = (self.cursor.at, self.signed_power(algebra)?);
            let operation = if divides { A::divide } else { A::multiply };
            let outcome = operation(algebra, product, factor, self.budget);
            product = self.placed(at, outcome)?;
        }
    }

    /// Every recursion passes through here. `-2^2` is -4, and `2^3^2` is 512.
    fn signed_power<A: Algebra>(&mut self, algebra: &mut A) -> Result<A::Value> {
        if self.depth == MAX_DEPTH {
            return Err(too_deep());
        }
        self.depth += 1;
        let value = if self.eat("-") {
            let value = self.signed_power(algebra)?;
            algebra.negate(value)
        } else if self.eat("+") {
            self.signed_power(algebra)?
        } else if self.eat("√") {
            let (at, radicand) = (self.cursor.at, self.signed_power(algebra)?);
            self.placed(at, algebra.square_root(radicand))?
        } else {
            let base = self.operand(algebra)?;
            match self.exponent()? {
                Some((at, exponent)) => {
                    let outcome = algebra.raise(base, &exponent, self.budget);
                    self.placed(at, outcome)?
                }
                None => base,
            }
        };
        self.depth -= 1;
        Ok(value)
    }

    /// The exponent that follows, if one does, and its place.
    fn exponent(&mut self) -> Result<Option<(usize, Integer)>> {
        let start = self.cursor.at;
        let raised = self.cursor.take_while(|c| SUPERSCRIPTS.contains(&c));
        if !raised.is_empty() {
            let digit =
                |c| SUPERSCRIPTS.iter().position(|&s| s == c).map(|d| (b'0' + d as u8) as char);
            return Ok(Some((
                start,
                raised.chars().filter_map(digit).collect::<String>().parse()?,
            )));
        }
        if !(self.eat("^") || self.eat("**")) {
            return Ok(None);
        }
        let (at, exponent) = (self.cursor.at, self.signed_power(&mut Fractions)?);
        if !exponent.is_integer() {
            return Err(self.cursor.fault(at, "an exponent must be an integer"));
        }
        Ok(Some((at, exponent.numerator())))
    }

    fn operand<A: Algebra>(&mut self, algebra: &mut A) -> Result<A::Value> {
        // LaTeX groups exponents in braces.
        for (open, close, wanted) in [("(", ")", "`)`"), ("{", "}", "`}`")] {
            if self.eat(open) {
                let value = self.sum(algebra)?;
                return if self.eat(close) {
                    Ok(value)
                } else {
                    Err(self.cursor.unexpected(wanted))
                };
            }
        }
        let start = self.cursor.at;
        if A::HAS_NAMES && self.cursor.rest().starts_with(starts_name) {
            let name = self.cursor.take_while(|c| starts_name(c) || c.is_ascii_digit() || c == '_');
            let is_root = name.eq_ignore_ascii_case("sqrt") && self.cursor.peek() == b'(';
            let value = if is_root {
                let radicand = self.operand(algebra)?;
                algebra.square_root(radicand)
            } else {
                algebra.name(name)
            };
            return self.placed(start, value);
        }
        let literal =
            Literal::parse(self.literal()?).map_err(|error| self.cursor.locate(start, error))?;
        self.budget.charge(literal.expansion())?;
        let value = algebra.number(literal.value()?.into());
        self.placed(start, value)
    }

    /// The text of a number. Without names it runs on over letters, so that a fault is quoted whole.
    fn literal(&mut self) -> Result<&'a str> {
        let start = self.cursor.at;
        if let [b'0', b'x' | b'X', digit, ..] = self.cursor.rest().as_bytes()
            && digit.is_ascii_hexdigit()
        {
            self.cursor.at += 2;
            self.cursor.take_while(|c| c.is_ascii_hexdigit());
        } else if !self.cursor.take_while(|c| c.is_ascii_digit() || c == '.').is_empty()
            && let [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] =
                self.cursor.rest().as_bytes()
        {
            self.cursor.at += 2;
            self.cursor.take_while(|c| c.is_ascii_digit());
        }
        if !self.has_names {
            self.cursor.take_while(|c| c.is_alphabetic() || c.is_ascii_digit() || c == '.');
        }
        if self.cursor.at == start {
            return Err(self.cursor.unexpected("a number"));
        }
        Ok(&self.cursor.text[start..self.cursor.at])
    }
}
