//! The algebra of expressions in one variable. A value stays a list of terms, so that a long sum
//! takes linear time and a high power of the variable takes none.

use reseau_poly::{Coefficients, Polynomial, Polynomials, allow_degree};
use reseau_rings::{Error, Integer, IntegerExt, Rational, Result, Ring};

use crate::algebra::Algebra;
use crate::cursor::quoted;
use crate::expression::allow;
use crate::limits::Expansion;

/// Powers of the variable with their coefficients, in any order and perhaps repeated.
type Sum<E> = Vec<(usize, E)>;

pub(super) struct Quotient<E> {
    top: Sum<E>,
    /// Not zero; `None` for 1.
    bottom: Option<Sum<E>>,
}

pub(super) struct Terms<'a, R> {
    pub ring: &'a Polynomials<R>,
    pub variable: Option<char>,
}

fn whole<E>(top: Sum<E>) -> Quotient<E> {
    Quotient { top, bottom: None }
}

fn degree<E>(collected: &Sum<E>) -> usize {
    collected.last().map_or(0, |term| term.0)
}

fn division_by_zero() -> Error {
    Error::Invalid("division by zero".into())
}

impl<R: Coefficients> Terms<'_, R> {
    pub fn dense_parts(&self, value: Quotient<R::Element>) -> [Polynomial<R::Element>; 2] {
        [self.dense(value.top), value.bottom.map_or(self.ring.one(), |bottom| self.dense(bottom))]
    }

    fn dense(&self, sum: Sum<R::Element>) -> Polynomial<R::Element> {
        let sum = self.collected(sum);
        let mut coefficients = vec![self.ring.base().zero(); degree(&sum) + 1];
        sum.into_iter().for_each(|(power, c)| coefficients[power] = c);
        Polynomial::new(coefficients)
    }

    fn sparse(&self, f: Polynomial<R::Element>) -> Sum<R::Element> {
        let terms = f.into_coefficients().into_iter().enumerate();
        terms.filter(|(_, c)| !self.ring.base().is_zero(c)).collect()
    }

    /// By rising powers, each once, and without zeros.
    fn collected(&self, mut sum: Sum<R::Element>) -> Sum<R::Element> {
        let base = self.ring.base();
        sum.sort_by_key(|term| term.0);
        sum.dedup_by(|later, kept| {
            let is_same = later.0 == kept.0;
            if is_same {
                kept.1 = base.add(&kept.1, &later.1);
            }
            is_same
        });
        sum.retain(|(_, c)| !base.is_zero(c));
        sum
    }

    /// The bits of the coefficients, and one for each term.
    fn size(&self, sum: &Sum<R::Element>) -> u64 {
        sum.iter().map(|(_, c)| self.ring.base().bits(c) + 1).sum()
    }

    fn product(
        &self,
        a: Sum<R::Element>,
        b: Sum<R::Element>,
        budget: &mut Expansion,
    ) -> Result<Sum<R::Element>> {
        let (a, b, base) = (self.collected(a), self.collected(b), self.ring.base());
        let (top, sizes) = (degree(&a) + degree(&b), [self.size(&a), self.size(&b)]);
        allow_degree("degree", top)?;
        self.ring.check()?;
        let given = sizes[0] + sizes[1];
        if a.len().saturating_mul(b.len()) > top + 1 {
            let product = self.sparse(self.ring.times(&self.dense(a), &self.dense(b))?);
            return budget.charge(self.size(&product).saturating_sub(given)).map(|()| product);
        }
        if top == 0 {
            allow(given, &mut Expansion::default())?;
        }
        budget.charge(
            (sizes[0] * b.len() as u64 + sizes[1] * a.len() as u64).saturating_sub(given),
        )?;
        Ok(a.iter()
            .flat_map(|(i, x)| b.iter().map(move |(j, y)| (i + j, base.mul(x, y))))
            .collect())
    }

    /// `sum` times a denominator.
    fn times_bottom(
        &self,
        sum: Sum<R::Element>,
        bottom: Option<Sum<R::Element>>,
        budget: &mut Expansion,
    ) -> Result<Sum<R::Element>> {
        match bottom {
            Some(bottom) => self.product(sum, bottom, budget),
            None => Ok(sum),
        }
    }

    fn quotient(
        &self,
        top: Sum<R::Element>,
        bottoms: [Option<Sum<R::Element>>; 2],
        budget: &mut Expansion,
    ) -> Result<Quotient<R::Element>> {
        let bottom = match bottoms {
            [Some(a), b] => Some(self.times_bottom(a, b, budget)?),
            [None, b] => b,
        };
        Ok(Quotient { top, bottom })
    }

    fn reciprocal(&self, a: Quotient<R::Element>) -> Result<Quotient<R::Element>> {
        let (base, top) = (self.ring.base(), self.collected(a.top));
        match (&top[..], a.bottom) {
            ([], _) => Err(division_by_zero()),
            ([(0, constant)], None) => Ok(whole(vec![(0, base.inverse(constant)?)])),
            (_, bottom) => {
                Ok(Quotient { top: bottom.unwrap_or(vec![(0, base.one())]), bottom: Some(top) })
            }
        }
    }

    /// To the power |`exponent`|.
    fn power(
        &self,
        sum: Sum<R::Element>,
        exponent: &Integer,
        budget: &mut Expansion,
    ) -> Result<Sum<R::Element>> {
        let (base, sum) = (self.ring.base(), self.collected(sum));
        let count = exponent.abs().to_u64().unwrap_or(u64::MAX);
        let top = degree(&sum).saturating_mul(count.try_into().unwrap_or(usize::MAX));
        allow_degree("degree", top)?;
        if let [(_, c)] = &sum[..] {
            allow(base.bits(c).saturating_sub(1).saturating_mul(count), budget)?;
            return Ok(vec![(
                top,
                if *c == base.one() { base.one() } else { base.pow(c, exponent) },
            )]);
        }
        let power = self.sparse(self.ring.power(&self.dense(sum), count)?);
        budget.charge(self.size(&power) + 32 * top as u64).map(|()| power)
    }
}

impl<R: Coefficients> Algebra for Terms<'_, R> {
    type Value = Quotient<R::Element>;

    fn number(&mut self, value: Rational) -> Result<Self::Value> {
        Ok(whole(vec![(0, self.ring.base().fraction(value)?)]))
    }

    fn name(&mut self, name: &str) -> Result<Self::Value> {
        let Ok(letter) = name.parse() else {
            let name = quoted(name);
            return Err(Error::Invalid(format!(
                "{name} is no variable: use one letter, as in x^2"
            )));
        };
        match *self.variable.get_or_insert(letter) {
            known if known == letter => Ok(whole(vec![(1, self.ring.base().one())])),
            known => {
                Err(Error::Invalid(format!("`{letter}` is a second variable, beside `{known}`")))
            }
        }
    }

    fn negate(&mut self, mut a: Self::Value) -> Self::Value {
        a.top.iter_mut().for_each(|(_, c)| *c = self.ring.base().neg(c));
        a
    }

    fn add(
        &mut self,
        a: Self::Value,
        b: Self::Value,
        budget: &mut Expansion,
    ) -> Result<Self::Value> {
        let mut top = self.times_bottom(a.top, b.bottom.clone(), budget)?;
        top.extend(self.times_bottom(b.top, a.bottom.clone(), budget)?);
        self.quotient(top, [a.bottom, b.bottom], budget)
    }

    fn multiply(
        &mut self,
        a: Self::Value,
        b: Self::Value,
        budget: &mut Expansion,
    ) -> Result<Self::Value> {
        self.quotient(self.product(a.top, b.top, budget)?, [a.bottom, b.bottom], budget)
    }

    fn divide(
        &mut self,
        a: Self::Value,
        b: Self::Value,
        budget: &mut Expansion,
    ) -> Result<Self::Value> {
        self.multiply(a, self.reciprocal(b)?, budget)
    }

    fn raise(
        &mut self,
        base: Self::Value,
        exponent: &Integer,
        budget: &mut Expansion,
    ) -> Result<Self::Value> {
        let base = if exponent.is_negative() { self.reciprocal(base)? } else { base };
        let bottom = base.bottom.map(|bottom| self.power(bottom, exponent, budget)).transpose()?;
        Ok(Quotient { top: self.power(base.top, exponent, budget)?, bottom })
    }
}
