//! Expressions whose values lie in one quadratic field.

use reseau_rings::{Error, Integer, IntegerExt, Rational, Result};

use crate::algebra::{Algebra, evaluate};
use crate::cursor::quoted;
use crate::expression::{Fractions, allow, size};
use crate::limits::Expansion;
use crate::literal::tidy;

/// Q(√d). The first irrational root in the text fixes d, unless it is given.
pub(super) struct QuadraticField {
    pub radicand: Option<Integer>,
    /// Whether the text was refused for a letter that could be a variable.
    pub met_variable: bool,
}

/// x and y in x + y·√d.
type Value = [Rational; 2];

impl QuadraticField {
    pub fn new(radicand: Option<Integer>) -> Self {
        Self { radicand, met_variable: false }
    }

    pub fn read(&mut self, text: &str) -> Result<Value> {
        evaluate(self, &tidy(text), &mut Expansion::default())
    }

    fn radicand(&self) -> Rational {
        self.radicand.clone().unwrap_or_default().into()
    }

    fn size(&self, [x, y]: &Value) -> u64 {
        let root = if y.is_zero() { 0 } else { size(y) + size(&self.radicand()) / 2 };
        if x.is_integer() && y.is_integer() { size(x).max(root) + 1 } else { size(x) + root + 1 }
    }

    fn product(&self, [a, b]: &Value, [x, y]: &Value) -> Value {
        [a * x + b * y * self.radicand(), a * y + b * x]
    }

    fn inverse(&self, [x, y]: Value, budget: &mut Expansion) -> Result<Value> {
        let norm = if y.is_zero() { Rational::ZERO } else { &y * &y * self.radicand() };
        let scale = Fractions.divide(Rational::ONE, &x * &x - norm, budget)?;
        Ok([x * &scale, -y * scale])
    }
}

impl Algebra for QuadraticField {
    type Value = Value;

    fn number(&mut self, value: Rational) -> Result<Value> {
        Ok([value, Rational::ZERO])
    }

    fn negate(&mut self, a: Value) -> Value {
        a.map(|part| -part)
    }

    fn add(&mut self, [a, b]: Value, [x, y]: Value, budget: &mut Expansion) -> Result<Value> {
        Ok([Fractions.add(a, x, budget)?, Fractions.add(b, y, budget)?])
    }

    fn multiply(&mut self, a: Value, b: Value, budget: &mut Expansion) -> Result<Value> {
        allow(self.size(&a) + self.size(&b), budget)?;
        Ok(self.product(&a, &b))
    }

    fn divide(&mut self, a: Value, b: Value, budget: &mut Expansion) -> Result<Value> {
        if b[1].is_zero() {
            let [x, y] = a.map(|part| Fractions.divide(part, b[0].clone(), budget));
            return Ok([x?, y?]);
        }
        let inverse = self.inverse(b, budget)?;
        self.multiply(a, inverse, budget)
    }

    fn raise(&mut self, base: Value, exponent: &Integer, budget: &mut Expansion) -> Result<Value> {
        if base[1].is_zero() {
            let [x, zero] = base;
            return Ok([Fractions.raise(x, exponent, budget)?, zero]);
        }
        let base = if exponent.is_negative() { self.inverse(base, budget)? } else { base };
        let count = exponent.to_i64().map_or(u64::MAX, i64::unsigned_abs);
        allow(self.size(&base).saturating_mul(count), budget)?;
        Ok((0..exponent.bits()).rev().fold([Rational::ONE, Rational::ZERO], |power, bit| {
            let square = self.product(&power, &power);
            if exponent.bit(bit) { self.product(&square, &base) } else { square }
        }))
    }

    fn name(&mut self, name: &str) -> Result<Value> {
        let is_gaussian = self.radicand == Some(-Integer::ONE);
        if is_gaussian && matches!(name, "i" | "I" | "j" | "im") {
            return Ok([Rational::ZERO, Rational::ONE]);
        }
        self.met_variable = name.chars().count() == 1 && !matches!(name, "e" | "π" | "i" | "I");
        let mend =
            if is_gaussian { "write the imaginary unit as i" } else { "write out its digits" };
        Err(Error::Invalid(format!("{} is not known here; {mend}", quoted(name))))
    }

    fn square_root(&mut self, [x, y]: Value) -> Result<Value> {
        if !y.is_zero() {
            return Err(Error::Invalid("a square root must be that of a fraction".into()));
        }
        let exact_root = |n: Integer| Some(n.sqrt_floor()).filter(|root| root.pow(2) == n);
        let whole = x.numerator() * x.denominator();
        if let Some(root) = exact_root(whole.clone()) {
            return self.number(Rational::new(root, x.denominator())?);
        }
        let radicand = self.radicand.get_or_insert_with(|| whole.clone());
        let Some(root) = exact_root(whole * &*radicand) else {
            let message =
                format!("this root is no rational multiple of sqrt({})", radicand.brief());
            return Err(Error::Invalid(message));
        };
        Ok([Rational::ZERO, Rational::new(root, radicand.abs() * x.denominator())?])
    }
}
